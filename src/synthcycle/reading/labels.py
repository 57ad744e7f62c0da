"""The labels of a table's rows: their periods, their series, and rows that lack one."""

import re
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.common.names import fold, listing, tidy
from synthcycle.errors import DataError
from synthcycle.limits import check_size
from synthcycle.periods import SPELLINGS, is_date, is_period
from synthcycle.reading import columns as roles
from synthcycle.reading.numbers import is_blank, is_missing
from synthcycle.reading.options import Options
from synthcycle.reading.parts import as_parts, in_years, is_fiscal, is_part_of_year
from synthcycle.reading.remarks import warn
from synthcycle.reading.table import Table
from synthcycle.reading.vocabulary import TOTAL, is_called

_NUMBERED = re.compile(r"[mqa]\d\d")
#: Codes of a year's own value or average, among its months or quarters.
_WHOLE_YEAR = ("m13", "q05", "a01")


def row_periods(table: Table, time: int) -> np.ndarray:
    """The time column, joined to the columns for the parts of a year if it holds years alone."""
    years, month = table.columns[time], _called(table, "month|monat|mois|mês|月份?|월", time)
    if month is not None and is_fiscal(table.header[time], years[0]) and not day_column(table):
        parts = as_parts(table.texts(month))
        if all(map(is_part_of_year, set(parts))) and not is_date(years[0]):
            return np.array(in_years(table.texts(time), parts), dtype=object)
    if not all(re.fullmatch(r"\d{4}[年년]?", tidy(cell)) for cell in table.sample(time)):
        return years
    if month is not None:
        months = _joined("M", years, table.columns[month])
        day = day_column(table)
        return months if day is None else _joined("D", months, table.columns[day])
    for name, letter in (("quarter|qtr|quartal|trimestre|季度|四半期|분기", "Q"), ("week", "W")):
        if (at := _called(table, name, time)) is not None:
            return _joined(letter, years, table.columns[at])
    if (at := _called(table, "period", time)) is not None:
        codes = table.sample(at)
        if codes and all(_NUMBERED.fullmatch(fold(code)) for code in codes):
            return _joined("", years, table.columns[at])
    return years


def day_column(table: Table) -> int | None:
    """The days of the month, if each month has several."""
    year, month, day = (_called(table, name) for name in ("year|yr", "month", "day"))
    if year is None or month is None or day is None:
        return None
    if not all(re.fullmatch(r"[0-3]?\d", tidy(cell)) for cell in table.sample(day)):
        return None
    months = roles.combined(table.codes(year), table.codes(month))
    several = roles.count_distinct(months, table.codes(day)) >= 3 * roles.count_distinct(months)
    return day if several else None


def _called(table: Table, name: str, apart_from: int | None = None) -> int | None:
    return next((at for at in table.named(re.compile(name)) if at != apart_from), None)


def _joined(letter: str, wholes: np.ndarray, parts: np.ndarray) -> np.ndarray:
    @cache
    def join(whole: object, part: object) -> str:
        text = tidy(part)
        if text.lower() in _WHOLE_YEAR:
            return tidy(whole)
        return f"{tidy(whole)} {letter}{text}" if text.isdigit() else f"{tidy(whole)} {text}"

    return np.array(list(map(join, wholes, parts)), dtype=object)


def undated(table: Table, time: int, options: Options) -> np.ndarray:
    """The rows of a long table that have no period, not even one that sums the years."""
    codes, labels = pd.factorize(table.columns[time], use_na_sentinel=False)
    if np.median(np.bincount(codes)) < 2 and not options.defer_faults:
        return np.zeros(len(codes), dtype=bool)
    dated = np.array([is_period(label, counters=False) for label in labels.tolist()])
    return ~(dated if dated.mean() > 0.5 else np.array(list(map(is_period, labels))))[codes]


def without_totals(table: Table, column: int, bare: np.ndarray, what: str) -> Table:
    """Leave out the rows that are called a total, among those that have no period or no unit."""
    totals = [
        row
        for row in np.flatnonzero(bare)[:10_000].tolist()
        if any(is_called(cells[row], TOTAL) for cells in table.columns[: max(column + 1, 5)])
    ]
    if not totals or 2 * len(totals) > len(bare):
        return table
    warn(
        f"{table.place(totals[0])} is a total, and has no {what}. "
        f"Such rows were left out ({len(totals)} in all)."
    )
    return table.keep(np.setdiff1d(np.arange(len(bare)), totals))


def labelled(
    table: Table, column: int, values: list[int], what: str, within: np.ndarray | None = None
) -> Table:
    """Drop rows with neither a label nor a value, and refuse a value without a label.

    Given the unit that each row is `within`, the fault passes to the unit's rows on either side
    instead. A fit that uses neither of them has no need of this one.
    """

    def unusable(label: Any) -> bool:
        return is_blank(label) or (what == "period" and not is_period(label))

    codes, labels = pd.factorize(table.columns[column], use_na_sentinel=False)
    check_size(*((len(labels), 1) if what == "period" else (1, len(labels))))
    bad = np.array([unusable(label) for label in labels.tolist()], dtype=bool)[codes]
    faults = dict(table.faults)
    for row in np.flatnonzero(bad).tolist():
        if all(is_missing(table.columns[at][row]) for at in values):
            continue
        label = table.columns[column][row]
        fault = (
            f"{table.place(row)} has a value but no {what}. Fill it in, or remove the row."
            if is_blank(label)
            else f"{table.place(row)}: {listing([label])} is not a period. "
            f"Write it like {SPELLINGS}, or remove the row."
        )
        if within is None or bad.sum() > min(len(bad) / 4, 1000):
            raise DataError(fault)
        if not len(others := np.flatnonzero((within == within[row]) & ~bad)):
            raise DataError(fault)
        after = int(np.searchsorted(others, row))
        for beside in others[max(after - 1, 0) : after + 1]:
            faults.setdefault(int(table.lines[beside]), fault)
    return replace(table.keep(~bad), faults=faults) if bad.any() else table
