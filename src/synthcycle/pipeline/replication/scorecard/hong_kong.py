"""Claims about the return of Hong Kong, in the paper's body and in its appendix."""

from dataclasses import replace

import numpy as np

from synthcycle.common.text import WEIGHT_NAMES
from synthcycle.pipeline.replication.scorecard import criteria
from synthcycle.pipeline.replication.scorecard.claim import Claim, Finding, Section
from synthcycle.pipeline.replication.scorecard.criteria import (
    CLOSE,
    IS_CLOSE,
    VISIBLE,
    by_method,
    by_weights,
    count,
    listed,
)
from synthcycle.pipeline.replication.scorecard.evidence import Event, Evidence

CLAIMS: list[Claim] = []
EVENT = Event("Hong Kong", "1997", "1987")
section = Section(CLAIMS, "Section 5.2", "hong_kong", "application", event=EVENT)
data = replace(section, kind="description")
appendix = replace(section, place="Appendix B", needs="hong_kong_asia")
asian_data = replace(appendix, kind="description")

WEIGHT_SETS = ("nonnegative", "signed")
NONNEGATIVE_ONLY = "with non-negative weights"


def _with_both(holds: dict[str, bool], found: dict[str, str], remark: str = "") -> Finding:
    text = "; ".join(f"{WEIGHT_NAMES[weights]} {part}" for weights, part in found.items())
    return Finding(all(holds.values()), text, holds["nonnegative"], remark)


@data.claim(
    "Some donors' cycles move against Hong Kong's.",
    "Two or more correlations are negative.",
    see="figure:hong_kong_decomposition",
)
def hong_kong_negative_cycles(evidence: Evidence) -> Finding:
    negative = evidence.correlations("cycle") < 0
    return Finding(negative.sum() >= 2, f"{count(negative)} donors")


@section.claim(
    "SBC fits well before 1997 with either weight set, where SC does not.",
    "With its worse weight set, SBC's RMSE is at most 3/4 of SC's with its worse.",
    date="event",
    see="figure:hong_kong_estimate",
)
def hong_kong_sbc_fit(evidence: Evidence) -> Finding:
    worse = {
        method: max(by_weights(evidence, "pre_rmse_percent", method).values())
        for method in ("sbc", "sc")
    }
    return Finding(criteria.clearly_closer(worse), listed(worse))


@section.claim(
    "SC fits well with signed weights only.",
    f"That fit alone has an {IS_CLOSE}.",
    date="event",
    see="figure:hong_kong_estimate",
)
def hong_kong_sc_fit(evidence: Evidence) -> Finding:
    errors = by_weights(evidence, "pre_rmse_percent", "sc")
    return Finding(errors["signed"] <= CLOSE < errors["nonnegative"], listed(errors))


@section.claim(
    "SBC finds a higher cost of Hong Kong's handover than SC does.",
    "With each weight set, SBC's mean effect is negative, and SC's loss is at most 3/4 of it.",
    NONNEGATIVE_ONLY,
    central=True,
    date="event",
    see="table:estimates figure:hong_kong_estimate",
)
def hong_kong_effect(evidence: Evidence) -> Finding:
    effects = {weights: by_method(evidence, "att", weights=weights) for weights in WEIGHT_SETS}
    return _with_both(
        {weights: criteria.clearly_larger_loss(att) for weights, att in effects.items()},
        {weights: listed(att, 0, "") for weights, att in effects.items()},
        "The data are our substitute, and the years those of the Asian financial crisis.",
    )


@section.claim(
    "SC's weights are roughly a blend of the trend and cycle weights.",
    "With each weight set, the best blend has a tenth or more of each, and misses SC's weights by "
    "at most half their absolute sum.",
    "with one weight set",
    date="event",
    see="figure:hong_kong_weights",
)
def hong_kong_blend(evidence: Evidence) -> Finding:
    shares, holds, found = np.linspace(0, 1, 101), {}, {}
    for name in WEIGHT_SETS:
        sc, trend, cycle = evidence.weights(name)[["sc", "trend", "sbc"]].to_numpy().T
        blends = np.outer(shares, cycle) + np.outer(1 - shares, trend)
        missed = np.abs(blends - sc).sum(axis=1) / np.abs(sc).sum()
        share = shares[missed.argmin()]
        holds[name] = 0.1 <= share <= 0.9 and missed.min() <= 0.5
        found[name] = f"{share:.0%} cycle, misses {missed.min():.2f}"
    return _with_both(holds, found)._replace(narrowly=any(holds.values()))


@section.claim(
    "Signed trend and cycle weights can have opposite signs, which offset in SC's.",
    f"Some donor has opposite weights of {VISIBLE} or more, and an SC weight between them.",
    date="event",
    see="figure:hong_kong_weights",
)
def hong_kong_opposite_signs(evidence: Evidence) -> Finding:
    weights = evidence.weights("signed")
    low, high = weights[["trend", "sbc"]].min(axis=1), weights[["trend", "sbc"]].max(axis=1)
    offset = (low <= -VISIBLE) & (high >= VISIBLE) & weights["sc"].between(low, high)
    return Finding(offset.any(), f"{count(offset)} donors")


@section.claim(
    "With a placebo in 1987, SBC tracks the data all the way to 1997.",
    f"Over that span, with each weight set, it has an {IS_CLOSE}.",
    date="placebo",
    central=True,
    see="table:long_placebos",
)
def hong_kong_placebo_span(evidence: Evidence) -> Finding:
    return criteria.placebo_stays_close(evidence, WEIGHT_SETS)


@section.claim(
    "In that placebo SC falls below the data, and further with non-negative weights.",
    "Over h years SC's mean gap is positive with both weight sets, and larger with non-negative.",
    date="placebo",
    see="figure:hong_kong_placebo",
)
def hong_kong_placebo_sc(evidence: Evidence) -> Finding:
    gaps = by_weights(evidence, "att_percent", "sc", date="placebo")
    return Finding(gaps["nonnegative"] > gaps["signed"] > 0, listed(gaps))


def _placebo_errors(evidence: Evidence) -> dict[str, dict[str, float]]:
    return {
        weights: by_method(evidence, "post_rmse_percent", weights=weights, date="placebo")
        for weights in WEIGHT_SETS
    }


@section.claim(
    "In Hong Kong's placebo of 1987, SBC stays closer to the data than SC.",
    "With each weight set, SBC's RMSE over h years is at most 3/4 of SC's.",
    NONNEGATIVE_ONLY,
    central=True,
    date="placebo",
    see="table:estimates figure:hong_kong_placebo",
)
def hong_kong_placebo_contrast(evidence: Evidence) -> Finding:
    errors = _placebo_errors(evidence)
    return _with_both(
        {weights: criteria.clearly_closer(rmse) for weights, rmse in errors.items()},
        {weights: listed(rmse) for weights, rmse in errors.items()},
        criteria.placebo_errors(evidence, "signed"),
    )


@asian_data.claim(
    "The Asian pool has much poorer economies.",
    "Two or more have under half of Hong Kong's GDP per capita in 1997.",
    see="figure:hong_kong_asia_decomposition",
)
def asia_poorer_donors(evidence: Evidence) -> Finding:
    last = evidence.series("outcome", post=False).iloc[-1]
    poorer = last.iloc[1:] < last.iloc[0] / 2
    return Finding(poorer.sum() >= 2, f"{count(poorer)} donors")


@asian_data.claim(
    "Several of them move sharply around 1997.",
    "In 1997 or 1998, growth in three or more is 5 points or more off its earlier mean.",
    see="figure:hong_kong_asia_decomposition",
)
def asia_sharp_moves(evidence: Evidence) -> Finding:
    growth = evidence.series("outcome").iloc[:, 1:].pct_change()
    event = growth.index.get_loc(evidence.about["last_pre"])
    sharp = (growth.iloc[event : event + 2] - growth.iloc[:event].mean()).abs().max() >= 0.05
    return Finding(sharp.sum() >= 3, f"{count(sharp)} donors")


@appendix.claim(
    "With signed weights, the synthetic path nearly coincides with the data after 1997.",
    f"SBC and SC (the text does not say which it means) each have an {IS_CLOSE}.",
    "for one of them",
    date="event",
    see="figure:hong_kong_asia_estimate",
)
def asia_signed_overlay(evidence: Evidence) -> Finding:
    errors = by_method(evidence, "post_rmse_percent", weights="signed")
    return Finding(max(errors.values()) <= CLOSE, listed(errors), min(errors.values()) <= CLOSE)


@appendix.claim(
    "SBC beats SC in the placebo with this pool too.",
    "With each weight set, SBC has the lower RMSE over h years.",
    NONNEGATIVE_ONLY,
    date="placebo",
    see="table:estimates figure:hong_kong_asia_placebo",
)
def asia_placebo(evidence: Evidence) -> Finding:
    errors = _placebo_errors(evidence)
    return _with_both(
        {weights: rmse["sbc"] < rmse["sc"] for weights, rmse in errors.items()},
        {weights: listed(rmse) for weights, rmse in errors.items()},
    )
