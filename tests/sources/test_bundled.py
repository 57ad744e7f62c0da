import numpy as np
import pytest

from synthcycle.bundled import OUTCOMES, bundled_names, load_bundled
from synthcycle.errors import DataError


def test_pwt91_is_complete_and_has_plain_names():
    panel = load_bundled()
    assert panel.index.tolist() == list(range(1960, 2018))
    assert panel.shape[1] == 32
    assert {"Hong Kong", "Korea", "Taiwan", "United States", "United Kingdom"} <= set(panel)
    assert (panel > 0).all(axis=None)


@pytest.mark.parametrize("name", ["pwt56_real", "pwt56_current"])
def test_pwt56_lacks_only_the_last_years_of_two_donors(name):
    panel = load_bundled(name)
    assert panel.index.tolist() == list(range(1960, 1993))
    assert panel.shape[1] == 17
    assert {"West Germany", "UK", "USA"} <= set(panel)
    gaps = panel.isna().stack()
    assert set(gaps[gaps].index) == {(1991, "Portugal"), (1992, "Portugal"), (1992, "Greece")}


def test_real_and_current_prices_agree_in_the_base_year():
    real, current = load_bundled("pwt56_real"), load_bundled("pwt56_current")
    assert real.loc[1985].equals(current.loc[1985])
    assert (real.loc[1960] > 2 * current.loc[1960]).all()


@pytest.mark.parametrize(
    ("name", "units"), [("pwt91_poorer", 36), ("pwt91_consumption", 24), ("pwt91_employment", 24)]
)
def test_the_other_pwt91_extracts_are_complete(name, units):
    panel = load_bundled(name)
    assert panel.index.tolist() == list(range(1960, 2018))
    assert panel.shape[1] == units
    assert (panel > 0).all(axis=None)


def test_the_pwt91_extracts_agree_with_each_other():
    gdp, poorer = load_bundled(), load_bundled("pwt91_poorer")
    both = gdp.columns.intersection(poorer.columns)
    assert len(both) == 6
    assert poorer[both].to_numpy() == pytest.approx(gdp[both].to_numpy(), rel=1e-6)
    consumption = load_bundled("pwt91_consumption")
    assert consumption.columns.intersection(poorer.columns).empty
    assert 0.75 < (consumption / gdp).loc[2011, "United States"] < 0.9
    assert load_bundled("pwt91_employment").stack().between(20, 80).all()


def test_us_sectors_are_quarterly_and_add_up_to_nonfarm_jobs():
    jobs = load_bundled("us_sector_jobs")
    assert jobs.shape == (239, 16)
    assert (str(jobs.index[0]), str(jobs.index[-1])) == ("1960Q1", "2019Q3")
    assert jobs.loc["2000"].sum(axis=1).mean() == pytest.approx(132_000, rel=0.002)


def test_adjusting_the_jobs_takes_out_the_seasons_and_keeps_the_years():
    raw, adjusted = load_bundled("us_sector_jobs"), load_bundled("us_sector_jobs_adjusted")
    before, after = (
        np.log(jobs).diff().groupby(jobs.index.quarter).mean().std() for jobs in (raw, adjusted)
    )
    assert after.max() < 0.001 < before.min()
    ratio = (adjusted / raw).loc[:"2018"]
    assert ratio.groupby(ratio.index.year).mean().to_numpy() == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("name", "first", "last", "units"),
    [("us_state_income", 1929, 2009, 48), ("fertility", 1960, 2011, 23)],
)
def test_the_races_unseen_panels_are_complete(name, first, last, units):
    panel = load_bundled(name)
    assert panel.index.tolist() == list(range(first, last + 1))
    assert panel.shape[1] == units
    assert (panel > 0).all(axis=None)


def test_every_dataset_says_what_it_measures():
    assert sorted(OUTCOMES) == bundled_names()


def test_an_unknown_name_lists_the_choices():
    with pytest.raises(DataError, match="pwt56_current, pwt56_real, pwt91"):
        load_bundled("pwt10")
