"""Warnings for what was read as units, periods or one measure, and looks like something else."""

import re

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing
from synthcycle.reading.frequencies import own_frequency
from synthcycle.reading.layout import Block
from synthcycle.reading.parts import is_part_of_year
from synthcycle.reading.remarks import FAULTS, warn
from synthcycle.reading.vocabulary import MEASURE, UNIT, VALUE

#: 1970 to 2049, as spreadsheets count days.
_DAY_NUMBERS = range(25_569, 54_789)
_LOCAL = re.compile(r"lcu|local|national|domestic|\bnc\b")
_COMMON = re.compile(r"usd|\$|€|\b(eur|gbp|us)\b|euro|dollar|ppp|index|pct|percent|%|\b(rate|pop)")


def warn_of_doubts(panel: pd.DataFrame, layout: str) -> None:
    if totals := [unit for unit in panel if fold(unit) in ("total", "grand total", "sum")]:
        warn(f"{listing(totals)} was read as a unit. If it sums the others, it is no donor.")
    index = panel.index
    if index.dtype.kind == "i" and index.min() in _DAY_NUMBERS and index.max() in _DAY_NUMBERS:
        warn(
            f"Periods such as {index[0]} were read as plain numbers. If they are a spreadsheet's "
            "numbers for days, format them as dates there and save the file again."
        )
    if name := own_frequency(panel):
        warn(
            f"The values look {name}, but the units have them on different dates. To place each "
            f"in the period that holds its date, use {advice.setting('frequency', name)}."
        )
    if faults := panel.attrs.get(FAULTS):
        first = next(iter(next(iter(faults.values())).values()))
        warn(f"Some values of {listing(faults)} cannot be read. A fit that uses one stops. {first}")
    if layout != "wide":
        return
    binary = (panel.isin([0, 1]) | panel.isna()).all() & panel.eq(0).any() & panel.eq(1).any()
    if 0 < 2 * binary.sum() < len(binary):
        warn(
            f"{listing(panel.columns[binary])} holds only 0 and 1, and was read as a unit. "
            f"If it marks the treatment, leave it out with {advice.option('exclude')}."
        )
    names = [fold(unit) for unit in panel.columns[:20]]
    months = [name for name in names if name.isalpha() and is_part_of_year(name)]
    if len(months) == 12 or (set(names) >= {"q1", "q2", "q3", "q4"} and "q5" not in names):
        warn(
            f"The columns {listing(panel.columns, 4)} were read as units. If they are the parts "
            "of a year, rearrange the table to have one row for each month or quarter."
        )


def warn_of_mixed_measures(block: Block, observed: np.ndarray) -> None:
    """`observed` marks the table's rows that hold a value."""
    if block.unit is None:
        return
    table = block.table.keep(observed)
    units, said = table.texts(block.unit), list[np.ndarray]()
    for at in table.named(MEASURE, block.others):
        if _is_about_the_place(block, at):
            continue
        texts, codes = table.texts(at), table.codes(at)
        # "unit" may be another name for the units, and labels repeat what their codes say.
        renames = table.is_named(at, UNIT) and np.array_equal(codes, table.codes(block.unit))
        if (renames and codes.max() > 1) or any(np.array_equal(codes, each) for each in said):
            continue
        counts = pd.Series(texts[texts != ""]).value_counts()
        if len({fold(text) for text in counts.index}) < 2:
            continue
        said.append(codes)
        odd = "; ".join(
            f"{listing([text])} for {listing(pd.unique(units[texts == text]))}"
            for text in counts.index[1:4]
        )
        more = "; and so on" if len(counts) > 4 else ""
        warn(
            f"The values are not all in one measure: column {listing([table.header[at]])} is "
            f"mostly {listing(counts.index[:1])}, but {odd}{more}. "
            f"Keep one measure with {advice.option('where')}, or exclude the units that differ."
        )


def _is_about_the_place(block: Block, column: int) -> bool:
    """Whether a column gives each place's currency, which the outcome need not be in."""
    table, outcome = block.table, block.columns[0]
    name = fold(table.header[outcome]).replace("_", " ")
    if block.layout != "long" or "currency" not in fold(table.header[column]):
        return False
    if _LOCAL.search(name) or table.is_named(outcome, VALUE):
        return False
    variables = (at for at in block.others if not table.is_named(at, UNIT))
    return bool(_COMMON.search(name)) or any(map(table.holds_numbers, variables))
