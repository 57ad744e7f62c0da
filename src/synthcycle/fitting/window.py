"""From a labelled panel to a sample: the units chosen, and the periods that a method reads."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.common.advice import option, setting
from synthcycle.common.names import as_list, listing, match_name
from synthcycle.errors import DataError, SpecificationError
from synthcycle.fitting.lags import check_set, suggestion
from synthcycle.fitting.missing_values import absent_as_zero, gap_error
from synthcycle.fitting.sample import Sample, Timeline, absent_message, position
from synthcycle.fitting.spec import Spec, check_choice, check_count
from synthcycle.limits import MAX_HORIZON


def select_units(
    columns: pd.Index, treated: object, donors: Iterable[Any] | None, exclude: Iterable[Any]
) -> pd.Index:
    """The treated unit, followed by its donors."""
    names = columns.tolist()
    texts = {name: name for name in names if isinstance(name, str)}

    def find(name: object, what: str, option: str) -> Any:
        exact = texts.get(name) if isinstance(name, str) else None  # spares a search of the list
        return exact or match_name(name, names, what=what, option=option)

    own = find(treated, "treated unit", "treated")
    left_out = {find(name, "excluded unit", "exclude") for name in as_list(exclude)}
    if donors is None:
        pool = [name for name in names if name != own]
    else:
        pool = [find(name, "donor", "donors") for name in as_list(donors)]
    if own in pool:
        raise SpecificationError(
            f"The treated unit {listing([own])} is among the donors. Take it off the donor list.",
            option="donors",
        )
    units = [own, *(name for name in pool if name not in left_out)]
    in_panel, chosen = Counter(names), Counter(units)
    if twice := [name for name in units if in_panel[name] > 1 or chosen[name] > 1]:
        raise DataError(
            f"Unit {listing(twice[:1])} is listed twice. Keep one of them.",
            option=None if in_panel[twice[0]] > 1 else "donors",
        )
    if len(units) < 2:
        raise SpecificationError(
            "There is no donor. The panel needs at least one untreated unit.",
            option="exclude" if pool else "donors",
        )
    column = {name: at for at, name in enumerate(names)}
    return columns.take([column[name] for name in units]).rename(None)


def prepare(
    timeline: Timeline,
    units: pd.Index,
    last_pre: object,
    spec: Spec,
    *,
    horizon: int | None,
    log: bool,
    drop_incomplete: bool,
    unset: tuple[str, ...],
) -> Sample:
    """Check the window that `spec` reads, and cut the sample to it."""
    window = _Window(timeline, units, log, drop_incomplete, spec.entry.reads_lags)
    t0, available = window.count_to(last_pre), len(window.names)
    horizon = _horizon(horizon, MAX_HORIZON if "h" in unset else spec.h, available - t0, last_pre)
    suited = suggestion(t0, spec.season_length, spec.uses, available - t0)
    check_set(unset, spec.uses, suited)
    if t0 < (needed := spec.periods_needed(horizon)):
        reach = f"h = {spec.h}" if spec.entry.has_decomposition else f"horizon = {horizon}"
        reason = f" with {reach} and p = {spec.p}" if spec.filters else ""
        cure = suited or f"a method without a filter, such as {setting('method', 'sc_diff')}"
        raise SpecificationError(
            f"Method {spec.method!r}{reason} needs at least {needed} pre-treatment periods, and "
            f"there are {t0} up to {last_pre}. Use a longer sample"
            + (f", or {cure}." if spec.filters and t0 > 1 else "."),
            option="last_pre",
        )
    donors_end = spec.donor_periods(t0, horizon, available)
    sample = replace(window.cut(t0, horizon, t0 + horizon, donors_end), unset=unset)
    sample.check_limits(spec)
    return sample


def prepare_history(
    timeline: Timeline,
    units: pd.Index,
    last_pre: object,
    *,
    horizon: int,
    log: bool,
    drop_incomplete: bool,
    unset: tuple[str, ...],
    reads_lags: bool,
) -> Sample:
    """The periods up to `last_pre`, or to the treated unit's last value. Only for backtests."""
    check_count("horizon", horizon)
    window = _Window(timeline, units, log, drop_incomplete, reads_lags)
    t0 = window.treated_periods if last_pre is None else window.count_to(last_pre)
    return replace(window.cut(t0, horizon, t0, t0), unset=unset)


class _Window:
    """The chosen units' numbers, from the sample's start to the last period that has any.

    A period that no unit has is skipped, unless the method `reads_lags`.
    """

    def __init__(
        self,
        timeline: Timeline,
        units: pd.Index,
        log: bool,
        drop_incomplete: bool,
        reads_lags: bool,
    ) -> None:
        check_choice("log", log, (False, True))
        check_choice("drop_incomplete", drop_incomplete, (False, True))
        self.timeline, self.units = timeline, units
        self.log, self.drop_incomplete = bool(log), drop_incomplete
        levels = timeline.numbers(units)
        known = ~np.isnan(levels)
        present = np.flatnonzero(known[0])
        if not len(present):
            raise DataError(
                f"The treated unit {listing(units[:1])} has no values. Check its name.",
                option="treated",
            )
        start = 0 if timeline.starts_by_choice else int(present[0])
        filled = np.asarray(known.any(axis=0))
        span = np.arange(start, np.flatnonzero(filled)[-1] + 1)
        #: Positions in the timeline.
        self.kept = kept = span if reads_lags else span[filled[span]]
        self.skipped = tuple(
            (int(kept.searchsorted(at)), str(timeline.periods[at]))
            for at in ([] if reads_lags else span[~filled[span]])
        )
        self.treated_periods = int(kept.searchsorted(present[-1])) + 1
        self.levels, self.rows = levels[:, kept], timeline.rows[kept]
        self.names = timeline.periods[kept]
        self.notes = []
        if known[1:, :start].any():
            self.notes.append(
                f"{listing(units[:1])} has no value before {self.names[0]}, so the sample starts "
                "then."
            )

    def count_to(self, last_pre: object) -> int:
        """The number of periods up to and including `last_pre`."""
        at = position("last_pre", last_pre, self.timeline.periods, self.timeline.style)
        if not self.kept[0] <= at <= self.kept[-1]:
            raise SpecificationError(
                f"{option('last_pre')} is {last_pre}, but the sample of {listing(self.units[:1])} "
                f"runs from {self.names[0]} to {self.names[-1]}. Choose a period inside it.",
                option="last_pre",
            )
        return int(self.kept.searchsorted(at, side="right"))

    def cut(self, t0: int, horizon: int, treated_end: int, donors_end: int) -> Sample:
        """The sample, which must have no gap before these ends."""
        levels, units, names, notes = self.levels, self.units, self.names, self.notes
        bad = ~np.isfinite(levels) | (levels <= 0 if self.log else False)
        bad[0, treated_end:] = False
        incomplete = np.asarray(bad[:, :donors_end].any(axis=1))
        absent = np.isnan(levels[:, :donors_end]).all(axis=0)
        if absent.any() and not bad[:, : absent.argmax()].any():  # the first gap is reported
            zeros = absent_as_zero(self.timeline.panel, units[0])
            raise DataError(absent_message(names[:donors_end][absent]) + zeros)
        if skipped := [name for at, name in self.skipped if at < donors_end]:
            notes = [*notes, f"Skipped, since no unit has a number then: {listing(skipped)}."]
        if incomplete.any():
            if incomplete[0] or not self.drop_incomplete or incomplete[1:].all():
                raise gap_error(levels, bad[:, :donors_end], units, names, self.timeline.panel)
            span = f"{names[0]} to {names[donors_end - 1]}"
            notes = [*notes, f"Dropped for gaps in {span}: {listing(units[incomplete], 50)}."]
            levels, bad, units = levels[~incomplete], bad[~incomplete], units[~incomplete]
        # Robustness checks may read donors past these ends, for as long as they have no gap.
        end = int(np.append(bad.any(axis=0), True).argmax())
        labels = self.timeline.panel.index.take(self.rows[:end]).rename("period")
        return Sample(
            levels[:, :end],
            labels,
            units,
            t0,
            horizon,
            self.log,
            tuple(notes),
            skipped=self.skipped,
        )


def _horizon(asked: int | None, default: int, available: int, last_pre: object) -> int:
    if available < 1:
        raise SpecificationError(
            f"The data has no period after {last_pre}. Choose an earlier {option('last_pre')}.",
            option="last_pre",
        )
    if asked is None:
        return int(min(default, available))
    check_count("horizon", asked)
    if asked > available:
        raise SpecificationError(
            f"{option('horizon')} is {asked}, but the data has {available} periods after "
            f"{last_pre}. Set it to {available} or less.",
            option="horizon",
        )
    return int(asked)
