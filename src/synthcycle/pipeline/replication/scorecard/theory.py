"""Claims of the paper's motive, its theorem and its lemmas, judged by simulation."""

from dataclasses import replace

import pandas as pd

from synthcycle.common.text import number
from synthcycle.pipeline.replication.scorecard.claim import Claim, Finding, Section
from synthcycle.pipeline.replication.scorecard.criteria import count, extent
from synthcycle.pipeline.replication.scorecard.evidence import Evidence, NotRunError
from synthcycle.pipeline.tables import where

CLAIMS: list[Claim] = []
motive = Section(CLAIMS, "Section 2.2", "simulation", "theory", ("text",))
theorem = replace(motive, place="Theorem 1")
lemmas = replace(motive, place="Lemmas 1 and 2")

#: The filter's horizon in the paper's applications.
APPLIED_H = 4
#: Fewer replications than this say too little.
ENOUGH = 50
_CELL = ["design", "method", "weights", "h", "p", "window", "ahead"]


def experiment(evidence: Evidence, name: str, **wanted: object) -> pd.DataFrame:
    rows = evidence.rows("theory", experiment=name, **wanted).sort_values("t0")
    if rows["replications"].min() < ENOUGH:
        raise NotRunError(
            "Monte Carlo error is too large to judge this. Raise simulation.theory_replications."
        )
    return rows


def _by_length(rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each cell of an experiment, and a column for each sample length."""
    return rows.pivot(index=_CELL, columns="t0", values="value")


def _halves(values: pd.DataFrame) -> pd.Series:
    """From 100 periods to the longest sample. What is rounding error has vanished already."""
    return values.iloc[:, -1] < (values[100] / 2).clip(lower=1e-8)


@motive.claim(
    "SC fits unrelated trending series spuriously, and matching cycles avoids that.",
    "A walk regressed on unrelated walks has a mean R² above one half at every sample length. On "
    "cycles, at the longest, it is under half as large.",
    central=True,
    see="table:spurious figure:theory",
)
def spurious_fit(evidence: Evidence) -> Finding:
    rows = experiment(evidence, "spurious_fit", statistic="r_squared")
    levels, cycles = where(rows, method="sc"), where(rows, method="sbc", h=APPLIED_H)
    longest, shortest = cycles.iloc[-1], cycles.iloc[0]
    holds = levels["value"].min() > 0.5 and longest["value"] < levels["value"].iloc[-1] / 2
    found = f"R² of {extent(levels['value'])} in levels, {extent(cycles['value'])} on cycles"
    remark = (
        f"Unrelated series explain {levels['value'].iloc[-1]:.0%} of the level and "
        f"{longest['value']:.0%} of the cycle over {longest['t0']} periods, but "
        f"{shortest['value']:.0%} of the cycle over {shortest['t0']}."
    )
    return Finding(holds, found, remark=remark)


@motive.claim(
    "Non-negative weights that sum to one do not stop the spurious fit.",
    "With them, unrelated walks explain over half of a walk's variance in at least one panel in "
    "ten at every sample length. At the longest, that is over twice the share on cycles.",
    see="table:spurious figure:theory",
)
def simplex_spurious(evidence: Evidence) -> Finding:
    rows = experiment(evidence, "spurious_fit", statistic="half_explained")
    levels, cycles, free = (
        100 * where(rows, weights=weights, h=h)["value"]
        for weights, h in (("nonnegative", 0), ("nonnegative", APPLIED_H), ("unrestricted", 0))
    )
    holds = levels.min() >= 10 and levels.iloc[-1] > 2 * cycles.iloc[-1]
    found = f"{extent(levels, 0)}% of panels in levels, {extent(cycles, 0)}% on cycles"
    return Finding(holds, found, remark=f"With unrestricted weights it is {extent(free, 0)}%.")


@theorem.claim(
    "SBC's bias vanishes as the sample grows. We read that as a mean over the common factors.",
    "With unrestricted weights and h = 1 the bias more than halves from the shortest sample. At "
    f"the longest it is within three standard errors of zero, with each weight set, h = 1 or "
    f"{APPLIED_H}, and whether or not the treated unit outgrows its donors.",
    central=True,
    see="table:theory figure:theory table:theorem",
)
def theorem_bias(evidence: Evidence) -> Finding:
    short = evidence.rows("simulation_theorem", parameter="1", statistic="bias").sort_values("t0")
    first, last = short.iloc[0], short.iloc[-1]
    if abs(first["value"]) < 6 * first["se"]:  # half of it is then within three standard errors
        raise NotRunError(
            "Monte Carlo error is too large to judge this. Raise simulation.theorem_replications."
        )
    rows = experiment(evidence, "unbiasedness", statistic="bias")
    rows = where(rows, t0=rows["t0"].max())
    nil = rows["value"].abs() <= 3 * rows["se"]
    sbc, sc = (nil[rows["method"] == method] for method in ("sbc", "sc"))
    ends = [f"{number(x['value'], 3)} at T₀ = {x['t0']}" for x in (first, last)]
    found = f"in a run of its own, {ends[0]} and {ends[1]} (standard error {last['se']:.3f})"
    given = evidence.rows("theory", design="recession", weights="unrestricted").sort_values("t0")
    remark = (
        f"Over {number(rows['t0'].max(), 0)} periods a bias shows in {count(~sbc)} settings for "
        f"SBC, and in {count(~sc)} for SC. Given one recession after treatment, SBC's is "
        f"{number(given['value'].iloc[-1], 2)} standard deviations of a unit's own shock."
    )
    return Finding(abs(last["value"]) < abs(first["value"]) / 2 and sbc.all(), found, remark=remark)


@theorem.claim(
    "SBC's error tends to a weighted sum of idiosyncratic shocks, with nothing left over.",
    "With unrestricted weights, the remainder of the printed equation more than halves from 100 "
    "periods to the longest sample.",
    "with the treated unit's shock taken out of the weighted sum",
    central=True,
    see="table:theory figure:theory",
)
def theorem_remainder(evidence: Evidence) -> Finding:
    printed, corrected = (
        _by_length(experiment(evidence, "unbiasedness", statistic=x, weights="unrestricted", h=1))
        for x in ("rms_remainder_as_printed", "rms_remainder")
    )
    longest = max(printed)
    ends = [f"{x[100].item():.2f} and {x[longest].item():.2f}" for x in (printed, corrected)]
    found = f"as printed, {ends[0]} at T₀ = 100 and {number(longest, 0)}; corrected, {ends[1]}"
    remark = (
        f"Over {number(longest, 0)} periods the remainder is {printed[longest].item():.2f} "
        f"standard deviations of a unit's own shock as printed, and {corrected[longest].item():.2f}"
        " once the equation allows for weights that do not sum to one. The proof assumes a perfect "
        "fit, which noisy donors do not give."
    )
    return Finding(_halves(printed).all(), found, _halves(corrected).all(), remark)


@theorem.claim(
    "Without idiosyncratic shocks, its error vanishes.",
    "With each weight set and h, it more than halves from 100 periods to the longest sample.",
    "where the weights can reach the treated unit's loadings",
    see="table:theory",
)
def theorem_consistency(evidence: Evidence) -> Finding:
    values = _by_length(experiment(evidence, "consistency", statistic="rms_error"))
    vanishes = _halves(values).reset_index(name="gone")
    tied = (vanishes["weights"] == "nonnegative") & (vanishes["design"] == "any_loadings")
    found = (
        f"{count(vanishes['gone'][tied])} settings with non-negative weights and any loadings, "
        f"{count(vanishes['gone'][~tied])} others"
    )
    remark = "The theorem's estimator leaves the weights free. The applications constrain them."
    return Finding(vanishes["gone"].all(), found, vanishes["gone"][~tied].all(), remark)


def _within_order(values: pd.DataFrame) -> pd.Series:
    """Whether the order of a design, the digit that ends its name, is at most the filter's p."""
    cells = values.index.to_frame()
    return cells["design"].str[-1].astype(int) <= cells["p"]


@lemmas.claim(
    "Cycles are stationary, for integration or a polynomial trend up to order p.",
    "Their size grows by under a tenth between the two longest samples.",
    see="table:lemmas",
)
def cycles_stationary(evidence: Evidence) -> Finding:
    values = _by_length(experiment(evidence, "lemmas", statistic="rms_cycle"))
    growth, covered = values.iloc[:, -1] / values.iloc[:, -2], _within_order(values)
    remark = f"Past order p, where nothing is claimed, the factor is {extent(growth[~covered], 1)}."
    found = f"grows by a factor of {extent(growth[covered])}"
    return Finding(growth[covered].max() < 1.1, found, remark=remark)


@lemmas.claim(
    "The filter's error vanishes.",
    "It more than halves from 100 periods to the longest sample.",
    see="table:lemmas",
)
def filter_consistent(evidence: Evidence) -> Finding:
    vanishes = _halves(_by_length(experiment(evidence, "lemmas", statistic="rms_filter_error")))
    return Finding(vanishes.all(), f"{count(vanishes)} settings")
