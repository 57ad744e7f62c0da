"""The criteria that several claims share. One threshold serves every claim of a close fit."""

from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import WEIGHT_NAMES, number
from synthcycle.pipeline.replication.layouts.studies import BOTH, OBSERVED_LAGS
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
    return " to ".join(dict.fromkeys(number(end(values), decimals) for end in (min, max)))


def placebo_stays_close(evidence: Evidence, weight_sets: Sequence[str]) -> Finding:
    """Past h periods, either way of carrying the trend on may meet the criterion."""
    errors = {weights: _span_errors(evidence, weights) for weights in weight_sets}
    holds = any(all(x[way] <= CLOSE for x in errors.values()) for way in ("sbc", OBSERVED_LAGS))
    found = "; ".join(
        f"{WEIGHT_NAMES[weights]} SBC {x['sbc']:.1f}% ({x[OBSERVED_LAGS]:.1f}% with observed "
        f"lags), SC {x['sc']:.1f}%"
        for weights, x in errors.items()
    )
    coded, written = (_span_errors(evidence.under(name), "nonnegative") for name in BOTH)
    remark = (
        f"With non-negative weights SBC misses by {coded['sbc']:.1f}% with the code, and SC by "
        f"{coded['sc']:.1f}%; under the text, by {written['sbc']:.1f}% and {written['sc']:.1f}%. "
        f"Given observed lags, SBC misses by {coded[OBSERVED_LAGS]:.1f}% or "
        f"{written[OBSERVED_LAGS]:.1f}%. Past h years the forecast is our extension."
    )
    return Finding(holds, found, remark=remark)


def _span_errors(evidence: Evidence, weights: str) -> pd.Series:
    rows = evidence.rows("long_placebos", weights=weights, method=["sbc", OBSERVED_LAGS, "sc"])
    return rows.set_index("method")["rmse_percent"]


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
