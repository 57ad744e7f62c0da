"""From a long or wide table to the cells of the outcome, each with its unit and period."""

import re
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing
from synthcycle.errors import DataError, SpecificationError
from synthcycle.periods import SPELLINGS, are_weeks, is_period
from synthcycle.reading import columns as roles
from synthcycle.reading.labels import day_column, labelled, row_periods, undated, without_totals
from synthcycle.reading.numbers import looks_numeric
from synthcycle.reading.options import Options
from synthcycle.reading.remarks import warn
from synthcycle.reading.table import Table
from synthcycle.reading.vocabulary import SERIAL, TIME, UNIT

_DATED = re.compile(r"^\d|\b[a-zA-Z_]*(19|20)\d\d(?!\d)")
_MOST_COLUMNS = 30
_SERIES_ID = re.compile(r"series ?id")


@dataclass(frozen=True)
class Block:
    """The columns that hold the outcome. Units and periods broadcast to rows x columns."""

    table: Table
    layout: str
    columns: list[int]
    units: np.ndarray
    periods: np.ndarray
    #: The column that names the units, and those that hold neither units, periods nor the outcome.
    unit: int | None
    others: list[int]

    def keep(self, rows: np.ndarray) -> "Block":
        units = self.units if self.layout == "wide" else self.units[rows]
        periods = self.periods if self.layout == "across" else self.periods[rows]
        return replace(self, table=self.table.keep(rows), units=units, periods=periods)


def find_block(table: Table, options: Options) -> Block:
    if across := _across(table, options):
        return _periods_across(table, across, options)
    if options.time is not None:
        time = roles.find_column(table, options.time, "time")
    elif (guess := roles.guess_time(table)) is not None:
        time = guess
        if options.layout != "wide":
            _refuse_row_numbers(table, time)
    else:
        raise DataError(
            f"No periods were found in the columns {listing(filter(None, table.header))}. "
            f"Set {advice.option('time')} to their column, and write them like {SPELLINGS}."
        )
    if is_period(table.header[time]):
        raise DataError(
            f"The table starts with data, {listing(table.header)}. "
            "Add a header row that names every column."
        )
    if options.time is None:
        roles.refuse_namesakes(table, time)
    table = without_totals(table, time, undated(table, time, options), "period")
    return _periods_down(table, time, options)


def _refuse_row_numbers(table: Table, time: int) -> None:
    """Refuse `time` if it numbers the rows, while two other columns form a grid of them."""
    rows = len(table.lines)
    if table.is_named(time, TIME) or len(pd.unique(table.columns[time])) < rows:
        return
    if not all(map(looks_numeric, table.sample(time))):
        return
    columns = range(min(len(table.header), _MOST_COLUMNS))
    sizes = {at: len(pd.unique(table.columns[at])) for at in columns}
    for pair in combinations([at for at, size in sizes.items() if 1 < size <= 0.75 * rows], 2):
        # Few rows of small counts can fill most of a grid by chance, so they must fill all of it.
        if sizes[pair[0]] * sizes[pair[1]] > (2 * rows if rows >= 20 else rows):
            continue
        timelike = any(all(map(is_period, table.sample(at))) for at in pair)
        if timelike and roles.count_distinct(*map(table.codes, pair)) == rows:
            raise DataError(
                f"The table looks long: column {time + 1} only numbers its rows, and "
                f"{listing(table.header[at] for at in pair)} tell them apart. "
                f"Set {advice.option('unit')} to one of "
                f"these and {advice.option('time')} to the other; or, if each column is a unit, "
                f"set {advice.option('layout')} to 'wide'.",
                option="time",
            )


def _across(table: Table, options: Options) -> list[int]:
    """The columns headed by periods; none if the periods run down the table."""
    if options.layout == "across":
        if not (found := [at for at, name in enumerate(table.header) if is_period(name)]):
            raise DataError(
                f"No column is headed by a period such as {SPELLINGS}. "
                f"Check {advice.option('layout')}."
            )
        return found
    if options.layout or options.time is not None:
        return []
    found = roles.period_headers(table, counters=True)
    if not found or roles.named_time(table, counters=True) is not None:
        return []
    dated = roles.period_headers(table, counters=False)
    first = table.sample(0)
    down = bool(first) and all(is_period(label, counters=not dated) for label in first)
    if down and roles.guess_time(table) == 0:
        if dated:
            raise DataError(
                "Both the header and the first column look like periods. "
                f"Set {advice.option('layout')} to 'wide' or 'across', "
                f"or add a header row if there is none."
            )
        if not any(map(table.holds_text, range(1, found[0]))):
            return []
    return found if are_weeks(table.header[at] for at in found) else dated or found


def _periods_across(table: Table, periods: list[int], options: Options) -> Block:
    others = sorted(set(range(len(table.header))) - set(periods))
    if options.outcome is not None:
        raise SpecificationError(
            f"The table holds a single, unnamed outcome. Leave {advice.option('outcome')} unset."
        )
    if options.unit is not None:
        unit: int | None = roles.find_column(table, options.unit, "unit")
    elif (unit := roles.guess_unit(table, others, None)) is None:
        unit = next(iter(table.named(_SERIES_ID, others)), None)
    if unit is None:
        raise DataError(
            f"No column names the units. Set {advice.option('unit')} to the one that does."
        )
    # Codes and sizes come before the periods, but so may a first period that is misspelled.
    doubtful = [at for at in others if at > periods[0] or _DATED.search(table.header[at])]
    numeric = [at for at in doubtful if at != unit and table.holds_numbers(at)]
    unread = [table.header[at] for at in numeric if _DATED.search(table.header[at])]
    if len(blank := [at for at in numeric if not table.header[at]]) > len(periods):
        raise DataError(
            f"Column {blank[0] + 1} and {len(blank) - 1} more have values but no period. "
            "Write a period above each, or remove them."
        )
    if len(unread) > len(periods):
        raise DataError(
            f"Only {len(periods)} columns are headed by a period, and {len(unread)} by "
            f"{listing(unread, 3)}. Write these like {SPELLINGS}, or remove them."
        )
    _set_aside(table, numeric, "are not headed by a period")
    if serial := table.named(SERIAL, set(others) - {unit}):
        cells = np.column_stack([table.columns[at] for at in [*serial, *periods]])
        table = table.keep((cells != "").any(axis=1))  # a section's heading has no number
    table = without_totals(table, unit, table.texts(unit) == "", "unit")
    table = labelled(table, unit, periods, "unit")
    labels = np.array([[table.header[at] for at in periods]], dtype=object)
    others = [at for at in others if at != unit]
    return Block(table, "across", periods, table.columns[unit][:, None], labels, unit, others)


def _periods_down(table: Table, time: int, options: Options) -> Block:
    used = (at for at, name in enumerate(table.header) if at != time and (name or table.sample(at)))
    others = [
        at for at in used if not (roles.is_row_numbers(table, at) or _repeats_time(table, at))
    ]
    free = others
    if options.treatment is not None:
        treatment = roles.find_column(table, options.treatment, "treatment")
        free = [at for at in others if at != treatment]
    unit = _unit_column(table, time, free, options)
    if options.outcome is not None:  # in a wide table, it picks the one series of a file
        values = [roles.find_column(table, options.outcome, "outcome")]
    elif unit is None:
        values = _unit_columns(table, others)
    else:
        values = [roles.guess_outcome(table, [at for at in free if at != unit], unit)]
    if len({unit, time, *values}) < len(values) + 2:
        raise SpecificationError("Set unit, time and outcome to three different columns.")
    within = None
    if options.defer_faults:
        within = np.zeros(len(table.lines)) if unit is None else table.codes(unit)
    table = labelled(table, time, values, "period", within)
    if unit is None:
        layout, units = "wide", np.array([[table.header[at] for at in values]], dtype=object)
    else:
        table = labelled(table, unit, values, "unit")
        layout, units = "long", table.columns[unit][:, None]
    others = sorted(set(others) - {unit, *values})
    return Block(table, layout, values, units, row_periods(table, time)[:, None], unit, others)


def _repeats_time(table: Table, column: int) -> bool:
    """Whether a column is another form of the periods. "T" and "Day" may well be units."""
    if (name := fold(table.header[column])) == "day":
        return column == day_column(table)
    return table.is_named(column, TIME) and name != "t"


def _unit_column(table: Table, time: int, others: list[int], options: Options) -> int | None:
    """The column that names the units of a long table; None for a wide one."""
    if options.layout == "wide":
        if options.unit is not None:
            raise SpecificationError(
                f"A wide table has no unit column. Leave {advice.option('unit')} unset."
            )
        return None
    if options.unit is not None:
        return roles.find_column(table, options.unit, "unit")
    times = row_periods(table, time)
    counts = np.unique(moments := pd.factorize(times)[0], return_counts=True)[1]
    repeated = bool(np.median(counts) > 1)
    unit = roles.guess_unit(table, others, times)
    ids = table.named(_SERIES_ID, others) if repeated and options.outcome is None else []
    if ids and (unit is None or roles.count_distinct(moments, table.codes(unit)) == len(counts)):
        unit = ids[0]  # nothing else tells apart the rows of one period
    if unit is None:
        if options.layout or repeated:
            raise DataError(
                "The table is long, but no column plainly names the units. "
                f"Set {advice.option('unit')} to one of {listing(table.header)}, "
                f"or add such a column."
            )
        return None
    named = table.is_named(unit, UNIT) and table.holds_text(unit)
    # A wide table may have a column of remarks, but then its periods do not repeat.
    overlapping = len(counts) < len(times) and len(others) == 2
    return unit if options.layout or repeated or named or overlapping else None


def _unit_columns(table: Table, others: list[int]) -> list[int]:
    """The columns of a wide table that are units."""
    texts = filter(table.holds_text, others)
    words = [at for at in texts if not any(map(looks_numeric, table.columns[at]))]
    if not (values := [at for at in others if at not in words]):
        raise DataError(f"None of the columns {listing(table.header)} holds an outcome's numbers.")
    _set_aside(table, words, "hold no numbers")
    for at in values:
        if not table.header[at]:
            raise DataError(f"Column {at + 1} has values but no header. Name its unit.")
    return values


def _set_aside(table: Table, columns: list[int], reason: str) -> None:
    if columns:
        names = listing(table.header[at] for at in columns)
        warn(f"Left out the columns that {reason}: {names}.")
