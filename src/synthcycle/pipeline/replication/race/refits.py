"""Many methods' refits on a batch of panels, each made once however many cases need it.

Panels are (batch, unit, period) and wholly untreated. Orders count the units on through the whole
batch. Results have a first axis for the methods.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from synthcycle.core import heap, panel_regression
from synthcycle.core.drawn import Drawn
from synthcycle.core.kernels import compiling
from synthcycle.core.vectors import Floats
from synthcycle.fitting.spec import Spec
from synthcycle.inference import borrowed_errors, donor_errors, in_turn
from synthcycle.inference.in_turn import Orders

#: The methods that a donor with no weight plays no part in.
_SPARSE = ("sbc", "sc", "sc_diff")
#: The methods that are the mean of two others.
_BLENDS = {"combined_panel": ("sc_diff", "panel_filter")}
#: Numbers in one batch of fits: enough to make up for Python, and few enough to stay in the cache.
_BATCH_CELLS = 500_000


def forecasts(values: Floats, orders: Orders, t0: int, steps: int, specs: Sequence[Spec]) -> Floats:
    """(method, order, step), NaN for a method that `t0` periods are too few for.

    Each of `orders` lists a treated unit and its donors. The methods share their parts.
    """
    heap.keep()
    if all(spec.method == "mean_change" for spec in specs):  # which reads no history
        values, t0, able = values[..., t0 - 1 :], 1, list(range(len(specs)))
    else:
        able = [row for row, spec in enumerate(specs) if spec.periods_needed(steps) <= t0]
    found, done = np.full((len(specs), len(orders), steps), np.nan), 0
    if not able:
        return found
    for panels in in_turn.batches(_series(values, t0 + steps), orders, t0, steps, _BATCH_CELLS):
        with compiling(True):  # a batch may be small, but there are hundreds
            paths = [panels.estimate(specs[row]).path[:, -steps:] for row in able]
        found[able, done : done + len(panels.values)] = paths
        done += len(panels.values)
    return found


def errors(values: Floats, orders: Orders, t0: int, steps: int, specs: Sequence[Spec]) -> Floats:
    """The observed values less those `forecasts`."""
    observed = values[..., t0 : t0 + steps].reshape(-1, steps)[orders[:, 0]]
    return observed - forecasts(values, orders, t0, steps, specs)


def each_treated(batch: int, units: int) -> Orders:
    """Each unit of each panel first in turn."""
    return for_each(in_turn.rotations(units), batch, units)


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
    found.update(zip(dense, errors(values, pairs, t0, steps, dense), strict=True))
    whole = Drawn(_series(values, t0 + steps), each_treated(batch, units), t0, steps)
    left_out = np.arange(batch * units).repeat(units - 1)
    place = (left_out - pairs[:, 0]) % units - 1  # among the donors of the fit on the whole panel
    for spec in (each for each in needed if each.method in _SPARSE):
        with compiling(True):
            found[spec] = whole.errors(spec)[pairs[:, 0], -steps:]
        used = whole.estimate(spec).weights.values[pairs[:, 0], place] != 0
        found[spec][used] = errors(values, pairs[used], t0, steps, [spec])[0]
    means = np.array([np.mean([found[part] for part in parts[spec]], axis=0) for spec in specs])
    return (means / size.ravel()[pairs[:, :1]]).reshape(len(specs), batch, units, -1, steps)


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
        past = errors(sample, orders + count * panel, date, steps, specs)
        past *= spread[panel, 0] / spread[panel, orders[:, :1]]
        found.append(past.reshape(len(specs), batch, -1, steps))
    return found


def _panel_filter(values: Floats, t0: int, steps: int, spec: Spec) -> Floats:
    """Its errors for the pairs of `of_donors`: one regression for each unit that is left out."""
    donors = values.shape[1] - 1
    panels = values[:, in_turn.rotations(donors + 1)[:, 1:], : t0 + steps]
    panels = panels.reshape(-1, donors, t0 + steps)
    coef = panel_regression.coefficients(panels[..., :t0], spec.season_length).repeat(donors, 0)
    distance = (panels - panels.mean(axis=1, keepdims=True)) * donors / (donors - 1)
    distance = distance.reshape(-1, t0 + steps)
    step = panel_regression.rows(t0, spec.season_length).step
    ahead = panel_regression.forecast(distance[:, :t0], coef, step, steps)
    return np.asarray(distance[:, t0:] - ahead[:, -steps:])


def _series(values: Floats, periods: int) -> Floats:
    return values[..., :periods].reshape(-1, periods)


def for_each(orders: Orders, batch: int, units: int) -> Orders:
    """The same orders in every panel."""
    return (orders + units * np.arange(batch)[:, None, None]).reshape(-1, orders.shape[1])
