"""From rows of cells to a table: one name for each column, and notes and blank rows set aside."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.common.names import listing, tidy
from synthcycle.errors import DataError
from synthcycle.limits import check_table
from synthcycle.periods import is_period
from synthcycle.reading.header import Header, padded
from synthcycle.reading.headings import join
from synthcycle.reading.numbers import is_blank, is_missing, looks_numeric
from synthcycle.reading.remarks import warn
from synthcycle.reading.rows import NoTableError, Row, Rows, extent, filled, has_data, heading
from synthcycle.reading.vocabulary import is_called

_SAMPLE = 60
_NOTE = re.compile(
    r"(?i)[#*©※]|(source|note)s?\b|.*:$|footnote|(data )?extracted|copyright|\(c\)|___|\d+/ "
    r"|.*\((cont|concl)[a-z.]*d\.?\)$"
    r"|.*\uff1a|[(\uff08]?(注|[资資]料|数据来源|出典|자료|출처|주\W)"
)


@dataclass(frozen=True)
class Table:
    """Named columns of equal length, and the line of the file that each row came from."""

    header: list[str]
    columns: list[np.ndarray]
    lines: np.ndarray
    delimiter: str | None = None
    #: Whether it has a form in which letters after a number are known to be flags.
    flags_expected: bool = False
    #: For each other header row that names the units, what it calls each column.
    other_names: Sequence[Mapping[str, str]] = ()
    #: By line, why its values are in doubt: it lies beside a row whose period cannot be read.
    faults: Mapping[int, str] = field(default_factory=dict)

    def texts(self, column: int) -> np.ndarray:
        """The column as tidy text, with "" for a blank."""
        codes, cells = pd.factorize(self.columns[column], use_na_sentinel=False)
        texts = ["" if is_blank(cell) else tidy(cell) for cell in cells.tolist()]
        return np.array(texts, dtype=object)[codes]

    def codes(self, column: int) -> np.ndarray:
        """A number for each of the column's texts, counting from 0 in order of appearance."""
        return pd.factorize(self.texts(column))[0]

    def is_named(self, column: int, *names: re.Pattern[str]) -> bool:
        return is_called(self.header[column], *names)

    def named(self, names: re.Pattern[str], among: Iterable[int] | None = None) -> list[int]:
        columns = range(len(self.header)) if among is None else among
        return [at for at in columns if self.is_named(at, names)]

    def sample(self, column: int) -> list[Any]:
        """Cells from all over a column, without the missing ones."""
        cells = self.columns[column]
        if found := [x for x in cells[:: len(cells) // _SAMPLE + 1].tolist() if not is_missing(x)]:
            return found
        return [cell for cell in pd.unique(cells).tolist() if not is_missing(cell)][:_SAMPLE]

    def holds_numbers(self, column: int) -> bool:
        cells = self.sample(column)
        return 2 * sum(map(looks_numeric, cells)) >= len(cells) > 0

    def holds_text(self, column: int) -> bool:
        return bool(self.sample(column)) and not self.holds_numbers(column)

    def place(self, *rows: int) -> str:
        word = "Line" if self.delimiter else "Row"
        numbers = " and ".join(str(self.lines[row]) for row in rows)
        return f"{word}{'s' * (len(rows) > 1)} {numbers}"

    def keep(self, rows: np.ndarray) -> "Table":
        columns = [column[rows] for column in self.columns]
        return replace(self, columns=columns, lines=self.lines[rows])

    def without(self, columns: set[int]) -> "Table":
        kept = [at for at in range(len(self.header)) if at not in columns]
        header, cells = [self.header[at] for at in kept], [self.columns[at] for at in kept]
        return replace(self, header=header, columns=cells)

    def stacked(self, columns: list[int], levels: Mapping[str, list[str]]) -> "Table":
        """A long table: a row for each cell of these columns, with its headings as labels."""
        rows = np.tile(np.arange(len(self.lines)), len(columns))
        labels = self.without(set(range(columns[0], len(self.header))))
        check_table(len(rows) * (len(labels.header) + len(levels) + 1))
        labels = labels.keep(rows)
        headings = [
            np.array(each, dtype=object).repeat(len(self.lines)) for each in levels.values()
        ]
        values = np.concatenate([self.columns[at] for at in columns])
        header = [*labels.header, *levels, "value"]
        return replace(labels, header=header, columns=[*labels.columns, *headings, values])


def from_frame(frame: pd.DataFrame) -> Rows | Table:
    """A frame with the index as its first columns; as rows, if its header has several."""
    check_table(frame.size)
    if frame.empty:
        raise DataError("The table is empty.")
    labels = frame.columns
    while labels.nlevels > 1 and labels.get_level_values(0).nunique() == 1:
        labels = labels.droplevel(0)
    levels = [frame.index.get_level_values(n) for n in range(frame.index.nlevels)]
    columns = [_cells(column) for column in [*levels, *(column for _, column in frame.items())]]
    if labels.nlevels > 1:
        top = [(*frame.index.names, *labels.get_level_values(n)) for n in range(labels.nlevels)]
        cells = [*top, *zip(*(column.tolist() for column in columns), strict=True)]
        return Rows(cells, range(1, len(cells) + 1))
    header = [heading(label) for label in [*frame.index.names, *labels]]
    return Table(header, columns, np.arange(1, len(frame) + 1))


def _cells(column: pd.Series | pd.Index) -> np.ndarray:
    if column.dtype.kind == "M" or isinstance(column.dtype, pd.PeriodDtype):
        codes, distinct = column.factorize(use_na_sentinel=False)  # each date is boxed only once
        return distinct.to_numpy(dtype=object)[codes]
    return column.to_numpy(dtype=None if column.dtype.kind in "fiu" else object)


def from_rows(rows: Rows, header: Header) -> Table:
    top = {rows.cells[at] for at in header.positions[header.first : header.end]}
    below = range(header.positions[header.end - 1] + 1, len(rows.cells))
    used = [at for at in below if not all(map(is_blank, rows.cells[at]))]
    body = [at for at in _without_notes(rows, used) if rows.cells[at] not in top]
    if not body:
        raise NoTableError("There is a header but no data. Check that the file is complete.")
    headings = join(header)
    names = tuple(headings.names)
    named = max(extent(names), extent(rows.cells[header.positions[header.main]]))
    # A sheet's cells cannot slip sideways, so there a column without a header is just a column.
    width = named if rows.delimiter else max(len(rows.cells[at]) for at in body)
    width = max(width, named, len(rows.cells[header.positions[header.main]]))
    check_table(width * len(body))
    cells = [rows.cells[at] for at in body]
    if any(len(row) != width for row in cells):
        if rows.delimiter:
            _check_lengths(rows, body, named, width)
        cells = [padded(row, width) for row in cells]
    table = Table(
        list(padded(names, width)),
        list(np.array(cells, dtype=object).T),
        np.asarray(rows.lines)[body],
        rows.delimiter,
        headings.flags_expected,
        headings.others,
    )
    return table.stacked(headings.crossed, headings.levels) if headings.crossed else table


def _without_notes(rows: Rows, body: list[int]) -> list[int]:
    """Cut at the first note that has no numbers below it, and drop those that stand alone."""
    top = rows.cells[body[0]] if body else ()
    end, wide = len(body), len(top) > 3 and looks_numeric(top[1]) and not is_period(top[0])
    for position in range(len(body) - 1, 0, -1):
        row = rows.cells[body[position]]
        first, *rest = map(tidy, filled(row))
        apart = body[position] - body[position - 1] > 1 and not rest
        valued = len(rest) > 1 and any(map(looks_numeric, row[2:]))
        prose = len(rest) == 1 and rest[0].count(" ") > 1 and wide and _is_numbered_note(row)
        noted = _NOTE.match(first) or ": " in first or apart
        if prose or (noted and not is_period(first) and not valued):
            end = position
        elif any(map(looks_numeric, row)) and not _is_numbered_note(row):
            break
    return [at for at in body[:end] if not _is_lone_note(rows.cells[at])]


def _is_lone_note(row: Row) -> bool:
    return row.count("") == len(row) - 1 and bool(_NOTE.match("".join(map(tidy, row))))


def _is_numbered_note(row: Row) -> bool:
    if extent(row) < 2 or not re.fullmatch(r"\d\d?", tidy(row[0])):
        return False
    return not any(looks_numeric(cell) or is_missing(cell) for cell in row[1 : extent(row)])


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
        if len(row) < named and has_data(row):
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
    warn(message)
