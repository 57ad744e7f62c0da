import warnings
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import synthcycle
from synthcycle import methods
from synthcycle.fitting.spec import DONOR_WINDOWS, WEIGHT_SETS

METHODS = methods.names()
CHOICES = {
    "weights": WEIGHT_SETS,
    "donor_window": DONOR_WINDOWS,
    "period_scaling": (False, True),
    "log": (False, True),
    "horizon": (2, 6),
}
OPTIONS = st.fixed_dictionaries(
    {name: st.sampled_from(values) for name, values in (CHOICES | {"method": METHODS}).items()}
)
SEEDS, UNITS = st.integers(0, 10**6), st.sampled_from([2, 6, 35])


def fit(panel, treated="A", **options):
    """With those of the options that the method takes."""
    entry = methods.get(options.get("method", methods.DEFAULT))
    options = {name: value for name, value in options.items() if entry.honours(name)}
    with warnings.catch_warnings(action="ignore", category=synthcycle.SynthcycleWarning):
        return synthcycle.fit(panel, treated, 1990, **options)


@given(SEEDS, UNITS, OPTIONS, st.data())
def test_order_and_names_do_not_matter(economies, seed, units, options, data):
    panel = economies(units=units, seed=seed)
    drawn = data.draw(st.lists(st.text(max_size=4), min_size=units, max_size=units, unique=True))
    names = dict(zip(panel, drawn, strict=True))
    shuffled = panel.sample(frac=1, random_state=seed).rename(columns=names).sort_index(axis=1)
    expected, found = fit(panel, **options), fit(shuffled, names["A"], **options)
    assert_allclose(found.weights.loc[drawn[1:]], expected.weights, atol=1e-6)
    assert_allclose(found.counterfactual, expected.counterfactual, rtol=1e-7)


@given(SEEDS, UNITS, OPTIONS, st.sampled_from([1e-200, 1e-9, 0.3, 1e6, 1e15, 1e200]))
def test_scale_does_not_matter(economies, seed, units, options, scale):
    panel = economies(units=units, seed=seed)
    expected, found = fit(panel, **options), fit(panel * scale, **options)
    assert_allclose(found.weights, expected.weights, atol=1e-6)
    assert_allclose(found.counterfactual / scale, expected.counterfactual, rtol=1e-7)


@given(SEEDS, UNITS, OPTIONS, st.lists(st.floats(1e-9, 1e9), min_size=13, max_size=13))
def test_what_happens_after_treatment_never_changes_weights(economies, seed, units, options, later):
    panel = economies(units=units, seed=seed)
    expected = fit(panel, **options)
    panel.loc[1991:, "A"] = later
    assert_array_equal(fit(panel, **options).weights, expected.weights)


@pytest.mark.parametrize("method", METHODS)
def test_no_method_sees_the_treated_unit_after_last_pre(economies, method):
    panel = economies(units=4)
    changed = panel.copy()
    changed.loc[1991:, "A"] = np.geomspace(1, 1e6, 13)
    taken = [name for name in CHOICES if methods.get(method).honours(name)]
    for values in product(*(CHOICES[name] for name in taken)):
        options = dict(zip(taken, values, strict=True), method=method)
        expected, found = fit(panel, **options), fit(changed, **options)
        assert_array_equal(found.counterfactual, expected.counterfactual, str(options))


@pytest.mark.parametrize("method", METHODS)
def test_no_check_sees_the_treated_unit_after_last_pre(economies, method):
    panel, options = economies(units=4), {"method": method, "donor_window": "full", "horizon": 2}
    expected = fit(panel, **options)
    panel.loc[1991:, "A"] -= 1000
    found = fit(panel, **options)
    assert_allclose(found.interval() + 1000, expected.interval(), atol=1e-9)
    assert found.placebo_in_time().equals(expected.placebo_in_time())
    assert found.backtest([method]).table.equals(expected.backtest([method]).table)
    placebos = [each.placebo_in_space().table.drop("A") for each in (found, expected)]
    assert placebos[0].equals(placebos[1])
