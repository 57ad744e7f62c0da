from dataclasses import replace

import cvxpy as cp
import numpy as np
import pytest
import scipy.optimize
from core import plain

from synthcycle.core.weights import Matching
from synthcycle.errors import SolverError
from synthcycle.fitting.spec import WEIGHT_SETS, Spec

pytestmark = pytest.mark.usefixtures("either_way")

SPECS = [
    Spec(weights=weights, intercept=intercept, period_scaling=scaled)
    for weights, intercept in [*((name, True) for name in WEIGHT_SETS), ("unrestricted", False)]
    for scaled in (False, True)
]
every_spec = pytest.mark.parametrize(
    "spec", SPECS, ids=lambda s: f"{s.weights}-intercept={s.intercept}-scaled={s.period_scaling}"
)
every_set = pytest.mark.parametrize("spec", [Spec(weights=w) for w in WEIGHT_SETS], ids=WEIGHT_SETS)


def solve(series, spec, shrinkage=0.0):
    matching = Matching(series[None].copy(), series.shape[1], period_scaling=spec.period_scaling)
    return [part[0] for part in matching.solve(spec, shrinkage)]


def assert_optimal(series, spec):
    """The Karush-Kuhn-Tucker conditions, with each donor's gradient as a cosine."""
    w, constant, _ = solve(series, spec)
    scales = plain.period_scales(series, spec.period_scaling)
    fitted = w @ series[1:] + constant
    residual = (series[0] - fitted) / scales
    if spec.weights == "unrestricted":
        directions = np.vstack([series[1:], np.full(len(scales), float(spec.intercept))]) / scales
    else:
        assert w.sum() == pytest.approx(1, abs=1e-9)
        assert constant == 0
        directions = (series[1:] - fitted) / scales
    size = np.linalg.norm(series[0] / scales)
    gain = directions @ residual / (size * (np.linalg.norm(directions, axis=1) + 1e-6 * size))
    if spec.weights == "nonnegative":
        assert w.min() >= 0
        assert gain.max() < 1e-8
        gain = gain[w > 0]
    assert np.abs(gain).max() < 1e-8


@every_spec
def test_weights_are_those_of_cvxpy(spec):
    series = plain.walks(1, 9, 40)
    w, constant, unique = solve(series, spec)
    expected, expected_constant = plain.weights(series, spec)
    np.testing.assert_allclose(w, expected, atol=1e-6)
    assert constant == pytest.approx(expected_constant, abs=1e-6)
    assert unique


@every_spec
@pytest.mark.parametrize("shrinkage", [0.0, 10.0])
def test_the_cvxpy_solver_agrees(spec, shrinkage):
    series = 1e4 * plain.walks(2, 9, 40)
    found = solve(series, replace(spec, solver="cvxpy"), shrinkage)
    np.testing.assert_allclose(found[0], solve(series, spec, shrinkage)[0], atol=1e-6)


@every_spec
@pytest.mark.parametrize(("units", "periods"), [(2, 5), (5, 30), (17, 26), (12, 11), (40, 8)])
def test_weights_meet_the_conditions_for_an_optimum(spec, units, periods):
    for series in plain.walks(3, 10, units, periods):
        assert_optimal(series, spec)
        assert_optimal(np.diff(series), spec)


@pytest.mark.parametrize("noise", [0.0, 1.0])
def test_unused_donors_get_exactly_zero(noise):
    series = plain.walks(4, 12, 60)
    series[0] = noise * (series[0] - series[1]) + 0.25 * series[3] + 0.75 * series[7]
    w = solve(series, Spec())[0]
    used = plain.weights(series, Spec())[0] > 1e-4
    assert 0 < used.sum() < 11
    np.testing.assert_array_equal(w != 0, used)


@every_spec
@pytest.mark.parametrize("periods", [40, 6])
@pytest.mark.parametrize("shrinkage", [0.0, 10.0])
def test_the_scale_of_the_data_changes_no_weight(spec, periods, shrinkage):
    series = plain.walks(5, 9, periods)
    w, constant, unique = solve(series, spec, shrinkage)
    for scale in (1e-250, 1e-160, 1e-150, 1e-76, 1e-9, 1e9, 1e73, 1e150, 1e160, 1e250):
        scaled = solve(scale * series, spec, shrinkage)
        np.testing.assert_allclose(scaled[0], w, atol=1e-7)
        assert scaled[1] / scale == pytest.approx(constant, abs=1e-7)
        assert scaled[2] == unique


@pytest.mark.parametrize("spec", [spec for spec in SPECS if spec.intercept])
@pytest.mark.parametrize("offset", [1e2, 1e4, 1e7, -1e10])
def test_a_common_offset_changes_no_weight(spec, offset):
    series = plain.walks(6, 9, 40)
    w, _, unique = solve(series + offset, spec)
    np.testing.assert_allclose(w, solve(series, spec)[0], atol=1e-8 + 1e-14 * abs(offset))
    assert unique


def test_unrestricted_weights_undo_the_sizes_of_the_donors():
    series, spec = plain.walks(7, 8, 40), Spec(weights="unrestricted")
    sizes = np.logspace(-15, 15, 7)
    w, _, unique = solve(series * np.r_[1, sizes][:, None], spec)
    np.testing.assert_allclose(w * sizes, solve(series, spec)[0], rtol=1e-7)
    assert unique


@pytest.mark.parametrize("weights", ["nonnegative", "signed"])
@pytest.mark.parametrize("size", [1e3, 1e8, 1e13])
def test_a_huge_donor_does_not_hide_the_others(weights, size):
    series = plain.walks(8, 6, 40)
    series[5] *= size
    truth = np.array([0.5, 0.3, 0.2 - 0.1 / size, 0.0, 0.1 / size])
    series[0] = truth @ series[1:]
    w, _, unique = solve(series, Spec(weights=weights))
    np.testing.assert_allclose(w, truth, atol=1e-8)
    assert w[4] == pytest.approx(truth[4], rel=1e-6, abs=0)
    assert unique


@every_spec
def test_donors_of_very_different_size_are_weighted_optimally(spec):
    for series in plain.walks(9, 10, 8, 40):
        assert_optimal(series * np.r_[1, np.logspace(-3, 6, 7)][:, None], spec)


@every_set
def test_a_repeated_donor_shares_its_weight_evenly(spec):
    series = plain.walks(10, 7, 40)
    alone = solve(series, spec)[0]
    best = alone.argmax()
    w, _, unique = solve(np.vstack([series, series[best + 1]]), spec)
    alone[best] /= 2
    np.testing.assert_allclose(w, [*alone, alone[best]], atol=1e-9)
    assert not unique


def test_repeating_an_unused_donor_leaves_the_weights_unique():
    series = plain.walks(10, 7, 40)
    alone = solve(series, Spec())[0]
    w, _, unique = solve(np.vstack([series, series[alone.argmin() + 1]]), Spec())
    np.testing.assert_allclose(w, [*alone, 0], atol=1e-12)
    assert unique


@every_spec
@pytest.mark.parametrize("kind", ["average", "constants", "zero", "treated", "near_copy"])
def test_degenerate_donors_are_weighted_optimally_in_any_order(spec, kind):
    for series in plain.walks(11, 5, 6, 30):
        extra = {
            "average": series[1:].mean(axis=0),
            "constants": np.outer([3.0, 5.0, 4.0], np.ones(30)),
            "zero": np.zeros(30),
            "treated": series[0],
            "near_copy": series[1:3] + 1e-5 * np.sin(np.arange(30)),
        }[kind]
        series = np.vstack([series, extra])
        assert_optimal(series, spec)
        mirrored = solve(np.vstack([series[0], series[:0:-1]]), spec)[0][::-1]
        np.testing.assert_allclose(mirrored, solve(series, spec)[0], rtol=1e-5, atol=1e-7)


def test_a_constant_donor_adds_nothing_to_an_intercept():
    series, spec = plain.walks(12, 5, 30), Spec(weights="unrestricted")
    w, _, unique = solve(np.vstack([series, np.full(30, 1e9 / 7)]), spec)
    np.testing.assert_allclose(w, [*solve(series, spec)[0], 0], atol=1e-9)
    assert not unique


@every_set
def test_of_many_exact_fits_the_shortest_is_taken(spec):
    series = plain.walks(13, 31, 6)
    series[0] = series[1:8].mean(axis=0)
    w, constant = cp.Variable(30), cp.Variable()
    constraints = [series[1:].T @ w + constant == series[0]]
    if spec.weights != "unrestricted":
        constraints += [cp.sum(w) == 1, constant == 0]
    if spec.weights == "nonnegative":
        constraints += [w >= 0]
    cp.Problem(cp.Minimize(1e3 * cp.sum_squares(w)), constraints).solve(solver=cp.CLARABEL)
    found, _, unique = solve(series, spec)
    np.testing.assert_allclose(found, w.value, atol=1e-5)
    assert not unique


@every_spec
@pytest.mark.parametrize("value", [0.0, 0.1])
def test_identical_units_are_matched_exactly(spec, value):
    w, constant, unique = solve(np.full((5, 12), value), spec)
    assert w.sum() * value + constant == pytest.approx(value)
    np.testing.assert_allclose(w, w[0])
    assert not unique


@pytest.mark.parametrize("weights", ["nonnegative", "signed"])
def test_scaling_ignores_a_base_period_in_which_all_units_agree(weights):
    series, spec = 100 + plain.walks(14, 7, 30), Spec(weights=weights, period_scaling=True)
    series[:, 0] = 100
    np.testing.assert_allclose(solve(series, spec)[0], solve(series[:, 1:], spec)[0], atol=1e-7)


@every_spec
def test_a_missing_value_raises(spec):
    series = plain.walks(15, 5, 20)
    series[2, 3] = np.nan
    with pytest.raises(SolverError, match="missing or infinite"):
        solve(series, spec)


def raising(error):
    def fail(*args, **kwargs):
        raise error

    return fail


@pytest.mark.parametrize(
    ("owner", "name", "fault", "solver", "message"),
    [
        (scipy.optimize, "nnls", raising(RuntimeError("too many steps")), "exact", "many steps"),
        (scipy.optimize, "nnls", lambda a, b, **_: (np.ones(a.shape[1]), 0), "exact", "short of"),
        (np.linalg, "svd", raising(np.linalg.LinAlgError("diverged")), "exact", "diverged"),
        (cp.Problem, "solve", raising(cp.SolverError("crashed")), "cvxpy", "crashed"),
        (cp.Problem, "status", cp.OPTIMAL_INACCURATE, "cvxpy", "inaccurate"),
    ],
)
def test_a_failing_solver_raises(monkeypatch, owner, name, fault, solver, message):
    series = plain.walks(16, 5, 20)
    monkeypatch.setattr(owner, name, fault)
    with pytest.raises(SolverError, match=message):
        solve(np.vstack([series, series[1:]]), Spec(solver=solver))
