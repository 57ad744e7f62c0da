"""A fit checks itself. To add a check, write a function of a `Case` and list it in `_CHECKS`.

A check returns None if it passes, and otherwise a message that names the cause and the cure. One
that another's failure makes pointless does not apply, so that a cause is not reported twice.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from synthcycle.diagnostics import aggregates, forecast, matching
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
        lambda case: case.decomposes,
        forecast.past_h,
        "The horizon is within h, as the theory asks.",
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
)
CHECKS = tuple(check.name for check in _CHECKS)


def examine(sample: Sample, spec: Spec) -> list[Finding]:
    """The outcome of each check that applies to the method."""
    case = Case(sample, spec)
    with np.errstate(all="ignore"):  # 0 / 0, as from a constant series, exceeds no threshold
        faults = [(check, check.fault(case)) for check in _CHECKS if check.applies(case)]
    return [
        Finding(check.name, fault is None, fault or check.passed, check.category)
        for check, fault in faults
    ]


def failed(sample: Sample, spec: Spec) -> list[str]:
    """The names of the checks that fail."""
    return [finding.check for finding in examine(sample, spec) if not finding.ok]


def cautions(sample: Sample, findings: list[Finding]) -> list[SynthcycleWarning]:
    """A fit's warnings: on data that was set aside, and then on each check that failed."""
    failures = [each.category(each.message, check=each.check) for each in findings if not each.ok]
    return [*map(DataWarning, sample.notes), *failures]
