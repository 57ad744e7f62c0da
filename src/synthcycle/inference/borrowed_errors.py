"""Pooled errors: every unit's past forecast errors, scaled to the treated unit.

Panels are (batch, unit, period) and wholly untreated. The first `members` units stand for the
treated ones, and a placebo group of as many units takes their place in each refit.
"""

import math
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from synthcycle.core.drawn import Drawn
from synthcycle.core.vectors import Floats
from synthcycle.fitting.spec import Spec
from synthcycle.inference import rolling

#: The weight of the panel's mean spread in each unit's, which a short history measures poorly.
SHRINKAGE = 0.3
#: Limits on the refits. More errors than these would hardly move a quantile.
MOST_GROUPS, MOST_ERRORS = 30, 500
#: Numbers in one batch of refits, which bounds the memory.
_BATCH_CELLS = 2_000_000


def group_count(units: int) -> int:
    return min(units, MOST_GROUPS)


def origins(units: int, t0: int, horizon: int, spec: Spec) -> range:
    """The origins whose whole horizon is untreated, thinned evenly back from the latest."""
    every = rolling.complete_origins(t0, horizon, spec)
    stride = math.ceil(len(every) / (MOST_ERRORS // group_count(units)))
    return every[:: -max(stride, 1)][::-1]


def sizes(values: Floats, scale: rolling.Scale) -> tuple[Floats, Floats]:
    """Each unit's spread (batch, unit), and the size of its errors (batch, unit, period).

    The spread is the standard deviation of the unit's changes less the panel's mean change. On the
    `level` scale the changes are those of logs, and the size is the spread times the value.
    """
    proportional = rolling.proportional(values, scale)[:, None, None]
    level = np.where(proportional, values, 1.0)
    changes = np.diff(np.where(proportional, np.log(level), values))
    spread = (changes - changes.mean(axis=1, keepdims=True)).std(axis=-1)
    spread = (1 - SHRINKAGE) * spread + SHRINKAGE * spread.mean(axis=1, keepdims=True)
    spread[spread == 0] = 1.0  # all units move as one
    return spread, spread[..., None] * level


def groups(spread: Floats) -> NDArray[np.intp]:
    """Orders of the units (batch, group, unit); the first units of an order are a placebo group.

    They are rotations of the order by spread, so the order of the panel's columns plays no part.
    """
    units = spread.shape[1]
    count = group_count(units)
    firsts = (2 * np.arange(count) + 1) * units // (2 * count)
    return np.argsort(spread, axis=1)[:, np.add.outer(firsts, np.arange(units)) % units]


def errors(
    values: Floats,
    horizon: int,
    spec: Spec,
    scale: rolling.Scale = "auto",
    members: int = 1,
    track: Callable[[range], Iterable[int]] = iter,
) -> Floats:
    """Errors (batch, member, case, step), as large as each member's from the end of `values`.

    A case is one placebo group at one origin, so its errors share their donors and their dates.
    """
    spread, size = sizes(values, scale)
    found = relative_errors(values, spread, size, horizon, spec, members, track)
    return found * size[:, :members, -1, None, None]


def relative_errors(
    values: Floats,
    spread: Floats,
    size: Floats,
    horizon: int,
    spec: Spec,
    members: int = 1,
    track: Callable[[range], Iterable[int]] = iter,
) -> Floats:
    """The placebo groups' errors (batch, member, case, step), each over its own unit's size."""
    batch, units, t0 = values.shape
    starts, orders = origins(units, t0, horizon, spec), groups(spread)
    found = []
    for member in range(members):
        chosen = orders[..., [member, *range(members, units)]]
        past = _refit(values, chosen, starts, horizon, spec, track)
        found.append(
            rolling.relative(past, starts, size[np.arange(batch)[:, None], chosen[..., 0]])
        )
    return np.stack(found, axis=1).reshape(batch, members, -1, horizon)


def _refit(
    values: Floats,
    chosen: NDArray[np.intp],
    starts: range,
    horizon: int,
    spec: Spec,
    track: Callable[[range], Iterable[int]],
) -> Floats:
    """Errors (batch, group, origin, step) of the panels made of the `chosen` units."""
    batch, count, units = chosen.shape
    series = values.reshape(-1, values.shape[-1])
    rows = (chosen + values.shape[1] * np.arange(batch)[:, None, None]).reshape(-1, units)
    at_once = max(_BATCH_CELLS // (units * max(units, values.shape[-1])), 1)
    found = np.empty((len(rows), len(starts), horizon))
    for first in range(0, len(rows), at_once):
        part = slice(first, first + at_once)
        used, places = np.unique(rows[part], return_inverse=True)
        for column, origin in enumerate(track(starts)):
            panels = Drawn(series[used], places, origin, horizon)
            found[part, column] = panels.errors(spec)[:, -horizon:]
    return found.reshape(batch, count, len(starts), horizon)
