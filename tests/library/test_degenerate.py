"""Donor pools that leave the weights open, or cannot reach the treated unit."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from synthcycle import (
    ExactFitWarning,
    NonUniqueWeightsWarning,
    OutsideRangeWarning,
    fit,
    read_panel,
)
from synthcycle.errors import SynthcycleWarning
from synthcycle.fitting.spec import WEIGHT_SETS


@pytest.mark.parametrize("weights", WEIGHT_SETS)
def test_a_repeated_donor_shares_its_weight(panel, weights):
    plain = fit(panel, "A", 1990, weights=weights)
    best = plain.weights.idxmax()
    with pytest.warns(NonUniqueWeightsWarning):
        result = fit(panel.assign(twin=panel[best]), "A", 1990, weights=weights)
    assert_allclose(result.counterfactual, plain.counterfactual)
    assert_allclose(result.weights[[best, "twin"]], plain.weights[best] / 2)


@pytest.mark.parametrize("weights", ["signed", "unrestricted"])
def test_a_donor_that_averages_others_adds_nothing(panel, weights):
    options = {"method": "sc", "weights": weights}
    with pytest.warns(NonUniqueWeightsWarning):
        result = fit(panel.assign(mean=(panel["B"] + panel["C"]) / 2), "A", 1990, **options)
    assert_allclose(result.counterfactual, fit(panel, "A", 1990, **options).counterfactual)


@pytest.mark.parametrize("values", [0.0, 7.0, 3.0 * np.arange(44)], ids=["zero", "flat", "line"])
def test_a_constant_or_straight_donor_has_no_cycle(panel, values):
    with pytest.warns(NonUniqueWeightsWarning):
        result = fit(panel.assign(flat=values), "A", 1990, weights="unrestricted")
    assert (result.cycles["flat"] == 0).all()
    assert result.att == pytest.approx(fit(panel, "A", 1990, weights="unrestricted").att)


def test_a_copy_of_the_treated_unit_fits_exactly(panel):
    with pytest.warns(ExactFitWarning):
        result = fit(panel.assign(copy=panel["A"]), "A", 1990)
    assert result.weights["copy"] == pytest.approx(1)
    assert result.placebo_in_space().table.loc["A", "pre_rmspe"] == 0


@pytest.mark.parametrize("weights", ["signed", "unrestricted"])
def test_more_donors_than_periods_fit_exactly_in_many_ways(economies, weights):
    with pytest.warns(ExactFitWarning), pytest.warns(NonUniqueWeightsWarning):
        result = fit(economies(units=60), "A", 1990, weights=weights)
    assert_allclose(result.effect.loc[:1990], 0, atol=1e-8)


def test_more_donors_than_periods_reach_the_nonnegative_optimum(economies):
    result = fit(economies(units=60), "A", 1990)
    slopes = result.cycles.loc[:1990].drop(columns="A").T @ result.effect.loc[:1990]
    assert result.weights.min() == 0
    assert result.weights.sum() == pytest.approx(1)
    assert_allclose(slopes[result.weights > 0], slopes.max())


@pytest.mark.parametrize("shift", [-100, 100])
def test_a_unit_outside_the_donors_range_is_a_problem_for_sc_only(panel, shift):
    shifted = panel.assign(A=panel["A"] + shift)
    with pytest.warns(OutsideRangeWarning, match="'A' .* 31 of 31"):
        fit(shifted, "A", 1990, method="sc")
    assert fit(shifted, "A", 1990).att == pytest.approx(fit(panel, "A", 1990).att)


def test_units_that_repeat_each_other_to_rounding_error_do_not_stop_a_placebo(original_data):
    panel = read_panel(next(original_data.glob("API_*.csv")))
    options = {"first": 1975, "log": True, "drop_incomplete": True}
    with pytest.warns(SynthcycleWarning):
        found = fit(panel, "Hong Kong SAR, China", 1997, **options).placebo_in_space()
    twins = ["South Asia", "South Asia (IDA & IBRD)"]
    assert found.table.loc[twins, "pre_rmspe"].max() < 1e-6
