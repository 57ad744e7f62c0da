import numpy as np
import pytest

from synthcycle.pipeline.replication.race.ranges import Resamples

YEARS, UNITS, TRIALS = 29, 12, 400


@pytest.fixture(scope="module")
def drawn():
    return Resamples([np.tile(np.arange(1985, 1985 + YEARS), UNITS)])


def overlapping(rng, runners):
    """(runner, case), with mean zero. A year's shock hits all units and four origins."""
    shocks = rng.normal(size=(runners, 1, YEARS + 3)) + rng.normal(size=(runners, UNITS, YEARS + 3))
    return sum(shocks[..., lag : lag + YEARS] for lag in range(4)).reshape(runners, -1) / 4


def test_ranges_hold_the_truth_where_ranges_for_independent_cases_do_not(drawn):
    values = overlapping(np.random.default_rng(0), TRIALS)
    naive = np.abs(values.mean(axis=1)) < 1.645 * values.std(axis=1) / np.sqrt(values.shape[1])
    assert naive.mean() < 0.5
    for ranged, truth in (
        (drawn.of_log(drawn.pooled([values])), 1),
        (drawn.share([values > 0]), 0.5),
        (drawn.median([values]), 0),
    ):
        assert 0.85 <= np.mean((ranged.lower <= truth) & (truth <= ranged.upper)) < 0.95


def test_equals_are_seldom_told_apart_and_a_clear_loser_is(drawn):
    rng, handicap = np.random.default_rng(0), np.array([0, 0, 0, 0, 0, 3])
    kept = np.array(
        [drawn.may_be_best(drawn.pooled([overlapping(rng, 6)]) + handicap) for _ in range(100)]
    )
    assert kept[:, :5].mean() >= 0.85
    assert not kept[:, 5].any()


def test_the_same_forecast_but_for_rounding_is_a_tie(drawn):
    scores = drawn.pooled([overlapping(np.random.default_rng(0), 1)]) + np.array([0, 1e-12, 1e-3])
    assert drawn.may_be_best(scores).tolist() == [True, True, False]


@pytest.mark.parametrize("origins", [30, 46])
def test_ranges_over_ten_years_hold_the_truth(origins):
    shocks = np.random.default_rng(0).normal(size=(2 * TRIALS, origins + 9))
    values = sum(shocks[:, lag : lag + origins] for lag in range(10))
    drawn = Resamples([np.arange(origins)], horizon=10)
    ranged = drawn.of_log(drawn.pooled([values]))
    assert 0.85 <= np.mean((ranged.lower <= 1) & (ranged.upper >= 1)) < 0.97


def test_a_long_horizon_has_no_range_if_one_panel_has_few_periods():
    long, short = np.arange(1954, 2000), np.arange(1985, 2002)
    both = Resamples([long, short], horizon=10)
    assert both.blocks == 1.7
    assert np.isnan(both.of_log(both.scores([long[None], short[None]])).lower).all()


def test_too_few_years_give_no_range_and_rule_nobody_out():
    few = Resamples([np.arange(2000, 2005)])
    values = np.array([[1.0, 2, 3, 4, 5], [6, 7, 8, 9, 10]])
    median = few.median([values])
    assert median.value.tolist() == [3, 8]
    assert np.isnan([median.lower, median.upper]).all()
    assert few.may_be_best(few.pooled([values])).all()
