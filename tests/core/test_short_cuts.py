"""The short cuts for batches give what one fit at a time gives."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from synthcycle.core import simplex
from synthcycle.core.drawn import Drawn
from synthcycle.core.kernels import compiling
from synthcycle.core.options import DONOR_WINDOWS, Options
from synthcycle.core.panels import Panels
from synthcycle.core.weights import Matching
from synthcycle.fitting.spec import Spec


def few_periods(kind):
    series = np.random.default_rng(3).normal(size=(80, 21, 6))
    if kind == "mean zero":
        series -= series.mean(axis=2, keepdims=True)
    elif kind == "twin donors":
        series[:, 2] = series[:, 1]
    elif kind == "one huge donor":
        series[:, 1] *= 1e13
    elif kind == "treated is a donor":
        series[:, 1] = series[:, 0]
    return Matching(series, 6, period_scaling=False)


@pytest.mark.parametrize("shrinkage", [0, 10])
@pytest.mark.parametrize(
    "kind", ["plain", "mean zero", "twin donors", "one huge donor", "treated is a donor"]
)
def test_close_fits_have_the_weights_of_the_general_solver(kind, shrinkage):
    problem = few_periods(kind)
    found = problem.solve(Options(), shrinkage)
    with compiling(False):
        expected = problem.solve(Options(), shrinkage)
    assert_allclose(found.values, expected.values, atol=1e-7)
    assert_array_equal(found.unique, expected.unique)


@pytest.mark.parametrize("kind", ["plain", "mean zero"])
def test_few_close_fits_are_left_to_the_general_solver(kind, monkeypatch):
    left, solve = [], simplex.solve_one
    monkeypatch.setattr(simplex, "solve_one", lambda *given: left.append(given) or solve(*given))
    exact = ~few_periods(kind).solve(Options()).unique
    assert len(left) < exact.sum() / 4


@pytest.mark.parametrize("window", DONOR_WINDOWS)
def test_drawn_panels_give_the_errors_of_plain_ones(window):
    rng = np.random.default_rng(4)
    series = rng.normal(size=(7, 40)).cumsum(axis=1)
    chosen = np.array([rng.permutation(7)[:5] for _ in range(6)])
    spec = Spec("combined", donor_window=window)
    expected = Panels(series[chosen], 30, 3).errors(spec)
    assert_allclose(Drawn(series, chosen, 30, 3).errors(spec), expected, atol=1e-10)
