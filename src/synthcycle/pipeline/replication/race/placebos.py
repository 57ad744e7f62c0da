"""The library's intervals for every unit of a batch of panels, from refits that the units share.

Panels are (batch, unit, period) and wholly untreated. `method` is a position among the `specs`.
The methods' forecasts must not depend on the horizon, as SDID's do.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from synthcycle.core import conformal
from synthcycle.core.conformal import HalfWidths
from synthcycle.core.vectors import Floats
from synthcycle.fitting.spec import Spec
from synthcycle.inference import borrowed_errors, in_turn, rolling
from synthcycle.inference.history import History, Source
from synthcycle.inference.pooling import mean_errors
from synthcycle.inference.rolling import Scale
from synthcycle.pipeline.replication.race import refits


class _Placebos:
    """The first `treated` units, `members` at a time, at any date, up to `longest` ahead."""

    def __init__(
        self, values: Floats, specs: Sequence[Spec], longest: int, members: int, treated: int
    ) -> None:
        self.values, self.specs, self.longest, self.members = values, specs, longest, members
        self.batch, self.units, _ = values.shape
        own = np.arange(treated)
        donors = np.add.outer(own - own % members, np.arange(members, self.units)) % self.units
        self._orders = refits.for_each(np.column_stack([own, donors]), self.batch, self.units)
        self._gaps: dict[int, Floats] = {}
        self._latest: tuple[Hashable, Any] = None, None

    def history(self, method: int, t0: int, horizon: int) -> History:
        return History(self.units, t0, horizon, self.specs[method], self.members)

    def gaps(self, t0: int) -> Floats:
        """(method, batch, treated, step), as far as the data goes and NaN beyond."""
        if t0 not in self._gaps:
            steps = self._steps(t0)
            found = np.full((len(self.specs), len(self._orders), self.longest), np.nan)
            found[..., :steps] = refits.errors(self.values, self._orders, t0, steps, self.specs)
            self._gaps[t0] = found.reshape(len(self.specs), self.batch, -1, self.longest)
        return self._gaps[t0]

    def _own(self, method: int, t0: int, horizon: int) -> Floats:
        """(batch, treated, origin, step): the errors that were known by `t0`."""
        starts = rolling.origins(t0, horizon, self.specs[method])
        past = self._stack(method, starts, horizon)
        past[..., np.add.outer(np.array(starts), np.arange(horizon)) >= t0] = np.nan
        return past

    def _stack(self, method: int, starts: range, horizon: int) -> Floats:
        return np.stack([self.gaps(each)[method, ..., :horizon] for each in starts], axis=2)

    def _steps(self, t0: int) -> int:
        return min(self.longest, self.values.shape[-1] - t0)

    def _kept(self, key: Hashable, compute: Callable[[], Floats]) -> Floats:
        """The donors' errors are many, so only those of the latest date are kept."""
        if self._latest[0] != key:
            self._latest = key, compute()
        return np.asarray(self._latest[1])


class EachTreated(_Placebos):
    """Each unit in turn, with all the others as donors."""

    def __init__(self, values: Floats, specs: Sequence[Spec], longest: int) -> None:
        super().__init__(values, specs, longest, 1, values.shape[1])

    def half_widths(
        self,
        method: int,
        t0: int,
        horizon: int,
        source: Source,
        level: float,
        scale: Scale = "constant",
    ) -> HalfWidths:
        """What a fit's intervals add to the gap and take from it: a row for each panel and unit."""
        spec, untreated = self.specs[method], self.values[..., :t0]
        rows = self.batch * self.units
        if source == "own":
            starts = rolling.origins(t0, horizon, spec)
            if spec.method == "mean_change" and scale == "constant":
                return self._own_of_mean_change(starts, horizon, level)
            past = self._own(method, t0, horizon)
            if (grows := rolling.proportional(untreated, scale)).any():
                size = np.where(grows[:, None, None], untreated, 1.0)
                past = rolling.relative(past, starts, size) * size[..., -1:, None]
            return conformal.half_widths(past.reshape(rows, -1, horizon), level)
        spread, size = borrowed_errors.sizes(untreated, scale)
        if source == "pooled":  # the same errors serve every unit of a panel
            starts = borrowed_errors.origins(self.units, t0, horizon, spec)
            lenders = np.arange(self.batch)[:, None], borrowed_errors.groups(spread)[..., 0]
            ratios = rolling.relative(self._stack(method, starts, horizon), starts, size)[lenders]
            found = conformal.half_widths(ratios.reshape(self.batch, -1, horizon), level)
            halves = [each.repeat(self.units, axis=0) for each in found]
        else:
            given = self.values, size[..., -1], t0, self._steps(t0), self.specs
            ratios = self._kept((t0, scale), lambda: refits.of_donors(*given))[method]
            ratios = ratios[..., :horizon].reshape(rows, -1, horizon)
            halves = list(conformal.half_widths(ratios, level))
        return HalfWidths(*(each * size[..., -1].reshape(-1, 1) for each in halves))

    def _own_of_mean_change(self, starts: range, horizon: int, level: float) -> HalfWidths:
        """Its error is the change in a unit's distance from the others: daily data has millions."""
        units = self.units
        distance = (self.values - self.values.mean(axis=1, keepdims=True)) * units / (units - 1)
        known = distance.reshape(-1, distance.shape[-1])[:, starts.start - 1 : starts.stop]
        steps = (known[:, s:, None] - known[:, :-s, None] for s in range(1, horizon + 1))
        periods = np.hstack([conformal.bound(errors, level) for errors in steps])
        paths = sliding_window_view(known[:, 1:], horizon, axis=1) - known[:, :-horizon, None]
        return conformal.with_periods(periods, paths, level)


class EachGroup(_Placebos):
    """Neighbouring units in groups, as `pool` takes them on the `constant` scale.

    The units are in the order of their names. Those left over are only ever donors. `dates` has
    each member's number of untreated periods, the earliest first. A row is a panel and a group.
    """

    def __init__(
        self, values: Floats, specs: Sequence[Spec], longest: int, members: int, groups: int
    ) -> None:
        super().__init__(values, specs, longest, members, members * groups)
        self.groups = groups
        self._placebo_groups: dict[tuple[int, int], Floats] = {}

    def member_gaps(self, method: int, dates: Sequence[int], horizon: int) -> Floats:
        """(member, row, step)."""
        gaps = [self.gaps(t0)[method, :, at :: self.members] for at, t0 in enumerate(dates)]
        return np.array(gaps)[..., :horizon].reshape(self.members, -1, horizon)

    def errors(self, method: int, dates: Sequence[int], horizon: int, source: Source) -> Floats:
        """(row, case, step): the errors of the group's mean."""
        members, spec = self.members, self.specs[method]
        if source == "own":
            past = [self._own(method, t0, horizon)[:, at::members] for at, t0 in enumerate(dates)]
        elif source == "pooled":
            starts = borrowed_errors.origins(self.units, dates[0], horizon, spec, members)
            spread = borrowed_errors.sizes(self.values[..., : dates[0]], "constant")[0]
            each = [self._pooled(dates[0], x, spread)[method, ..., :horizon] for x in starts]
            past = [
                ratios[:, None] * spread[:, at : members * self.groups : members, None, None]
                for at, ratios in enumerate(np.concatenate(each, axis=2))
            ]
        else:
            return self._kept(tuple(dates), lambda: self._donors(dates))[method, ..., :horizon]
        return mean_errors(past).reshape(self.batch * self.groups, -1, horizon)

    def _pooled(self, t0: int, origin: int, spread: Floats) -> Floats:
        """(method, member, batch, placebo group, step), each error over its own unit's spread."""
        if (t0, origin) not in self._placebo_groups:
            first = self.units * np.arange(self.batch)[:, None, None]
            orders = (borrowed_errors.groups(spread, self.members) + first).reshape(-1, self.units)
            steps, found = min(self.longest, t0 - origin), []
            for member in range(self.members):
                chosen = orders[:, [member, *range(self.members, self.units)]]
                errors = refits.errors(self.values, chosen, origin, steps, self.specs)
                errors /= spread.ravel()[chosen[:, :1]]
                found.append(errors.reshape(len(self.specs), self.batch, -1, steps))
            self._placebo_groups[t0, origin] = np.stack(found, axis=1)
        return self._placebo_groups[t0, origin]

    def _donors(self, dates: Sequence[int]) -> Floats:
        orders = in_turn.rotations(self.units)[:: self.members][: self.groups]
        panels = self.values[:, orders].reshape(-1, *self.values.shape[1:])
        return mean_errors(refits.of_stand_ins(panels, dates, self._steps(max(dates)), self.specs))
