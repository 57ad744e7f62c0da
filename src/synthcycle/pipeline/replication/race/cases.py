"""Every unit of a panel treated in turn at every origin, where there was no treatment."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Self

import numpy as np
import pandas as pd

from synthcycle.bundled import load_bundled
from synthcycle.common.names import match_name
from synthcycle.core.options import check_count
from synthcycle.core.vectors import Flags, Floats
from synthcycle.errors import DataError
from synthcycle.fitting.sample import Timeline
from synthcycle.fitting.spec import Spec
from synthcycle.inference.placebo import each_treated
from synthcycle.periods import resolve_period
from synthcycle.pipeline.replication.race import protocol, refits
from synthcycle.pipeline.replication.race.horizon_protocol import SBC_HP

#: The methods whose forecast of a period depends on how far the horizon runs past it.
_READ_THE_HORIZON = ("sdid", "sdid_diff")
#: A forecast that explodes past this error counts as having it, so that its square is finite.
LARGEST_ERROR = 1e100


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
        batch = each_treated(self.values, range(len(self.units)))
        own, donors = batch[:, 0], batch[:, 1:]
        within = (donors.min(axis=1) <= own) & (own <= donors.max(axis=1))
        return np.logical_and.accumulate(within, axis=1)[:, np.array(self.origins) - 1]

    def start(self, origin: int, years: int | None = None) -> int:
        """The first period that a fit reads if it is given `years` of history, or all."""
        return 0 if years is None else max(origin - years * self.per_year, 0)

    def samples(
        self, log: bool, years: int | None, later: int = 0
    ) -> Iterator[tuple[list[int], int, Floats]]:
        """The origins with equally long histories, that length, and (origin, unit, period) values.

        These run `later` periods past the horizon. Where the data ends, its last value is repeated.
        """
        values = np.pad(np.log(self.values) if log else self.values, [(0, 0), (0, later)], "edge")
        for t0, group in groupby(self.origins, lambda origin: origin - self.start(origin, years)):
            origins = list(group)
            yield origins, t0, np.array([values[:, x - t0 : x + self.h + later] for x in origins])

    def errors(self, specs: Sequence[Spec], log: bool = False, years: int | None = None) -> Floats:
        """(spec, unit, origin, step): observed less counterfactual, in percent of the observed."""
        paths = [_forecasts(x, t0, self.h, specs) for _, t0, x in self.samples(log, years)]
        return self._in_percent(np.concatenate(paths, axis=2), log)

    def errors_by_horizon(
        self, specs: Sequence[Spec], log: bool, horizons: Iterable[int]
    ) -> dict[int, Floats]:
        """`errors` over each number of periods, from the origins that leave room for it.

        One fit, over the longest horizon that an origin has, serves the shorter ones too.
        """
        values = np.log(self.whole) if log else self.whole
        again = [row for row, spec in enumerate(specs) if spec.method in _READ_THE_HORIZON]
        found: dict[int, list[Floats]] = {horizon: [] for horizon in sorted(horizons)}
        for origin in self.origins:
            *shorter, longest = (x for x in found if origin + x <= values.shape[1])
            shared = _forecasts(values[None], origin, longest, specs)
            found[longest].append(shared)
            for horizon in shorter:
                paths = shared[..., :horizon].copy()
                own = [specs[row] for row in again]
                paths[again] = _forecasts(values[None], origin, horizon, own)
                found[horizon].append(paths)
        return {x: self._in_percent(np.concatenate(own, 2), log) for x, own in found.items() if own}

    def _in_percent(self, paths: Floats, log: bool) -> Floats:
        *_, origins, steps = paths.shape
        observed = self.whole[:, np.add.outer(self.origins[:origins], np.arange(steps))]
        with np.errstate(over="ignore"):
            errors = 100 * (1 - (np.exp(paths) if log else paths) / observed)
        return np.clip(errors, -LARGEST_ERROR, LARGEST_ERROR)


def _forecasts(values: Floats, t0: int, steps: int, specs: Sequence[Spec]) -> Floats:
    """(spec, unit, panel, step), from (panel, unit, period) values."""
    batch, units, _ = values.shape
    paths = refits.forecasts(values, refits.each_treated(batch, units), t0, steps, specs)
    return paths.reshape(len(specs), batch, units, steps).swapaxes(1, 2)


def _origin(last_pre: object, periods: pd.Index) -> int:
    return int(periods.get_loc(resolve_period(last_pre, periods))) + 1
