"""The paper's estimators and our additions: each takes panels and options to an `Estimate`."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from synthcycle.core import hamilton, panel_regression
from synthcycle.core.options import Options
from synthcycle.core.panels import Estimate, Panels
from synthcycle.core.series import combine
from synthcycle.core.vectors import Floats
from synthcycle.core.weights import Matching, Weights

#: The ridge penalty of `combined_ridge`. docs/methods.md says how it was chosen.
SHRINKAGE = 10.0

#: What a method matches: (batch, unit, period) series that run to the end of the horizon.
Series = Callable[[Panels, Options], Floats]

#: `replace` checks the options anew, which a backtest would do thousands of times.
_changed = lru_cache(1024)(replace)


def sbc(panels: Panels, options: Options) -> Estimate:
    start, cycles, _ = panels.filtered(options)
    weights = _match(panels, _cycles, options)
    own_trend = _treated_trend(panels, options, weights)
    return Estimate(start, weighted(cycles, weights, base=own_trend), weights)


def trends(panels: Panels, options: Options) -> Floats:
    """Every unit's trend, as SBC has them."""
    found = panels.trends(options)
    if _feeds_back(panels, options):
        found[:, 0] = _treated_trend(panels, options, _match(panels, _cycles, options))
    return found


def synthetic_cycle(panels: Panels, options: Options) -> Floats:
    """What SBC adds to the treated unit's trend."""
    return weighted(panels.filtered(options).cycles, _match(panels, _cycles, options))


def treated_filter(panels: Panels, options: Options) -> Floats:
    """The coefficients (batch, 1 + p) of the treated unit's Hamilton regression."""
    own, t0 = np.ascontiguousarray(panels.history[:, None]), panels.t0
    return hamilton.decompose(own, options.h, options.p, (t0, t0), t0)[0][:, 0]


def _feeds_back(panels: Panels, options: Options) -> bool:
    return options.filter == "hamilton" and panels.horizon > options.h


def _treated_trend(panels: Panels, options: Options, weights: Weights) -> Floats:
    """Past h, the counterfactual stands in for the lags, which are trend plus cycle."""
    _, cycles, own = panels.filtered(options)
    if not _feeds_back(panels, options):
        return own
    h, horizon = options.h, panels.horizon
    cycle = weighted(cycles[..., -horizon:], weights)
    ahead = hamilton.forecast(panels.history, treated_filter(panels, options), h, horizon, cycle)
    return np.concatenate([own[:, : h - horizon], ahead[:, h:]], axis=1)


def sc(panels: Panels, options: Options) -> Estimate:
    weights = _match(panels, _levels, options)
    return Estimate(0, weighted(panels.window, weights), weights)


def trend(panels: Panels, options: Options) -> Estimate:
    weights = _match(panels, Panels.trends, options)
    path = weighted(panels.trends(options), weights)
    return Estimate(panels.filtered(options).start, path, weights)


def sbc_direct(panels: Panels, options: Options) -> Estimate:
    """SBC with h = s for the s-th period. Before treatment the path is that of h = 1."""
    if options.filter == "hp":  # which has no h
        return panels.once(sbc, options)
    steps = []
    for step in range(1, panels.horizon + 1):  # each is within its h, so nothing is fed back
        own = _changed(options, h=step)
        start, cycles, own_trend = panels.filtered(own)
        weights = _match(panels, _cycles, own)
        kept = slice(0 if step == 1 else panels.t0 - start + step - 1, panels.t0 - start + step)
        path = weighted(cycles[..., kept], weights, base=own_trend[:, kept])
        steps.append(Estimate(start, path, weights))
    path = np.concatenate([each.path for each in steps], axis=1)
    return Estimate(steps[0].start, path, _mean_weights(steps))


def sc_diff(panels: Panels, options: Options, shrinkage: float = 0.0) -> Estimate:
    return from_changes(panels, _match(panels, _changes, options, shrinkage))


def combined(panels: Panels, options: Options) -> Estimate:
    return _mean(panels.once(sbc_direct, options), panels.once(sc_diff, options))


def combined_ridge(panels: Panels, options: Options) -> Estimate:
    return _mean(panels.once(sbc_direct, options), sc_diff(panels, options, SHRINKAGE))


def panel_filter(panels: Panels, options: Options) -> Estimate:
    """The donors' mean, plus the treated unit's distance from it by the panel regression."""
    batch, units, _ = panels.window.shape
    step = panel_regression.rows(panels.t0, options.season_length).step
    donors = panels.window[:, 1:].mean(axis=1)
    # The regression is linear, and this is a multiple of the distance from the mean of all units.
    distance = panels.history - donors[:, : panels.t0]
    coef = panels.once(panel_coefficients, options.season_length)
    path = donors[:, 2 * step :] + panel_regression.forecast(distance, coef, step, panels.horizon)
    return Estimate(2 * step, path, equal_weights(batch, units - 1))


def panel_coefficients(panels: Panels, season_length: int) -> Floats:
    return panels.across_units(panel_regression.coefficients, season_length)


def combined_panel(panels: Panels, options: Options) -> Estimate:
    return _mean(panels.once(panel_filter, options), panels.once(sc_diff, options))


def equal_weights(batch: int, donors: int) -> Weights:
    return Weights(np.full((batch, donors), 1 / donors), np.zeros(batch), np.ones(batch, bool))


def drift(panels: Panels, options: Options) -> Estimate:
    batch, units, _ = panels.window.shape
    change = np.diff(panels.history).mean(axis=1)
    return from_changes(panels, Weights(np.zeros((batch, units - 1)), change, np.ones(batch, bool)))


def weighted(series: Floats, weights: Weights, base: Floats | None = None) -> Floats:
    """The weighted donors of (batch, unit, period) series, plus the intercept and `base`."""
    batch, units, periods = series.shape
    shares = np.zeros((batch, 1, units))
    shares[:, 0, 1:] = weights.values
    base = np.zeros((batch, periods)) if base is None else base
    return combine(base[:, None], shares, series, weights.intercept[:, None])[:, 0]


def changes(panels: Panels) -> Floats:
    """Every unit's first differences."""
    return np.diff(panels.window)


def from_changes(panels: Panels, weights: Weights) -> Estimate:
    """Levels from weighted changes: a step at a time before treatment, then from the last value."""
    steps = weighted(panels.once(changes), weights)
    history, known = panels.history, panels.t0 - 1
    ahead = history[:, -1:] + steps[:, known:].cumsum(axis=1)
    return Estimate(1, np.concatenate([history[:, :-1] + steps[:, :known], ahead], axis=1), weights)


def _match(panels: Panels, series: Series, options: Options, shrinkage: float = 0.0) -> Weights:
    """Every weight set and solver shares one pass over the data."""
    shared = _changed(options, weights="nonnegative", intercept=True, solver="exact")
    return panels.once(_matching, series, shared).solve(options, shrinkage)


def _matching(panels: Panels, series: Series, options: Options) -> Matching:
    values = np.ascontiguousarray(series(panels, options))
    periods = values.shape[-1] - panels.horizon
    return Matching(values, periods, period_scaling=options.period_scaling)


def _levels(panels: Panels, options: Options) -> Floats:
    return panels.window


def _cycles(panels: Panels, options: Options) -> Floats:
    return panels.filtered(options).cycles


def _changes(panels: Panels, options: Options) -> Floats:
    return panels.once(changes)


def _mean(direct: Estimate, differenced: Estimate) -> Estimate:
    path = (direct.path + differenced.path[:, direct.start - differenced.start :]) / 2
    return Estimate(direct.start, path, _mean_weights([direct, differenced]))


def _mean_weights(estimates: list[Estimate]) -> Weights:
    values, intercepts, unique = zip(*(estimate.weights for estimate in estimates), strict=True)
    return Weights(np.mean(values, axis=0), np.mean(intercepts, axis=0), np.all(unique, axis=0))
