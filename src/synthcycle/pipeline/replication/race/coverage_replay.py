"""The library's intervals for all the cases of a panel, from refits that the cases share."""

from collections.abc import Sequence

import numpy as np

from synthcycle.core import conformal
from synthcycle.core.vectors import Floats
from synthcycle.fitting.spec import Spec
from synthcycle.inference import borrowed_errors, in_turn, rolling
from synthcycle.inference.history import History, Source
from synthcycle.inference.pooling import mean_errors
from synthcycle.pipeline.replication.race.cases import Cases, forecasts
from synthcycle.pipeline.replication.race.coverage_batch import of_donors, of_stand_ins


class Refits:
    """Some methods' errors on one panel, in levels or logs, with `years` of history or all of it.

    Every unit is treated in turn. With `members` above one, they are treated in groups of that
    size, and those left over are only ever donors. The units are in the order of their names,
    as `pool` puts them. Arrays have the treated units first.
    """

    def __init__(
        self, cases: Cases, specs: Sequence[Spec], log: bool, years: int | None, members: int = 1
    ) -> None:
        self.cases, self.specs, self.log, self.years = cases, specs, log, years
        self.members = members
        self.values = np.log(cases.values) if log else cases.values
        units = len(self.values)
        self.treated = np.arange(units - units % members)
        first = self.treated - self.treated % members
        donors = np.add.outer(first, np.arange(members, units)) % units
        self._orders = np.column_stack([self.treated, donors])
        self._starts = np.unique([cases.start(origin, years) for origin in cases.origins])
        self._errors: dict[int, dict[Spec, Floats]] = {}
        self._donors: dict[tuple[int, ...], Floats] = {}

    def errors(self, spec: Spec, start: int, length: int) -> Floats:
        """(treated, step), of the fits on `length` periods from `start`."""
        if length not in self._errors:
            self._errors[length] = self._fit(length)
        return self._errors[length][spec][:, self._starts.searchsorted(start)]

    def donors(self, spec: Spec, origin: int, size: Floats) -> Floats:
        """(treated, donor, step): the donors' errors, over their `size`."""
        if (origin,) not in self._donors:
            start = self.cases.start(origin, self.years)
            values, t0 = self.values[None, :, start:], origin - start
            self._donors[origin,] = of_donors(values, size, t0, self.cases.h, self.specs)[:, 0]
        return np.asarray(self._donors[origin,][self.specs.index(spec)])

    def stand_ins(self, spec: Spec, origin: int, delays: list[int]) -> Floats:
        """(group, case, step): the mean errors of the groups of donors that stand in for each."""
        if (key := (origin, *delays)) not in self._donors:
            start = self.cases.start(origin, self.years)
            panels = self.values[in_turn.rotations(len(self.values))[self.treated[:: self.members]]]
            dates = [origin + delay - start for delay in delays]
            found = of_stand_ins(panels[..., start:], dates, self.cases.h, self.specs)
            self._donors[key] = mean_errors(found)
        return np.asarray(self._donors[key][self.specs.index(spec)])

    def _fit(self, length: int) -> dict[Spec, Floats]:
        """Every method and start at once, since the other cases will ask for them."""
        h = self.cases.h
        specs = [spec for spec in self.specs if spec.periods_needed(h) <= length]
        starts = self._starts[self._starts + length + h <= self.values.shape[1]]
        observed = self.values[self.treated][:, np.add.outer(starts + length, np.arange(h))]
        paths = forecasts(self.values, self._orders, starts, length, h, specs)
        return dict(zip(specs, observed - paths, strict=True))


class Replay:
    """The intervals of one of the methods of `refits`."""

    def __init__(self, refits: Refits, spec: Spec) -> None:
        self.refits, self.spec = refits, spec
        self.cases, self.log, self.years = refits.cases, refits.log, refits.years
        self.values, self.treated, self.members = refits.values, refits.treated, refits.members
        self.scale: rolling.Scale = "constant" if self.log else "auto"
        self._group_errors: dict[int, Floats] = {}

    def history(self, origin: int) -> History:
        t0 = origin - self.cases.start(origin, self.years)
        return History(len(self.values), t0, self.cases.h, self.spec, self.members)

    def gap(self, origin: int, delay: int = 0) -> Floats:
        """(treated, step), for a treatment `delay` periods after `origin`, on its sample."""
        start = self.cases.start(origin, self.years)
        return self.refits.errors(self.spec, start, origin + delay - start)

    def half_widths(self, origin: int, source: Source, level: float) -> conformal.HalfWidths:
        """What `Fit.interval` and `Fit.att_interval` add to the gap and take from it."""
        if source == "own":
            return conformal.half_widths(self._own(origin), level)
        start = self.cases.start(origin, self.years)
        spread, size = borrowed_errors.sizes(self.values[None, :, start:origin], self.scale)
        if source == "pooled":  # the same errors serve every unit
            ratios = self._pooled(origin, spread, size[0])[None]
        else:
            ratios = self.refits.donors(self.spec, origin, size[..., -1])
        found = conformal.half_widths(ratios, level)
        return conformal.HalfWidths(*(each * size[0, :, -1:] for each in found))

    def group_gap(self, origin: int, delays: list[int]) -> Floats:
        """(group, step): the gap of the mean effect, with each member treated after its delay."""
        gaps = np.array(
            [self.gap(origin, delay)[at :: self.members] for at, delay in enumerate(delays)]
        )
        return np.asarray(np.log(np.exp(gaps).mean(axis=0)))

    def group_half_widths(self, origin: int, delays: list[int], level: float) -> Floats:
        """(group, step): what `pool` adds to the gaps of log fits and takes from them."""
        members, source = self.members, self.history(origin).source(level, "auto")
        if source == "donors":
            past = [self.refits.stand_ins(self.spec, origin, delays)]
        elif source == "own":
            past = [self._own(origin, delay)[at::members] for at, delay in enumerate(delays)]
        else:
            pooled = self._pooled_groups(origin)
            past = [pooled[at::members] for at in range(members)]
        return conformal.bound(mean_errors(past), level)

    def _pooled_groups(self, origin: int) -> Floats:
        """(treated, case, step). The same placebo groups serve all groups, whatever the delays."""
        if origin not in self._group_errors:
            t0 = self.history(origin).t0
            alike = [each for each in self.cases.origins if self.history(each).t0 == t0]
            untreated = np.array([self.values[:, each - t0 : each] for each in alike])
            spread, size = borrowed_errors.sizes(untreated, self.scale)
            ratios = borrowed_errors.relative_errors(
                untreated, spread, size, self.cases.h, self.spec, self.members
            )
            found = ratios[:, self.treated % self.members] * size[:, self.treated, -1, None, None]
            self._group_errors.update(zip(alike, found, strict=True))
        return self._group_errors[origin]

    def _own(self, origin: int, delay: int = 0) -> Floats:
        start, h = self.cases.start(origin, self.years), self.cases.h
        t0 = origin + delay - start
        starts = rolling.origins(t0, h, self.spec)
        known = np.add.outer(np.array(starts), np.arange(h)) < t0
        past = np.where(known, self._refits(start, starts), np.nan)
        treated = self.values[self.treated, None, start : start + t0]
        return rolling.own(treated, starts, past, self._scale(start, t0))

    def _scale(self, start: int, t0: int) -> rolling.Scale:
        """`auto`, settled once for all the treated units, since each has the whole panel."""
        grows = rolling.proportional(self.values[None, :, start : start + t0], self.scale)[0]
        return "level" if grows else "constant"

    def _pooled(self, origin: int, spread: Floats, size: Floats) -> Floats:
        """(case, step), each error over its own unit's size."""
        start = self.cases.start(origin, self.years)
        starts = borrowed_errors.origins(len(self.values), origin - start, self.cases.h, self.spec)
        lenders = borrowed_errors.groups(spread)[0, :, 0]
        ratios = rolling.relative(self._refits(start, starts), starts, size)[lenders]
        return ratios.reshape(-1, self.cases.h)

    def _refits(self, start: int, lengths: range) -> Floats:
        return np.stack([self.refits.errors(self.spec, start, each) for each in lengths], axis=1)
