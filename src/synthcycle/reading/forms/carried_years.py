"""A label that is written once, such as a year above or beside its first quarter or month.

1995 Q4   133.2        1995      530.1        1995  Q4   133.2
1996 Q1   132.7          Q1      132.7        1996  Q1   132.7
     Q2   136.6          Q2      136.6              Q2   136.6
"""

import re
from dataclasses import replace

import numpy as np

from synthcycle.reading.columns import holds_text, is_named, sample
from synthcycle.reading.numbers import is_blank
from synthcycle.reading.rows import is_part_of_year
from synthcycle.reading.table import Table
from synthcycle.reading.vocabulary import TIME

_STARTS_WITH_YEAR = re.compile(r"[12]\d{3}(?!\d)")


def carry_labels(table: Table) -> Table:
    """Repeat a name or a year that stands only in the first of its rows, as a merged cell does."""
    columns = list(table.columns)
    for at, column in enumerate(columns[:3]):
        if len(column) < 4 or is_blank(column[0]) or not any(map(is_blank, column[1:3])):
            continue
        if holds_text(column) or is_named(table, at, TIME):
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
            columns[at] = _carried(table.texts(at))
        elif _parts_beside_blanks(table, at):
            columns[at] = _carried(table.texts(at) + " " + table.texts(at + 1))
            del columns[at + 1], header[at + 1]
        else:
            continue
        return replace(table, header=header, columns=columns)
    return table


def _parts_beside_blanks(table: Table, years: int) -> bool:
    parts = sample(table.columns[years + 1]) if years + 1 < len(table.columns) else []
    if not parts or not all(is_part_of_year(str(cell).strip()) for cell in parts):
        return False
    return bool(((table.texts(years) == "") & (table.texts(years + 1) != "")).any())


def _carried(texts: np.ndarray) -> np.ndarray:
    labels, year = [], ""
    for text in map(str.strip, texts):
        if found := _STARTS_WITH_YEAR.match(text):
            year = found[0]
        labels.append(f"{year} {text}" if is_part_of_year(text) else text)
    return np.array(labels, dtype=object)
