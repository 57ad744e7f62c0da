r"""Several labels joined in the first column, as in Eurostat's TSV files.

freq,unit,geo\TIME_PERIOD   1995     1996
A,EUR_HAB,AT                133.2    132.7 p

What follows the backslash runs across the table. It is mostly the period, and sometimes the place.
"""

import re
from dataclasses import replace

import numpy as np

from synthcycle.common.names import fold, listing
from synthcycle.errors import DataError
from synthcycle.limits import check_table
from synthcycle.reading.numbers import is_blank
from synthcycle.reading.table import Table

_KEY = re.compile(r"([\w ,]+)\\(time|time[_ ]period|geo)", re.IGNORECASE)
#: In this form, any letters after a space are flags.
_FLAGS = re.compile(r"(?<=[\d:]) [a-z@|]+ *$", re.IGNORECASE)


def split_key(table: Table) -> Table:
    for at, name in enumerate(table.header):
        if key := _KEY.fullmatch(name):
            names = [part.strip() for part in key[1].split(",")]
            check_table(len(table.lines) * (len(table.header) + len(names)))
            table = replace(
                table,
                header=[*table.header[:at], *names, *table.header[at + 1 :]],
                columns=[
                    *table.columns[:at],
                    *_parts(table, at, names),
                    *map(_without_flags, table.columns[at + 1 :]),
                ],
                flags_expected=True,
            )
            places = [x for x in range(at + len(names), len(table.header)) if table.header[x]]
            if fold(key[2]) == "geo" and places:
                return table.stacked(places, {key[2]: [table.header[x] for x in places]})
            return table
    return table


def _parts(table: Table, at: int, names: list[str]) -> list[np.ndarray]:
    column = table.columns[at]
    if len(names) == 1:
        return [column]
    keys = [[""] * len(names) if is_blank(key) else str(key).split(",") for key in column]
    for row, parts in enumerate(keys):
        if len(parts) != len(names):
            raise DataError(
                f"{table.place(row)}: {listing([column[row]])} does not have one part for "
                f"each of {listing(names)}. Correct the row, or remove it."
            )
    return list(np.array(keys, dtype=object).T)


def _without_flags(column: np.ndarray) -> np.ndarray:
    cells = [_FLAGS.sub("", cell) if isinstance(cell, str) else cell for cell in column]
    return np.array(cells, dtype=object)
