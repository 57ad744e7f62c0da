"""The treated units and their dates, from a column of 0 and 1 or of first treated periods."""

import re
import warnings
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing
from synthcycle.common.text import period_label
from synthcycle.errors import DataError, SpecificationError, SynthcycleError, SynthcycleWarning
from synthcycle.periods import STYLE, as_counted, complete, is_period, parse_periods, resolve_period
from synthcycle.reading.assemble import assemble
from synthcycle.reading.columns import as_switch, find_column, is_switch, only_switches
from synthcycle.reading.layout import Block
from synthcycle.reading.numbers import is_missing
from synthcycle.reading.options import Options

_FORMS = (
    "Write 1 in the periods in which a unit is treated and 0 in the others; or in all of a unit's "
    "rows, its first treated period, and 0 for never."
)
#: How a column of first treated periods says "never", apart from 0 and an empty cell.
_NEVER = re.compile(r"never.*|none|control|untreated|\+?inf(inity)?|-\d+|9{4,}|10{4,}")
#: The names that say that a column is a treatment.
TREATMENT = re.compile(
    r"(?!.*\b(un|no|non|not|never|pre|control|placebo) ?(yet )?(treat|trt))"
    r".*(treat|\btrt|policy|adopt|intervention|reform|exposed|cohort).*|did|d|gvar"
)


class _Columns:
    """A long table's other columns, each as periods x units: 0, 1, or NaN where it has neither."""

    def __init__(self, block: Block, options: Options) -> None:
        self.table, at = block.table, block.columns[0]
        columns = list(self.table.columns)
        columns[at] = np.arange(1.0, len(self.table.lines) + 1)
        numbered = replace(block, table=replace(self.table, columns=columns), columns=[at])
        with warnings.catch_warnings(action="ignore", category=SynthcycleWarning):  # said already
            rows = assemble(numbered, options)[0]
        #: The table's row for each period and unit, counted from 1; 0 if it has none, or several.
        self.rows = rows.where(np.isfinite(rows), 0).astype(int)

    def switches(self, at: int) -> pd.DataFrame:
        codes, found = pd.factorize(self.table.columns[at], use_na_sentinel=False)
        cells = found.tolist()
        odd = [code for code, cell in enumerate(cells) if not is_switch(cell)]
        if not odd:
            return self._spread(np.array(list(map(as_switch, cells)), dtype=float)[codes])
        starts = [_start(cell, self.rows) for cell in cells]
        if unread := [code for code, start in enumerate(starts) if start is None]:
            raise self._refusal(at, codes, unread[0])
        first = self._spread(np.array(starts, dtype=float)[codes])
        # A dose or a group's number changes within a unit, or lies before every period.
        if (first.max() > first.min()).any() or not any(starts[code] for code in odd):
            raise self._refusal(at, codes, odd[0])
        treated = np.arange(len(first))[:, None] >= first.to_numpy()
        return first.mask(first.notna(), treated.astype(float))

    def if_switches(self, at: int) -> pd.DataFrame | None:
        """The column, if it is of 0 and 1; or of periods, and named like a treatment."""
        if self.table.is_named(at, TREATMENT) or only_switches(self.table, at):
            with suppress(DataError):
                return self.switches(at)
        return None

    def _spread(self, values: np.ndarray) -> pd.DataFrame:
        spread = np.append(np.nan, values)[self.rows.to_numpy()]
        return pd.DataFrame(spread, self.rows.index, self.rows.columns)

    def _refusal(self, at: int, codes: np.ndarray, code: int) -> DataError:
        row, table = int(np.argmax(codes == code)), self.table
        return DataError(
            f"{table.place(row)}: the treatment column {listing([table.header[at]])} holds "
            f"{listing([fold(table.columns[at][row])])}. {_FORMS}",
            option="treatment",
        )


def _start(cell: object, panel: pd.DataFrame) -> int | None:
    """How many of the panel's periods come before the one in `cell`; None if that is no period."""
    index = panel.index
    if is_missing(cell) or as_switch(cell) == 0 or _NEVER.fullmatch(fold(cell)):
        return len(index)
    with suppress(SynthcycleError):
        label = resolve_period(cell, index, edge="first", style=panel.attrs.get(STYLE))
        return int(index.get_loc(label))
    if not is_period(cell):
        return None
    try:  # it lies outside the data, or between its periods
        index, period = as_counted(index), as_counted(parse_periods([cell]))[0]
        if not isinstance(index, pd.PeriodIndex):
            return int(np.sum(index < getattr(period, "year", period)))
        start = period.start_time if isinstance(period, pd.Period) else pd.Timestamp(period, 1, 1)
        return int(np.sum(index.end_time < start))
    except ValueError:
        return None


def read_switches(block: Block, options: Options) -> pd.DataFrame:
    """The treatment column as periods x units: 0, 1, or NaN where it is empty."""
    at = find_column(block.table, options.treatment, "treatment")
    if block.layout != "long" or at not in block.others:
        raise SpecificationError(
            "A treatment column needs a long table, with other columns for the unit, the period "
            "and the outcome. Name the treated units and their dates instead.",
            option="treatment",
        )
    columns = _Columns(block, options)
    switches = columns.switches(at)
    if switches.isna().all(axis=None):
        raise DataError(f"The treatment column is empty. {_FORMS}", option="treatment")
    if _is_group(switches) or _is_post(switches):
        others = (columns.if_switches(other) for other in block.others if other != at)
        _refuse_half(block.table.header[at], switches, [x for x in others if x is not None])
    # A period with no row may yet get an outcome, of zero. It has the treatment of the one before.
    return switches.mask(columns.rows == 0, switches.ffill().bfill())


def read_marks(block: Block, options: Options) -> dict[str, pd.DataFrame]:
    """The columns that may say who is treated, by name, each as `read_switches` gives it."""
    if block.layout != "long":
        return {}
    table, likely = block.table, block.table.named(TREATMENT, block.others)
    if options.treatment is None:
        likely += [at for at in block.others if only_switches(table, at)]
    else:
        likely.append(find_column(table, options.treatment, "treatment"))
    if not likely:
        return {}
    columns, marks = _Columns(block, options), {}
    for at in sorted(set(likely)):
        switches = columns.if_switches(at)
        if switches is not None and (switches.max(axis=1) > switches.min(axis=1)).any():
            marks[table.header[at]] = switches
    return marks


def _is_group(switches: pd.DataFrame) -> bool:
    """Whether the column marks some units, in all of their periods."""
    return not (switches.max() > switches.min()).any() and switches.max().nunique() == 2


def _is_post(switches: pd.DataFrame) -> bool:
    """Whether it marks every unit, from one period on."""
    high, low = switches.max(axis=1).dropna(), switches.min(axis=1).dropna()
    alike = switches.shape[1] > 1 and high.equals(low)
    return bool(alike and high.is_monotonic_increasing and high.nunique() == 2)


def _refuse_half(name: str, switches: pd.DataFrame, others: list[pd.DataFrame]) -> None:
    """A regression's dummy for the group, or for the periods after, is half of a treatment."""
    groups, posts = (
        [switches] if test(switches) else list(filter(test, others))
        for test in (_is_group, _is_post)
    )
    units, date = ["NAME"], "PERIOD"
    if len(groups) == 1:
        units = [str(unit) for unit in groups[0].columns[groups[0].max() == 1]]
    if len(posts) == 1:
        date = period_label(posts[0].index[posts[0].max(axis=1) == 0][-1])
    if advice.caller() == "shell":
        flags = [advice.setting("treated", unit) for unit in units]
        cure = (
            f"In place of --treatment, give\n  {' '.join(flags)} {advice.period('last_pre', date)}"
        )
    else:
        dates = dict.fromkeys(units, int(date) if date.isdecimal() else date)
        cure = f"Give the units and their last untreated periods yourself: {dates}"
    fault = (
        f"marks {listing(units)} as treated from the first period, so it says who but not when"
        if _is_group(switches)
        else f"marks every unit after {date}, so it says when but not who"
    )
    raise DataError(f"The column {listing([name])} {fault}. {cure}", option="treatment")


def last_untreated(
    switches: pd.DataFrame, panel: pd.DataFrame, first: object = None, last: object = None
) -> dict[Hashable, object]:
    """Each treated unit's last period before treatment, or None if it is treated throughout.

    Only the periods from `first` to `last` count. In them, a treatment must stay on.
    """
    start, stop = _edge("first", first, panel), _edge("last", last, panel)
    switches = switches.iloc[as_counted(switches.index).slice_indexer(start, stop)]
    observed = np.isfinite(panel.reindex(index=switches.index, columns=switches.columns).to_numpy())
    periods, dates = switches.index.tolist(), dict[Hashable, object]()
    ends: dict[Hashable, tuple[int, int]] = {}
    for unit, path, seen in zip(switches.columns, switches.to_numpy().T, observed.T, strict=True):
        if len(blank := np.flatnonzero(np.isnan(path) & seen)):
            raise DataError(
                f"The treatment of {listing([unit])} is empty in {periods[blank[0]]}. Write 0 or "
                f"1 there, or leave the unit out with {advice.setting('exclude', [str(unit)])}.",
                option="treatment",
            )
        on, off = np.flatnonzero(path == 1), np.flatnonzero(path == 0)
        if len(on):
            before, again = off[off < on[0]], off[off > on[0]]
            dates[unit] = periods[before[-1]] if len(before) else None
            if len(again):
                ends[unit] = on[0], again[0]
    if ends:
        raise _switches_off(ends, periods, others_remain=len(dates) > len(ends))
    if not dates:
        within = "" if first is None and last is None else " within the sample"
        raise DataError(
            f"No unit is treated{within}, or each one is excluded. {_FORMS}", option="treatment"
        )
    if all(date is None for date in dates.values()):
        raise DataError(
            f"{listing(list(dates)[:1])} is treated from its first period, and no treated unit "
            "has an untreated past. Use a sample that starts before the treatment.",
            option="treatment",
        )
    return dates


def _edge(name: str, value: object, panel: pd.DataFrame) -> Any:
    if value is None:
        return None
    try:
        label = resolve_period(
            value, complete(panel.index), edge=name, style=panel.attrs.get(STYLE)
        )
    except SpecificationError as error:
        raise SpecificationError(f"{advice.option(name)}: {error}", option=name) from None
    return as_counted(pd.Index([label]))[0]


def _switches_off(
    ends: dict[Hashable, tuple[int, int]], periods: list[object], *, others_remain: bool
) -> DataError:
    unit = min(ends, key=lambda unit: ends[unit][1])
    on, off = ends[unit]
    cure = f"End the sample before that with {advice.period('last', periods[off - 1])}"
    if others_remain:
        cure += f", or leave out such units with {advice.setting('exclude', list(map(str, ends)))}"
    return DataError(
        f"The treatment of {listing([unit])} starts in {periods[on]} and switches off again in "
        f"{periods[off]}. The methods need one that stays on. {cure}.",
        option="treatment",
    )
