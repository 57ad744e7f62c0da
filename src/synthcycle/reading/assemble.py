"""From the cells of the outcome to a frame of periods by units."""

import warnings

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing, tidy
from synthcycle.errors import DataError, DataWarning
from synthcycle.limits import check_size
from synthcycle.periods import STYLE, parse_with_style
from synthcycle.reading.layout import Block
from synthcycle.reading.numbers import parse_numbers
from synthcycle.reading.options import Options
from synthcycle.reading.stacks import refuse_stack


def assemble(block: Block, options: Options) -> tuple[pd.DataFrame, np.ndarray]:
    """The panel, and which of the table's rows hold a value."""
    table, width = block.table, len(block.columns)
    shape = (len(table.lines), width)

    def spread(codes: np.ndarray, like: np.ndarray) -> np.ndarray:
        return np.broadcast_to(codes.reshape(like.shape), shape).ravel()

    def where(cell: int) -> str:
        column = table.header[block.columns[cell % width]]
        return f"{table.place(cell // width)}, column {listing([column])}"

    codes, labels = pd.factorize(block.periods.ravel())
    parsed, style = parse_with_style(labels, date_order=options.date_order)
    merged, periods = parsed.factorize(sort=True)
    rows = spread(merged[codes], block.periods)
    codes, labels = pd.factorize(block.units.ravel())
    check_size(len(periods), len(labels))
    names = np.array([tidy(label) for label in labels.tolist()], dtype=object)
    if block.layout == "long":
        names = _one_spelling(names, codes, rows)
    merged, units = pd.factorize(names, sort=block.layout != "wide")
    columns = spread(merged[codes], block.units)

    slots = rows * len(units) + columns
    for second in np.flatnonzero(pd.Index(slots).duplicated())[:1].tolist():
        refuse_stack(table, slots[::width], columns[::width], block.others)
        first = int(np.argmax(slots == slots[second]))
        what = f"{listing([units[columns[second]]])} in {periods[rows[second]]} is listed twice"
        if first // width == second // width:
            places = " and ".join(str(block.columns[cell % width] + 1) for cell in (first, second))
            raise DataError(f"Columns {places}: {what}. Remove or rename one.")
        raise DataError(
            f"{table.place(first // width, second // width)}: {what}. Remove one; "
            f"or if they are different units, set {advice.option('unit')} to the column that "
            f"tells them apart."
        )

    cells = np.column_stack([table.columns[at] for at in block.columns]).ravel()
    values = np.full((len(periods), len(units)), np.nan)
    numbers = parse_numbers(
        cells, where, options.decimal, table.delimiter, flags_expected=table.flags_expected
    )
    values[rows, columns] = numbers
    if np.isnan(values).all():
        raise DataError("The outcome has no values. If they are formulas, save the file in Excel.")
    panel = pd.DataFrame(values, index=periods, columns=list(units))
    if style:
        panel.attrs[STYLE] = style
    return panel, ~np.isnan(numbers).reshape(shape).all(axis=1)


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
            warnings.warn(message, DataWarning, stacklevel=2)
    return names
