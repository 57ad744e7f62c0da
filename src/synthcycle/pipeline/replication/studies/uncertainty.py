"""A study's intervals: for each period, for all periods at once, and for the mean effect."""

import math
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import percent
from synthcycle.errors import ConfigError, SpecificationError
from synthcycle.fitting.result import Fit
from synthcycle.inference.history import SHORT_HORIZON
from synthcycle.inference.intervals import Intervals, highest_level
from synthcycle.inference.rolling import Errors
from synthcycle.pipeline.percentages import observed_size
from synthcycle.pipeline.replication.studies.fits import forecasts
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.studies import estimator


def period_intervals(study: Study, fit: Fit) -> pd.DataFrame:
    """At a short horizon, from the treated unit's own errors if it has any, at whatever level."""
    errors, short = study.settings.errors, fit.sample.horizon <= SHORT_HORIZON
    if errors == "auto" and short and highest_level(fit.sample, fit.spec):
        errors = "own"
    found = _intervals(study, fit, errors)
    if found.level < study.settings.level:
        study.note(
            "intervals",
            f"The history is too short for {100 * study.settings.level:g}% intervals. They are "
            f"drawn at {percent(found.level, 1)}, the highest level that it supports.",
        )
    return _by_period(fit, found, found.periods)


def joint_band(study: Study, fit: Fit) -> pd.DataFrame:
    found = _intervals(study, fit, study.settings.errors)
    return _by_period(fit, found, found.joint)


def mean_intervals(study: Study, convention: str) -> Iterator[dict[str, object]]:
    """Every method's mean effect. Its bounds are empty if the history supports none."""
    sample, sbc = study.set_up(convention)
    observed = sample.levels[0, sample.t0 : sample.end]
    factor = 1 if sample.log else 100 / observed_size(observed)
    for method in forecasts(sbc.weights):
        if methods.get(method).periods_needed(sbc, sample.horizon) > sample.t0:
            continue
        fit = study.fit(convention, method)
        row = study.labels(convention, fit) | {"level": None, "errors": None}
        values = {"att": fit.att, "lower": math.nan, "upper": math.nan}
        if highest_level(fit.sample, fit.spec, study.settings.errors):
            found = _intervals(study, fit, study.settings.errors)
            row |= {"level": found.level, "errors": found.errors}
            values |= {"lower": found.att["lower"], "upper": found.att["upper"]}
        yield row | values | {f"{name}_percent": factor * x for name, x in values.items()}


def in_logs(study: Study) -> list[dict[str, object]]:
    """The same under the text, for a study that is not in logs but whose outcome has them."""
    if study.settings.log:
        return []
    try:
        return list(mean_intervals(Study(replace(study.settings, log=True), study.panel), "text"))
    except ConfigError:  # a value is zero or less
        return []


def _intervals(study: Study, fit: Fit, errors: Errors) -> Intervals:
    """At the study's level, or else at the highest that the history supports."""
    if not (level := estimator.level(study.settings, fit, errors)):
        raise SpecificationError(
            "The history is too short for intervals at any level. Use a longer sample, or a "
            "smaller h, p or horizon."
        )
    return fit.intervals(level, errors=errors, scale=study.settings.scale)


def _by_period(fit: Fit, found: Intervals, bounds: pd.DataFrame) -> pd.DataFrame:
    width = bounds["upper"] - bounds["lower"]
    about = {"level": found.level, "errors": found.errors}
    return bounds.assign(**about, effect=fit.effect, width=width).reset_index()
