"""Tables that hold years, quarters and months together: keeping one of them."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.errors import DataError, DataWarning
from synthcycle.periods import spelled_frequencies
from synthcycle.reading.layout import Block
from synthcycle.reading.numbers import is_missing

_FINEST_FIRST = ("monthly", "quarterly", "annual")


def one_frequency(block: Block, wanted: str | None) -> Block:
    """Keep the frequency that was asked for, or else the one with the most values."""
    codes, labels = pd.factorize(block.periods.ravel())
    names = spelled_frequencies(labels.tolist())
    if len(set(names)) < 2 or not set(names) <= set(_FINEST_FIRST):
        return block
    kinds = np.array(names)[codes].reshape(block.periods.shape)
    cells = np.column_stack([block.table.columns[at] for at in block.columns])
    observed = ~np.vectorize(is_missing, otypes=[bool])(cells)
    counts = {name: int((observed & (kinds == name)).sum()) for name in _FINEST_FIRST}
    offered = [name for name, count in counts.items() if count]
    chosen = wanted or max(counts, key=counts.__getitem__)
    if not offered:
        return block
    if chosen not in offered:
        raise DataError(
            f"There are no {chosen} values. Set {advice.option('frequency')} to "
            f"{' or '.join(offered)}.",
            option="frequency",
        )
    if wanted is None and (rest := [name for name in offered if name != chosen]):
        warnings.warn(
            f"The {chosen} values were read, and the {' and '.join(rest)} ones left out. "
            f"For those, set {advice.option('frequency')} to {' or '.join(rest)}.",
            DataWarning,
            stacklevel=2,
        )
    kept = kinds == chosen
    if block.layout != "across":
        return block.keep(kept[:, 0])
    # A row that has values at another frequency only is another series.
    block = block.keep((observed & kept).any(axis=1) | ~observed.any(axis=1))
    columns = np.array(block.columns)[kept[0]].tolist()
    return replace(block, columns=columns, periods=block.periods[:, kept[0]])
