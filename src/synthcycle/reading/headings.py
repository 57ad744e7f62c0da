"""From the rows of a header to one name for each column.

A merged cell holds its text in its first column alone, so a heading also covers the blanks to its
right. A row that says the same of every column drops out. What remains is one row of names, or
parts that are joined, as in "Employment / Rate", or levels that cross, as years and measures do.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from synthcycle.common.names import fold, listing
from synthcycle.errors import DataError
from synthcycle.periods import is_period
from synthcycle.reading.header import Header, is_dated, numbers_the_columns, period_columns
from synthcycle.reading.numbers import is_missing, looks_numeric
from synthcycle.reading.parts import as_parts, in_years, is_part_of_year
from synthcycle.reading.remarks import warn
from synthcycle.reading.rows import Row, extent, filled
from synthcycle.reading.vocabulary import (
    ABOUT,
    AREA,
    DIMENSION,
    JOINT,
    LABEL,
    MEASURE,
    SERIAL,
    SERIES,
    TIME,
    TOTAL,
    UNIT,
    is_called,
)

_MOST_ABOVE = 5
#: Rows of a header, by their place in `Header.rows`.
Band = dict[int, Row]


@dataclass(frozen=True)
class Headings:
    names: list[str]
    #: The columns that are several series side by side, and by level, each one's heading.
    crossed: list[int] = field(default_factory=list)
    levels: dict[str, list[str]] = field(default_factory=dict)
    #: For each other row that names the units, what it calls each of `names`.
    others: list[dict[str, str]] = field(default_factory=list)
    flags_expected: bool = False


def join(header: Header) -> Headings:
    rows = header.rows
    band = {
        at: rows[at]
        for at in range(header.first, header.end)
        if at == header.main or not numbers_the_columns(rows[at])
    }
    return _across(header, band) if header.across else _down(header, band)


def _across(header: Header, band: Band) -> Headings:
    rows, main = header.rows, header.main
    start = period_columns(rows[main])[0]
    span = list(range(start, len(rows[main])))
    band = _carried(band, span)
    names = list(band.pop(main))
    for at, row in list(band.items()):
        if row[start - 1] in filled(row[start:]) and not rows[main][start - 1]:
            raise _uncovered(names[start])
        years = [column for column in span if is_period(names[column])]
        cells = as_parts(row[column] for column in years)
        parts = list(filter(is_part_of_year, cells))
        if len(set(parts)) > 1 and 2 * len(parts) > len(cells):
            cells = ["" if is_called(x, TOTAL, TIME) else x for x in cells]
            for column, name in zip(years, in_years([names[x] for x in years], cells), strict=True):
                names[column] = name
            band[at] = row[:start] + ("",) * len(span)
    corner = [row for row in band.values() if not any(row[start:])]
    flagged = any(is_called(cell, DIMENSION) for row in corner for cell in row)
    for row in band.values():
        names[:start] = [own or name for own, name in zip(row[:start], names, strict=False)]
    names = _with_labels(names, range(start), rows[max(main - 2, 0) : main])
    columns = [at for at in span if is_period(names[at])]
    band = _until_distinct(header, band | {main: tuple(names)}, columns, span) or {}
    if len({names[at] for at in columns}) == len(columns):
        for row in [*rows[max(main - 1, 0) : main], *(band[at] for at in band if at > main)]:
            kinds = dict.fromkeys(filled(row[start:]))
            if row[start] and 1 < len(kinds) < len(columns) and not any(row[:start]):
                warn(f"The periods under {listing(kinds, 4)} were read as one series.")
    elif band and not _labels_among(header, columns):
        levels = _levels(header, {at: row for at, row in band.items() if at != main}, columns)
        names = _names_before_codes(names, [""] * len(names))
        return Headings(names, columns, {"period": [names[at] for at in columns]} | levels)
    return Headings(names, flags_expected=flagged)


class _Roles(NamedTuple):
    """The columns of a table whose periods run down, as far as its first rows show."""

    used: list[int]
    labels: list[int]
    values: list[int]
    #: Whether the labels are all periods, so that each column of values is a series.
    wide: bool


def _roles(header: Header, band: Band) -> _Roles:
    body = header.rows[header.end :]
    cells = [[x for x in column if not is_missing(x)] for column in zip(*body, strict=True)]
    used = [at for at, each in enumerate(cells) if each or header.rows[header.main][at]]

    def is_time(at: int) -> bool:
        if _called(band, at, TIME, SERIAL) or not cells[at]:
            return True
        first = cells[at][0]
        return is_part_of_year(first) or is_period(first, counters=not _called(band, at, UNIT))

    timed = [at for at in used if _called(band, at, TIME)]
    first = timed[0] if timed and not all(map(is_period, cells[used[0]])) else used[0]
    numeric = [at for at in used if 2 * sum(map(looks_numeric, cells[at])) >= len(cells[at])]
    ids = [at for at in used[1:4] if all(map(is_period, cells[at])) and _called(band, at, LABEL)]
    values = [at for at in numeric if at not in (first, *ids)]
    labels = [at for at in used if at not in values]
    if len(values) > 2 and len(set(cells[first])) == len(body):  # any other text is remarks
        labels = [x for x in labels if x < values[0] or is_time(x) or _called(band, x, LABEL)]
    return _Roles(used, labels, values, bool(values) and all(map(is_time, labels)))


def _called(band: Band, column: int, *names: re.Pattern[str]) -> bool:
    return any(is_called(row[column], *names) for row in band.values())


def _down(header: Header, band: Band) -> Headings:
    main = header.rows[header.main]
    used, labels, values, wide = roles = _roles(header, band)
    # Rows that give each column a name of its own. Numbers do so only where a header is expected.
    timed = [at for at, row in band.items() if any(is_called(row[x], TIME) for x in labels)]
    named = [
        at
        for at, row in band.items()
        if _distinct([row], values if wide else used[1:])
        and (at in (header.main, *timed) or not any(looks_numeric(row[x]) for x in used[1:]))
        and not is_dated(row)
    ]
    if not named and not _distinct([main], values):
        return _joined(header, band, roles)
    if len(band) == 1:
        return Headings(list(main))
    if named and wide:
        return _over_codes(header, band, named, roles) or _units(header, band, named, roles)
    best = max(named or [header.main], key=lambda at: (at in timed, at == header.main, at))
    _warn_of_two_rows(band, named, best)
    return Headings(_with_labels(list(band[best]), labels, list(band.values())))


def _joined(header: Header, band: Band, roles: _Roles) -> Headings:
    """The headings where no single row tells the columns apart."""
    main, (used, labels, values, wide) = header.rows[header.main], roles
    beside = wide and any(values[0] < at < values[-1] and _called(band, at, TIME) for at in used)
    if beside or not (joined := _until_distinct(header, band, values, values if wide else used)):
        return Headings(list(main))
    upwards = list(joined.values())[::-1]
    if wide:
        levels = _levels(header, joined, values)
        parts = dict(zip(values, zip(*levels.values(), strict=True), strict=False))
    else:
        parts = {at: tuple(row[at] for row in joined.values()) for at in used}
        labels = labels + [at for at in values if is_called(upwards[0][at], TIME)]
    names = _with_labels([""] * len(main), labels, upwards)
    for at, name in enumerate(names):
        names[at] = name or JOINT.join(dict.fromkeys(filled(parts.get(at, (main[at],)))))
    return Headings(names, values, levels) if wide and _cross(levels) else Headings(names)


def _over_codes(header: Header, band: Band, named: list[int], roles: _Roles) -> Headings | None:
    """Levels that cross, above a row with a code for each of their combinations."""
    _, labels, values, _ = roles
    rest = {at: row for at, row in band.items() if at not in named and row[values[0]]}
    if any(is_called(row[labels[0]], ABOUT) or is_dated(row) for row in rest.values()):
        return None
    if not _distinct([*rest.values()], values) or not _cross(
        levels := _levels(header, rest, values)
    ):
        return None
    if header.main in named:
        kinds = min((dict.fromkeys(level) for level in levels.values()), key=len)
        warn(f"The columns hold several series, {listing(kinds)}. Name donors of one.")
        return None
    names = _with_labels([""] * len(band[header.main]), labels, [*band.values()])
    return Headings(names, values, levels)


def _cross(levels: dict[str, list[str]]) -> bool:
    return len(levels) > 1 and all(2 * len(set(x)) <= len(x) for x in levels.values())


def _units(header: Header, band: Band, named: list[int], roles: _Roles) -> Headings:
    """Choose among the rows that each name the units of a wide table."""
    _, labels, values, _ = roles
    label = {at: row[labels[0]] for at, row in band.items()}
    rest = [at for at in band if at not in named and extent(band[at]) > values[-1]]
    if looks_numeric(band[named[0]][values[0]]) or not is_period(
        header.rows[header.end][labels[0]], counters=False
    ):
        rest = []  # a publisher's rows of descriptions follow words, and come before dates
    between = [at for at in rest if at > named[0]]
    timed = [at for at in named if is_called(label[at], TIME)]
    ends_in_names = named[-1] == header.end - 1
    if header.end > 2 and any(is_dated(band[at]) for at in rest):
        chosen = named[-1 if ends_in_names and named[-1] in timed else 0]
    elif between and all(is_called(label[at], ABOUT) for at in between):
        chosen = named[-1 if ends_in_names else 0]
    else:
        chosen = max((at for at in named if at in (header.main, *timed)), default=named[-1])
        above = [at for at in named if at < chosen]
        if above and _are_codes(band[chosen], band[above[-1]], values):
            chosen = above[-1]
        else:
            _warn_of_two_rows(band, named, chosen)
    for at, row in band.items():
        name = label[at].rstrip(":")
        if at != chosen and is_called(name, MEASURE) and not is_called(name, SERIES):
            named = [other for other in named if other != at]
            if len(measures := {fold(row[x]): row[x] for x in values if row[x]}) > 1:
                warn(
                    f"The series are not all in one measure: row {listing([label[at]])} has "
                    f"{listing(measures.values())}. Name donors that are in the treated unit's."
                )
    names = list(band[chosen])
    for at in labels:
        words = (row[at] for row in band.values() if is_called(row[at], TIME))
        names[at] = next(words, names[at] or band[header.main][at])
    others = [{names[x]: band[at][x] for x in values} for at in named if at != chosen]
    return Headings(names, others=others)


def _warn_of_two_rows(band: Band, named: list[int], chosen: int) -> None:
    if chosen - 1 in named and len(filled(band[chosen - 1])) == len(filled(band[chosen])) > 2:
        warn(f"Of two header rows the second was used: {listing(filled(band[chosen]))}.")


def _are_codes(row: Row, names: Row, columns: list[int]) -> bool:
    codes = all(re.fullmatch(r"\w{1,4}|\S*[\d:_.]\S*", row[at]) for at in columns)
    worded = sum(not re.fullmatch(r"\w{1,3}|\S*[\d:_]\S*", names[at]) for at in columns)
    return len(columns) > 2 and codes and 2 * worded > len(columns)


def _with_labels(names: list[str], columns: Iterable[int], rows: list[Row]) -> list[str]:
    """Give a column with no name one such as "Country" or "Year", from another row."""
    own = list(names)
    for at in columns:
        if not names[at]:
            names[at] = next((row[at] for row in rows if is_called(row[at], LABEL)), "")
    return _names_before_codes(names, own)


def _names_before_codes(names: list[str], own: list[str]) -> list[str]:
    """A bare "Code" would outrank "Area" as the units' column, so say whose code it is."""
    if place := next((name for name in names if is_called(name, AREA)), None):
        for at, name in enumerate(names):
            if name != own[at] and fold(name) in ("code", "id"):
                names[at] = f"{place}{JOINT}{name}"
    return names


def _carried(band: Band, columns: list[int]) -> Band:
    """Each heading, repeated over the blanks to its right that have a heading below them."""
    rows = [list(band[at]) for at in sorted(band)]
    for level, row in enumerate(rows[:-1]):
        for left, at in pairwise(columns):
            below = any(lower[at] for lower in rows[level + 1 :])
            if below and not row[at] and all(upper[at] == upper[left] for upper in rows[:level]):
                row[at] = row[left]
    return dict(zip(sorted(band), map(tuple, rows), strict=True))


def _distinct(rows: list[Row], columns: list[int]) -> bool:
    names = {filled(tuple(row[at] for row in rows)) for at in columns}
    return () not in names and len(names) == len(columns)


def _until_distinct(header: Header, band: Band, columns: list[int], span: list[int]) -> Band | None:
    """The header with as many of the rows above as it takes to tell the columns apart."""
    for above in range(header.first - 1, header.first - _MOST_ABOVE - 2, -1):
        if _distinct(list((carried := _carried(band, span)).values()), columns):
            return carried
        if above < 0 or len(filled(row := header.rows[above])) < 2:
            return None
        band = {above: row} | band
    return None


def _levels(header: Header, band: Band, columns: list[int]) -> dict[str, list[str]]:
    """The rows that differ between the columns, each under a name for `where`."""
    levels = {}
    for at, row in band.items():
        if len(set(cells := [row[column] for column in columns])) > 1:
            if not cells[0] and len(set(cells)) > 2:
                raise _uncovered(next(filter(None, cells)))
            levels[f"header row {header.positions[at] + 1}"] = [x or "(blank)" for x in cells]
    return levels


def _labels_among(header: Header, columns: list[int]) -> bool:
    """Whether rows are labelled anew between these columns, as in tables side by side."""
    body = list(zip(*header.rows[header.end :], strict=True))
    between = [body[at] for at in range(columns[0], columns[-1]) if body and at not in columns]
    return any(
        len(set(cells)) > len(cells) / 2 and any(cells) and cells not in body[: columns[0]]
        for cells in between
    )


def _uncovered(heading: str) -> DataError:
    return DataError(
        f"It is not clear which columns the heading {listing([heading])} covers. Write each "
        "heading above the first of its columns, or above all of them."
    )
