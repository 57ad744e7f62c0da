"""The names of the label columns in a row below the periods, as data browsers save workbooks.

TIME           1995    1996
GEO (Labels)
Austria        133.2   132.7
"""

import re
from dataclasses import replace

import numpy as np

from synthcycle.common.names import fold, tidy
from synthcycle.reading.columns import period_headers
from synthcycle.reading.numbers import is_blank
from synthcycle.reading.table import Table

_DIMENSION = re.compile(r".* \((codes|labels)\)|reference area|country")


def name_corner(table: Table) -> Table:
    names = {at: column[0] for at, column in enumerate(table.columns) if not is_blank(column[0])}
    if len(table.lines) < 2 or not any(_DIMENSION.fullmatch(fold(one)) for one in names.values()):
        return table
    periods = period_headers(table, counters=False)
    if not periods or max(names) >= periods[0]:
        return table
    header = [tidy(names.get(at, name)) for at, name in enumerate(table.header)]
    return replace(table.keep(np.arange(1, len(table.lines))), header=header, flags_expected=True)
