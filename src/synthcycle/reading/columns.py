"""Which columns of a table hold the periods, the units and the outcome."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing, match_name, tidy
from synthcycle.errors import DataError, DataWarning, SpecificationError
from synthcycle.periods import complete, is_period, parse_periods
from synthcycle.reading.numbers import is_blank, is_missing, looks_numeric
from synthcycle.reading.table import Table
from synthcycle.reading.vocabulary import (
    AREA,
    CODE,
    JOINT,
    KEY,
    MEASURE,
    OBSERVATION,
    PLACE,
    REMARK,
    SERIAL,
    SERIES,
    TIME,
    UNIT,
    VALUE,
    is_called,
)

_SWITCHES = {"0": 0, "false": 0, "no": 0, "1": 1, "true": 1, "yes": 1}


def combined(first: np.ndarray, *others: np.ndarray) -> np.ndarray:
    """One code for each combination of these codes."""
    for codes in others:
        first = pd.factorize(first * (int(codes.max()) + 1) + codes)[0]
    return first


def count_distinct(*codes: np.ndarray) -> int:
    return len(pd.unique(combined(*codes)))


def as_switch(cell: object) -> int | None:
    """0 or 1, however it is written; None for anything else."""
    return _SWITCHES.get(re.sub(r"(?<=\d)[.,]0+$", "", fold(cell)))


def find_column(table: Table, name: object, what: str) -> int:
    """The column of this name, or the one whose joined name has these parts."""
    found = columns_with(table, name)
    if len(set(map(fold, found))) > 1:
        raise SpecificationError(
            f"{len(found)} columns are headed {listing([name])}. Choose one of them:"
            + "".join(f"\n  {advice.setting(what, each)}" for each in found),
            option=what,
        )
    names = dict.fromkeys(filter(None, table.header))
    match = found[0] if len(found) == 1 else match_name(name, names, what=f"{what} column")
    if table.header.count(match) > 1:
        raise _named_twice(match)
    return table.header.index(match)


def columns_with(table: Table, name: object) -> list[str]:
    names = list(dict.fromkeys(filter(None, table.header)))
    if whole := [each for each in names if fold(each) == fold(name)]:
        return whole
    runs = [(each, fold(each).split(JOINT)) for each in names if JOINT in each]
    wanted = fold(name).replace(JOINT, " ")
    tails = [x for x, run in runs if any(" ".join(run[n:]) == wanted for n in range(len(run)))]
    return tails or [each for each, run in runs if wanted in run]


def refuse_namesakes(table: Table, column: int) -> None:
    """Refuse a column that was guessed, if another of its name labels the rows otherwise."""
    name = table.header[column]
    for at, other in enumerate(table.header):
        if name and other == name and at != column and table.sample(at):
            years = all(table.holds_numbers(each) for each in (at, column))
            labels = table.texts if years and table.is_named(at, TIME) else table.codes
            if not np.array_equal(labels(at), labels(column)):
                raise _named_twice(name)


def _named_twice(name: str) -> DataError:
    return DataError(f"Several columns are named {listing([name])}. Rename all but one.")


def is_row_numbers(table: Table, column: int) -> bool:
    """Whether this is the unnamed first column that pandas and R write, or serial numbers."""
    name = fold(table.header[column])
    maybe = "no|nr|s[ /]?n ?|s[lr] ?" + "|index|row|obs" * (column == 0)
    if is_called(name, SERIAL, re.compile(maybe)):
        cells = [
            re.sub(r"[.,]0*$", "", tidy(cell))
            for cell in table.columns[column]
            if not is_blank(cell)
        ]
        numbers = list(dict.fromkeys(cells))
        counts = list(map(str, range(len(numbers) + 1)))
        return is_called(name, SERIAL) or numbers in (counts[1:], counts[:-1] * (column == 0))
    unnamed = not column and not name and table.holds_numbers(0)
    return unnamed and all(map(is_period, table.sample(0)))


def _mostly_periods(labels: Sequence[Any], *, counters: bool) -> bool:
    return 2 * sum(is_period(label, counters=counters) for label in labels) > len(labels)


def _runs_like_time(table: Table, column: int, *, counters: bool) -> bool:
    """Whether cells are periods. An outcome can look like years too, but is not evenly spaced."""
    labels, cells = table.sample(column), table.columns[column]
    packed = len(labels) > 7 and all(re.fullmatch(r"(19|20)\d\d[1-4]", fold(x)) for x in labels)
    if not _mostly_periods(labels, counters=counters or packed):
        return False
    if not all(map(looks_numeric, labels)):
        return True
    try:
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            index = parse_periods(filter(is_period, pd.unique(cells).tolist())).unique()
        steps = np.diff(index) if index.dtype.kind == "i" and len(index) > 10 else None
        if steps is not None and abs(np.median(steps)) == 1 and len(set(np.sign(steps))) == 1:
            return True  # years in order, after some far apart: 1, 1000, 1500, 1820, 1821
        if len(index) < 2 or (index.dtype.kind == "i" and np.ptp(index) > 10 * len(index)):
            return False
        return 2 * len(index) > len(complete(index))
    except DataError:
        return any(str(label).count(".") == 2 for label in labels)  # dates such as 01.02.1990


def period_headers(table: Table, *, counters: bool) -> list[int]:
    """The columns that are headed by a period, if the periods run across the table."""
    found = [at for at, name in enumerate(table.header) if is_period(name, counters=counters)]
    turned = replace(table, columns=[np.array(table.header, dtype=object)[found]])
    return found if len(found) > 1 and _runs_like_time(turned, 0, counters=counters) else []


def named_time(table: Table, *, counters: bool) -> int | None:
    """The column named like time; of several, such as year and date, the finest."""
    found = [at for at in table.named(TIME) if _mostly_periods(table.sample(at), counters=counters)]
    return max(found, key=lambda at: len(pd.unique(table.columns[at])), default=None)


def guess_time(table: Table) -> int | None:
    """The column of periods, by its name or else by its values. Calendars outrank counters."""
    if (named := named_time(table, counters=False)) is not None:
        return named
    columns = range(len(table.columns))
    first = next(filter(table.sample, columns), 0)
    if _runs_like_time(table, first, counters=False):
        return first
    if (named := named_time(table, counters=True)) is not None:
        return named
    found = [at for at in columns[:20] if _runs_like_time(table, at, counters=False)]
    if len(found) > 1:
        raise _several(table, found, "hold the periods", "time")
    # A column that is named like time but is not periods is reported where it fails to parse.
    if found := found or table.named(TIME):
        return found[0]
    listed = table.is_named(first, SERIAL) and any(map(table.holds_text, columns[first:][:2]))
    labels = listed or table.is_named(first, UNIT)
    return first if not labels and _runs_like_time(table, first, counters=True) else None


def _several(table: Table, columns: list[int], role: str, option: str, most: int = 8) -> DataError:
    names = listing((table.header[at] for at in columns), most)
    return DataError(
        f"Several columns could {role}. Set {advice.option(option)} to one of {names}."
    )


def has_periods(table: Table) -> bool:
    """Whether a sheet may hold a panel, as opposed to notes or metadata."""
    return any(map(table.holds_numbers, range(len(table.columns)))) and (
        bool(period_headers(table, counters=True)) or guess_time(table) is not None
    )


def guess_unit(table: Table, others: list[int], times: np.ndarray | None) -> int | None:
    """The column that tells apart the rows of one period. Names outrank codes."""
    series = table.named(SERIES, others)
    if any(table.codes(at).max() > 0 for at in table.named(AREA, others)):
        others = [at for at in others if not table.is_named(at, KEY)]
    others = [at for at in others if at not in series]
    others = [at for at in others if not _describes_values(table, at)] or others
    named = list(filter(table.sample, table.named(UNIT, others)))
    texts = [at for at in others if at not in named and table.holds_text(at)]
    if times is None:
        found = named + texts or list(filter(table.sample, others))
    else:
        half = len(times[:200]) / 2
        found = named + [at for at in texts if sum(map(is_blank, table.columns[at][:200])) < half]
    if len(found) < 2:
        return found[0] if found else None
    codes = {at: pd.factorize(table.columns[at], use_na_sentinel=False)[0] for at in found}
    moments = 0 if times is None else pd.factorize(times)[0]
    told = {at: len(pd.unique(codes[at] + moments * len(table.lines))) for at in found}
    places = [at for at in table.named(AREA, found) if codes[at].max() > 0]
    finest = codes[max(told, key=told.__getitem__)] + moments * len(table.lines)
    if places and count_distinct(finest, *map(table.codes, series)) < 0.9 * len(table.lines):
        # No column tells the rows apart, so series are stacked, and may outnumber the places.
        found, told = places, {at: told[at] for at in places}
    # A few rows listed twice must not hand the choice to a column of remarks.
    best = [at for at in found if told[at] >= 0.9 * max(told.values())]
    best = table.named(UNIT, best) or best
    sizes = [codes[at].max() + 1 for at in best]
    if min(sizes) < 0.9 * max(sizes):
        raise _several(table, best, "name the units", "unit")
    return min(best, key=lambda at: (table.holds_numbers(at), table.is_named(at, CODE)))


def _describes_values(table: Table, column: int) -> bool:
    """Whether this is a remark, a frequency, or a "unit" of measure that never changes."""
    if table.is_named(column, REMARK) or fold(table.header[column]) in ("freq", "frequency"):
        return True
    constant = table.is_named(column, MEASURE) and len(pd.unique(table.columns[column])) == 1
    return constant and bool(table.named(PLACE))


def guess_outcome(table: Table, others: list[int], unit: int) -> int:
    """The one column of numbers, apart from 0/1 switches and the codes beside a "value"."""
    others = [at for at in others if not table.is_named(at, UNIT)]
    found = [at for at in others if table.holds_numbers(at)] or others
    if not found:
        raise DataError(f"No column is left for the outcome among {listing(table.header)}.")
    if len(found) > 1:
        found = [at for at in found if not _is_dummy(table, at)] or found
    if len(found) > 1:
        maybe = found if table.named(VALUE, found) else [x for x in found if not table.header[x]]
        found = [at for at in found if at not in maybe or not _is_code(table, at, unit)] or found
    if len(found) > 1:
        if len({table.header[at] for at in found}) == 1:
            raise _named_twice(table.header[found[0]])
        raise _several(table, found, "hold the outcome", "outcome", 20)
    return found[0]


def only_switches(table: Table, column: int) -> bool:
    return all(map(is_switch, pd.unique(table.columns[column]).tolist()))


def is_switch(cell: object) -> bool:
    return as_switch(cell) is not None or is_missing(cell)


def _is_dummy(table: Table, column: int) -> bool:
    return only_switches(table, column) and 0 in map(as_switch, pd.unique(table.columns[column]))


def _is_code(table: Table, column: int, unit: int) -> bool:
    """Whether a column of numbers describes the values: a scale, a base year, a code."""
    if table.is_named(column, VALUE):
        return False
    if table.is_named(column, REMARK, KEY, CODE, MEASURE) or table.named(OBSERVATION):
        return True
    units = table.codes(unit)
    return count_distinct(units, table.codes(column)) == count_distinct(units)
