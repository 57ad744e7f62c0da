"""A label that is written once, such as a year above or beside its first quarter or month.

1995 Q4   133.2        1995      530.1        1995  Q4   133.2
1996 Q1   132.7          Q1      132.7        1996  Q1   132.7
     Q2   136.6          Q2      136.6              Q2   136.6
"""

import re
from dataclasses import replace

import numpy as np

from synthcycle.reading.numbers import is_blank, is_missing
from synthcycle.reading.parts import as_parts, in_years, is_part_of_year
from synthcycle.reading.table import Table
from synthcycle.reading.vocabulary import TIME

_STARTS_WITH_YEAR = re.compile(r"[12]\d{3}(?!\d)")


def carry_labels(table: Table) -> Table:
    """Repeat a name or a year that stands only in the first of its rows, as a merged cell does."""
    columns = list(table.columns)
    for at, column in enumerate(columns[:3]):
        if len(column) < 4 or is_blank(column[0]) or not any(map(is_blank, column[1:3])):
            continue
        if table.holds_text(at) or table.is_named(at, TIME):
            starts = table.texts(at) != ""
            if starts.sum() > 1 and (starts[:-1] & starts[1:]).sum() <= starts.sum() / 4:
                columns[at] = column[starts][starts.cumsum() - 1]
    return replace(table, columns=columns)


def carry_years(table: Table) -> Table:
    columns, header = list(table.columns), list(table.header)
    for at in range(min(len(columns), 4)):
        if not _STARTS_WITH_YEAR.match(str(columns[at][0]).strip()):
            continue
        if any(is_part_of_year(str(cell).strip()) for cell in columns[at][:200]):
            years = parts = list(table.texts(at))
        elif parts := _parts_beside(table, at):
            years = list(table.texts(at))
            del columns[at + 1], header[at + 1]
        else:
            continue
        columns[at] = np.array(in_years(years, parts), dtype=object)
        return replace(table, header=header, columns=columns)
    return table


def _parts_beside(table: Table, at: int) -> list[str]:
    """The next column's quarters or months, if some have no year, or it has no name to go by."""
    if at + 1 == len(table.columns) or not table.holds_text(at + 1):
        return []
    parts = as_parts(texts := table.texts(at + 1))
    if table.header[at + 1] and not ((table.texts(at) == "") & (texts != "")).any():
        return []
    some = [part for part in parts[:200] if not is_missing(part)]
    return parts if some and all(map(is_part_of_year, some)) else []
