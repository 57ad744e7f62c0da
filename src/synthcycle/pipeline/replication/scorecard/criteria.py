"""The criteria that several claims share. One threshold serves every claim of a close fit."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import WEIGHT_NAMES, number
from synthcycle.pipeline.layouts import BOTH, OBSERVED_LAGS
from synthcycle.pipeline.percentages import rmse_percent
from synthcycle.pipeline.replication.scorecard.claim import Finding
from synthcycle.pipeline.replication.scorecard.evidence import Evidence

#: In percent of the observed mean: about where two lines on a plot of GDP are seen to part.
CLOSE = 5
IS_CLOSE = f"RMSE at most {CLOSE}% of the observed mean"
#: A weight that shows on a bar chart.
VISIBLE = 0.05
#: One error or effect is clearly smaller than another if it is at most this share of it.
CLEARLY = 0.75
#: One mean squared error is as good as another if it is at most this multiple of it.
AS_GOOD = 1.05


def listed(values: Mapping[str, float], decimals: int = 1, unit: str = "%") -> str:
    """Such as "SBC 1.2%, SC 0.8%"."""
    names = {name: methods.get(name).label for name in methods.PAPER} | WEIGHT_NAMES
    return ", ".join(
        f"{names.get(key, key)} {number(value, decimals)}{unit}" for key, value in values.items()
    )


def by_method(evidence: Evidence, column: str, **fit: str) -> dict[str, float]:
    return {method: evidence.fit(method, **fit)[column] for method in ("sbc", "sc")}


def by_weights(evidence: Evidence, column: str, method: str, **fit: str) -> dict[str, float]:
    return {key: evidence.fit(method, key, **fit)[column] for key in ("nonnegative", "signed")}


def count(flags: pd.Series) -> str:
    return f"{flags.sum()} of {len(flags)}"


def extent(values: pd.Series | Iterable[float], decimals: int = 2) -> str:
    return f"{number(min(values), decimals)} to {number(max(values), decimals)}"


def placebo_stays_close(evidence: Evidence, weight_sets: Sequence[str]) -> Finding:
    """Past h periods, either way of carrying the trend on may meet the criterion."""

    def worst(method: str) -> float:
        spans = [evidence.rows("placebo_span", method=method, weights=key) for key in weight_sets]
        return max(map(rmse_percent, spans))

    recursive, observed = worst("sbc"), worst(OBSERVED_LAGS)
    first = max(evidence.fit("sbc", key, "placebo")["post_rmse_percent"] for key in weight_sets)
    found = f"{first:.1f}% over h years; {observed:.1f}% or {recursive:.1f}% over the span"
    remark = (
        "The authors' scripts forecast h years. Past those, where the theory stops, we take the "
        "trend's lags either as observed or as forecast."
    )
    if len(weight_sets) > 1:
        remark += " Figures are for the worse weight set."
    return Finding(min(recursive, observed) <= CLOSE, found, remark=remark)


def clearly_larger_loss(effects: Mapping[str, float]) -> bool:
    """Whether SBC finds a loss, and SC a clearly smaller one or none."""
    return effects["sbc"] < 0 and effects["sc"] >= CLEARLY * effects["sbc"]


def clearly_closer(errors: Mapping[str, float]) -> bool:
    """Whether SBC's error is clearly smaller than SC's."""
    return errors["sbc"] <= CLEARLY * errors["sc"]


def placebo_errors(evidence: Evidence, weights: str) -> str:
    """SBC's and SC's, under each convention."""
    coded, written = (
        by_method(evidence.under(name), "post_rmse_percent", weights=weights, date="placebo")
        for name in BOTH
    )
    return (
        f"With {WEIGHT_NAMES[weights]} weights, SBC's and SC's errors are {coded['sbc']:.1f}% and "
        f"{coded['sc']:.1f}% with the code, and {written['sbc']:.1f}% and {written['sc']:.1f}% "
        "under the text."
    )
