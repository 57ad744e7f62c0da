"""Periods that end the columns' headings, after the name of a series.

State     gdp_1995   gdp_1996   Population 1995   Population 1996
Avaria    133.2      132.7      8.1               8.2
"""

import re

from synthcycle.periods import is_period
from synthcycle.reading.columns import count_distinct, named_time
from synthcycle.reading.table import Table

_NAMED = re.compile(r"(.*?[^\W\d_].*?)[-_.,:/ (]*(?<!\d)((?:19|20)\d\d(?:[-/ ]?\w{1,4})?)\)?")


def split_headings(table: Table) -> Table:
    found = {
        at: each
        for at, name in enumerate(table.header)
        if (each := _NAMED.fullmatch(name[:300])) and is_period(each[2], counters=False)
    }
    names, periods = ([each[n] for each in found.values()] for n in (1, 2))
    if len(set(periods)) < 3 or 2 * len(set(names)) > len(names):
        return table
    labels = [table.codes(at) for at in range(min(found)) if table.holds_text(at)]
    if not labels or count_distinct(*labels) < 0.9 * len(table.lines):
        return table  # it is long, and these columns are its units' traits
    firsts = [cell for at in range(min(found)) for cell in table.sample(at)[:1]]
    dated = any(is_period(x, counters=False) for x in [*table.header, *firsts])
    if dated or named_time(table, counters=True) is not None:
        return table
    return table.stacked(list(found), {"period": periods, "series": names})
