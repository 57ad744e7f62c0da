"""Checks of whether the donors can stand in for the treated unit."""

import numpy as np

from synthcycle.common.advice import setting
from synthcycle.common.text import count, message_number
from synthcycle.diagnostics.case import STEADY, Case
from synthcycle.fitting.lags import FEWEST_DEGREES

#: Weights that sum to one cannot rescale a cycle. At this ratio of sizes the donors' cycles add
#: more error than they remove, or remove next to none. In our backtest no ratio reaches it.
SCALE_RATIO = 3.0
#: A unit is nearly constant if it stands still in this share of periods, or if its changes are
#: this small beside the donors', both in the outcome's units and as a share of its level.
STILL_SHARE, STILL_RATIO = 0.8, 0.05
#: Weights cancel if the donors' weighted movements add up to this many times their net movement.
CANCELLATION = 10.0


def open_weights(case: Case) -> str | None:
    if case.estimate.weights.unique[0]:
        return None
    if case.sample.predictors_of(case.spec):
        return (
            "The weights may not be unique: several mixes of donors match the predictors equally "
            "well. The one that fits the outcome best is used. Add predictors, or choose fewer "
            "donors."
        )
    return (
        f"The weights may not be unique: the {len(case.weights)} donors are collinear over "
        f"the {len(case.gaps)} periods matched. The most even of the best-fitting weights are "
        "used. Choose fewer donors, or a longer sample."
    )


def exact_fit(case: Case) -> str | None:
    if not case.exact:
        return None
    return (
        "The pre-treatment fit is exact, so it is no evidence that the counterfactual is good. "
        "Check for a donor that repeats the treated unit, or choose fewer donors."
    )


def outside_range(case: Case) -> str | None:
    own, donors = case.history[0], case.history[1:]
    outside = np.count_nonzero((own > donors.max(axis=0)) | (own < donors.min(axis=0)))
    if 2 * outside <= len(own):
        return None
    return (
        f"{case.name()} lies outside the range of its donors in {outside} of {len(own)} "
        "pre-treatment periods, where non-negative weights cannot reach it. Try "
        f"{case.advice('{}, or ', 'sbc', 'ascm', *STEADY)}other donors."
    )


def nearly_constant(case: Case) -> str | None:
    own = case.history[0]
    still = np.count_nonzero(np.abs(own[1:] - own[:-1]) <= 1e-12 * np.abs(own[1:]))
    if still >= STILL_SHARE * (len(own) - 1):
        how = f"it does not change in {still} of {count(len(own) - 1, 'period')}"
    elif _barely_moves(case):
        how = "for its level, it moves far less than its donors do"
    else:
        return None
    return (
        f"{case.name()} is nearly constant before treatment: {how}. There is next to nothing to "
        "match, so the counterfactual shows the donors' movements and not its own. Check that the "
        "series was not filled in or rounded"
        f"{case.advice(', or compare with {}, which uses no donor', 'drift')}."
    )


def _barely_moves(case: Case) -> bool:
    if not case.uses_donors or case.swings[0] >= STILL_RATIO * case.swings[1:].max():
        return False
    sizes = np.abs(np.diff(case.history)).mean(axis=1)
    relative = sizes if case.sample.log else sizes / np.abs(case.history).mean(axis=1)
    return all(each[0] < STILL_RATIO * np.median(each[1:]) for each in (sizes, relative))


def other_scale(case: Case) -> str | None:
    shares = np.abs(case.weights)
    own, typical = case.swings[0], shares @ case.swings[1:] / shares.sum()
    larger, smaller = own / typical, min(typical, case.synthetic_swing) / own
    ratio = max(larger, smaller)
    if not ratio > SCALE_RATIO or case.exact or nearly_constant(case):
        return None
    how = f"{message_number(ratio)} times" if ratio < 1e9 else "vastly"
    how += " larger" if larger > smaller else " smaller"
    cure = (
        case.in_logs("If the units differ in size, fit logs with {}, or use values per head.")
        or "Choose donors that fluctuate as much as it does, or put all units on one scale."
    )
    return (
        f"The cycles of {case.name()} and of the donors that carry weight differ in scale: its "
        f"fluctuations are {how}, and weights that sum to one cannot make up for that. {cure}"
    )


def few_periods(case: Case) -> str | None:
    periods, donors = len(case.gaps), len(case.weights)
    if case.unbounded and periods < max(2 * donors, donors + FEWEST_DEGREES):
        return (
            f"There are too few observations for the weights: {count(periods, 'period')} for "
            f"{count(donors, 'donor')} whose weights are free to be negative, so they fit noise. "
            f"Use {setting('weights', 'nonnegative')}, fewer donors, or a longer sample."
        )
    if donors == 1 or periods > FEWEST_DEGREES:
        return None
    return (
        f"There are too few observations for the weights: {count(periods, 'period')} to choose "
        f"among {donors} donors, so a close fit may be chance. Use a longer sample"
        f"{case.advice(', or {}, which estimates no weights', 'mean_change')}."
    )


def offsetting_weights(case: Case) -> str | None:
    if case.weights.min() >= 0:
        return None
    pulls = case.weights * case.swings[1:]
    net = max(case.synthetic_swing, case.swings[0])
    if not np.abs(pulls).sum() > CANCELLATION * net > 0:
        return None
    high, low = int(pulls.argmax()), int(pulls.argmin())
    return (
        "The donors are nearly collinear, and get large weights that cancel: "
        f"{message_number(case.weights[high])} on {case.name(high + 1)} and "
        f"{message_number(case.weights[low])} on {case.name(low + 1)}. A small change in the data "
        "can move the estimate far. Exclude one of them, or use "
        f"{setting('weights', 'nonnegative')}."
    )
