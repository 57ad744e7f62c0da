"""Which unit of an original panel each column of a copy really holds."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

#: The largest relative difference that rounding explains.
SAME = 1e-3


def match(copy: pd.DataFrame, original: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """By the largest relative difference over the common periods. No close series, no name."""
    for header, series in copy.items():
        gaps = (original.rdiv(series, axis=0) - 1).abs().max().sort_values(kind="stable")
        yield {
            "header": header,
            "true_name": gaps.index[0] if gaps.iloc[0] <= SAME else None,
            "difference": gaps.iloc[0],
            "next_difference": gaps.iloc[1:].min(),
        }
