"""Checks of forecasts that run far ahead, where an equation's errors build on each other."""

import numpy as np

from synthcycle.common.text import count, message_number, percent
from synthcycle.core import panel_regression
from synthcycle.core.estimators import panel_coefficients
from synthcycle.core.vectors import Floats
from synthcycle.diagnostics.case import Case

#: A forecast swings if it turns this many times as sharply as the series ever did.
SWING = 2.0
#: It strays if it leaves the donors' range of changes by this many standard deviations.
STRAY = 2.0
#: The panel regression is unstable if it multiplies a distance by this much in one step, or by
#: this much over the horizon.
STEP_GROWTH, WHOLE_GROWTH = 1.1, 2.0
#: Yearly changes that do not overlap, for its three coefficients.
FEWEST_CHANGES = 15


def runs_away(case: Case) -> str | None:
    """A path in levels must look wrong in logs too: a growing series moves ever more."""
    sample = case.sample
    series = sample.values[0, :, : sample.end].copy()
    series[0, sample.t0 :] = case.estimate.path[0, -sample.horizon :]
    scales = [series] if sample.log or series.min() <= 0 else [series, np.log(series)]
    swing, stray = np.min([_departures(case, each) for each in scales], axis=0)[:, case.reach :]
    if not (swing.max() > SWING or stray.max() > STRAY):
        return None
    swings = swing.max() / SWING > stray.max() / STRAY
    at = sample.t0 + case.reach + int((swing if swings else stray).argmax())
    path = sample.to_levels(series[0])
    periods = [at - 2, at - 1, at] if swings else [sample.t0 - 1, at]
    *earlier, last = (f"{message_number(path[t])} in {case.period(t)}" for t in periods)
    how = (
        f"swings as {case.name()} never did: it is {', '.join(earlier)} and {last}"
        if swings
        else f"runs away from the donors: it goes from {earlier[0]} to {last}, a change unlike any "
        f"donor's and unlike the past of {case.name()}"
    )
    return (
        f"Do not rely on this estimate. The counterfactual {how}. The filter's forecast is "
        f"unstable this far ahead. {case.stop_short()}"
    )


def _departures(case: Case, series: Floats) -> Floats:
    """For each step ahead, how much unit 0 swings and how far it has strayed, by its own past."""
    t0, steps = case.sample.t0, np.arange(1, case.sample.horizon + 1)
    synthetic, rounding = case.weights @ series[1:], 1e-9 * np.abs(series[0, :t0]).max()
    past = np.diff((series[0] - synthetic)[:t0])
    own, *donors = series[:, t0:] - series[:, t0 - 1 : t0]
    # A unit that has always outgrown its donors may go on doing so.
    usual = [*donors, synthetic[t0:] - synthetic[t0 - 1] + past.mean() * steps]
    outside = np.maximum(np.min(usual, axis=0) - own, own - np.max(usual, axis=0))
    # A turn that the donors take too is no swing, and nor is one of theirs alone.
    turns = np.abs(np.diff([series[0], series[0] - synthetic], 2))
    swing = (turns[:, t0 - 2 :] / (turns[:, : t0 - 2].max(axis=1, keepdims=True) + rounding)).min(0)
    return np.array([swing, outside / (past.std() * np.sqrt(steps) + rounding)])


def unstable_regression(case: Case) -> str | None:
    """By the largest root of the equation, halfway through the horizon."""
    sample, season = case.sample, case.spec.season_length
    change, drift, level = sample.panels.once(panel_coefficients, season)[0]
    step = panel_regression.rows(sample.t0, season).step
    # The mean change acts like the level, but a coefficient from 0 to 1 only carries on a drift.
    level += (drift - np.clip(drift, 0, 1)) * step / (sample.t0 + sample.horizon / 2)
    root = np.abs(np.roots([1, -(1 + change + level), change])).max()
    # In levels, distances rightly grow as fast as the units do.
    means = case.history.mean(axis=0)
    grows = not sample.log and case.history.min() > 0 and means[-1] > means[0]
    growth = (means[-1] / means[0]) ** (step / (sample.t0 - 1)) if grows else 1.0
    whole = (root / growth) ** (sample.horizon / step)
    if not (root > STEP_GROWTH or whole > WHOLE_GROWTH):
        return None
    return (
        "Do not rely on this estimate. The panel regression is unstable: it widens a unit's "
        f"distance from the others by {percent(root - 1)} every "
        f"{count(step, 'period') if step > 1 else 'period'}, without end. Check for units that "
        f"grow apart{case.in_logs(', fit logs with {}')}"
        f"{case.advice(', or use {}, which has no such regression', 'sc_diff', 'mean_change')}."
    )


def short_regression(case: Case) -> str | None:
    t0, season = case.sample.t0, case.spec.season_length
    step, first = panel_regression.rows(t0, season)
    # The distances sum to zero, so one unit's add nothing.
    changes = len(case.weights) * (t0 - step - first) // step
    if step < season:
        cause = (
            f"{t0} periods are too few to compare each with the one {season} before it, so it goes "
            "a period at a time and follows no season"
        )
    elif changes < FEWEST_CHANGES:
        cause = f"it has {count(changes, 'separate change')} for 3 coefficients"
    else:
        return None
    return (
        f"The history is short for the panel regression: {cause}. Use a longer sample"
        f"{case.advice(', or {}, which has no such regression', 'sc_diff', 'mean_change')}."
    )
