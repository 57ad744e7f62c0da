"""Years in one header row and their quarters or months in the next, as the BEA's tables have.

GeoName    1995                      1996
           Q1    Q2    Q3    Q4      Q1
Alabama    133.2 132.7 136.6 140.3   143.1
"""

import re
from dataclasses import replace
from itertools import pairwise, zip_longest

from synthcycle.common.names import tidy
from synthcycle.reading.forms.carried_years import is_part_of_year
from synthcycle.reading.numbers import looks_numeric
from synthcycle.reading.table import Row, Rows

_MOST = 40
_YEAR = re.compile(r"[12]\d{3}")


def join_header(rows: Rows) -> Rows:
    for at, (upper, lower) in enumerate(pairwise(rows.cells[:_MOST])):
        if header := _joined(upper, lower):
            return replace(rows, cells=[*rows.cells[:at], (), header, *rows.cells[at + 2 :]])
    return rows


def _joined(upper: Row, lower: Row) -> Row | None:
    header, year, joined = [], "", 0
    for above, below in zip_longest(map(tidy, upper), map(tidy, lower), fillvalue=""):
        if _YEAR.fullmatch(above):
            year = above
        elif year and above:
            return None
        if not year or not (above or below):
            header.append(above or below)
        elif is_part_of_year(below):
            header.append(f"{year} {below}")
            joined += 1
        elif joined > 3 and not above and not looks_numeric(below):  # a total, or remarks
            header.append(below)
        else:
            return None
    return tuple(header) if joined > 1 else None
