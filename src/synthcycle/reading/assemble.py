"""From the cells of the outcome to a frame of periods by units."""

from contextlib import suppress

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing, tidy
from synthcycle.errors import DataError
from synthcycle.limits import MAX_FAULTS, check_size
from synthcycle.periods import STYLE, as_spelled, complete, parse_with_style
from synthcycle.reading import remarks
from synthcycle.reading.frequencies import at_frequency, own_frequency
from synthcycle.reading.layout import Block
from synthcycle.reading.numbers import Source, parse_numbers
from synthcycle.reading.options import Options
from synthcycle.reading.stacks import stack_error


def assemble(block: Block, options: Options) -> tuple[pd.DataFrame, np.ndarray]:
    """The panel, and which of the table's rows hold a value."""
    table, width = block.table, len(block.columns)
    shape = (len(table.lines), width)

    def spread(codes: np.ndarray, like: np.ndarray) -> np.ndarray:
        return np.broadcast_to(codes.reshape(like.shape), shape).ravel()

    def where(cell: int) -> str:
        column = table.header[block.columns[cell % width]]
        return f"{table.place(cell // width)}, column {listing([column])}"

    codes, spelled = pd.factorize(block.periods.ravel())
    parsed, style = parse_with_style(spelled, date_order=options.date_order)
    merged, periods = parsed.factorize(sort=True)
    rows = spread(merged[codes], block.periods)
    codes, labels = pd.factorize(block.units.ravel())
    check_size(len(periods), len(labels))
    labels = np.array([tidy(label) for label in labels.tolist()], dtype=object)
    if block.layout == "long":
        labels = _one_spelling(labels, codes, rows)
    merged, units = pd.factorize(labels, sort=block.layout != "wide")
    columns = spread(merged[codes], block.units)

    slots = rows * len(units) + columns
    names = as_spelled(periods, spelled)
    faults = _listed_twice(block, slots, names, units, options)

    cells = np.column_stack([table.columns[at] for at in block.columns]).ravel()
    source = Source(where, options.decimal, table.delimiter, table.flags_expected)
    numbers, unread = parse_numbers(cells, source)
    faults |= unread
    for row in np.flatnonzero(np.isin(table.lines, list(table.faults))).tolist():
        faults |= dict.fromkeys(
            range(row * width, (row + 1) * width), table.faults[table.lines[row]]
        )
    values = np.full((len(periods), len(units)), np.nan)
    values[rows, columns] = numbers
    values[rows[list(faults)], columns[list(faults)]] = np.inf
    mostly = np.isinf(values).sum() >= min(np.isfinite(values).sum(), MAX_FAULTS)
    if faults and (mostly or not options.defer_faults):
        raise DataError(next(iter(faults.values())))
    if np.isnan(values).all():
        raise DataError("The outcome has no values. If they are formulas, save the file in Excel.")

    panel = pd.DataFrame(values, index=names, columns=list(units))
    has_row = np.zeros(values.shape, dtype=bool)
    has_row[rows, columns] = True
    panel = _with_absent_rows(at_frequency(panel, options.frequency), has_row, block, options)
    if style:
        panel.attrs[STYLE] = style
    for cell, fault in faults.items():
        own = panel.attrs.setdefault(remarks.FAULTS, {}).setdefault(units[columns[cell]], {})
        own.setdefault(str(names[rows[cell]]), fault)
    return panel, ~np.isnan(numbers).reshape(shape).all(axis=1)


def _listed_twice(
    block: Block, slots: np.ndarray, periods: pd.Index, units: np.ndarray, options: Options
) -> dict[int, str]:
    """The fault of each cell that is not the first of its unit and period."""
    if not len(twice := np.flatnonzero(pd.Index(slots).duplicated())):
        return {}
    width, columns, faults = len(block.columns), slots % len(units), {}
    stack = stack_error(block.table, slots[::width], columns[::width], block.others)
    if stack and (not options.defer_faults or 2 * len(set(columns[twice])) > len(units)):
        raise stack
    known, firsts = np.unique(slots, return_index=True)
    for second in twice[:MAX_FAULTS].tolist():
        first = int(firsts[known.searchsorted(slots[second])])
        period, unit = divmod(slots[second], len(units))
        what = f"{listing([units[unit]])} in {periods[period]} is listed twice"
        if first // width == second // width:
            places = " and ".join(str(block.columns[cell % width] + 1) for cell in (first, second))
            faults[second] = f"Columns {places}: {what}. Remove or rename one."
        else:
            faults[second] = str(stack or "") or (
                f"{block.table.place(first // width, second // width)}: {what}. Remove one; "
                f"or if they are different units, set {advice.option('unit')} to the column that "
                f"tells them apart."
            )
    if len(twice) > MAX_FAULTS or not options.defer_faults:
        raise DataError(faults[twice[0]])
    return faults


def _with_absent_rows(
    panel: pd.DataFrame, has_row: np.ndarray, block: Block, options: Options
) -> pd.DataFrame:
    """Read a period with no row as 0, if that was asked for; or else note which units have one."""
    if has_row.shape != panel.shape:  # each unit's own dates were merged
        return panel
    if options.absent == "zero":
        check_size(len(every := complete(panel.index)), panel.shape[1])
        return panel.mask(~has_row, 0.0).reindex(every, fill_value=0.0)
    if block.layout == "long" and not own_frequency(panel):
        gaps = ~has_row.all(axis=0)
        with suppress(DataError):  # too many periods to list
            gaps |= len(complete(panel.index)) > len(panel)
        if (gaps := gaps & ~(panel.isna().to_numpy() & has_row).any(axis=0)).any():
            panel.attrs[remarks.ABSENT_ROWS] = panel.columns[gaps].tolist()
    return panel


def _one_spelling(names: np.ndarray, codes: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Join "Spain" and "SPAIN" under the commoner spelling, unless they share a period."""
    keys = pd.Series([fold(name).rstrip(".") for name in names])
    counts = np.bincount(codes)
    names = names.copy()
    for _, group in keys[keys.duplicated(keep=False)].groupby(keys):
        members = group.index.to_numpy()
        spellings = sorted(set(names[members]))
        if len(spellings) > 1 and pd.Index(rows[np.isin(codes, members)]).is_unique:
            names[members] = chosen = names[members[np.argmax(counts[members])]]
            message = f"{listing(spellings)} were read as one unit, {listing([chosen])}."
            remarks.warn(message)
    return names
