"""The treated units and their dates, from a column that is 1 where a unit is treated."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing
from synthcycle.errors import DataError, SpecificationError
from synthcycle.reading.assemble import assemble
from synthcycle.reading.columns import as_switch, find_column
from synthcycle.reading.layout import Block
from synthcycle.reading.numbers import is_missing
from synthcycle.reading.options import Options

_NEVER = "Write 1 in the periods in which a unit is treated, and 0 in the others."


def read_switches(block: Block, options: Options) -> pd.DataFrame:
    """The treatment column as periods x units: 0, 1, or NaN where it is absent or empty."""
    table = block.table
    at = find_column(table, options.treatment, "treatment")
    if block.layout != "long" or at not in block.others:
        raise SpecificationError(
            "A treatment column needs a long table, with other columns for the unit, the period "
            "and the outcome. Name the treated units and their dates instead.",
            option="treatment",
        )
    codes, cells = pd.factorize(table.columns[at], use_na_sentinel=False)
    switches = [as_switch(cell) for cell in cells.tolist()]
    for code, cell in enumerate(cells.tolist()):
        if switches[code] is None and not is_missing(cell):
            raise DataError(
                f"{table.place(int(np.argmax(codes == code)))}: the treatment column "
                f"{listing([table.header[at]])} holds {listing([fold(cell)])}. Write 0 where a "
                "unit is untreated and 1 where it is treated.",
                option="treatment",
            )
    if all(switch is None for switch in switches):
        raise DataError(f"The treatment column is empty. {_NEVER}", option="treatment")
    columns = list(table.columns)
    columns[at] = np.array(switches, dtype=float)[codes]
    return assemble(replace(block, table=replace(table, columns=columns), columns=[at]), options)[0]


def last_untreated(switches: pd.DataFrame, panel: pd.DataFrame) -> dict[Hashable, object]:
    """Each treated unit's last period before treatment, which must start once and stay on."""
    dates: dict[Hashable, object] = {}
    for unit in switches.columns:
        name, path = listing([unit]), switches[unit]
        way_out = f"or leave {name} out with {advice.option('exclude')}"
        if len(blank := path.index[path.isna() & panel[unit].notna()]):
            raise DataError(
                f"The treatment of {name} is empty in {blank[0]}. Write 0 or 1 there, {way_out}.",
                option="treatment",
            )
        on, off = path.index[path == 1], path.index[path == 0]
        if on.empty:
            continue
        if len(again := off[off > on[0]]):
            raise DataError(
                f"The treatment of {name} starts in {on[0]} and switches off again in {again[0]}. "
                f"The methods need one that stays on. Write 1 from {on[0]} on, {way_out}.",
                option="treatment",
            )
        if off.empty:
            raise DataError(
                f"{name} is treated from its first period, {on[0]}, so it has no untreated past. "
                f"Write 0 in the periods before its treatment, {way_out}.",
                option="treatment",
            )
        dates[unit] = off.tolist()[-1]
    if not dates:
        raise DataError(
            f"No unit is treated, or each one is excluded. {_NEVER}", option="treatment"
        )
    return dates
