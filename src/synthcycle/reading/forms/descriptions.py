"""Rows that describe each series, in place of one header, as the ONS and central banks write.

Title           Output       Prices
Unit            m            m
Release date    22-12-2021   22-12-2021
Important notes
1995            133.2        71.5
"""

import re
import warnings
from dataclasses import replace

from synthcycle.common.names import fold, listing, tidy
from synthcycle.errors import DataWarning
from synthcycle.periods import is_date, is_period
from synthcycle.reading.numbers import is_blank, looks_numeric
from synthcycle.reading.table import Row, Rows, extent
from synthcycle.reading.vocabulary import MEASURE, SERIES, TIME, is_called

_MOST = 40
_ABOUT = re.compile(r"(\D+ )?(code|id|source|frequency|multiplier|type)|\D+:")


def drop_descriptions(rows: Rows) -> Rows:
    """Keep, as the header, the one of these rows that names the series."""
    top = [(at, row) for at, row in enumerate(rows.cells[:_MOST]) if extent(row)]
    if not top:
        return rows
    left = min(next(at for at, cell in enumerate(row) if not is_blank(cell)) for _, row in top)
    labels = {at: row[left] for at, row in top}
    start = next((at for at, label in labels.items() if is_period(label, counters=False)), 0)
    width = max(extent(row) for at, row in top if at >= start)
    above = {at: row[left + 1 : width] for at, row in top if at < start and extent(row) == width}
    names = [at for at, cells in above.items() if _are_names(cells)]
    if not names:
        return rows
    before = [at for at in labels if at < start]
    ends_in_names = names[-1] == before[-1]
    others = [at for at in above if at > names[0] and at not in names]
    if len(before) > 2 and any(map(_are_dates, above.values())):
        header = names[-1 if ends_in_names and is_called(labels[names[-1]], TIME) else 0]
    elif others and all(_describes(labels[at]) for at in others):
        header = names[-1 if ends_in_names else 0]
    else:
        return rows
    for at, cells in above.items():
        label = tidy(labels[at]).rstrip(":")
        if at != header and is_called(label, MEASURE) and not is_called(label, SERIES):
            _warn_if_mixed(labels[at], cells)
    return replace(
        rows,
        cells=[rows.cells[header], *rows.cells[start:]],
        lines=[rows.lines[header], *rows.lines[start:]],
    )


def _describes(label: object) -> bool:
    return is_called(label, _ABOUT) or is_called(label, MEASURE)


def _are_names(cells: Row) -> bool:
    names = {fold(cell) for cell in cells if not (is_blank(cell) or is_period(cell))}
    return len(names) == len(cells) > 0 and not any(map(looks_numeric, cells))


def _are_dates(cells: Row) -> bool:
    filled = [cell for cell in cells if not is_blank(cell)]
    return bool(filled) and all(map(_is_dated, filled))


def _is_dated(cell: object) -> bool:
    return is_date(cell) or (is_period(cell) and not looks_numeric(cell))


def _warn_if_mixed(label: object, cells: Row) -> None:
    measures = {fold(cell): tidy(cell) for cell in cells if not is_blank(cell)}
    if len(measures) > 1:
        warnings.warn(
            f"The series are not all in one measure: row {listing([label])} has "
            f"{listing(measures.values())}. Name donors that are in the treated unit's.",
            DataWarning,
            stacklevel=2,
        )
