"""Refits in which other units take the treated unit's place, or some donors are left out.

Placebos in space, leave-one-out and the donors' errors all go through `errors`.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from synthcycle.common.progress import Track
from synthcycle.core.drawn import Drawn
from synthcycle.core.kernels import compiles, compiling
from synthcycle.core.predictors import Matched
from synthcycle.core.vectors import Floats
from synthcycle.fitting.spec import Spec

if TYPE_CHECKING:  # it loads pandas, which the simulation does without
    from synthcycle.fitting.sample import Sample

#: (case, unit): the positions of a treated unit and then of its donors.
Orders = NDArray[np.intp]

#: Numbers in one batch of refits, which bounds the memory.
_BATCH_CELLS = 1_000_000


def rotations(units: int) -> Orders:
    """Each of so many units first in turn."""
    return np.add.outer(np.arange(units), np.arange(units)) % units


def errors(sample: "Sample", spec: Spec, orders: Orders, track: Track = iter) -> Floats:
    """Observed less counterfactual (case, period) of each order of the sample's units.

    All are treated at the sample's date. The last `sample.horizon` periods come after it.
    """
    series, date = sample.values[0], (sample.t0, sample.horizon)
    if not (matching := sample.predictors_of(spec)):
        return refit(series, orders, *date, spec, track)
    targets = matching.targets
    with compiling(compiles(len(orders))):
        each = (Matched(series[order], *date, targets.of(order)) for order in track(list(orders)))
        return np.concatenate([panels.errors(spec) for panels in each])


def refit(
    series: Floats, orders: Orders, t0: int, horizon: int, spec: Spec, track: Track = iter
) -> Floats:
    """The same for any (series, period) values and date."""
    each = batches(series, orders, t0, horizon, _BATCH_CELLS, track)
    return np.concatenate([panels.errors(spec) for panels in each])


def batches(
    series: Floats, orders: Orders, t0: int, horizon: int, cells: int, track: Track = iter
) -> Iterator[Drawn]:
    """The panels of these orders, about so many `cells` at a time."""
    units = orders.shape[1]
    at_once = max(cells // (units * max(units, series.shape[-1])), 1)
    for first in track(range(0, len(orders), at_once)):
        some = orders[first : first + at_once]
        used = np.bincount(some.ravel(), minlength=len(series)) > 0
        yield Drawn(series[used], np.cumsum(used)[some] - 1, t0, horizon)
