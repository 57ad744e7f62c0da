"""What the tables of the Monte Carlo have in common."""

from collections.abc import Callable, Iterator

import pandas as pd

from synthcycle.common.text import number
from synthcycle.pipeline.documents.table import cell
from synthcycle.pipeline.tables import where

MODELS = {
    1: "Model 1: random walks, drift μ",
    2: "Model 2: shared factors, persistence φ",
    3: "Model 3: cointegration, persistence φ",
}
#: The headers of the two columns that `by_design` starts a row with.
DESIGN = ["μ, φ", "T₀"]
#: In the order of the paper's Table 1.
WEIGHTS = ("unrestricted", "signed", "nonnegative")
ERRORS = "Standard errors are in parentheses."

Rows = Iterator[list[object] | str]


def by_design(rows: pd.DataFrame, cells: Callable[[pd.DataFrame], list[str]]) -> Rows:
    for model, own in rows.groupby("model"):
        yield MODELS[model]
        for (parameter, t0), design in own.groupby(["parameter", "t0"]):
            yield [parameter, t0, *cells(design)]


def with_error(rows: pd.DataFrame, decimals: int, factor: float = 1, **wanted: object) -> str:
    """The one value with these labels, and its standard error. Blank where there is none."""
    found = where(rows, **wanted)
    if found.empty:
        return ""
    value, se = (cell(factor * found[column].item(), decimals) for column in ("value", "se"))
    return f"{value} ({se})"


def alone(rows: pd.DataFrame, decimals: int, factor: float = 1, **wanted: object) -> str:
    """The same without the standard error."""
    found = where(rows, **wanted)
    return "" if found.empty else cell(factor * found["value"].item(), decimals)


def replications(rows: pd.DataFrame) -> str:
    ends = (number(end, 0) for end in rows["replications"].astype(float).agg(["min", "max"]))
    return f"{' to '.join(dict.fromkeys(ends))} replications"
