"""Pooled errors: every unit's past forecast errors, scaled to the treated unit.

Panels are (batch, unit, period) and wholly untreated. The first `members` units stand for the
treated ones, and a placebo group of as many units takes their place in each refit.
"""

import math
from itertools import product

import numpy as np

from synthcycle.common.progress import Track
from synthcycle.core.vectors import Floats
from synthcycle.fitting.spec import Spec
from synthcycle.inference import in_turn, rolling
from synthcycle.inference.in_turn import Orders

#: The weight of the panel's mean spread in each unit's, which a short history measures poorly.
SHRINKAGE = 0.3
#: Limits on the refits. More errors than these would hardly move a quantile.
MOST_GROUPS, MOST_ERRORS = 30, 500
#: A large group of treated units gets fewer placebo groups, for about so many refits in all.
MOST_REFITS, LEAST_GROUPS = 4000, 19


def affordable(members: int) -> int:
    """How many placebo groups of this size are refitted, at most."""
    return max(min(MOST_REFITS // members, MOST_ERRORS), LEAST_GROUPS)


def group_count(units: int, members: int = 1) -> int:
    return min(units, MOST_GROUPS, affordable(members))


def origins(units: int, t0: int, horizon: int, spec: Spec, members: int = 1) -> range:
    """The origins whose whole horizon is untreated, thinned evenly back from the latest."""
    every = rolling.complete_origins(t0, horizon, spec)
    stride = math.ceil(len(every) / (affordable(members) // group_count(units, members)))
    return every[:: -max(stride, 1)][::-1]


def evenly(count: int, units: int) -> Orders:
    """So many positions, spaced evenly among the units."""
    return (2 * np.arange(count) + 1) * units // (2 * count)


def shuffles(count: int, units: int) -> Orders:
    """So many random orders of the units, the same in every run."""
    return np.random.default_rng(0).permuted(np.tile(np.arange(units), (count, 1)), axis=1)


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


def groups(spread: Floats, members: int = 1) -> Orders:
    """Orders of the units (batch, group, unit); the first units of an order are a placebo group.

    They rearrange the order by spread, so the order of the panel's columns plays no part. Its
    rotations would give large groups nearly the same members, so those are drawn at random.
    """
    units = spread.shape[1]
    count = group_count(units, members)
    if members * MOST_ERRORS > MOST_REFITS:
        places = shuffles(count, units)
    else:
        places = np.add.outer(evenly(count, units), np.arange(units)) % units
    return np.argsort(spread, axis=1)[:, places]


def errors(
    values: Floats,
    horizon: int,
    spec: Spec,
    scale: rolling.Scale = "auto",
    members: int = 1,
    track: Track = iter,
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
    track: Track = iter,
) -> Floats:
    """The placebo groups' errors (batch, member, case, step), each over its own unit's size."""
    batch, units, t0 = values.shape
    starts, orders = origins(units, t0, horizon, spec, members), groups(spread, members)
    rows = (orders + units * np.arange(batch)[:, None, None]).reshape(-1, units)
    series, size = values.reshape(-1, t0), size.reshape(-1, t0)
    found = np.empty((members, len(rows), len(starts), horizon))
    for member, column in track(list(product(range(members), range(len(starts))))):
        chosen, origin = rows[:, [member, *range(members, units)]], starts[column]
        past = in_turn.refit(series, chosen, origin, horizon, spec)[:, -horizon:]
        found[member, :, column] = past / size[chosen[:, :1], origin - 1]
    return found.reshape(members, batch, -1, horizon).swapaxes(0, 1)
