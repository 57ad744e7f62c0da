"""Rows of codes between the header and the first period, as in FRED-MD and FRED-QD.

sasdate     RPI     INDPRO
Transform:  5       5
1/1/1959    2583.6  21.96
"""

import re

import numpy as np

from synthcycle.common.names import tidy
from synthcycle.periods import is_period
from synthcycle.reading.columns import sample
from synthcycle.reading.numbers import is_blank
from synthcycle.reading.table import Table

_MOST = 4
_WORDS, _CODE = re.compile(r"\D+"), re.compile(r"\d([.,]0+)?")


def drop_code_rows(table: Table) -> Table:
    filled = [column for column in table.columns if sample(column)]
    if len(filled) < 2:
        return table
    labels, *values = filled
    count = 0
    while count < min(_MOST, len(labels) - 1) and _holds_codes(labels, values, count):
        count += 1
    if count and is_period(labels[count]):
        return table.keep(np.arange(count, len(labels)))
    return table


def _holds_codes(labels: np.ndarray, values: list[np.ndarray], row: int) -> bool:
    cells = [tidy(column[row]) for column in values if not is_blank(column[row])]
    if is_blank(labels[row]):  # a second name for each unit
        return all(map(_WORDS.fullmatch, cells))
    return bool(_WORDS.fullmatch(tidy(labels[row]))) and all(map(_CODE.fullmatch, cells))
