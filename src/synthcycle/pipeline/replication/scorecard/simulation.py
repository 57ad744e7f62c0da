"""Claims about Table 1."""

from dataclasses import replace

import pandas as pd

from synthcycle.pipeline.replication.checks.published import is_disputed
from synthcycle.pipeline.replication.scorecard.claim import Claim, Finding, Section
from synthcycle.pipeline.replication.scorecard.criteria import AS_GOOD, count, extent
from synthcycle.pipeline.replication.scorecard.evidence import Evidence
from synthcycle.pipeline.replication.scorecard.theory import experiment
from synthcycle.pipeline.tables import where
from synthcycle.simulation.runner import FEW_UNITS, LENGTHS, UNITS

CLAIMS: list[Claim] = []
table = Section(CLAIMS, "Table 1", "simulation", "simulation")
prose = replace(table, place="Section 4", describes_table1=True)
footnote = replace(table, place="Section 4, footnotes", conventions=("authors",))

MOSTLY_MATCHED = "Nine cells in ten lie within Monte Carlo error of the printed value."
#: The paper's remarks on constraints are about both at once: a sum of one, and no negative weight.
#: With signed weights counted too, two of them would fail, and on the printed table as well.
CONSTRAINED = "nonnegative"
AFTER = "after treatment"
TABLE1 = "table:table1_authors table:table1_text"


def _ratios(evidence: Evidence, **wanted: object) -> pd.DataFrame:
    return evidence.rows("simulation", **{"units": UNITS, "t0": list(LENGTHS)} | wanted)


def _printed(evidence: Evidence, **wanted: object) -> pd.DataFrame:
    return evidence.rows("table1", t0=list(LENGTHS), **wanted)


def _matched(cells: pd.DataFrame, remark: str = "") -> Finding:
    found = f"{count(cells['matched'])} cells"
    return Finding(cells["matched"].mean() >= 0.9, found, remark=remark)


def _change(cells: pd.DataFrame, column: str, start: object, end: object) -> pd.Series:
    """How each cell moves when one column of the design goes from `start` to `end`."""
    others = [key for key in ("model", "parameter", "t0", "weights", "window") if key != column]
    ratios = cells.pivot(index=others, columns=column, values="ratio")
    return ratios[end] - ratios[start]


@table.claim("Panel (a): the error ratios of Model 1.", MOSTLY_MATCHED, see=TABLE1)
def table1_model1(evidence: Evidence) -> Finding:
    return _matched(_printed(evidence, model=1))


@table.claim("Panel (b): Model 2 with unrestricted and signed weights.", MOSTLY_MATCHED, see=TABLE1)
def table1_model2(evidence: Evidence) -> Finding:
    return _matched(_printed(evidence, model=2, weights=["unrestricted", "signed"]))


@table.claim(
    "Table 1's ratios for Model 2 with non-negative weights.",
    MOSTLY_MATCHED,
    see="table:unit_loadings table:table1_authors",
)
def table1_model2_nonnegative(evidence: Evidence) -> Finding:
    ones = evidence.rows("table1", convention="unit_loadings")
    remark = (
        f"With every loading set to one, {count(ones[is_disputed(ones)]['matched'])} match. The "
        "authors' published script draws normal loadings, as their text says."
    )
    return _matched(_printed(evidence, model=2, weights="nonnegative"), remark)


@table.claim("Panel (c): the error ratios of Model 3.", MOSTLY_MATCHED, see=TABLE1)
def table1_model3(evidence: Evidence) -> Finding:
    return _matched(_printed(evidence, model=3))


def _all_below(cells: pd.DataFrame, bound: float) -> Finding:
    before, after = (where(cells, window=window)["ratio"] for window in ("pre", "post"))
    found = f"ratios {extent(cells['ratio'])}"
    remark = (
        f"Before treatment, {count(before < bound)} ratios of SBC's mean squared error to SC's are "
        f"below {bound:g}. After treatment they run from {extent(after)}."
    )
    return Finding(cells["ratio"].max() < bound, found, after.max() < bound, remark)


@prose.claim(
    "With unrestricted weights and 100 or more periods, SBC beats SC on series that share no "
    "trend (Models 1 and 2).",
    "Every such ratio is below 1.",
    AFTER,
    central=True,
    see=TABLE1,
)
def unrestricted_long(evidence: Evidence) -> Finding:
    return _all_below(_ratios(evidence, model=[1, 2], weights="unrestricted", t0=[100, 200]), 1)


@prose.claim(
    "With 50 periods that ranking is slightly reversed.",
    "Before treatment, most such ratios exceed 1.",
    see=TABLE1,
)
def unrestricted_short(evidence: Evidence) -> Finding:
    cells = _ratios(evidence, model=[1, 2], weights="unrestricted", t0=50)
    before, after = (where(cells, window=window)["ratio"] for window in ("pre", "post"))
    found = f"{extent(before)} before, {extent(after)} after"
    remark = "Whether that is slight is a matter of wording, which we do not judge."
    return Finding((before > 1).mean() > 0.5, found, remark=remark)


@prose.claim(
    "With unrestricted weights, SBC is as good as SC or a little better in Model 3.",
    f"Every such ratio is below {AS_GOOD}.",
    AFTER,
    see=TABLE1,
)
def unrestricted_cointegrated(evidence: Evidence) -> Finding:
    return _all_below(_ratios(evidence, model=3, weights="unrestricted"), AS_GOOD)


@prose.claim(
    "Non-negative weights widen SBC's lead, in every simulated model.",
    "Every such ratio is below 1, and in each model their mean is below the unrestricted.",
    central=True,
    see=TABLE1,
)
def constraints_sharpen(evidence: Evidence) -> Finding:
    free, tied = (_ratios(evidence, weights=weights) for weights in ("unrestricted", CONSTRAINED))
    lower = tied.groupby("model")["ratio"].mean() < free.groupby("model")["ratio"].mean()
    found = f"ratios {extent(tied['ratio'])}, lower in {count(lower)} models"
    remark = f"SBC's mean squared error is at most {tied['ratio'].max():.2f} times SC's."
    return Finding(tied["ratio"].max() < 1 and lower.all(), found, remark=remark)


@prose.claim(
    "With non-negative weights, SBC's MSE is often a tenth of SC's in Models 1 and 2.",
    "A quarter or more of such ratios round to 0.10 or less.",
    see=TABLE1,
)
def tenfold(evidence: Evidence) -> Finding:
    small = _ratios(evidence, model=[1, 2], weights=CONSTRAINED)["ratio"] < 0.105
    return Finding(small.mean() >= 0.25, f"{count(small)} ratios")


@prose.claim(
    "With non-negative weights, SBC lowers the MSE by 30% to 70% in Model 3.",
    "Nine in ten such ratios lie between 0.25 and 0.75.",
    AFTER,
    see=TABLE1,
)
def cointegrated_gain(evidence: Evidence) -> Finding:
    cells = _ratios(evidence, model=3, weights=CONSTRAINED)
    inside = cells["ratio"].between(0.25, 0.75)
    found = f"{count(inside)}, from {extent(cells['ratio'])}"
    return Finding(inside.mean() >= 0.9, found, inside[cells["window"] == "post"].mean() >= 0.9)


@prose.claim(
    "In Model 2, more persistent factors help SC a little, and SBC stays ahead.",
    "Most ratios rise from φ = 0.2 to 0.8, and most are below 1 after treatment at 0.8.",
    see=TABLE1,
)
def persistence_model2(evidence: Evidence) -> Finding:
    cells = _ratios(evidence, model=2)
    rising = _change(cells, "parameter", "0.2", "0.8") > 0
    ratios = where(cells, parameter="0.8", window="post")["ratio"]
    found = f"{count(rising)} rise; {count(ratios < 1)} are below 1, the largest {ratios.max():.2f}"
    remark = "Whether an exception should be named is a matter of wording, which we do not judge."
    return Finding(rising.mean() > 0.5 and (ratios < 1).mean() > 0.5, found, remark=remark)


@prose.claim(
    "In Model 3, SBC gains on SC when the factors are more persistent.",
    "Most ratios fall from φ = 0.2 to 0.8, and all are below 1 after treatment at 0.8.",
    see=TABLE1,
)
def persistence_model3(evidence: Evidence) -> Finding:
    cells = _ratios(evidence, model=3)
    falling = _change(cells, "parameter", "0.2", "0.8") < 0
    highest = where(cells, parameter="0.8", window="post")["ratio"].max()
    found = f"{count(falling)} fall, at most {highest:.2f} at 0.8"
    return Finding(falling.mean() > 0.5 and highest < 1, found)


@footnote.claim(
    "With five units SBC does better still.",
    "Most ratios are lower than with twelve units.",
    see="table:five_units",
)
def five_units(evidence: Evidence) -> Finding:
    lower = _change(_ratios(evidence, units=[FEW_UNITS, UNITS]), "units", UNITS, FEW_UNITS) < 0
    return Finding(lower.mean() > 0.5, f"{count(lower)} ratios are lower")


@footnote.claim(
    "A drift has little effect on the ratios of Models 2 and 3.",
    "In each model, adding Model 1's drifts moves nine ratios in ten by at most 0.1.",
    "in Model 2",
    see="table:added_drift",
)
def drift_matters_little(evidence: Evidence) -> Finding:
    rows = experiment(evidence, "added_drift", statistic="mse_ratio")
    ratios = rows.pivot(index=["weights", "window", "t0"], columns="design", values="value")
    small = {}
    for model in 2, 3:
        drifting = ratios[[f"model_{model}_equal_drift", f"model_{model}_random_drift"]]
        moves = drifting.sub(ratios[f"model_{model}_no_drift"], axis=0).abs()
        small[model] = pd.Series(moves.to_numpy().ravel() <= 0.1)
    found = ", ".join(f"{count(flags)} in Model {model}" for model, flags in small.items())
    holds = {model: flags.mean() >= 0.9 for model, flags in small.items()}
    return Finding(all(holds.values()), found, holds[2])
