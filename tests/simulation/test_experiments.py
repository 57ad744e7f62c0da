import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from core import plain

import synthcycle
from synthcycle import methods
from synthcycle.fitting.conventions import CONVENTIONS, TEXT
from synthcycle.fitting.spec import WEIGHT_SETS, Spec
from synthcycle.simulation import runner
from synthcycle.simulation.designs import THEOREM_MODEL, Design, Shocks, build

SEED = 1
SMALL = Design(3, "0.5", 22, 6)
SPEC = Spec(h=2, p=2)


def run(experiment, design, replications, *keys, convention="text"):
    work = runner.blocks([runner.Run(experiment, convention, design, replications)])
    rows = runner.table(runner.simulate(work, SEED), experiment)
    return {tuple(row[key] for key in keys): row for row in rows}


def small_panels(convention=TEXT):
    return build(SMALL, convention, Shocks(SEED, 0, 2, SMALL.units, SMALL.t0 + 2))


def squared_errors(panels, spec):
    return np.array([(y[0] - plain.path(y, SMALL.t0, 2, spec)) ** 2 for y in panels])


@pytest.mark.parametrize("convention", ["text", "authors"])
def test_table_1_is_the_ratio_of_mean_squared_errors(convention):
    rows = run("table1", SMALL, 2, "weights", "window", convention=convention)
    panels, authors = small_panels(CONVENTIONS[convention]), convention == "authors"
    for weights in WEIGHT_SETS:
        spec = replace(SPEC, weights=weights, period_scaling=authors and weights == "nonnegative")
        sc = squared_errors(panels, replace(spec, method="sc"))
        if authors:
            spec = replace(spec, donor_window="horizon", intercept=False)
        sbc = squared_errors(panels, spec)
        pre = sbc[:, 3:-2].mean() / sc[:, 0 if authors else 3 : -2].mean()
        post = sbc[:, -2:].mean() / sc[:, -2:].mean()
        assert rows[weights, "pre"]["ratio"] == pytest.approx(pre, rel=1e-5)
        assert rows[weights, "post"]["ratio"] == pytest.approx(post, rel=1e-5)


def test_methods_are_compared_with_sbc_after_treatment():
    rows = run("methods", SMALL, 2, "method")
    mse = {
        method: squared_errors(small_panels(), replace(SPEC, method=method))[:, -2:].mean()
        for method in methods.RELEASED
    }
    expected = {(method,): value / mse["sbc"] for method, value in mse.items()}
    assert {key: row["ratio"] for key, row in rows.items()} == pytest.approx(expected, rel=1e-5)


def test_coverage_and_width_are_those_of_rolling_origin_intervals():
    halves = []
    for y in small_panels():
        past = [np.abs(y[0, : t + 2] - plain.path(y, t, 2, SPEC))[t:] for t in range(11, 22)]
        first, second = np.transpose(past)
        halves.append([first.max(), second[:-1].max()])  # 90% takes the largest of 9 to 18 errors
    covered = np.sqrt(squared_errors(small_panels(), SPEC)[:, -2:]) <= halves
    rows = run("coverage", SMALL, 2, "statistic")
    assert rows["coverage",]["value"] == covered.mean()
    assert rows["width",]["value"] == pytest.approx(2 * np.mean(halves), rel=1e-5)


@pytest.mark.parametrize("model", [1, 2, 3])
def test_intervals_cover_about_as_often_as_they_say(model):
    row = run("coverage", Design(model, "0.5", 100, 12), 1000, "statistic")["coverage",]
    assert 0.87 <= row["value"] <= 0.94


def test_drift_is_the_best_forecast_of_independent_walks():
    rows = run("methods", Design(1, "0.5", 100, 12), 500, "method")
    assert min(rows, key=lambda key: rows[key]["ratio"]) == ("drift",)


def test_the_theorems_bias_is_the_counterfactual_less_the_outcome():
    design = Design(THEOREM_MODEL, "1", 25, 6)
    spec = Spec(h=1, p=2, weights="unrestricted", intercept=False)
    panels = build(design, TEXT, Shocks(SEED, 0, 3, 6, 26))
    errors = np.array([plain.path(y, 25, 1, spec)[-1] - y[0, -1] for y in panels])
    rows = run("theorem", design, 3, "statistic")
    assert rows["bias",]["value"] == pytest.approx(errors.mean())
    assert rows["absolute_error",]["value"] == pytest.approx(np.abs(errors).mean())


def test_the_error_vanishes_only_without_idiosyncratic_shocks():
    def error(shocks, t0):
        rows = run("theorem", Design(THEOREM_MODEL, shocks, t0, 6), 1000, "statistic")
        return rows["absolute_error",]["value"]

    assert error("0", 400) < error("0", 25) / 4  # at least as fast as the root of T0
    assert error("1", 400) > np.sqrt(2 / np.pi)  # the treated unit's own shock remains


def test_the_mean_effects_interval_and_its_power_are_those_of_a_plain_loop():
    past = [
        [np.mean((y[0, : t + 2] - plain.path(y, t, 2, SPEC))[t:]) for t in range(11, 21)]
        for y in small_panels()
    ]
    half = np.abs(past).max(axis=1)  # 90% takes the largest of 10 errors
    gaps = np.array([np.mean((y[0] - plain.path(y, 22, 2, SPEC))[22:]) for y in small_panels()])
    rows = run("coverage", SMALL, 2, "statistic")
    assert rows["att_width",]["value"] == pytest.approx(2 * half.mean(), rel=1e-5)
    assert rows["att_coverage",]["value"] == np.mean(np.abs(gaps) <= half)
    for effect in 2, 5, 10:
        assert rows[f"att_power_{effect}",]["value"] == np.mean(gaps + effect - half > 0)


def test_pooled_errors_give_the_intervals_that_a_user_gets():
    design = Design(2, "0.5", 16, 6)
    widths, covered = [], []
    for y in build(design, TEXT, Shocks(SEED, 0, 2, 6, 18)):
        panel = pd.DataFrame(y.T, index=range(1, 19), columns=list("abcdef"))
        for unit in "abc":
            with warnings.catch_warnings(action="ignore", category=synthcycle.SynthcycleWarning):
                fit = synthcycle.fit(panel, treated=unit, last_pre=16, h=2, p=2)
                lower, upper = fit.att_interval(0.9, errors="pooled")
            widths.append(upper - lower)
            covered.append(lower <= 0 <= upper)
    rows = run("pooled", design, 2, "statistic")
    assert rows["att_width",]["value"] == pytest.approx(np.mean(widths), rel=1e-5)
    assert rows["att_coverage",]["value"] == pytest.approx(np.mean(covered))
