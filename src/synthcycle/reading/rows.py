"""The rows of a text file or a sheet, and what one row looks like."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from synthcycle.common.names import tidy
from synthcycle.errors import DataError
from synthcycle.periods import is_period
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


def filled(row: Row) -> Row:
    return tuple(cell for cell in row if not is_blank(cell))


def extent(row: Row) -> int:
    return next((at for at in range(len(row), 0, -1) if not is_blank(row[at - 1])), 0)


def has_data(row: Row) -> bool:
    return any(map(looks_numeric, row)) or any(map(is_period, row[:5]))
