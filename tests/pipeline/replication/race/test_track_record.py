"""What a fit says of its method's record in the race."""

import re
import warnings

import pytest

import synthcycle
from synthcycle.diagnostics import track_record
from synthcycle.diagnostics.case import STEADY
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.release import expected, race_record
from synthcycle.project import ROOT

CHOICE = tables.read(expected.FOLDER / "horse_race_horizon_choice.csv")
GDP = synthcycle.load_bundled("pwt91_consumption")


def fit(data=GDP, treated="France", last_pre=1995, log=True, **options):
    with warnings.catch_warnings(action="ignore"):
        return synthcycle.fit(data, treated, last_pre, log=log, **options)


def warning(result):
    return next((str(x) for x in result.cautions() if x.check == "track_record"), None)


def test_the_librarys_record_is_that_of_the_released_race():
    assert (ROOT / race_record.PATH).read_text(encoding="utf-8") == race_record.source(CHOICE)


def test_other_warnings_advise_the_recommended_method_first():
    chosen = tables.where(CHOICE, recommended=True)
    for row in chosen.itertuples():
        assert track_record.recommended(row.years + 1, row.log) == row.method
    assert STEADY[0] == track_record.recommended(28)


@pytest.mark.parametrize("row", tables.where(CHOICE, years=20, poor=True).to_dict("records")[::2])
def test_a_poor_method_warns_at_a_long_horizon_and_the_one_it_names_does_not(row):
    choice = {"filter": "hp"} if row["method"] == "sbc_hp" else {"method": row["method"]}
    poor = fit(horizon=18, log=row["log"], **choice)
    assert "poorly over 20 years. On 6 annual panels" in warning(poor)
    assert f"{row['median_to_recommended']:.1f}" in warning(poor)
    assert poor.advice is None
    better = re.search(r"Compare with method=.(\w+)", warning(poor))[1]
    assert fit(horizon=18, log=row["log"], method=better).notes == []


@pytest.mark.parametrize(("horizon", "warns"), [(4, False), (15, False), (16, True)])
def test_a_method_is_judged_at_the_races_nearest_horizon(horizon, warns):
    assert bool(warning(fit(method="combined", horizon=horizon))) == warns


def test_the_default_fit_gets_advice_and_no_warning():
    default = fit()
    assert default.notes == []
    assert re.search("poorly over 4 years.* Compare with method=.sc_diff", default.advice)
    assert fit(method="sc_diff").advice is None


def test_a_method_that_cannot_run_on_the_data_is_not_named():
    holed = GDP.drop(index=1970)  # the methods on changes need every year
    message = warning(fit(holed, method="sc", horizon=10))
    assert message.endswith("Compare methods in a backtest.")


def test_the_annual_race_says_nothing_of_other_periods():
    jobs = synthcycle.load_bundled("us_sector_jobs_adjusted")
    quarterly = fit(jobs, "Finance", "2000Q1", method="drift", horizon=20)
    every_other = fit(GDP.iloc[::2], last_pre=1990, method="drift", horizon=10)
    for result in quarterly, every_other:
        assert (warning(result), result.advice) == (None, None)
