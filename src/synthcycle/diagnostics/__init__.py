"""A fit checks itself. To add a check, write a function of a `Case` and list it in `_CHECKS`.

A check returns None if it passes, and otherwise a message that names the cause and the cure. One
that another's failure makes pointless does not apply, so that a cause is not reported twice.
A method or scale that a message advises has been fitted, and seen to mend the fault.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from synthcycle.diagnostics import (
    aggregates,
    forecast,
    matching,
    predictors,
    seasons,
    slips,
    stability,
    track_record,
)
from synthcycle.diagnostics.case import Case
from synthcycle.errors import (
    DataWarning,
    ExactFitWarning,
    FragileEstimateWarning,
    HorizonWarning,
    NonUniqueWeightsWarning,
    OutsideRangeWarning,
    SynthcycleWarning,
)
from synthcycle.fitting.lags import suffice
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec


class Check(NamedTuple):
    name: str
    applies: Callable[[Case], bool]
    fault: Callable[[Case], str | None]
    #: What a pass means.
    passed: str
    category: type[SynthcycleWarning] = FragileEstimateWarning


class Finding(NamedTuple):
    check: str
    ok: bool
    message: str
    category: type[SynthcycleWarning]


_CHECKS = (
    Check(
        "stable_forecast",
        lambda case: case.extrapolates and case.sample.horizon > case.reach,
        stability.runs_away,
        "The counterfactual neither swings nor runs away from the donors.",
    ),
    Check(
        "stable_regression",
        lambda case: case.regresses_panel,
        stability.unstable_regression,
        "The panel regression does not drive the units apart.",
    ),
    Check(
        "unique_weights",
        lambda case: case.fits_weights,
        matching.open_weights,
        "One set of weights fits best.",
        NonUniqueWeightsWarning,
    ),
    Check(
        "inexact_fit",
        lambda case: case.uses_donors,
        matching.exact_fit,
        "The donors do not reproduce the treated unit exactly.",
        ExactFitWarning,
    ),
    Check(
        "donor_range",
        lambda case: case.interpolates,
        matching.outside_range,
        "The treated unit lies within the range of its donors in most periods.",
        OutsideRangeWarning,
    ),
    Check(
        "horizon",
        lambda case: case.spec.entry.has_decomposition,
        forecast.past_h,
        "The horizon is within what the filter is meant for.",
        HorizonWarning,
    ),
    Check(
        "treated_varies",
        lambda case: True,
        matching.nearly_constant,
        "The treated unit varies before treatment.",
    ),
    Check(
        "cycle_scale",
        lambda case: case.uses_donors and not case.rescales and len(case.gaps) > 2,
        matching.other_scale,
        "The treated unit fluctuates on the scale of its donors.",
    ),
    Check(
        "aggregate_donors",
        lambda case: case.uses_donors,
        aggregates.among_donors,
        "No donor has the name or the numbers of an aggregate.",
    ),
    Check(
        "filter_observations",
        lambda case: case.filter_horizon > 0,
        forecast.short_filter,
        "The filter has enough observations for its coefficients.",
    ),
    Check(
        "weight_observations",
        lambda case: case.fits_weights and not case.exact,
        matching.few_periods,
        "There are enough periods for the weights.",
    ),
    Check(
        "collinear_donors",
        lambda case: case.fits_weights and not case.exact,
        matching.offsetting_weights,
        "No large weights cancel each other.",
    ),
    Check(
        "forecast_lags",
        lambda case: case.filter_horizon > 0 and not forecast.short_filter(case),
        forecast.unfamiliar_lags,
        "The forecast rests on lags like those that the filter was fitted on.",
    ),
    Check(
        "possible_counterfactual",
        lambda case: True,
        forecast.impossible,
        "The counterfactual takes values that the series could take.",
    ),
    Check(
        "gap_before_treatment",
        lambda case: True,
        forecast.early_gap,
        "The gap just before treatment is of its usual size.",
    ),
    Check(
        "regression_observations",
        lambda case: case.regresses_panel,
        stability.short_regression,
        "The panel regression has enough observations.",
    ),
    Check(
        "seasonal_pattern",
        seasons.applies,
        seasons.left_in_gap,
        "No seasonal pattern is left in the gap.",
    ),
    Check(
        "donor_values",
        lambda case: case.uses_donors,
        slips.decimal_point,
        "No donor's value after treatment looks like a slipped decimal point.",
    ),
    Check(
        "track_record",
        track_record.is_long,
        track_record.poor,
        "The race on real panels does not show the method to be poor at this horizon.",
    ),
    Check(
        "predictor_values",
        predictors.applies,
        predictors.passed_over,
        "Every predictor is complete, and differs between the units.",
        DataWarning,
    ),
    Check(
        "unique_importance",
        predictors.are_chosen,
        predictors.open_importance,
        "No other importances were found that fit as well.",
        NonUniqueWeightsWarning,
    ),
    Check(
        "shared_importance",
        predictors.are_chosen,
        predictors.one_takes_all,
        "No predictor takes nearly all of the importance.",
    ),
)
CHECKS = tuple(check.name for check in _CHECKS)
#: With one of these failed, the estimate is no answer. Summaries lead with them.
GRAVE = frozenset({"stable_forecast", "stable_regression", "possible_counterfactual"})
#: No advice leads to a fit that fails one of these.
_BARRED = GRAVE | {"forecast_lags"}
#: These find fault with the data, whatever the method and the horizon.
_OF_DATA = frozenset({"aggregate_donors", "donor_values", "gap_before_treatment", "treated_varies"})


def examine(sample: Sample, spec: Spec) -> list[Finding]:
    """The outcome of each check that applies to the method."""
    case, findings = Case(sample, spec), []
    faults = _faults(case)
    failing = {check.name for check, fault in faults if fault}
    for check, fault in faults:
        message = check.passed
        if fault:  # worded again, now with advice
            case.judge = partial(_sound, tolerated=failing - {check.name}, target=check.name)
            with np.errstate(all="ignore"):
                message = check.fault(case) or fault
        findings.append(Finding(check.name, not fault, message, check.category))
    return findings


def failed(sample: Sample, spec: Spec) -> list[str]:
    """The names of the checks that fail."""
    return [check.name for check, fault in _faults(Case(sample, spec)) if fault]


def remark(sample: Sample, spec: Spec) -> str | None:
    """At a short horizon, where `track_record` is no check, what it would say of a poor method."""
    case = Case(sample, spec)
    if not track_record.remark(case):
        return None
    case.judge = partial(_sound, tolerated=set(failed(sample, spec)))
    return track_record.remark(case)


def no_worse(sample: Sample, spec: Spec, than: Spec) -> bool:
    """Whether a method fails no grave check, and none that the other passes."""
    return _sound(sample, spec, set(failed(sample, than)))


def longest_horizon(sample: Sample, spec: Spec) -> int:
    """A longer horizon that fails no further check, and is not past h; or else the sample's own.

    It is the longest that the data allows if that passes, and is otherwise found by bisection.
    """
    passes, fails = sample.horizon, sample.longest_horizon(spec) + 1
    # A filter for each step ahead is slow, so it is not run where it is known to be too short.
    if spec.filters and not spec.entry.has_decomposition:
        fails = next(
            (h for h in range(passes + 1, fails) if not suffice(sample.t0, h, spec.p)), fails
        )
    elif spec.entry.has_decomposition:
        fails = min(fails, Case(sample, spec).reach + 1)
    if fails - passes <= 1:
        return passes
    tolerated, tried = set(failed(sample, spec)), fails - 1
    while fails - passes > 1:
        if _sound(replace(sample, horizon=tried), spec, tolerated):
            passes = tried
        else:
            fails = tried
        tried = (passes + fails) // 2
    return passes


def _faults(case: Case) -> list[tuple[Check, str | None]]:
    with np.errstate(all="ignore"):  # 0 / 0, as from a constant series, exceeds no threshold
        return [(check, check.fault(case)) for check in _CHECKS if check.applies(case)]


def _sound(sample: Sample, spec: Spec, tolerated: set[str], target: str = "") -> bool:
    """Whether a fit passes the `target`, and fails only what may be `tolerated`."""
    return set(failed(sample, spec)) <= (tolerated | _OF_DATA) - _BARRED - {target}


def cautions(sample: Sample, findings: list[Finding]) -> list[SynthcycleWarning]:
    """A fit's warnings: on data that was set aside, and then on each check that failed."""
    failures = [each.category(each.message, check=each.check) for each in findings if not each.ok]
    return [*map(DataWarning, sample.notes), *failures]
