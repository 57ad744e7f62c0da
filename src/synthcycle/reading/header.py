"""Which rows are the header: those between the titles and the first values, however many.

Output per head                          a title
             Avaria    Borland           the header: names,
Unit         index     index             descriptions,
Transform:   5         5                 and codes
1990         101.3     71.7
"""

import re
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_low

from synthcycle.common.names import tidy
from synthcycle.periods.spelling import is_date, is_period, take_apart
from synthcycle.reading.marks import may_mark_a_gap
from synthcycle.reading.numbers import is_blank, is_missing, looks_numeric
from synthcycle.reading.parts import whole
from synthcycle.reading.rows import NoTableError, Row, Rows, extent, filled, has_data, heading
from synthcycle.reading.vocabulary import ABOUT, DIMENSION, LABEL, TIME, is_called

_SAMPLE = 200
#: A unit of measure that looks like a number.
_THOUSANDS = re.compile(r"\D*1?[ .,']?000\D*")


@dataclass(frozen=True)
class Header:
    """A file's first rows that are not blank, as text of one width, and the header among them."""

    rows: list[Row]
    #: Where each is among all the file's rows.
    positions: list[int]
    #: The header is `rows[first:end]`. Rows above it may hold merged headings, or be titles.
    first: int
    end: int
    #: The row of periods if they run `across`, or else the fullest row of names.
    main: int
    across: bool


def find_header(source: Rows) -> Header:
    rows, positions = [], []
    for at, cells in enumerate(source.cells):
        if any(row := tuple(map(heading, cells))):
            rows.append(row[: extent(row)])
            positions.append(at)
        if len(rows) == _SAMPLE or (len(rows) > _SAMPLE / 4 and len(rows) * len(row) > 10**5):
            break
    first, main = _spanning(rows)
    width = max(map(len, rows))
    rows = [padded(row, width) for row in rows]
    values = [row for row in rows[main + 1 :] if any(map(looks_numeric, row))][-20:]
    left = min((row.index(filled(row)[0]) for row in values), default=0)
    dated = 2 * sum(is_period(row[left], counters=False) for row in values) > len(values)
    if not dated and (periods := _period_row(rows, main)) is not None:
        end = periods + 1
        while end < len(rows) - 1 and _is_below_periods(rows[end], rows[periods]):
            end += 1
        return Header(rows, positions, periods, end, periods, across=True)
    end = _first_values(rows, first, main, left)
    corners = {at: rows[at][left] for at in range(main + 1, end)}
    heads = [at for at, corner in corners.items() if is_called(corner, TIME)][-1:]
    if rows[main][left] and not is_called(rows[main][left], LABEL):
        heads += [at for at, corner in corners.items() if not corner]
    if heads and extent(rows[main]) > max(map(extent, rows[heads[0] :])):
        first = main = heads[0]  # the row that spans the table was a title, and is wider
    return Header(rows, positions, first, end, main, across=False)


def padded(row: Row, width: int) -> Row:
    return row[:width] + ("",) * (width - len(row))


def _spanning(rows: list[Row]) -> tuple[int, int]:
    """The first row that spans the table, and the last of the rows of text that are as full."""
    sample = [row for row in rows if len(filled(row)) > 1]
    if not sample:
        raise NoTableError(
            "There is no table with a header and at least two columns. "
            "Separate the columns with commas, semicolons or tabs."
        )
    sample = [row for row in sample if has_data(row)] or sample
    reach, count = median_low(map(len, sample)), median_low(len(filled(row)) for row in sample)
    spanning = [at for at, row in enumerate(rows) if _spans(row, reach, count)] or [0]
    start = rows[spanning[0]]
    if spanning[0] and _has_values(start) and any(map(is_period, start[:5])):
        above = rows[spanning[0] - 1]  # merged cells leave every row of the header sparse
        if len(filled(above)) > bool(above[0]) and not has_data(above) and 2 * len(above) > reach:
            return spanning[0] - 1, spanning[0] - 1
    for this, following in pairwise(spanning):
        row, below = rows[this], rows[following]
        periods = heads_periods(below) or all(is_period(x, counters=False) for x in below[-3:])
        tops = periods and len(below) > max(len(row), 2)
        if len(filled(below)) < len(filled(row)) or _has_gaps(below):
            return spanning[0], this
        if has_data(below) and not tops:
            return spanning[0], this
    return spanning[0], spanning[-1]


def _spans(row: Row, reach: int, count: int) -> bool:
    """Whether a row is too much like the table's typical row to be a title or a comment."""
    if re.match(r"#.", row[0]):
        return False
    if sum(map(looks_numeric, row)) > 2 or heads_periods(row):
        return True
    needed = reach if has_data(row) else max(2, (reach + 1) // 2)
    return 2 * len(filled(row)) >= count and len(row) >= needed


def _has_values(row: Row) -> bool:
    return any(looks_numeric(cell) and not is_period(cell) for cell in row)


def _has_gaps(row: Row) -> bool:
    return any(map(is_missing, filled(row)))


def _is_text(row: Row) -> bool:
    if len(cells := set(filled(row))) == 1 and not row[0] and _THOUSANDS.fullmatch(cells.pop()):
        return True
    marks = looks_numeric, is_period, is_missing, may_mark_a_gap
    return not any(is_mark(cell) for cell in filled(row) for is_mark in marks)


def numbers_the_columns(row: Row) -> bool:
    """As printed tables do, with 1, 2, 3 or (1), (2), (3), which a spreadsheet makes negative."""
    cells = [whole(re.sub(r"(?<=[\d)]) ?[=(].*", "", cell).strip("()[]-")) for cell in filled(row)]
    return len(cells) > 2 and cells == [str(n + 1) for n in range(len(cells))]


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


def period_columns(row: Row) -> list[int]:
    """Where a row has periods, if it is some labels and then periods, which may repeat."""
    found = [at for at, cell in enumerate(row) if is_period(cell)]
    labels = list(dict.fromkeys(row[at] for at in found))
    years = [int(label) for label in labels if label.isdecimal()]
    if len(labels) < 2 or found[0] == 0 or _has_values(row):
        return []
    dated = 3 * sum(is_period(label, counters=False) for label in labels) > 2 * len(labels)
    return found if dated and sorted(years) in (years, years[::-1]) else []


def _period_row(rows: list[Row], main: int) -> int | None:
    """The row of periods: `main`, one above the names that repeat under it, or one below."""
    if period_columns(rows[main]):
        return main
    for at in range(main - 1, max(main - 4, -1), -1):
        if columns := period_columns(rows[at]):
            names = filled(rows[main][columns[0] :])
            if 4 * len(set(names)) <= 3 * len(names) or len(columns) >= max(len(names), 5):
                return at
    for at in range(main + 1, len(rows) - 1):
        if columns := period_columns(rows[at]):
            again = sum(is_period(rows[at + 1][column], counters=False) for column in columns)
            unnamed = len(set(filled(tuple(rows[main][column] for column in columns)))) < 2
            alone = not any(map(is_period, rows[main])) and (len(columns) > 4 or not again)
            return at if unnamed or (alone and len(columns) > 2) else None
        if not _is_text(rows[at]):
            break
    return None


def _is_below_periods(row: Row, periods: Row) -> bool:
    """Whether a row still belongs to a header of periods, and is not the first unit's."""
    start = period_columns(periods)[0]
    labels, cells = row[:start], filled(row[start:])
    pairs = [(own, above) for own, above in zip(labels, periods, strict=False) if own]
    if not cells:
        names = any(is_called(own, DIMENSION) or own[0] + own[-1] == "()" for own, _ in pairs)
        return names or all(not above and is_called(own, LABEL) for own, above in pairs)
    unlabelled = all(own == above or is_called(own, LABEL) for own, above in pairs)
    repeats = len(cells) > 1.5 * len(set(filled(periods[start:])))
    if all(map(is_missing, row)) or (pairs and pairs[0][0][-1] == ":" and len(set(cells)) == 1):
        return True
    if _is_text(("", *row[start:])):
        return unlabelled or repeats
    numbered = repeats and all(re.fullmatch(r"[1-9]|1[0-2]|\D+", whole(cell)) for cell in cells)
    again = list(map(take_apart, row[start:])) == list(map(take_apart, periods[start:]))
    return numbers_the_columns(row) or (unlabelled and (numbered or again))


def is_dated(row: Row) -> bool:
    """Whether a row gives a date for each series, such as that of its release."""
    cells = filled(row)[1:]
    dates = (is_date(cell) or (is_period(cell) and not looks_numeric(cell)) for cell in cells)
    return bool(cells) and all(dates)


def _first_values(rows: list[Row], first: int, main: int, left: int) -> int:
    """Where the values start, if the periods run down. `left` is the first column in use."""
    later = range(main + 1, len(rows))
    start = next((at for at in later if is_period(rows[at][left])), 0)
    dated = is_period(rows[start][left], counters=False)
    described = dated and start > 2 and any(map(is_dated, rows[first:start]))
    counted = not start and sum(map(is_period, rows[main])) > 1  # or counters run across
    for at in () if counted else later:
        row, label = rows[at], rows[at][left]
        codes = all(re.fullmatch(r"\d([.,]0+)?|\D*", cell) for cell in row[left + 1 :])
        about = is_called(label, ABOUT, TIME)
        if at < start and (described or about or (codes and re.fullmatch(r"\D+", label))):
            continue
        below = (cell for lower in rows[at + 1 : at + 3] for cell in lower[: left + 3])
        if numbers_the_columns(row) and any(is_period(cell, counters=False) for cell in below):
            continue  # counted periods and their values may start with 1, 2, 3 too
        if not (_is_text(row) or all(map(is_missing, row))):
            return at
    return main + 1
