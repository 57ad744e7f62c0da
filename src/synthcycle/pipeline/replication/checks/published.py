"""Our results beside Table 1 as printed, and beside the output of the authors' R scripts."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from synthcycle.pipeline.tables import where
from synthcycle.simulation.runner import UNITS

#: Half of the last printed digit.
ROUNDING = 0.005
#: Behind each printed cell, as the paper states.
PRINTED_REPLICATIONS = 10_000

#: On weights (absolute) and paths (relative). data/published/README.md gives the reason.
_TOLERANCES = {"signed": (1e-8, 1e-8), "sbc": (3e-4, 5e-5), "other": (1.4e-2, 1.1e-3)}
_FIT = ["study", "last_pre", "method", "weights"]


def allowance(replications: int) -> float:
    """Three standard errors of the difference from print, counted in standard errors of our cell.

    The printed cell has noise of its own, which more replications on our side do not reduce.
    """
    return 3 * math.sqrt(1 + replications / PRINTED_REPLICATIONS)


def table1(simulation: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    cells = where(simulation, units=UNITS).merge(printed.rename(columns={"ratio": "published"}))
    gap = (cells["ratio"] - cells["published"]).abs()
    noise = cells["replications"].map(allowance) * cells["se"]
    return cells.assign(matched=gap <= ROUNDING + noise)


def is_disputed(cells: pd.DataFrame) -> pd.Series:
    """Model 2 with non-negative weights, which the stated design does not give."""
    return (cells["model"] == 2) & (cells["weights"] == "nonnegative")


def reference(results: Mapping[str, pd.DataFrame]) -> Iterator[dict[str, Any]]:
    """The largest difference in each of the authors' weight vectors and paths that we also have."""
    kinds = {
        "weights": ("weights", "authors_weights", "donor", "weight"),
        "path": ("estimates", "authors_paths", "period", "counterfactual"),
    }
    for position, (kind, (own, published, key, value)) in enumerate(kinds.items()):
        for values, theirs in results[published].groupby(_FIT, sort=False):
            labels = dict(zip(_FIT, values, strict=True))
            ours = where(results[own], convention="authors", **labels).set_index(key)[value]
            if ours.empty:
                continue
            wanted = theirs.set_index(key)[value]
            gaps = ours.reindex(wanted.index) - wanted
            difference = (gaps / wanted if kind == "path" else gaps).abs().max(skipna=False)
            group = "signed" if labels["weights"] == "signed" else labels["method"]
            tolerance = _TOLERANCES.get(group, _TOLERANCES["other"])[position]
            verdict = {"tolerance": tolerance, "agrees": difference <= tolerance}
            yield labels | {"kind": kind, "difference": difference} | verdict
