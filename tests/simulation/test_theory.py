"""The experiments on the theory, against answers that are known or computed another way."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from core import plain
from scipy.optimize import minimize
from statsmodels.tsa.adfvalues import mackinnoncrit
from statsmodels.tsa.stattools import adfuller

from synthcycle import methods
from synthcycle.fitting.spec import Spec
from synthcycle.simulation import runner, theory
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.theory import lemmas, measures, pretest, simplex, theorem, var

SEED = 1


@cache
def results(experiment, t0, replications):
    work = runner.blocks([theory.Trial(experiment, t0, replications)])
    return pd.DataFrame(runner.table(runner.simulate(work, SEED), "theory"))


def row(table, **labels):
    (found,) = table[(table[list(labels)] == pd.Series(labels)).all(axis=1)].itertuples()
    return found


def assert_near(found, expected):
    assert abs(found.value - expected) < 4 * found.se


def test_every_row_has_its_own_labels_and_no_gap():
    shortest = [(name, min(each.shares)) for name, each in theory.EXPERIMENTS.items()]
    table = pd.concat(results(name, t0, 2) for name, t0 in shortest)
    assert set(table["experiment"]) == set(theory.EXPERIMENTS)
    assert table.notna().all(axis=None)
    assert not table.drop(columns=["value", "se", "replications"]).duplicated().any()


def test_the_fewest_replications_still_give_a_standard_error():
    assert {trial.replications for trial in theory.trials(2)} == {2, 8}


def test_significance_in_levels_is_that_of_statsmodels():
    walks = Draws(SEED, 0, 5).shocks(12, 51).walks[..., :50]
    fits = [sm.OLS(y[0], sm.add_constant(y[1:].T)).fit() for y in walks]
    table, labels = results("spurious_fit", 50, 5), {"method": "sc", "weights": "unrestricted"}
    share = np.mean([fit.pvalues[1:] < 0.05 for fit in fits])
    assert row(table, statistic="significant", **labels).value == pytest.approx(share)
    r_squared = np.mean([fit.rsquared for fit in fits])
    assert row(table, statistic="r_squared", **labels).value == pytest.approx(r_squared)


def test_cycles_that_do_not_overlap_are_significant_at_the_nominal_rate():
    assert_near(row(results("spurious_fit", 100, 500), statistic="significant", h=1), 0.05)


def test_bias_and_root_mean_square_are_those_of_a_plain_loop():
    values = theorem.draw(Draws(SEED, 0, 4), 25, own_shocks=True).panels().values
    spec = Spec(h=4, p=2, weights="signed")
    misses = np.array([plain.path(y, 25, 4, spec)[-1] - y[0, -1] for y in values])
    table = results("unbiasedness", 25, 4)
    labels = {"design": "equal_drifts", "weights": "signed", "h": 4, "ahead": 4}
    assert row(table, statistic="bias", **labels).value == pytest.approx(misses.mean())
    found, rms = row(table, statistic="rms_error", **labels), np.sqrt(np.mean(misses**2))
    assert found.value == pytest.approx(rms)
    assert found.se == pytest.approx(np.std(misses**2, ddof=1) / np.sqrt(4) / (2 * rms))


@pytest.mark.parametrize("h", [1, 4])
def test_the_remainder_tends_to_the_loadings_that_the_populations_weights_miss(h):
    loadings = np.random.default_rng(0).standard_normal((50_000, 6, 2))
    treated, donors = loadings[:, :1].mT, loadings[:, 1:]
    weights = np.linalg.solve(donors @ donors.mT + np.eye(5), donors @ treated)
    limit = np.sqrt(h * np.mean(np.sum((donors.mT @ weights - treated) ** 2, axis=1)))
    table = results("unbiasedness", 1600, 600)
    labels = {"weights": "unrestricted", "h": h, "ahead": h}
    assert_near(row(table, statistic="rms_remainder", **labels), limit)
    assert row(table, statistic="rms_from_filter", **labels).value < limit / 2


def test_the_printed_remainder_adds_the_shock_that_the_weights_leave_out():
    loadings = np.random.default_rng(0).standard_normal((50_000, 6, 2))
    treated, donors = loadings[:, :1].mT, loadings[:, 1:]
    weights = np.linalg.solve(donors @ donors.mT + np.eye(5), donors @ treated)
    squares = np.sum((donors.mT @ weights - treated) ** 2, axis=1) + (1 - weights.sum(axis=1)) ** 2
    table, printed = results("unbiasedness", 1600, 600), "rms_remainder_as_printed"
    assert_near(row(table, statistic=printed, weights="unrestricted", h=1), squares.mean() ** 0.5)
    both = [
        row(table, statistic=x, weights="signed", h=1).value for x in (printed, "rms_remainder")
    ]
    assert both[0] == pytest.approx(both[1])


def test_a_recession_leaves_the_bias_of_the_populations_weights():
    treated, donors = theorem.FIXED_LOADINGS[0], theorem.FIXED_LOADINGS[1:]
    weights = np.linalg.solve(donors @ donors.T + np.eye(5), donors @ treated)
    table = results("given_factors", 1600, 200)
    for design, factors in theorem.SETTINGS.items():
        found = row(table, design=design, weights="unrestricted")
        assert_near(found, (weights @ donors - treated) @ factors)
        assert found.se < 0.01


def test_overlapping_cycles_carry_three_quarters_of_the_last_gap():
    table = results("unbiasedness", 1600, 600)
    for h, share in (1, 0), (4, 0.75):
        assert_near(row(table, statistic="gap_carried", weights="signed", h=h, ahead=1), share)


def test_only_sc_falls_behind_a_faster_treated_unit():
    table = results("unbiasedness", 1600, 600)
    labels = {"design": "faster_treated", "weights": "nonnegative", "statistic": "bias", "ahead": 4}
    assert_near(row(table, method="sbc", **labels), 0)
    assert -0.25 * 1604 < row(table, method="sc", **labels).value < -0.15 * 1604


def test_without_own_shocks_the_error_vanishes_if_the_weights_reach_the_loadings():
    table = results("consistency", 400, 100)
    errors = table[table["h"] == 1].set_index(["design", "weights"])["value"]
    assert errors["any_loadings", "nonnegative"] > 0.5
    assert errors.drop(("any_loadings", "nonnegative")).max() < 0.05


def test_the_true_cycle_is_the_error_of_extending_a_line():
    y, spec = np.random.default_rng(0).standard_normal((1, 20)), Spec(h=4, p=2)
    now, first, second = y[:, 5:], y[:, 1:-4], y[:, :-5]
    np.testing.assert_allclose(lemmas.true_cycle(y, 1, 1, spec), now - first)
    np.testing.assert_allclose(lemmas.true_cycle(y, 1, 2, spec), now - (first + second) / 2)
    np.testing.assert_allclose(lemmas.true_cycle(y, 2, 2, spec), now - 5 * first + 4 * second)


@pytest.mark.parametrize(
    ("design", "p", "variance"),
    [
        ("integrated_1", 2, 4),
        ("integrated_2", 2, 1 + 4 + 9 + 16),
        ("integrated_3", 3, 1 + 9 + 36 + 100),
        ("polynomial_1", 2, 1.5),
        ("polynomial_2", 2, 1 + 25 + 16),
        ("polynomial_3", 3, 1 + 15**2 + 24**2 + 10**2),
    ],
)
def test_up_to_order_p_the_cycle_settles_and_the_filters_error_shrinks(design, p, variance):
    short, long = results("lemmas", 100, 64), results("lemmas", 1600, 64)
    labels = {"design": design, "p": p, "window": "pre"}
    assert row(long, statistic="rms_cycle", **labels).value ** 2 == pytest.approx(
        variance, rel=0.05
    )
    errors = [row(table, statistic="rms_filter_error", **labels).value for table in (short, long)]
    assert errors[1] < errors[0] / 3


@pytest.mark.parametrize("design", ["integrated_3", "polynomial_3"])
def test_past_order_p_the_cycle_keeps_growing(design):
    labels = {"design": design, "p": 2, "statistic": "rms_cycle"}
    short, long = (row(results("lemmas", t0, 64), **labels).value for t0 in (100, 1600))
    assert long > 3 * short


def test_sbc_follows_a_hit_to_a_shared_trend_past_h_too():
    table = results("trend_hit", 100, 500)
    labels = {"design": "shared_trend_hit", "weights": "nonnegative", "statistic": "bias"}
    for method, ahead in ("sbc", 4), ("sbc", 5), ("sbc", 8), ("sc", 8):
        assert_near(row(table, method=method, ahead=ahead, **labels), 0)


@pytest.mark.parametrize(
    ("experiment", "t0", "horizon", "step", "steps"),
    [("short_history", 30, 4, 0, slice(-4, None)), ("long_horizon", 100, 16, 16, slice(-1, None))],
)
def test_a_contest_is_that_of_a_plain_loop(experiment, t0, horizon, step, steps):
    walks = Draws(SEED, 0, 3).shocks(12, t0 + horizon).walks + 0.5 * np.arange(1, t0 + horizon + 1)
    sbc, sc = (
        np.array([np.mean((y[0] - plain.path(y, t0, horizon, spec))[steps] ** 2) for y in walks])
        for spec in (Spec("sbc", weights="signed"), Spec("sc", weights="signed"))
    )
    table = results(experiment, t0, 3)
    labels = {"design": "model_1", "weights": "signed", "ahead": step}
    assert row(table, statistic="mse_ratio", **labels).value == pytest.approx(sbc.sum() / sc.sum())
    assert row(table, statistic="beats_sc", **labels).value == pytest.approx(np.mean(sbc < sc))


def test_without_added_drift_the_ratios_are_those_of_table_1():
    work = runner.blocks(runner.table1_runs("authors", 100, lengths=[50]))
    cells = pd.DataFrame(runner.table(runner.simulate(work, SEED), "table1"))
    table, labels = results("added_drift", 50, 100), {"weights": "signed", "window": "post"}
    for model in 2, 3:
        cell = row(cells, model=model, parameter="0.5", **labels).ratio
        assert row(table, design=f"model_{model}_no_drift", **labels).value == pytest.approx(cell)
        assert row(table, design=f"model_{model}_equal_drift", **labels).value != pytest.approx(
            cell
        )


def test_every_method_meets_sbc_on_the_same_panels():
    walks = Draws(SEED, 0, 3).shocks(12, 52).walks + 0.5 * np.arange(1, 53)
    changes = walks[..., 50:] - walks[..., 49:50]
    ours = np.mean((changes[:, 0] - changes[:, 1:].mean(axis=1)) ** 2, axis=1)
    sbc = np.array(
        [np.mean((y[0] - plain.path(y, 50, 2, Spec(h=2, p=2)))[50:] ** 2) for y in walks]
    )
    table, labels = results("rivals", 50, 3), {"design": "model_1", "method": "mean_change"}
    assert set(table["method"]) == {*methods.forecasts(), "sbc_hp"}
    ratio = row(table, statistic="mse_over_sbc", **labels).value
    assert ratio == pytest.approx(ours.sum() / sbc.sum())
    assert row(table, statistic="beats_sbc", **labels).value == pytest.approx(np.mean(ours < sbc))


def test_far_ahead_each_method_is_that_of_a_plain_loop():
    walks = Draws(SEED, 0, 2).shocks(12, 50, "far_rivals").walks + 0.5 * np.arange(1, 51)
    table = results("far_rivals", 30, 2)
    for name, spec in ("sbc_hp", Spec(filter="hp")), ("combined_panel", Spec("combined_panel")):
        misses = np.array([y[0, 30:] - plain.path(y, 30, 20, spec)[-20:] for y in walks])
        found = row(table, design="model_1", method=name, statistic="rms_error")
        assert found.value == pytest.approx(np.sqrt(np.mean(misses**2)))


def test_a_named_stream_is_not_that_of_table_1():
    drawn = [Draws(SEED, 0, 1).shocks(12, 52, name).noise[0, 0, 0] for name in ("", "a", "b")]
    assert len(set(drawn)) == 3


def test_the_pretest_is_that_of_statsmodels():
    _, panels = list(measures.models(Draws(SEED, 0, 12), 100, 2, "pretest"))[-1]
    before = panels.values[..., :100]
    fits = (sm.OLS(y[0], sm.add_constant(y[1:].T)).fit() for y in before)
    statistics = [adfuller(x.resid, 1, "n", None, result_object=False)[0] for x in fits]
    residuals = panels.errors(Spec("sc", weights="unrestricted"))[:, :100]
    np.testing.assert_allclose(pretest.dickey_fuller(residuals), statistics)
    critical = mackinnoncrit(12, "c", 99)[1]
    assert pretest.CRITICAL(1 / 99) == pytest.approx(critical)
    found = np.array(statistics) < critical
    assert 0 < sum(found) < 12

    def mse(y, method):
        spec = Spec(method, h=2, p=2, weights="unrestricted")
        return np.mean((y[0, 100:] - plain.path(y, 100, 2, spec)[-2:]) ** 2)

    pairs = zip(panels.values, found, strict=True)
    chosen = sum(mse(y, "sc" if tied else "sc_diff") for y, tied in pairs)
    table = results("pretest", 100, 12)
    labels = {"design": "model_3", "method": "pretest", "weights": "unrestricted"}
    for base, method in ("sbc", "sbc"), ("right_choice", "sc"):
        wanted = chosen / sum(mse(y, method) for y in panels.values)
        assert row(table, statistic=f"mse_over_{base}", **labels).value == pytest.approx(wanted)


def test_the_distance_from_the_simplex_is_that_of_a_solver():
    weights = np.random.default_rng(0).normal(0.2, [[0.01], [0.3], [3]], (3, 5))
    for point, found in zip(weights, simplex.distance(weights), strict=True):
        best = minimize(
            lambda x, point=point: np.sum((x - point) ** 2),
            np.full(5, 0.2),
            bounds=[(0, None)] * 5,
            constraints={"type": "eq", "fun": lambda x: x.sum() - 1},
            tol=1e-13,
        )
        assert found == pytest.approx(best.fun**0.5, rel=1e-5)


@pytest.mark.parametrize(
    ("design", "trends"), [("diagonal", 12), ("spillovers", 12), ("cointegrated", 1)]
)
def test_each_var_has_its_unit_roots_and_none_that_explodes(design, trends):
    slopes = var.coefficients(np.random.default_rng(0), 200, var.DESIGNS[design])
    shift = np.broadcast_to(np.eye(12, 24, 12), slopes.shape)
    roots = np.abs(np.linalg.eigvals(np.concatenate([shift, slopes], axis=1)))
    assert set(np.isclose(roots, 1).sum(axis=1)) == {trends}
    assert roots.max() < 1 + 1e-6
    assert (np.count_nonzero(slopes[0]) == 24) == (design == "diagonal")


def test_a_var_follows_its_equation():
    generator = np.random.default_rng(0)
    slopes = var.coefficients(generator, 2, var.Links(0.3, 0.2))
    shocks = generator.standard_normal((2, 12, 9))
    y = var.run(slopes, shocks)
    expected = slopes[..., :12] @ y[..., :-2] + slopes[..., 12:] @ y[..., 1:-1] + shocks[..., 2:]
    np.testing.assert_allclose(y[..., 2:], expected)


def test_the_donors_mean_change_errs_by_the_shocks_that_it_cannot_know():
    found = row(
        results("rivals", 50, 200), design="model_1", method="mean_change", statistic="rms_error"
    )
    assert_near(found, np.sqrt(1.5 * (1 + 1 / 11)))
