"""What each figure shows, and which rule draws it."""

from collections.abc import Collection

from synthcycle.common.text import CONVENTION_NAMES, level
from synthcycle.pipeline.replication.catalogue import STUDY_FIGURES, pdf, svg
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.running.settings import StudySettings

Figure = dict[str, str]

_STUDY = {
    "decomposition": "outcome, Hamilton trend and cycle of every unit. The vertical line marks "
    "the last untreated period.",
    "estimate": "the counterfactuals, and their gaps: observed less counterfactual.",
    "weights": "donor weights matched on outcomes (SC), on trends, and on cycles (SBC).",
    "placebo": "counterfactuals and gaps with the treatment dated earlier, when there was none.",
    "interval": "the effect. Dark bars are each period's interval, the light area is the band for "
    "all periods at once, and the diamond is the mean effect with its interval.",
    "placebo_tests": "placebos. (a, b) Each donor is treated in turn; RMSPE is the root mean "
    "squared gap. (c) The treatment is dated earlier; the vertical line marks the study's placebo "
    "date.",
    "robustness": "the mean effect under other choices. (a) Every combination, in order; the "
    "diamond and the dashed line are the main estimate. (b) The range, middle half and median for "
    "each value of each choice; the main estimate's own are black. (c) Without each donor.",
}
_OVERVIEW = {
    "diagram": "The SBC estimator. Square boxes may be nonstationary; round ones are not. Only "
    "cycles are matched across units.",
    "theory": "The original's motive and theorem, by simulation. (a) The share of panels in which "
    "unrelated random walks explain over half of another's variance; cycles have h = 4. (b) SBC's "
    "bias for one set of loadings, on average over the factors and given a recession after "
    "treatment. (c) The remainder that Theorem 1 says vanishes. (b) and (c) have unrestricted "
    "weights and h = 1, and are in standard deviations of a unit's own shock. Bars are 95% Monte "
    "Carlo intervals.",
    "limits": "Where SBC loses to SC, which is in the shaded area. (a, b) The original's three "
    "models. (c) All units share one trend, which may be hit just after treatment. The vertical "
    "line ends the filter's horizon, h = 4, and with it the original's theory. Weights are "
    "non-negative. Bars are 95% Monte Carlo intervals.",
    "table1": "Our ratios against the printed ones, on square-root scales.",
    "backtest": "The RMSE on real data by horizon, with each unit given placebos in turn. "
    "A few large misses can rule it: the horse race gives the median case and the share of wins.",
    "horse_race": "Every method's error on real data, at dates when nothing was done, best first. "
    "(a) is a geometric mean over the panels; (b) and (c) pool their cases. (c) compares logs with "
    f"logs and levels with levels. Lines are {level(protocol.LEVEL)} ranges that allow for "
    "overlapping forecasts and shared shocks.",
    "race_horizons": "Every method in logs over 4, 10 and 20 years, on real data where nothing was "
    "done. Published methods are bold. The unseen panels played no part in designing any method. "
    "The dotted line is our goal, and an arrow is off the scale. Lines are "
    f"{level(protocol.LEVEL)} ranges; past four years there are too few independent periods for "
    "one.",
    "published_studies": "Published studies over their own horizons: the mean effect under each "
    "method, in logs where it is in percent. Lines are intervals from the donors' "
    "errors, if there are enough donors; a filled dot's excludes zero, and an arrow runs off the "
    "scale. A fit whose own checks reject its forecast is not drawn. With predictors, the "
    "labels say how their importances are chosen; a placebo's effect should be zero.",
}
_COMPARISONS = {
    "placebo_contest": "SBC's placebo error over SC's, by the last untreated period, on a log "
    "scale. In the shaded area SBC has the smaller error. The vertical line marks each study's own "
    "placebo date.",
    "counterfactuals": "The outcome against its counterfactuals. The vertical line marks the last "
    "untreated period, up to which they are fitted values.",
    "gaps": "Observed less counterfactual, in percent of the observed value. The vertical line "
    "marks the last untreated period, up to which gaps are fitted values' errors. The dot, the "
    "printed figures and the band belong to the same fit, which with no effect should stay "
    "inside the band in all later periods at once.",
}


def comparisons() -> dict[str, Figure]:
    """The figures that exist if a study ran."""
    return {name: _figure(name, x, "comparison_figures", None) for name, x in _COMPARISONS.items()}


def overview(skipped: Collection[str]) -> dict[str, Figure]:
    return {
        name: _figure(name, caption, "overview_figures", 1 if name == "diagram" else None)
        for name, caption in _OVERVIEW.items()
        if name not in skipped
    }


def study(settings: StudySettings) -> dict[str, Figure]:
    figures = {}
    for kind in STUDY_FIGURES:
        name, original = f"{settings.name}_{kind}", (settings.replicates or {}).get(kind)
        convention = CONVENTION_NAMES[settings.convention]
        caption = f"{settings.title}: {_STUDY[kind]} Fits follow the {convention}."
        figures[name] = _figure(name, caption, "study_figures", original)
    return figures


def _figure(name: str, caption: str, rule: str, original: int | str | None) -> Figure:
    return {
        "caption": caption + (f" Compare Figure {original} of the original." if original else ""),
        "rule": rule,
        "file": pdf(name),
        "svg": svg(name),
        "original": f"Figure {original}" if original else "",
    }
