"""The library's errors for every unit of a batch of panels, from refits that the units share.

Panels are (batch, unit, period) and wholly untreated. Errors have a first axis for the methods.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from synthcycle.core import conformal, panel_regression
from synthcycle.core.conformal import HalfWidths
from synthcycle.core.drawn import Drawn
from synthcycle.core.kernels import compiling
from synthcycle.core.vectors import Floats
from synthcycle.fitting.spec import Spec
from synthcycle.inference import borrowed_errors, donor_errors, in_turn, rolling
from synthcycle.inference.history import Source
from synthcycle.inference.in_turn import Orders

#: The methods that a donor with no weight plays no part in.
_SPARSE = ("sbc", "sc", "sc_diff")
#: The methods that are the mean of two others.
_BLENDS = {"combined_panel": ("sc_diff", "panel_filter")}
#: Numbers in one batch of fits: enough to make up for Python, and few enough to stay in the cache.
_BATCH_CELLS = 500_000


class EachTreated:
    """Each unit in turn at any date, on the `constant` scale, for horizons up to the `longest`.

    The methods' forecasts must not depend on the horizon, as SDID's do.
    """

    def __init__(self, values: Floats, specs: Sequence[Spec], longest: int) -> None:
        self.values, self.specs, self.longest = values, specs, longest
        self._gaps: dict[int, Floats] = {}
        self._donors: dict[int, Floats] = {}

    def gaps(self, t0: int) -> Floats:
        """(method, batch, unit, step), NaN past the end of the data."""
        if t0 not in self._gaps:
            batch, units, periods = self.values.shape
            steps = min(self.longest, periods - t0)
            found = np.full((len(self.specs), batch, units, self.longest), np.nan)
            orders = for_each(in_turn.rotations(units), batch, units)
            errors = refit(self.values, orders, t0, steps, self.specs)
            found[..., :steps] = errors.reshape(-1, batch, units, steps)
            self._gaps[t0] = found
        return self._gaps[t0]

    def half_widths(
        self, method: int, t0: int, horizon: int, source: Source, level: float
    ) -> HalfWidths:
        """What a fit's intervals add to the gap and take from it: a row for each panel and unit."""
        (batch, units, _), spec = self.values.shape, self.specs[method]
        if source == "own" and spec.method == "mean_change":
            return self._own_of_mean_change(rolling.origins(t0, horizon, spec), horizon, level)
        if source == "own":
            starts = rolling.origins(t0, horizon, spec)
            past = self._stack(method, starts, horizon).reshape(batch * units, -1, horizon)
            past[:, np.add.outer(np.array(starts), np.arange(horizon)) >= t0] = np.nan
            return conformal.half_widths(past, level)
        spread = borrowed_errors.sizes(self.values[..., :t0], "constant")[0]
        if source == "pooled":
            past = self._stack(method, borrowed_errors.origins(units, t0, horizon, spec), horizon)
            lenders = np.arange(batch)[:, None], borrowed_errors.groups(spread)[..., 0]
            ratios = (past / spread[..., None, None])[lenders].reshape(batch, -1, horizon)
            halves = [x.repeat(units, axis=0) for x in conformal.half_widths(ratios, level)]
        else:
            if t0 not in self._donors:
                steps = min(self.longest, self.values.shape[-1] - t0)
                self._donors = {t0: of_donors(self.values, spread, t0, steps, self.specs)}
            ratios = self._donors[t0][method, ..., :horizon].reshape(-1, units - 1, horizon)
            halves = list(conformal.half_widths(ratios, level))
        return HalfWidths(*(each * spread.reshape(-1, 1) for each in halves))

    def _own_of_mean_change(self, starts: range, horizon: int, level: float) -> HalfWidths:
        """Its error is the change in a unit's distance from the others: daily data has millions."""
        units = self.values.shape[1]
        distance = (self.values - self.values.mean(axis=1, keepdims=True)) * units / (units - 1)
        known = distance.reshape(-1, distance.shape[-1])[:, starts.start - 1 : starts.stop]
        steps = (known[:, s:, None] - known[:, :-s, None] for s in range(1, horizon + 1))
        periods = np.hstack([conformal.bound(errors, level) for errors in steps])
        paths = sliding_window_view(known[:, 1:], horizon, axis=1) - known[:, :-horizon, None]
        return conformal.with_periods(periods, paths, level)

    def _stack(self, method: int, starts: range, horizon: int) -> Floats:
        return np.stack([self.gaps(each)[method, ..., :horizon] for each in starts], axis=2)


def of_donors(values: Floats, size: Floats, t0: int, steps: int, specs: Sequence[Spec]) -> Floats:
    """(method, batch, unit, donor, step): each unit's donors' errors, over their `size`."""
    batch, units, _ = values.shape
    donors = in_turn.rotations(units)[:, 1:]
    pairs = for_each(donors[:, in_turn.rotations(units - 1)].reshape(-1, units - 1), batch, units)
    parts = {
        spec: [replace(spec, method=name) for name in _BLENDS.get(spec.method, [spec.method])]
        for spec in specs
    }
    needed = list(dict.fromkeys(part for each in parts.values() for part in each))
    found = {x: _panel_filter(values, t0, steps, x) for x in needed if x.method == "panel_filter"}
    dense = [spec for spec in needed if spec.method not in _SPARSE and spec not in found]
    found.update(zip(dense, refit(values, pairs, t0, steps, dense), strict=True))
    whole = _drawn(values, for_each(in_turn.rotations(units), batch, units), t0, steps)
    left_out = np.arange(batch * units).repeat(units - 1)
    place = (left_out - pairs[:, 0]) % units - 1  # among the donors of the fit on the whole panel
    for spec in (each for each in needed if each.method in _SPARSE):
        with compiling(True):
            found[spec] = whole.errors(spec)[pairs[:, 0], -steps:]
        used = whole.estimate(spec).weights.values[pairs[:, 0], place] != 0
        found[spec][used] = refit(values, pairs[used], t0, steps, [spec])[0]
    errors = np.array([np.mean([found[part] for part in parts[spec]], axis=0) for spec in specs])
    return (errors / size.ravel()[pairs[:, :1]]).reshape(len(specs), batch, units, -1, steps)


def of_stand_ins(
    values: Floats, dates: Sequence[int], steps: int, specs: Sequence[Spec]
) -> list[Floats]:
    """For `pool` on the `constant` scale, each member's donors' errors (method, batch, case, step).

    The first units are the members, in the order of both their names and their `dates`.
    """
    (batch, units, _), members, found = values.shape, len(dates), []
    samples = [values[:, [member, *range(members, units)]] for member in range(members)]
    spreads = [
        borrowed_errors.sizes(sample[..., :date], "constant")[0]
        for sample, date in zip(samples, dates, strict=True)
    ]
    treated = 1 + np.concatenate([donor_errors.stand_ins(x[1:], members) for x in spreads[0]])
    for member, (sample, date, spread) in enumerate(zip(samples, dates, spreads, strict=True)):
        count = sample.shape[1]
        orders = donor_errors.orders(treated, member, count)
        panel = np.arange(batch).repeat(len(orders) // batch)[:, None]
        errors = refit(sample, orders + count * panel, date, steps, specs)
        errors *= spread[panel, 0] / spread[panel, orders[:, :1]]
        found.append(errors.reshape(len(specs), batch, -1, steps))
    return found


def refit(values: Floats, orders: Orders, t0: int, steps: int, specs: Sequence[Spec]) -> Floats:
    """Errors (method, order, step). `orders` count the units on through the whole batch."""
    if all(spec.method == "mean_change" for spec in specs):  # which reads no history
        values, t0 = values[..., t0 - 1 : t0 + steps], 1
    found = np.empty((len(specs), len(orders), steps))
    at_once = max(_BATCH_CELLS // (orders.shape[1] * (t0 + steps)), 1)
    for first in range(0, len(orders) if specs else 0, at_once):
        part = slice(first, first + at_once)
        panels = _drawn(values, orders[part], t0, steps)
        with compiling(True):
            found[:, part] = [panels.errors(spec)[:, -steps:] for spec in specs]
    return found


def _panel_filter(values: Floats, t0: int, steps: int, spec: Spec) -> Floats:
    """Its errors for the pairs of `of_donors`: one regression for each unit that is left out."""
    donors = values.shape[1] - 1
    panels = values[:, in_turn.rotations(donors + 1)[:, 1:], : t0 + steps]
    panels = panels.reshape(-1, donors, t0 + steps)
    coef = panel_regression.coefficients(panels[..., :t0], spec.season_length).repeat(donors, 0)
    distance = (panels - panels.mean(axis=1, keepdims=True)) * donors / (donors - 1)
    distance, step = (
        distance.reshape(-1, t0 + steps),
        panel_regression.rows(t0, spec.season_length).step,
    )
    return np.asarray(
        distance[:, t0:]
        - panel_regression.forecast(distance[:, :t0], coef, step, steps)[:, -steps:]
    )


def _drawn(values: Floats, orders: Orders, t0: int, steps: int) -> Drawn:
    lowest, series = orders.min(), values.reshape(-1, values.shape[-1])
    return Drawn(series[lowest : orders.max() + 1, : t0 + steps], orders - lowest, t0, steps)


def for_each(orders: Orders, batch: int, units: int) -> Orders:
    """The same orders in every panel."""
    return (orders + units * np.arange(batch)[:, None, None]).reshape(-1, orders.shape[1])
