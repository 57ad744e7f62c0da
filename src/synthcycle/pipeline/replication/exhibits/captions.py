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
    "placebo_tests": "placebos. (a, b) Each donor is treated in turn. (c) The treatment is dated "
    "earlier; the vertical line marks the study's placebo date.",
    "robustness": "the mean effect under other choices. (a) Every combination, in order; the "
    "diamond and the dashed line are the main estimate. (b) The range, middle half and median for "
    "each value of each choice; the main estimate's own are black. (c) Without each donor.",
}
_OVERVIEW = {
    "diagram": "The SBC estimator. Square boxes may be nonstationary; round ones are not. Only "
    "cycles are matched across units.",
    "theory": "(a) Donors that a 5% test calls significant, in "
    "levels and on cycles, when none is related to the treated unit. (b) The bias when the treated "
    "unit has the largest drift; SC's markers are hollow. (c) The remainder, and (d) the error "
    "without own shocks: the theorem says that both vanish. (e) A trend that all units share falls "
    "just after treatment; the vertical line ends the filter's horizon. (f) Model 1. Above 1, SC "
    "wins. The filter has h = 1 in (b) to (d), and h = 4 in (e) and (f). RMS is root mean square, "
    "and bars are 95% Monte Carlo intervals.",
    "table1": "Our ratios against the printed ones, on square-root scales.",
    "backtest": "The RMSE on real data by horizon, with each unit given placebos in turn. "
    "A few large misses can rule it: the horse race gives the median case and the share of wins.",
    "horse_race": "Every method's error on real data, at dates when nothing was done, best first. "
    "(a) is a geometric mean over the panels; (b) and (c) pool their cases. (c) compares logs with "
    f"logs and levels with levels. Lines are {level(protocol.LEVEL)} ranges that allow for "
    "overlapping forecasts and shared shocks.",
}
_COMPARISONS = {
    "placebo_contest": "SBC's placebo error over SC's, by the last untreated period, on a log "
    "scale. In the shaded area SBC has the smaller error. The vertical line marks each study's own "
    "placebo date.",
    "gaps": "Observed less counterfactual, in percent of the observed value. The vertical line "
    "marks the last untreated period, up to which gaps are fitted values' errors. The dot, the "
    "printed figures and the band belong to the thick line, which with no effect should stay "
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
