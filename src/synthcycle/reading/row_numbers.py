"""A long table whose row numbers would pass for the periods of a wide one."""

from itertools import combinations

import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import listing
from synthcycle.errors import DataError
from synthcycle.periods import is_period
from synthcycle.reading import columns as roles
from synthcycle.reading.numbers import looks_numeric
from synthcycle.reading.table import Table
from synthcycle.reading.vocabulary import TIME

_MOST_COLUMNS = 30


def refuse_row_numbers(table: Table, time: int) -> None:
    """Refuse `time` if it numbers the rows, while two other columns form a grid of them."""
    rows, cells = len(table.lines), table.columns[time]
    if roles.is_named(table, time, TIME) or len(pd.unique(cells)) < rows:
        return
    if not all(map(looks_numeric, roles.sample(cells))):
        return
    columns = range(min(len(table.header), _MOST_COLUMNS))
    sizes = {at: len(pd.unique(table.columns[at])) for at in columns}
    for pair in combinations([at for at, size in sizes.items() if 1 < size <= 0.75 * rows], 2):
        # Few rows of small counts can fill most of a grid by chance, so they must fill all of it.
        if sizes[pair[0]] * sizes[pair[1]] > (2 * rows if rows >= 20 else rows):
            continue
        timelike = any(all(map(is_period, roles.sample(table.columns[at]))) for at in pair)
        if timelike and roles.count_distinct(*map(table.codes, pair)) == rows:
            raise DataError(
                f"The table looks long: column {time + 1} only numbers its rows, and "
                f"{listing(table.header[at] for at in pair)} tell them apart. "
                f"Set {advice.option('unit')} to one of "
                f"these and {advice.option('time')} to the other; or, if each column is a unit, "
                f"set {advice.option('layout')} to 'wide'.",
                option="time",
            )
