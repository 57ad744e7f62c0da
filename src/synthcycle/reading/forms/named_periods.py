"""Headings that join a period to the name of a series.

State     gdp_1995   gdp_1996   1995 Population   1996 Population
Avaria    133.2      132.7      8.1               8.2
"""

import re

from synthcycle.periods import is_period
from synthcycle.reading.columns import count_distinct, named_time
from synthcycle.reading.table import Table

_NAME = r"(?P<name>.*?[^\W\d_].*?)"
_PERIOD = r"(?<!\d)(?P<period>(?:19|20)\d\d(?:[年년]|[-/ ]?\w{1,4})??)"
_ORDERS = (re.compile(rf"{_NAME}[-_.,:/ (]*{_PERIOD}\)?"), re.compile(rf"{_PERIOD}[_ ]{_NAME}"))


def split_headings(table: Table) -> Table:
    found = {
        at: each
        for order in _ORDERS
        for at, name in enumerate(table.header)
        if (each := order.fullmatch(name[:300])) and is_period(each["period"], counters=False)
    }
    found = dict(sorted(found.items()))
    names, periods = ([each[x] for each in found.values()] for x in ("name", "period"))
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
