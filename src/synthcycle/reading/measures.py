"""A warning for units whose values are not in the same measure, such as two currencies."""

import re
import warnings

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing
from synthcycle.errors import DataWarning
from synthcycle.reading import columns as roles
from synthcycle.reading.layout import Block
from synthcycle.reading.vocabulary import MEASURE, UNIT, VALUE

_LOCAL = re.compile(r"lcu|local|national|domestic|\bnc\b")
_COMMON = re.compile(r"usd|\$|€|\b(eur|gbp|us)\b|euro|dollar|ppp|index|pct|percent|%|\b(rate|pop)")


def warn_of_mixed_measures(block: Block, observed: np.ndarray) -> None:
    """`observed` marks the table's rows that hold a value."""
    if block.unit is None:
        return
    table = block.table.keep(observed)
    units, said = table.texts(block.unit), list[np.ndarray]()
    for at in block.others:
        if not roles.is_named(table, at, MEASURE) or _is_about_the_place(block, at):
            continue
        texts, codes = table.texts(at), table.codes(at)
        # "unit" may be another name for the units, and labels repeat what their codes say.
        renames = roles.is_named(table, at, UNIT) and np.array_equal(codes, table.codes(block.unit))
        if (renames and codes.max() > 1) or any(np.array_equal(codes, each) for each in said):
            continue
        counts = pd.Series(texts[texts != ""]).value_counts()
        if len({fold(text) for text in counts.index}) < 2:
            continue
        said.append(codes)
        odd = "; ".join(
            f"{listing([text])} for {listing(pd.unique(units[texts == text]))}"
            for text in counts.index[1:4]
        )
        more = "; and so on" if len(counts) > 4 else ""
        warnings.warn(
            f"The values are not all in one measure: column {listing([table.header[at]])} is "
            f"mostly {listing(counts.index[:1])}, but {odd}{more}. "
            f"Keep one measure with {advice.option('where')}, or exclude the units that differ.",
            DataWarning,
            stacklevel=2,
        )


def _is_about_the_place(block: Block, column: int) -> bool:
    """Whether a column gives each place's currency, which the outcome need not be in."""
    table, outcome = block.table, block.columns[0]
    name = fold(table.header[outcome]).replace("_", " ")
    if block.layout != "long" or "currency" not in fold(table.header[column]):
        return False
    if _LOCAL.search(name) or roles.is_named(table, outcome, VALUE):
        return False
    variables = (at for at in block.others if not roles.is_named(table, at, UNIT))
    return bool(_COMMON.search(name)) or any(
        roles.holds_numbers(table.columns[x]) for x in variables
    )
