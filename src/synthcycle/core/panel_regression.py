"""One regression for all units, which forecasts each unit's distance from the panel's mean.

The next year's change in that distance is regressed on the last year's change, the mean yearly
change so far, and the last year's mean distance.
"""

from typing import NamedTuple

import numpy as np

from synthcycle.core.linalg import ROUNDING, binary_unit
from synthcycle.core.vectors import Floats

#: The years that pass before the first row, so that a mean change differs from the last one; and
#: the same for a history that would then leave no row.
LEAD_YEARS, SHORT_LEAD_YEARS = 4, 2
FEWEST_PERIODS = SHORT_LEAD_YEARS + 2
#: A combination of the terms with less than this share of their squares is not fitted.
_COLLINEAR = 1e-12


class Rows(NamedTuple):
    """The regression looks `step` periods ahead, from each position from `first` on."""

    step: int
    first: int


def rows(t0: int, season_length: int) -> Rows:
    """A history too short for steps of a year is taken a period at a time."""
    step = season_length if t0 > (SHORT_LEAD_YEARS + 1) * season_length else 1
    return Rows(step, step * (LEAD_YEARS if t0 > (LEAD_YEARS + 1) * step else SHORT_LEAD_YEARS))


def coefficients(history: Floats, season_length: int) -> Floats:
    """The three coefficients (batch, term) of (batch, unit, period) untreated series."""
    batch, _, t0 = history.shape
    step, first = rows(t0, season_length)
    distance = history / binary_unit(history, axis=(1, 2))[:, None, None]
    distance -= distance.mean(axis=1, keepdims=True)
    changes = distance[..., step:] - distance[..., :-step]
    changes[np.abs(changes) < ROUNDING] = 0.0
    spread = changes.std(axis=-1, keepdims=True)
    # A unit whose distance changes evenly would otherwise take all the weight.
    spread = np.where(spread > ROUNDING, spread, spread.max(axis=1, keepdims=True) + ROUNDING)
    design = _terms(distance, first, t0 - step, step)
    design[np.abs(design) < ROUNDING] = 0.0
    design = (design / spread).reshape(3, batch, -1).swapaxes(0, 1)
    target = (changes[..., first:] / spread).reshape(batch, -1)
    moments = design @ design.mT
    sizes = np.sqrt(moments.diagonal(axis1=1, axis2=2))
    sizes = np.where(sizes > 0, sizes, 1.0)
    inverse = np.linalg.pinv(moments / sizes[:, None] / sizes[..., None], _COLLINEAR, True)
    return np.asarray(np.matvec(inverse, np.matvec(design, target) / sizes) / sizes)


def forecast(distance: Floats, coef: Floats, step: int, horizon: int) -> Floats:
    """From position 2 `step` of (batch, period) distances: fitted values, and then forecasts."""
    t0 = distance.shape[1]

    def ahead(known: Floats, first: int, stop: int) -> Floats:
        change = np.einsum("kbt,bk->bt", _terms(known, first, stop, step), coef)
        return np.asarray(known[:, first:stop] + change)

    path = np.concatenate([distance, np.empty((len(distance), horizon))], axis=1)
    for start in range(t0, t0 + horizon, step):
        stop = min(start + step, t0 + horizon)
        path[:, start:stop] = ahead(path[:, :start], start - step, stop - step)
    path[:, 2 * step : t0] = ahead(distance, step, t0 - step)
    return path[:, 2 * step :]


def _terms(distance: Floats, first: int, stop: int, step: int) -> Floats:
    """The regressors (term, ..., position) of (..., period) distances, from `first` to `stop`."""
    at, year_before = np.arange(first, stop), slice(first - step, stop - step)
    now = distance[..., first:stop]
    change, mean_change, level = terms = np.empty((3, *now.shape))
    np.subtract(now, distance[..., year_before], out=change)
    np.subtract(now, distance[..., at % step if step > 1 else slice(1)], out=mean_change)
    mean_change /= at // step
    if step > 1:
        totals = distance.cumsum(axis=-1)
        now = (totals[..., first:stop] - totals[..., year_before]) / step
    level[...] = now
    return terms
