"""The rows of a text file or a sheet, and what one row looks like."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from synthcycle.common.names import tidy
from synthcycle.errors import DataError
from synthcycle.periods import is_date, is_period
from synthcycle.reading.numbers import is_blank, looks_numeric

Row = tuple[Any, ...]


class NoTableError(DataError):
    """The rows hold no table, as on a sheet of notes."""


@dataclass(frozen=True)
class Rows:
    """A text file or a sheet as it was saved. A blank cell is ""; a sheet has no delimiter."""

    cells: list[Row]
    lines: Sequence[int]
    delimiter: str | None = None
    ends_abruptly: bool = False


def heading(cell: object) -> str:
    """A header's cell as text, without the name that pandas gives to a blank one."""
    return "" if is_blank(cell) else re.sub(r"(?i)^unnamed: \d+(_level_\d+)?$", "", tidy(cell))


def whole(text: str) -> str:
    """A small whole number without the zeros that a format adds, or any other text as it is."""
    if re.fullmatch(r"\d\d?([.,]\d+)?([eE][-+]?0?\d)?", text):
        return tidy(float(text.replace(",", ".")))
    return text


def padded(row: Row, width: int) -> Row:
    return row[:width] + ("",) * (width - len(row))


def filled(row: Row) -> Row:
    return tuple(cell for cell in row if not is_blank(cell))


def extent(row: Row) -> int:
    return next((at for at in range(len(row), 0, -1) if not is_blank(row[at - 1])), 0)


def has_data(row: Row) -> bool:
    return any(map(looks_numeric, row)) or any(map(is_period, row[:5]))


def heads_periods(row: Row) -> bool:
    """Whether a row is some labels and then periods, in order, as a header across the table is."""
    numbers = [cell for cell in filled(row) if looks_numeric(cell) or is_period(cell)]
    if len(numbers) < 2 or (not is_blank(row[0]) and numbers[0] is row[0]):
        return False
    if not all(is_period(cell, counters=False) for cell in numbers):
        return False
    if not any(map(looks_numeric, numbers)):
        return len(numbers) > 2 or not any(map(is_date, numbers))
    years = [int(text) for text in map(tidy, numbers) if text.isdecimal()]
    steps = {later - earlier for earlier, later in pairwise(years)}
    return len(years) == len(numbers) and len(steps) == 1 and 0 < abs(steps.pop()) <= 10
