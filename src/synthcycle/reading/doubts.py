"""Warnings for what was read as units or as counted periods, and looks like something else."""

import warnings

import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing
from synthcycle.errors import DataWarning
from synthcycle.reading.frequencies import own_frequency
from synthcycle.reading.parts import is_part_of_year
from synthcycle.reading.remarks import FAULTS

_QUARTERS = {"q1", "q2", "q3", "q4"}
#: 1970 to 2049, as spreadsheets count days.
_DAY_NUMBERS = range(25_569, 54_789)


def warn_of_doubts(panel: pd.DataFrame, layout: str) -> None:
    doubts = [_totals(panel), _day_numbers(panel.index), _own_dates(panel), _faults(panel)]
    if layout == "wide":
        doubts += [_switches(panel), _parts_of_a_year(panel)]
    for doubt in filter(None, doubts):
        warnings.warn(doubt, DataWarning, stacklevel=2)


def _totals(panel: pd.DataFrame) -> str | None:
    if totals := [unit for unit in panel if fold(unit) in ("total", "grand total", "sum")]:
        return f"{listing(totals)} was read as a unit. If it sums the others, it is no donor."
    return None


def _faults(panel: pd.DataFrame) -> str | None:
    if not (faults := panel.attrs.get(FAULTS)):
        return None
    first = next(iter(next(iter(faults.values())).values()))
    return f"Some values of {listing(faults)} cannot be read. A fit that uses one stops. {first}"


def _own_dates(panel: pd.DataFrame) -> str | None:
    if name := own_frequency(panel):
        return (
            f"The values look {name}, but the units have them on different dates. To place each "
            f"in the period that holds its date, use {advice.setting('frequency', name)}."
        )
    return None


def _day_numbers(index: pd.Index) -> str | None:
    if index.dtype.kind == "i" and index.min() in _DAY_NUMBERS and index.max() in _DAY_NUMBERS:
        return (
            f"Periods such as {index[0]} were read as plain numbers. If they are a spreadsheet's "
            "numbers for days, format them as dates there and save the file again."
        )
    return None


def _switches(panel: pd.DataFrame) -> str | None:
    binary = (panel.isin([0, 1]) | panel.isna()).all() & panel.eq(0).any() & panel.eq(1).any()
    if 0 < 2 * binary.sum() < len(binary):
        return (
            f"{listing(panel.columns[binary])} holds only 0 and 1, and was read as a unit. "
            f"If it marks the treatment, leave it out with {advice.option('exclude')}."
        )
    return None


def _parts_of_a_year(panel: pd.DataFrame) -> str | None:
    names = [fold(unit) for unit in panel.columns[:20]]
    months = [name for name in names if name.isalpha() and is_part_of_year(name)]
    if len(months) == 12 or (set(names) >= _QUARTERS and "q5" not in names):
        return (
            f"The columns {listing(panel.columns, 4)} were read as units. If they are the parts "
            "of a year, rearrange the table to have one row for each month or quarter."
        )
    return None
