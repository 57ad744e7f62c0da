"""The spacing of a canonical index, and the periods that it leaves out."""

from typing import Literal

import numpy as np
import pandas as pd

from synthcycle.limits import check_size
from synthcycle.periods.fiscal import as_counted, as_spelled

Frequency = Literal["annual", "quarterly", "monthly", "other"]


def frequency(index: pd.Index) -> Frequency:
    """The frequency of a canonical index. Consecutive integers count as annual."""
    if spacing(_ordinals(index)) != 1:
        return "other"
    if not isinstance(index, pd.PeriodIndex):
        return "annual"
    names: dict[str, Frequency] = {"Q": "quarterly", "M": "monthly"}
    return names.get(index.freqstr[0], "other")


def complete(index: pd.Index) -> pd.Index:
    """Every period from the first to the last at the index's step; weekends only if it has any."""
    if index.empty:
        return index
    known = _ordinals(index)
    steps = range(known.min(), known.max() + 1, spacing(known))
    check_size(len(steps), 1)
    ordinals = np.arange(steps.start, steps.stop, steps.step, dtype="int64")
    if not isinstance(index, pd.PeriodIndex):
        return as_spelled(pd.Index(ordinals, name=index.name), index)
    every = pd.PeriodIndex.from_ordinals(ordinals, freq=index.freq, name=index.name)
    if index.freqstr == "D" and index.day_of_week.max() < 5:
        return every[every.day_of_week < 5]
    return every


def spacing(ordinals: np.ndarray) -> int:
    return int(np.gcd.reduce(np.diff(np.unique(ordinals)))) or 1


def _ordinals(index: pd.Index) -> np.ndarray:
    return index.asi8 if isinstance(index, pd.PeriodIndex) else as_counted(index).to_numpy("int64")
