"""Several tables on one sheet, each with its own header, as workbooks hold several series.

A header that is only repeated, as at the top of each page, does not start another table.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from synthcycle.common.names import fold, listing, tidy
from synthcycle.errors import DataError
from synthcycle.periods import is_period
from synthcycle.reading.header import Header, heads_periods, period_columns
from synthcycle.reading.numbers import is_blank, is_missing, looks_numeric
from synthcycle.reading.rows import Row, Rows, filled, heading
from synthcycle.reading.table import Table
from synthcycle.reading.vocabulary import TIME, UNIT, is_called

_CURE = "Keep one table on the sheet, or copy the one that you want to a file of its own."


def refuse_tables_below(rows: Rows, header: Header) -> None:
    starts = list(_headers(rows.cells, header))
    if len(starts) < 2 or _continues(rows.cells, starts):
        return
    word = "lines" if rows.delimiter else "rows"
    raise DataError(
        f"There are {len(starts)} tables, one below another: the first two start at {word} "
        f"{rows.lines[starts[0]]} and {rows.lines[starts[1]]}. {_CURE}"
    )


def refuse_tables_beside(table: Table) -> Table:
    """Tables side by side are read as one only if they share their rows and differ in columns."""
    names = [fold(name) for name in table.header]
    corner = next((at for at, name in enumerate(names) if name), None)
    if corner is None or names[corner] not in names[corner + 2 :]:
        return table
    starts = [at for at, name in enumerate(names) if name == names[corner]]
    dated = is_called(names[corner], TIME)
    if not dated and not any(is_period(name, counters=False) for name in names[corner : starts[1]]):
        return table
    rest = [name for name in names if name and name != names[corner]]
    aligned = all(np.array_equal(table.texts(corner), table.texts(at)) for at in starts[1:])
    if aligned and len(set(rest)) == len(rest):
        return table
    raise DataError(
        f"There are {len(starts)} tables side by side: columns {corner + 1} and {starts[1] + 1} "
        f"are both headed {listing([table.header[corner]])}. {_CURE}"
    )


def _headers(cells: list[Row], found: Header) -> Iterator[int]:
    """The header's main row, and every later row that is like it."""
    first = found.positions[found.main]
    if len(filled(header := cells[first])) < 2:
        return
    yield first
    across = found.across or heads_periods(header)
    corner = next(at for at, cell in enumerate(header) if across or not is_blank(cell))
    for at in range(found.positions[found.end - 1] + 1, len(cells)):
        row = cells[at]
        same_corner = row[: corner + 1] == header[: corner + 1]
        if across:
            alike = same_corner and all(map(is_period, set(_labels(row)) ^ set(_labels(header))))
            retitled = len(header) > 4 and row[2:5] == header[2:5]
            if (alike or retitled) and (
                heads_periods(row) or period_columns(tuple(map(heading, row)))
            ):
                yield at
        elif same_corner and (row == header or _renames_units(cells, at, corner)):
            yield at


def _renames_units(cells: list[Row], at: int, corner: int) -> bool:
    """Whether a row heads the periods again, with numbers above and below it."""
    row = cells[at]
    if not is_called(row[corner], TIME) or _has_numbers(row) or all(map(is_missing, row[1:])):
        return False
    return any(map(_has_numbers, cells[at + 1 : at + 3]))


def _continues(cells: list[Row], starts: list[int]) -> bool:
    """Whether the headers are the same, and the rows below each are about other things."""
    if any(cells[at] != cells[starts[0]] for at in starts):
        return False
    header = cells[starts[0]]
    if not heads_periods(header) and all(_has_numbers(cells[at - 1]) for at in starts[1:]):
        return True
    named = [at for at, name in enumerate(header) if is_called(name, TIME, UNIT)]
    seen: set[Row] = set()
    for start, end in pairwise([*starts, len(cells)]):
        keys = {_key(row, named) for row in cells[start + 1 : end] if _has_numbers(row)}
        if keys and keys <= seen:
            return False
        seen |= keys
    return True


def _key(row: Row, named: list[int]) -> Row:
    """What a row is about, as far as that shows before its columns are known."""
    first, *rest = filled(row)
    return (first, *_labels(tuple(rest)), *(row[at] for at in named if at < len(row)))


def _labels(row: Row) -> Row:
    return tuple(tidy(cell) for cell in filled(row) if not looks_numeric(cell))


def _has_numbers(row: Row) -> bool:
    return any(map(looks_numeric, row[1:])) or heads_periods(row)
