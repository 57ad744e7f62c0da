"""One frequency for a panel, where a table holds several or each unit has its own dates."""

from dataclasses import replace

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import listing
from synthcycle.errors import DataError
from synthcycle.periods import frequency, spelled_frequencies
from synthcycle.reading.layout import Block
from synthcycle.reading.numbers import is_missing
from synthcycle.reading.remarks import warn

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
        warn(
            f"The {chosen} values were read, and the {' and '.join(rest)} ones left out. "
            f"For those, set {advice.option('frequency')} to {' or '.join(rest)}."
        )
    kept = kinds == chosen
    if block.layout != "across":
        return block.keep(kept[:, 0])
    # A row that has values at another frequency only is another series.
    block = block.keep((observed & kept).any(axis=1) | ~observed.any(axis=1))
    columns = np.array(block.columns)[kept[0]].tolist()
    return replace(block, columns=columns, periods=block.periods[:, kept[0]])


def at_frequency(panel: pd.DataFrame, wanted: str | None) -> pd.DataFrame:
    """The panel by the year, quarter or month that holds each date. No values are combined."""
    if wanted in (None, frequency(panel.index)):
        return panel
    if (merged := _merged(panel, str(wanted))) is None:
        raise DataError(
            f"The periods, such as {listing(panel.index[:2])}, are not {wanted}, and reading does "
            f"not convert them. Leave {advice.option('frequency')} unset.",
            option="frequency",
        )
    return merged


def own_frequency(panel: pd.DataFrame) -> str | None:
    """The frequency at which every unit has values, if each has them on dates of its own."""
    if not isinstance(panel.index, pd.PeriodIndex) or panel.notna().to_numpy().mean() > 0.6:
        return None
    for name in _FINEST_FIRST:
        merged = None if name == frequency(panel.index) else _merged(panel, name)
        if merged is not None and len(merged) > 3:
            spans = merged.ffill().notna() & merged.bfill().notna()
            if merged.count().sum() > 0.8 * spans.sum().sum() > 2 * panel.shape[1]:
                return name
    return None


def _merged(panel: pd.DataFrame, wanted: str) -> pd.DataFrame | None:
    """None if a unit has two values in one period, or the periods are further apart."""
    index, code = panel.index, {"annual": "Y", "quarterly": "Q", "monthly": "M"}[wanted]
    if not isinstance(index, pd.PeriodIndex) or "DMQY".find(index.freqstr[0]) >= "DMQY".find(code):
        return None
    # A year of 52 weeks ends its quarters up to a week into the next month.
    for dates in [index, index - 6] if index.freqstr == "D" else [index]:
        groups = panel.groupby(dates.year.astype("int64") if code == "Y" else dates.asfreq(code))
        if groups.count().to_numpy().max() < 2:
            return merged if frequency((merged := groups.max()).index) == wanted else None
    return None
