"""Prediction intervals from an estimator's errors where nothing was done."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from numbers import Real

import numpy as np
import pandas as pd

from synthcycle.common import advice, text
from synthcycle.common.names import listing
from synthcycle.common.progress import Track
from synthcycle.core import conformal
from synthcycle.core.vectors import Floats
from synthcycle.errors import SpecificationError
from synthcycle.fitting import spans
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec, check_choice
from synthcycle.inference import borrowed_errors, donor_errors, rolling
from synthcycle.inference.history import History, Source
from synthcycle.inference.rolling import Errors, Scale

_COLUMNS, _SIDES = ["effect", "lower", "upper"], np.array([[0.0], [-1.0], [1.0]])


@dataclass(frozen=True, eq=False)
class Intervals:
    """A fit's intervals at one `level`. Each table has the level and the errors in its `attrs`."""

    level: float
    errors: Source  # whose errors were used
    count: int  # how many of them reach the last period
    sample: Sample = field(repr=False)
    gap: Floats = field(repr=False)  # (step,): observed less counterfactual, as fitted
    half: conformal.HalfWidths = field(repr=False)
    #: (case, step): the errors themselves, scaled to the treated unit.
    past: Floats = field(default_factory=lambda: np.empty((0, 0)), repr=False)
    #: Why the level is lower than was asked, or why it may not hold.
    notes: tuple[str, ...] = ()
    #: What else a reader should know of the errors. Unlike the notes, it is no warning.
    remark: str | None = None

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
        bounds.attrs = self._about
        return bounds

    def over(self, first: object = None, last: object = None) -> pd.Series:
        """The mean `effect` from period `first` to `last`, with its `lower` and `upper` bounds."""
        steps = spans.steps(self.sample, first, last)
        gap, half = self.gap[steps], self._half(self.past[:, steps].mean(axis=1, keepdims=True))
        found = pd.Series(self.sample.to_effects(gap + _SIDES * half).mean(axis=1), _COLUMNS)
        periods = self._periods[steps]
        found.attrs = self._about | {"first": periods[0], "last": periods[-1]}
        return found

    @property
    def cumulative(self) -> pd.DataFrame:
        """The sum of the effects up to each period, with its `lower` and `upper` bounds.

        It is in the outcome's units for a log fit too, since percentages do not add up. An error
        in logs then counts in proportion to the counterfactual.
        """
        sample = self.sample
        path = sample.to_levels(self._path)
        size = path if sample.log else np.ones(sample.horizon)
        shifts = _SIDES * self._half((self.past * size).cumsum(axis=1) / size.cumsum())
        if sample.log:
            margins = -path.cumsum() * np.expm1(-shifts)
        else:
            margins = sample.to_levels(shifts) * size.cumsum()
        total = (sample.levels[0, sample.t0 : sample.end] - path).cumsum()
        found = pd.DataFrame((total + margins).T, self._periods, _COLUMNS)
        found.attrs = self._about
        return found

    @property
    def counterfactual(self) -> pd.DataFrame:
        """The joint band as bounds of the counterfactual, in the outcome's units."""
        sample, path, half = self.sample, self._path, self.half.joint[0]
        return self._frame(sample.to_levels(path - half), sample.to_levels(path + half))

    @property
    def basis(self) -> str:
        """A sentence on the errors behind the intervals, and then the `notes` and `remark`."""
        units = borrowed_errors.group_count(len(self.sample.units))
        sentence = {
            "own": f"From the treated unit's own errors in {self.count} earlier forecasts.",
            "pooled": f"From the pooled errors of {units} units in {self.count} earlier forecasts, "
            "scaled to the treated unit.",
            "donors": f"From the errors of {self.count} donors, each treated at the same date, "
            "scaled to the treated unit.",
        }
        return " ".join(filter(None, [sentence[self.errors], *self.notes, self.remark]))

    @property
    def _about(self) -> dict[Hashable, object]:
        return {"level": self.level, "errors": self.errors}

    @property
    def _periods(self) -> pd.Index:
        return self.sample.last_periods(self.sample.horizon)

    @property
    def _path(self) -> Floats:
        return self.sample.values[0, 0, self.sample.t0 : self.sample.end] - self.gap

    def _half(self, past: Floats) -> Floats:
        return conformal.bound(past[None], self.level)

    def _effects(self, half: Floats) -> pd.DataFrame:
        to_effects = self.sample.to_effects
        return self._frame(to_effects(self.gap - half[0]), to_effects(self.gap + half[0]))

    def _frame(self, lower: Floats, upper: Floats) -> pd.DataFrame:
        bounds = pd.DataFrame({"lower": lower, "upper": upper}, self._periods)
        bounds.attrs = self._about
        return bounds


def check_options(level: float, scale: Scale = "auto", errors: Errors = "auto") -> None:
    """Refuse options that no sample could honour."""
    check_choice("scale", scale, rolling.SCALES)
    check_choice("errors", errors, rolling.ERRORS)
    if not isinstance(level, Real) or not 0 < level < 1:
        raise SpecificationError(f"level is {level!r}. Give a number between 0 and 1, such as 0.9.")


def highest_level(sample: Sample, spec: Spec, errors: Errors = "own") -> float:
    """The highest level that the sample supports, rounded down to a thousandth."""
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
    """Every interval of a fit, from one set of refits.

    If the errors are too few for the level, `auto` gives the highest level that can be had.
    """
    check_options(level, scale, errors)
    history, notes = _history(sample, spec), []
    source, highest = history.source(level, errors), history.highest_level(errors)
    if source is None and errors == "auto" and highest:
        lowered = f"The intervals are at {text.level(highest)}, not {text.level(level)}."
        notes.append(
            " ".join([lowered, history.lack(level, errors), *history.cures(level, errors)])
        )
        level, source = highest, history.source(highest, errors)
    if source is None:
        raise SpecificationError(history.shortfall(level, errors))
    if doubt := history.doubt(level, source):
        notes.append(doubt)
    remark = None if notes else history.remark(level, source)
    if source == "own":
        past = own_errors(sample, spec, scale, track)
    elif source == "pooled":
        past = pooled_errors(sample, spec, scale, track)[0]
    else:
        scale = scale_of(sample, scale)
        treated = donor_errors.alone(sample, scale)
        with rolling.compiled_if_long(history.count(source) * history.units, sample.horizon, spec):
            past = donor_errors.errors(sample, spec, scale, treated, track=track)
        remark = donor_errors.outlier(sample, treated, past)
    half, count = conformal.half_widths(past[None], level), history.count(source)
    return Intervals(
        level, source, count, sample, gap(sample, spec), half, past, tuple(notes), remark
    )


def interval(
    sample: Sample, spec: Spec, level: float, scale: Scale = "auto", track: Track = iter
) -> pd.DataFrame:
    return compute(sample, spec, level, scale=scale, track=track).periods


def gap(sample: Sample, spec: Spec) -> Floats:
    """Observed less counterfactual after treatment, on the scale that is fitted."""
    return sample.panels.errors(spec)[0, -sample.horizon :]


def own_errors(sample: Sample, spec: Spec, scale: Scale, track: Track) -> Floats:
    """The treated unit's errors (origin, step), up to the origin just before treatment."""
    untreated, scale = sample.values[..., : sample.t0], scale_of(sample, scale, units=1)
    starts = rolling.origins(sample.t0, sample.horizon, spec)
    with rolling.compiled_if_long(len(starts) * len(sample.units), sample.horizon, spec):
        past = rolling.errors(untreated, starts, sample.horizon, spec, track)
    return np.asarray(rolling.own(untreated, starts, past, scale)[0])


def pooled_errors(
    sample: Sample, spec: Spec, scale: Scale, track: Track, members: int = 1
) -> Floats:
    """Every unit's errors (member, case, step), scaled to each of the first `members` units."""
    units = len(sample.units)
    untreated, scale = sample.values[..., : sample.t0], scale_of(sample, scale)
    refits = members * History(units, sample.t0, sample.horizon, spec, members).count("pooled")
    with rolling.compiled_if_long(refits * units, sample.horizon, spec):
        past = borrowed_errors.errors(untreated, sample.horizon, spec, scale, members, track)
    return np.asarray(past[0])


def _history(sample: Sample, spec: Spec) -> History:
    predictors = bool(sample.predictors_of(spec))
    return History(len(sample.units), sample.t0, sample.horizon, spec, predictors=predictors)


def scale_of(sample: Sample, scale: Scale, units: int | None = None) -> Scale:
    """The scale for the errors of the first `units` units, or of all."""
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
