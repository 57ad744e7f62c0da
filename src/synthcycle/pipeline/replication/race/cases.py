"""Every unit of a panel treated in turn at every origin, where there was no treatment."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from synthcycle.bundled import load_bundled
from synthcycle.common.names import match_name
from synthcycle.core import heap
from synthcycle.core.drawn import Drawn
from synthcycle.core.kernels import compiling
from synthcycle.core.options import check_count
from synthcycle.core.vectors import Flags, Floats
from synthcycle.errors import DataError
from synthcycle.fitting.sample import Timeline
from synthcycle.fitting.spec import Spec
from synthcycle.inference.in_turn import rotations
from synthcycle.inference.placebo import each_treated
from synthcycle.periods import resolve_period
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.replication.race.horizon_protocol import SBC_HP

#: The methods whose forecast of a period depends on how far the horizon runs past it.
_READ_THE_HORIZON = ("sdid", "sdid_diff")
#: A forecast that explodes past this error counts as having it, so that its square is finite.
LARGEST_ERROR = 1e100
#: Numbers in one batch of fits: enough to make up for Python, and few enough to stay in the cache.
_BATCH_CELLS = 200_000


@dataclass(frozen=True, eq=False)
class Cases:
    """A case is a unit and an origin. An origin is the number of periods before treatment."""

    units: list[str]
    periods: pd.Index
    values: Floats  # (unit, period), in levels, to the end of the last horizon
    origins: range
    h: int  # also the horizon
    p: int
    per_year: int
    whole: Floats  # `values`, to the end of the data

    @classmethod
    def of(cls, panel: protocol.Panel, origin_step: int = 1) -> Self:
        """The cases of a panel of the race. A small run takes every `origin_step`-th origin."""
        check_count("origin_step", origin_step)
        data = load_bundled(panel.dataset)
        units = panel.units or data.columns
        every = cls.between(data, units, panel.first_origin, panel.last_origin)
        return replace(every, origins=every.origins[:: panel.every * origin_step])

    @classmethod
    def between(
        cls, data: pd.DataFrame, units: Iterable[object], first: object, last: object
    ) -> Self:
        """The cases whose last untreated period lies from `first` to `last`."""
        timeline = Timeline(data)
        periods = timeline.periods
        names = [match_name(unit, data.columns, what="unit") for unit in units]
        h, p = timeline.lags(None, None)
        origins = range(_origin(first, periods), _origin(last, periods) + 1)
        end = origins.stop - 1 + h
        whole = timeline.numbers(pd.Index(names))
        values = whole[:, :end]
        needed = Spec("sbc", h, p).periods_needed(h)
        if not (origins and needed <= origins.start and end <= len(periods) and (values > 0).all()):
            raise DataError(
                f"The origins must be in order, and every unit needs positive values from "
                f"the start of the data, {needed} or more periods before first_origin, to {h} "
                f"periods after last_origin. Change the origins or the units."
            )
        return cls(names, periods[:end], values, origins, h, p, timeline.season_length, whole)

    def __len__(self) -> int:
        return len(self.units) * len(self.origins)

    def spec(self, method: str) -> Spec:
        if method == SBC_HP:
            return replace(self.spec("sbc"), filter="hp")
        return Spec(method, self.h, self.p, season_length=self.per_year)

    @property
    def last_pre(self) -> pd.Index:
        """Each origin's last untreated period."""
        return self.periods[np.array(self.origins) - 1]

    @property
    def years(self) -> list[int]:
        """Each origin's calendar year."""
        return [int(getattr(period, "year", period)) for period in self.last_pre]

    @property
    def inside(self) -> Flags:
        """(unit, origin): whether the unit lay within its donors' range in every period so far."""
        batch = self.batch()
        own, donors = batch[:, 0], batch[:, 1:]
        within = (donors.min(axis=1) <= own) & (own <= donors.max(axis=1))
        return np.logical_and.accumulate(within, axis=1)[:, np.array(self.origins) - 1]

    def batch(self, log: bool = False) -> Floats:
        """(treated, unit, period): the panel once for each unit, with that unit first."""
        return each_treated(np.log(self.values) if log else self.values, range(len(self.units)))

    def start(self, origin: int, years: int | None = None) -> int:
        """The first period that a fit reads if it is given `years` of history, or all."""
        return 0 if years is None else max(origin - years * self.per_year, 0)

    def errors(self, specs: Sequence[Spec], log: bool = False, years: int | None = None) -> Floats:
        """(spec, unit, origin, step): observed less counterfactual, in percent of the observed."""
        values, h = np.log(self.values) if log else self.values, self.h
        orders = rotations(len(values))
        origins = np.array(self.origins)
        starts = np.array([self.start(origin, years) for origin in self.origins])
        paths = np.empty((len(specs), len(values), len(origins), h))
        for length in set(origins - starts):
            alike = origins - starts == length
            paths[:, :, alike] = forecasts(values, orders, starts[alike], int(length), h, specs)
        return self._in_percent(paths, log)

    def errors_by_horizon(
        self, specs: Sequence[Spec], log: bool, horizons: Iterable[int]
    ) -> dict[int, Floats]:
        """`errors` over each number of periods, from the origins that leave room for it.

        One fit, over the longest horizon that an origin has, serves the shorter ones too.
        """
        values = np.log(self.whole) if log else self.whole
        orders, start = rotations(len(values)), np.zeros(1, np.intp)
        again = [row for row, spec in enumerate(specs) if spec.method in _READ_THE_HORIZON]
        found: dict[int, list[Floats]] = {horizon: [] for horizon in sorted(horizons)}
        for origin in self.origins:
            *shorter, longest = (x for x in found if origin + x <= values.shape[1])
            shared = forecasts(values, orders, start, origin, longest, specs)
            found[longest].append(shared)
            for horizon in shorter:
                paths = shared[..., :horizon].copy()
                own = [specs[row] for row in again]
                paths[again] = forecasts(values, orders, start, origin, horizon, own)
                found[horizon].append(paths)
        return {x: self._in_percent(np.concatenate(own, 2), log) for x, own in found.items() if own}

    def _in_percent(self, paths: Floats, log: bool) -> Floats:
        *_, origins, steps = paths.shape
        observed = self.whole[:, np.add.outer(self.origins[:origins], np.arange(steps))]
        with np.errstate(over="ignore"):
            errors = 100 * (1 - (np.exp(paths) if log else paths) / observed)
        return np.clip(errors, -LARGEST_ERROR, LARGEST_ERROR)


def forecasts(
    values: Floats,
    orders: NDArray[np.intp],
    starts: NDArray[np.intp],
    length: int,
    h: int,
    specs: Sequence[Spec],
) -> Floats:
    """(spec, order, start, step): fits on `length` periods of (unit, period) values.

    Each of `orders` lists a treated unit and its donors. The methods share their parts.
    """
    heap.keep()
    found = []
    at_once = max(_BATCH_CELLS // (orders.size * length), 1)
    for first in range(0, len(starts), at_once):
        some = starts[first : first + at_once]
        series = values[:, np.add.outer(some, np.arange(length + h))].reshape(-1, length + h)
        chosen = orders[:, None] * len(some) + np.arange(len(some))[:, None]
        panels = Drawn(series, chosen.reshape(-1, orders.shape[1]), length, h)
        with compiling(True):  # a batch may be small, but there are hundreds
            paths = [panels.estimate(spec).path[:, -h:] for spec in specs]
        found.append(np.reshape(paths, (len(specs), len(orders), len(some), h)))
    return np.concatenate(found, axis=2)


def _origin(last_pre: object, periods: pd.Index) -> int:
    return int(periods.get_loc(resolve_period(last_pre, periods))) + 1
