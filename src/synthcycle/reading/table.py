"""From rows of cells to a table: the header found, and titles, notes and blank rows set aside."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from statistics import median_low
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.common.names import listing, tidy
from synthcycle.errors import DataError, DataWarning
from synthcycle.limits import check_table
from synthcycle.periods import is_date, is_period
from synthcycle.reading.numbers import is_blank, is_missing, looks_numeric

Row = tuple[Any, ...]
_NOTE = re.compile(
    r"[#*©]|(source|note)s?\b|.*:(\s|$)|footnote|(data )?extracted|copyright|\(c\)|___|\d+/ ",
    re.IGNORECASE,
)


class NoTableError(DataError):
    """The rows hold no table, as on a sheet of notes."""


@dataclass(frozen=True)
class Rows:
    """A text file or a sheet as it was saved. A blank cell is ""; a sheet has no delimiter."""

    cells: list[Row]
    lines: Sequence[int]
    delimiter: str | None = None
    ends_abruptly: bool = False


@dataclass(frozen=True)
class Table:
    """Named columns of equal length, and the line of the file that each row came from."""

    header: list[str]
    columns: list[np.ndarray]
    lines: np.ndarray
    delimiter: str | None = None
    #: Whether it has a form in which letters after a number are known to be flags.
    flags_expected: bool = False

    def texts(self, column: int) -> np.ndarray:
        """The column as tidy text, with "" for a blank."""
        codes, cells = pd.factorize(self.columns[column], use_na_sentinel=False)
        texts = ["" if is_blank(cell) else tidy(cell) for cell in cells.tolist()]
        return np.array(texts, dtype=object)[codes]

    def codes(self, column: int) -> np.ndarray:
        """A number for each of the column's texts, counting from 0 in order of appearance."""
        return pd.factorize(self.texts(column))[0]

    def place(self, *rows: int) -> str:
        word = "Line" if self.delimiter else "Row"
        numbers = " and ".join(str(self.lines[row]) for row in rows)
        return f"{word}{'s' * (len(rows) > 1)} {numbers}"

    def keep(self, rows: np.ndarray) -> "Table":
        columns = [column[rows] for column in self.columns]
        return replace(self, columns=columns, lines=self.lines[rows])


def from_frame(frame: pd.DataFrame) -> Table:
    """A frame as a table whose first columns are the index."""
    check_table(frame.size)
    if frame.empty:
        raise DataError("The table is empty.")
    labels = frame.columns
    while labels.nlevels > 1:
        if labels.get_level_values(0).nunique() > 1:
            raise DataError("The columns have several levels. Select one outcome first.")
        labels = labels.droplevel(0)
    levels = [frame.index.get_level_values(n) for n in range(frame.index.nlevels)]
    columns = [_cells(column) for column in [*levels, *(column for _, column in frame.items())]]
    header = [_name(label) for label in [*frame.index.names, *labels]]
    return Table(header, columns, np.arange(1, len(frame) + 1))


def _cells(column: pd.Series | pd.Index) -> np.ndarray:
    if column.dtype.kind == "M" or isinstance(column.dtype, pd.PeriodDtype):
        codes, distinct = column.factorize(use_na_sentinel=False)  # each date is boxed only once
        return distinct.to_numpy(dtype=object)[codes]
    return column.to_numpy(dtype=None if column.dtype.kind in "fiu" else object)


def from_rows(rows: Rows) -> Table:
    filled = [at for at, row in enumerate(rows.cells) if not all(map(is_blank, row))]
    top = _header_position([rows.cells[at] for at in filled[:200]])
    header = rows.cells[filled[top]]
    body = [at for at in _without_notes(rows, filled[top + 1 :]) if rows.cells[at] != header]
    if not body:
        raise NoTableError("There is a header but no data. Check that the file is complete.")
    # A sheet's cells cannot slip sideways, so there a column without a header is just a column.
    width = extent(header) if rows.delimiter else max(len(rows.cells[at]) for at in body)
    width = max(width, len(header))
    check_table(width * len(body))
    cells = [rows.cells[at] for at in body]
    lines = np.asarray(rows.lines)[body]
    if any(len(row) != width for row in cells):
        if rows.delimiter:
            _check_lengths(rows, body, extent(header), width)
        cells = [_padded(row, width) for row in cells]
    names = [_name(cell) for cell in _padded(header, width)]
    return Table(names, list(np.array(cells, dtype=object).T), lines, rows.delimiter)


def _name(cell: object) -> str:
    return "" if is_blank(cell) else re.sub(r"^Unnamed: \d+$", "", tidy(cell))


def _padded(row: Row, width: int) -> Row:
    return row[:width] + ("",) * (width - len(row))


def extent(row: Row) -> int:
    return next((at for at in range(len(row), 0, -1) if not is_blank(row[at - 1])), 0)


def _count(row: Row) -> int:
    return len(row) - sum(map(is_blank, row))


def _has_data(row: Row) -> bool:
    return any(map(looks_numeric, row)) or any(map(is_period, islice(row, 5)))


def _header_position(rows: list[Row]) -> int:
    """The first row that spans the table, unless another row of text follows that is as full."""
    sample = [row for row in rows if _count(row) > 1]
    if not sample:
        raise NoTableError(
            "There is no table with a header and at least two columns. "
            "Separate the columns with commas, semicolons or tabs."
        )
    sample = [row for row in sample if _has_data(row)] or sample
    reach, count = median_low(map(extent, sample)), median_low(map(_count, sample))
    spanning = [at for at, row in enumerate(rows) if _spans(row, reach, count)] or [0]
    top, doubled = spanning[-1], None
    for this, following in pairwise(spanning):
        row, below = rows[this], rows[following]
        gaps = any(is_missing(cell) and not is_blank(cell) for cell in below)
        if _count(below) < _count(row) or gaps or (_has_data(below) and not _tops(below, row)):
            top = this
            break
        if _count(below) == _count(row) > 2:
            doubled = below
    if doubled:
        message = f"Of two header rows the second was used: {listing(doubled)}. Remove one."
        warnings.warn(message, DataWarning, stacklevel=2)
    return top


def _spans(row: Row, reach: int, count: int) -> bool:
    """Whether a row is too much like the table's typical row to be a title or a comment."""
    if re.match(r"#.", str(row[0])):
        return False
    if sum(map(looks_numeric, row)) > 2 or heads_periods(row):
        return True
    needed = reach if _has_data(row) else max(2, (reach + 1) // 2)
    return 2 * _count(row) >= count and extent(row) >= needed


def _tops(row: Row, above: Row) -> bool:
    """Whether a row is a header of periods, below a shorter title."""
    periods = sum(is_period(cell, counters=False) for cell in row[-3:])
    return (periods == 3 or heads_periods(row)) and extent(row) > extent(above)


def heads_periods(row: Row) -> bool:
    """Whether a row is some labels and then periods, in order, as a header across the table is."""
    cells = [cell for cell in row if not is_blank(cell)]
    numbers = [cell for cell in cells if looks_numeric(cell) or is_period(cell)]
    if len(numbers) < 2 or (not is_blank(row[0]) and numbers[0] is row[0]):
        return False
    if not all(is_period(cell, counters=False) for cell in numbers):
        return False
    if not any(map(looks_numeric, numbers)):
        return len(numbers) > 2 or not any(map(is_date, numbers))
    years = [int(text) for text in map(tidy, numbers) if text.isdigit()]
    steps = {later - earlier for earlier, later in pairwise(years)}
    return len(years) == len(numbers) and len(steps) == 1 and 0 < abs(steps.pop()) <= 10


def _without_notes(rows: Rows, body: list[int]) -> list[int]:
    """Cut at the first note that has no numbers below it."""
    end = len(body)
    for position in range(len(body) - 1, 0, -1):
        row = rows.cells[body[position]]
        first = str(next(cell for cell in row if not is_blank(cell))).strip()
        apart = body[position] - body[position - 1] > 1 and _count(row) == 1
        if (_NOTE.match(first) or apart) and not is_period(first) and not _ends_in_value(row):
            end = position
        elif any(map(looks_numeric, row)) and not _is_numbered_note(row):
            break
    return body[:end]


def _is_numbered_note(row: Row) -> bool:
    if _count(row) != 2 or extent(row) != 2 or not re.fullmatch(r"\d\d?", tidy(row[0])):
        return False
    return not looks_numeric(row[1]) and not is_missing(row[1])


def _ends_in_value(row: Row) -> bool:
    return _count(row) > 2 and any(map(looks_numeric, row[2:]))


def _check_lengths(rows: Rows, body: list[int], named: int, width: int) -> None:
    short = []
    for at in body:
        row = rows.cells[at]
        if len(row) > width and extent(row) > width:
            raise DataError(
                f"Line {rows.lines[at]} has {len(row)} cells but the header has {width}: "
                f"{listing(row)}. Name every column, and put quotation marks around "
                f"a value that contains {rows.delimiter!r}."
            )
        if len(row) < named and _has_data(row):
            short.append(at)
    if not short:
        return
    cut = rows.ends_abruptly and short == [len(rows.cells) - 1]
    fact = (
        f"Line {rows.lines[short[0]]} has {len(rows.cells[short[0]])} cells "
        f"but the header has {named}."
    )
    if cut:
        raise DataError(f"{fact} The file seems cut short: download or save it again.")
    if rows.delimiter == " ":
        raise DataError(f"{fact} Separate the columns with commas, semicolons or tabs.")
    message = f"{fact} The last cells of {len(short)} such line(s) were read as empty."
    warnings.warn(message, DataWarning, stacklevel=2)
