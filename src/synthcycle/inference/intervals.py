"""Prediction intervals from an estimator's errors at earlier origins."""

from dataclasses import dataclass, field
from numbers import Real

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import listing
from synthcycle.common.progress import Track
from synthcycle.core import conformal
from synthcycle.core.vectors import Floats
from synthcycle.errors import SpecificationError
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec, check_choice
from synthcycle.inference import borrowed_errors, rolling
from synthcycle.inference.history import History, Source
from synthcycle.inference.rolling import Errors, Scale


@dataclass(frozen=True, eq=False)
class Intervals:
    """A fit's intervals at one `level`. Each table has the level and the errors in its `attrs`."""

    level: float
    errors: Source  # whose past errors were used
    count: int  # how many of them reach the last period
    sample: Sample = field(repr=False)
    gap: Floats = field(repr=False)  # (step,): observed less counterfactual, as fitted
    half: conformal.HalfWidths = field(repr=False)

    @property
    def periods(self) -> pd.DataFrame:
        """`lower` and `upper` bounds of the effect in each post-treatment period by itself."""
        return self._effects(self.half.periods)

    @property
    def joint(self) -> pd.DataFrame:
        """A band that holds the effects of all post-treatment periods at once."""
        return self._effects(self.half.joint)

    @property
    def att(self) -> pd.Series:
        """`lower` and `upper` bounds of the mean effect.

        The whole path of gaps is moved down and up, and its effects averaged as for the estimate.
        So a log fit's bounds are means of percentages too.
        """
        bounds = self._effects(self.half.mean).mean().rename("att")
        bounds.attrs = {"level": self.level, "errors": self.errors}
        return bounds

    @property
    def counterfactual(self) -> pd.DataFrame:
        """The joint band as bounds of the counterfactual, in the outcome's units."""
        sample, half = self.sample, self.half.joint[0]
        path = sample.values[0, 0, sample.t0 : sample.end] - self.gap
        return self._frame(sample.to_levels(path - half), sample.to_levels(path + half))

    @property
    def basis(self) -> str:
        """A sentence on the errors behind the intervals."""
        if self.errors == "own":
            return f"From the treated unit's own errors in {self.count} earlier forecasts."
        units = borrowed_errors.group_count(len(self.sample.units))
        return (
            f"From the pooled errors of {units} units in {self.count} earlier forecasts, scaled "
            "to the treated unit."
        )

    def _effects(self, half: Floats) -> pd.DataFrame:
        to_effects = self.sample.to_effects
        return self._frame(to_effects(self.gap - half[0]), to_effects(self.gap + half[0]))

    def _frame(self, lower: Floats, upper: Floats) -> pd.DataFrame:
        periods = self.sample.periods[self.sample.t0 : self.sample.end]
        bounds = pd.DataFrame({"lower": lower, "upper": upper}, periods)
        bounds.attrs = {"level": self.level, "errors": self.errors}
        return bounds


def check_options(level: float, scale: Scale = "auto", errors: Errors = "auto") -> None:
    """Refuse options that no sample could honour."""
    check_choice("scale", scale, rolling.SCALES)
    check_choice("errors", errors, rolling.ERRORS)
    if not isinstance(level, Real) or not 0 < level < 1:
        raise SpecificationError(f"level is {level!r}. Give a number between 0 and 1, such as 0.9.")


def highest_level(sample: Sample, spec: Spec, errors: Errors = "own") -> float:
    """The highest level that the history supports, rounded down to a thousandth."""
    return _history(sample, spec).highest_level(errors)


def compute(
    sample: Sample,
    spec: Spec,
    level: float = 0.9,
    *,
    scale: Scale = "auto",
    errors: Errors = "auto",
    track: Track = iter,
) -> Intervals:
    """Every interval of a fit, from one set of refits on the pre-treatment periods."""
    check_options(level, scale, errors)
    history = _history(sample, spec)
    source = history.source(level, errors)
    if source is None:
        raise SpecificationError(history.shortfall(level, errors))
    if source == "own":
        past = own_errors(sample, spec, scale, track)
    else:
        past = pooled_errors(sample, spec, scale, track)[0]
    half = conformal.half_widths(past[None], level)
    return Intervals(level, source, history.count(source), sample, gap(sample, spec), half)


def interval(
    sample: Sample, spec: Spec, level: float, scale: Scale = "auto", track: Track = iter
) -> pd.DataFrame:
    return compute(sample, spec, level, scale=scale, track=track).periods


def gap(sample: Sample, spec: Spec) -> Floats:
    """Observed less counterfactual after treatment, on the scale that is fitted."""
    return sample.panels.errors(spec)[0, -sample.horizon :]


def own_errors(sample: Sample, spec: Spec, scale: Scale, track: Track) -> Floats:
    """The treated unit's errors (origin, step), up to the origin just before treatment."""
    untreated, scale = sample.values[..., : sample.t0], _scale(sample, scale, units=1)
    starts = rolling.origins(sample.t0, sample.horizon, spec)
    with rolling.compiled_if_long(len(starts) * len(sample.units), sample.horizon, spec):
        past = rolling.errors(untreated, starts, sample.horizon, spec, track)
    return np.asarray(rolling.own(untreated, starts, past, scale)[0])


def pooled_errors(
    sample: Sample, spec: Spec, scale: Scale, track: Track, members: int = 1
) -> Floats:
    """Every unit's errors (member, case, step), scaled to each of the first `members` units."""
    units = len(sample.units)
    untreated, scale = sample.values[..., : sample.t0], _scale(sample, scale, units)
    refits = members * _history(sample, spec).count("pooled")
    with rolling.compiled_if_long(refits * units, sample.horizon, spec):
        past = borrowed_errors.errors(untreated, sample.horizon, spec, scale, members, track)
    return np.asarray(past[0])


def _history(sample: Sample, spec: Spec) -> History:
    return History(len(sample.units), sample.t0, sample.horizon, spec)


def _scale(sample: Sample, scale: Scale, units: int) -> Scale:
    """The scale for the errors of the first `units` units."""
    if sample.log:  # errors in logs are already relative to the level
        return "constant"
    not_positive = (sample.levels[:units, : sample.t0] <= 0).any(axis=1)
    if scale == "level" and not_positive.any():
        raise SpecificationError(
            f"{advice.setting('scale', 'level')} needs a positive outcome, and it is zero or less "
            f"for {listing(sample.units[:units][not_positive])}. "
            f"Use {advice.setting('scale', 'constant')}."
        )
    return scale
