"""Claims that the paper argues for without a proof or an experiment, judged by simulation."""

from synthcycle.pipeline.replication.scorecard.claim import Claim, Finding, Section
from synthcycle.pipeline.replication.scorecard.criteria import AS_GOOD, CLEARLY, count, extent
from synthcycle.pipeline.replication.scorecard.evidence import Evidence
from synthcycle.pipeline.replication.scorecard.theory import experiment
from synthcycle.pipeline.tables import where

CLAIMS: list[Claim] = []
section = Section(CLAIMS, "Sections 1, 3.4 and 4", "simulation", "theory", ("text",))


@section.claim(
    "A cointegration pretest's errors distort the estimate. We read that as doing worse than SBC.",
    "A test chooses between regressions on levels and on changes. In most settings its MSE is "
    f"over {AS_GOOD} times that of the right choice, and in most it is over {AS_GOOD} times SBC's.",
    "against the right choice",
    see="table:conjectures",
)
def pretest_worse(evidence: Evidence) -> Finding:
    rows = experiment(evidence, "pretest", method="pretest")
    right, sbc, tied = (
        where(rows, statistic=f"mse_over_{base}", weights=weights)["value"]
        for base, weights in (
            ("right_choice", "unrestricted"),
            ("sbc", "unrestricted"),
            ("sbc", "nonnegative"),
        )
    )
    distorted, behind = right > AS_GOOD, sbc > AS_GOOD
    found = (
        f"its MSE is {extent(right)} times the right choice's and {extent(sbc)} times SBC's, over "
        f"{AS_GOOD} in {count(distorted)} and {count(behind)} settings"
    )
    remark = (
        f"The errors do cost something in {count(right > 1)}. With non-negative weights in "
        f"place of a regression, it is behind SBC in {count(tied > AS_GOOD)}."
    )
    narrowly = distorted.mean() > 0.5
    return Finding(narrowly and behind.mean() > 0.5, found, narrowly, remark)


@section.claim(
    "SBC still does reasonably well when the panel is a VAR in which units affect each other.",
    "With each weight set, its RMSE grows by under a tenth from the shortest sample to the "
    "longest, and the RMSE in a diagonal VAR, the authors' ideal case, is over 3/4 of it.",
    see="table:conjectures",
)
def var_robust(evidence: Evidence) -> Finding:
    rows = experiment(evidence, "var", method="sbc")
    errors = where(rows, statistic="rms_error").set_index(["design", "weights", "t0"])["value"]
    linked = errors.drop("diagonal", level="design").unstack("t0")
    growth = linked.iloc[:, -1] / linked.iloc[:, 0]
    cost = linked.div(errors.xs("diagonal").unstack("t0"), level="weights").to_numpy().ravel()
    ratios = where(rows, statistic="mse_ratio")["value"]
    found = f"RMSE {extent(growth)} times the shortest sample's, {extent(cost)} times the ideal's"
    remark = f"Its MSE is at most {ratios.max():.2f} times SC's."
    return Finding(growth.max() < 1.1 and cost.max() < 1 / CLEARLY, found, remark=remark)


@section.claim(
    "Detrending may bring the best weights nearer to non-negative ones that sum to one.",
    "In each model at the longest sample, the mean distance of unrestricted and of signed weights "
    "from that set is at most 3/4 as large on cycles as in levels.",
    "in Models 1 and 2",
    see="table:conjectures",
)
def weights_near_simplex(evidence: Evidence) -> Finding:
    rows = experiment(evidence, "free_weights")
    longest = where(rows, t0=rows["t0"].max())
    distances = longest.pivot(index=["design", "weights"], columns="method", values="value")
    shares = distances["sbc"] / distances["sc"]
    apart, tied = shares.drop("model_3"), shares["model_3"]
    found = f"{extent(apart)} as far in Models 1 and 2, {extent(tied)} in Model 3"
    return Finding(shares.max() <= CLEARLY, found, apart.max() <= CLEARLY)
