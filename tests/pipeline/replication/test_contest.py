"""Placebos at every date, against the library's own fits and an independent prototype's counts."""

import numpy as np
import pytest

import synthcycle
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import contest, switches
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.studies import uncertainty


def run(study):
    return {name: tables.frame(name, rows, LAYOUTS) for name, rows in contest.run(study).items()}


@pytest.mark.parametrize(
    ("name", "convention", "wins", "dates"),
    [("germany", "authors", 4, 19), ("germany", "text", 2, 19), ("hong_kong", "authors", 21, 25)],
)
def test_how_often_sbc_wins(study_of, original_data, name, convention, wins, dates):
    summary = run(study_of(name, original_data, weights=["nonnegative"]))["contest_summary"]
    row = tables.where(summary, convention=convention).iloc[0]
    assert (row["sbc_wins"], row["dates"]) == (wins, dates)


def test_the_german_effect_under_each_window(study_of, original_data):
    rows = tables.frame(
        "donor_windows", switches.windows(study_of("germany", original_data)), LAYOUTS
    )
    effects = tables.where(rows, date="event").set_index(["period_scaling", "donor_window"])["att"]
    chosen = [(False, "pre"), (False, "horizon"), (True, "full")]
    assert effects[chosen].tolist() == pytest.approx([-388, -1042, -1006], abs=0.5)


@pytest.mark.parametrize("log", [False, True])
def test_each_date_is_the_librarys_fit_at_that_date(study_of, log):
    study = study_of("hong_kong_pwt", weights=["nonnegative"], first=1975, log=log)
    found = run(study)
    options = {"donors": study.settings.donors, "first": 1975, "log": log}
    errors = tables.where(found["placebo_contest"], convention="text").set_index("last_pre")
    assert errors.index.tolist() == [str(year) for year in range(1983, 1994)]
    assert errors.index[errors["chosen"]].tolist() == ["1987"]
    for method in "sbc", "sc", "sdid":
        fit = synthcycle.fit(study.panel, "Hong Kong", "1990", method=method, **options)
        labels = {"convention": "text", "method": method, "last_pre": "1990"}
        path = tables.where(found["placebo_paths"], **labels)
        np.testing.assert_allclose(path["counterfactual"], fit.counterfactual[fit.post_periods])
        if method != "sdid":
            rmse = np.sqrt((fit.effect[fit.post_periods] ** 2).mean())
            assert errors.loc["1990", f"{method}_rmse"] == pytest.approx(rmse)


def test_the_summary_counts_wins_and_ranks_the_chosen_date():
    ratios = {"1970": 2.0, "1971": 0.5, "1972": 0.8, "1973": 1.0, "1974": 0.9}
    rows = [
        {"study": "a", "convention": "text", "weights": "signed", "last_pre": date}
        | {"sbc_rmse": 3 * ratio, "sc_rmse": 3.0, "chosen": date == "1972"}
        | {"sbc_rmse_percent": None, "sc_rmse_percent": None}
        for date, ratio in ratios.items()
    ]
    (row,) = contest.summary(tables.frame("placebo_contest", rows, LAYOUTS))
    wanted = {"sbc_wins": 3, "first_win": "1971", "last_win": "1974", "chosen_rank": 2}
    assert row | wanted | {"later_dates": 3, "later_wins": 2} == row


def test_a_sample_with_no_feasible_date_says_so(study_of):
    found = run(study_of("hong_kong_pwt", first=1988, placebo=None))
    assert found["placebo_contest"].empty
    assert "placebo contest" in set(found["notes"]["topic"])


def test_a_study_is_refitted_in_logs_if_it_has_them(study_of):
    study = study_of("germany_pwt")
    row = tables.where(
        tables.frame("effects_in_logs", uncertainty.in_logs(study), LAYOUTS), method="combined"
    )
    options = {"exclude": study.settings.exclude, "method": "combined", "log": True}
    assert row["att"].item() == pytest.approx(
        synthcycle.fit(study.panel, "West Germany", "1990", **options).att
    )
    study.panel = study.panel - 10_000
    assert uncertainty.in_logs(study) == []


def test_a_short_study_pools_errors_for_its_mean_effects_interval(study_of):
    study = study_of("hong_kong_pwt", first=1982, placebo=None, log=True)
    rows = tables.frame("effect_intervals", uncertainty.mean_intervals(study, "text"), LAYOUTS)
    row = tables.where(rows, method="sbc").iloc[0]
    wanted = study.fit().att_interval(0.9, errors="pooled")
    assert (row["errors"], row["level"]) == ("pooled", 0.9)
    assert [row["lower_percent"], row["upper_percent"]] == pytest.approx(wanted.tolist())
