"""Fits that are pooled: what they have in common, and the errors of each at matching cases."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import fields, replace
from typing import NoReturn

import numpy as np
import pandas as pd

from synthcycle.common.names import listing
from synthcycle.common.progress import Track
from synthcycle.core.vectors import Floats
from synthcycle.errors import SpecificationError
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec
from synthcycle.inference import borrowed_errors, donor_errors, in_turn, intervals, rolling
from synthcycle.inference.history import History, Source
from synthcycle.inference.rolling import Scale

_CURE = "Fit them together, with fit_many(panel, {unit: last_pre, ...})."


class Group:
    """The members are in the order of their names, so the order given plays no part."""

    def __init__(self, fitted: Sequence[tuple[Sample, Spec]]) -> None:
        if not fitted:
            raise SpecificationError("There is no fit to pool. Give the result of fit_many().")
        _check_options(fitted)
        self.spec = fitted[0][1]
        self.samples = sorted((each for each, _ in fitted), key=lambda each: str(each.treated))
        _check_units(self.samples, self.spec)
        first = self.samples[0]
        #: The untreated periods, and the donors, that all the members have.
        self.periods, self.donors = first.periods[: first.t0], first.donors
        for sample in self.samples[1:]:
            self.periods = self.periods[self.periods.isin(sample.periods[: sample.t0])]
            if not self.donors.equals(sample.donors):
                self.donors = self.donors[sample.donors.get_indexer(self.donors) >= 0]
        self._block = self._common(first)
        for sample in self.samples[1:]:
            if not np.array_equal(self._common(sample), self._block):
                _refuse(first, sample, "are of different panels: their donors' values differ")

    @property
    def history(self) -> History:
        members, horizon = len(self.samples), max(each.horizon for each in self.samples)
        predictors = any(each.predictors_of(self.spec) for each in self.samples)
        units = members + len(self.donors)
        return History(units, len(self.periods), horizon, self.spec, members, predictors)

    def errors(self, source: Source, reach: int, scale: Scale, track: Track) -> list[Floats]:
        """Each member's errors (case, step) up to `reach`, in the outcome's units or in logs."""
        tested = [replace(each, horizon=min(each.horizon, reach)) for each in self.samples]
        compute = {"own": self._own, "pooled": self._pooled, "donors": self._donors}[source]
        series = self.history.count(source) * sum(len(each.units) for each in tested)
        with rolling.compiled_if_long(series, reach, self.spec):
            return compute(tested, scale, track)

    def _own(self, samples: list[Sample], scale: Scale, track: Track) -> list[Floats]:
        """Every date moves back by the same number of periods, as far as all of them can.

        Members with the same donors and date are refitted together.
        """
        cases = min(len(rolling.origins(each.t0, each.horizon, self.spec)) for each in samples)
        cohorts: dict[Hashable, list[int]] = defaultdict(list)
        for at, each in enumerate(samples):
            cohorts[each.t0, each.horizon, each.levels[1:, : each.t0].tobytes()].append(at)
        found: dict[int, Floats] = {}
        for cohort in track(list(cohorts.values())):
            members = [samples[at] for at in cohort]
            past = _cohort_errors(members, cases, self.spec)
            for at, member, errors in zip(cohort, members, past, strict=True):
                untreated, starts = member.values[..., : member.t0], range(member.t0)[-cases:]
                own_scale = intervals.scale_of(member, scale, units=1)
                found[at] = rolling.own(untreated, starts, errors[None], own_scale)[0]
        return [found[at] for at in range(len(samples))]

    def _pooled(self, samples: list[Sample], scale: Scale, track: Track) -> list[Floats]:
        """Placebo groups of all units before the first treatment, scaled to each member's date."""
        rows = [each.levels[0, each.periods.get_indexer(self.periods)] for each in samples]
        units = pd.Index([each.treated for each in samples], tupleize_cols=False)
        shared = Sample(
            np.vstack([rows, self._block]),
            self.periods,
            units.append(self.donors),
            len(self.periods),
            max(each.horizon for each in samples),
            samples[0].log,
        )
        past = intervals.pooled_errors(shared, self.spec, scale, track, len(samples)) * shared.unit
        if not shared.log and rolling.proportional(shared.values, scale)[0]:
            latest = np.array([each.levels[0, each.t0 - 1] for each in samples])
            past *= (latest / shared.levels[: len(samples), -1])[:, None, None]
        return [past[at, :, : each.horizon] for at, each in enumerate(samples)]

    def _donors(self, samples: list[Sample], scale: Scale, track: Track) -> list[Floats]:
        """Placebo groups of the common donors, each treated at the date of a member."""
        first = samples[0]
        untreated = first.values[..., : first.t0]
        spread = borrowed_errors.sizes(untreated, intervals.scale_of(first, scale))[0][0]
        groups = donor_errors.stand_ins(spread[first.units.get_indexer(self.donors)], len(samples))
        places = np.argsort(np.argsort([each.t0 for each in samples], kind="stable"))
        found = []
        for place, each in track(list(zip(places, samples, strict=True))):
            treated = each.units.get_indexer(self.donors)[groups]
            errors = donor_errors.errors(
                each, self.spec, intervals.scale_of(each, scale), treated, place
            )
            found.append(errors * each.unit)
        return found

    def _common(self, sample: Sample) -> Floats:
        at = np.ix_(sample.units.get_indexer(self.donors), sample.periods.get_indexer(self.periods))
        return np.asarray(sample.levels[at])


def _cohort_errors(members: list[Sample], cases: int, spec: Spec) -> Floats:
    """Errors (member, origin, step) from the last `cases` origins, NaN past the members' date."""
    first, count = members[0], len(members)
    t0, horizon = first.t0, first.horizon
    own = [each.values[0, 0, :t0] * (each.unit / first.unit) for each in members]
    series = np.vstack([own, first.values[0, 1:, :t0]])
    orders = np.tile(np.arange(count - 1, len(series)), (count, 1))
    orders[:, 0] = np.arange(count)
    found = np.full((count, cases, horizon), np.nan)
    for row, origin in enumerate(range(t0 - cases, t0)):
        steps = min(horizon, t0 - origin)
        found[:, row, :steps] = in_turn.refit(series, orders, origin, steps, spec)[:, -steps:]
    return found * first.unit


def _check_options(fitted: Sequence[tuple[Sample, Spec]]) -> None:
    first, first_spec = fitted[0]
    options = [each.name for each in fields(first_spec)]
    for sample, spec in fitted:
        differing = [name for name in options if getattr(spec, name) != getattr(first_spec, name)]
        differing += ["log"] if sample.log != first.log else []
        if differing:
            _refuse(first, sample, f"differ in {', '.join(differing)}")


def _check_units(samples: list[Sample], spec: Spec) -> None:
    """A member may be a donor to a fit that reads nothing of it after its treatment."""
    untreated: dict[Hashable, list[Hashable]] = {}
    for sample in samples:
        if sample.treated in untreated:
            raise SpecificationError(
                f"{listing([sample.treated])} has two fits. Keep one for each treated unit."
            )
        untreated[sample.treated] = sample.periods[: sample.t0].tolist()
    for sample in samples:
        read = spec.donor_periods(sample.t0, sample.horizon, len(sample.periods))
        last = sample.periods[read - 1]
        for unit in sample.donors.tolist():
            if unit in untreated and last not in untreated[unit]:
                raise SpecificationError(
                    f"{listing([unit])} is treated, and also a donor to "
                    f"{listing([sample.treated])}, whose estimate then takes in that treatment. "
                    f"{_CURE}"
                )


def _refuse(first: Sample, other: Sample, fault: str) -> NoReturn:
    raise SpecificationError(
        f"The fits of {listing([first.treated, other.treated])} {fault}. {_CURE}"
    )
