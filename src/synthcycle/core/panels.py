"""A batch of panels, with the filters and estimates that have been computed on it."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeVar, cast

import numpy as np

from synthcycle.core import hamilton, hodrick_prescott
from synthcycle.core.linalg import ROUNDING
from synthcycle.core.options import Options
from synthcycle.core.threads import one_thread
from synthcycle.core.vectors import Floats
from synthcycle.core.weights import Weights
from synthcycle.errors import DataError

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Estimate:
    """`path` is (batch, period), from position `start` to the end of the horizon."""

    start: int
    path: Floats
    weights: Weights


class Filtered(NamedTuple):
    """Trend and cycle, from position `start` to the end of the horizon.

    The treated unit's cycle after treatment is unknown, and is NaN. Past h its trend depends on
    that cycle, which counts as zero here; `estimators.trends` puts the donors' in its place.
    """

    start: int
    cycles: Floats  # (batch, unit, period)
    treated_trend: Floats  # (batch, period)


Estimator = Callable[["Panels", Options], Estimate]


class Request(Protocol):
    """An estimator with its options, such as a `Spec`."""

    @property
    def estimator(self) -> Estimator: ...

    @property
    def options(self) -> Options: ...


class Panels:
    """Panels of shape (batch, unit, period) whose unit 0 is untreated for `t0` periods.

    No estimate depends on unit 0 after `t0`. Filters and estimates are kept for reuse.
    """

    def __init__(self, values: Floats, t0: int, horizon: int) -> None:
        self.values = np.require(values, np.float64, ["C", "W", "A"])
        self.t0, self.horizon = t0, horizon
        self.history = self.values[:, 0, :t0]
        self.window = self.values[..., : t0 + horizon]
        self._filters: dict[Hashable, Filtered] = {}
        self._results: dict[Hashable, object] = {}

    def once(self, compute: Callable[..., _Result], *arguments: Any) -> _Result:
        """`compute(self, *arguments)`, which is kept for whoever asks for it next."""
        key = (compute, *arguments)
        if key not in self._results:
            with one_thread(*self.values.shape[1:]):
                self._results[key] = compute(self, *arguments)
        return cast(_Result, self._results[key])

    def estimate(self, spec: Request) -> Estimate:
        return self.once(spec.estimator, spec.options)

    def estimates(self, specs: Sequence[Request]) -> list[Estimate]:
        return [self.estimate(spec) for spec in specs]

    def errors(self, spec: Request) -> Floats:
        """Observed less counterfactual, over the periods of the estimate's path."""
        estimate = self.estimate(spec)
        return self.window[:, 0, estimate.start :] - estimate.path

    def filtered(self, options: Options) -> Filtered:
        key = _filter_key(options)
        if key not in self._filters:
            with one_thread(*self.values.shape[1:]):
                self._filters[key] = self._filter(options)
        return self._filters[key]

    def use_filtered(self, options: Options, filtered: Filtered) -> None:
        """Take a ready-made decomposition for these options, in place of filtering.

        It is in the units of `values`. Estimates that were made before are forgotten.
        """
        start = first_filtered(options)
        batch, units, end = self.window.shape
        cycles, trend = (np.array(part, dtype=float, order="C") for part in filtered[1:])
        expected = start, (batch, units, end - start), (batch, end - start)
        if (filtered.start, cycles.shape, trend.shape) != expected:
            raise DataError(
                f"The decomposition does not fit the panel: with h = {options.h} and "
                f"p = {options.p} it must cover {units} units in periods {start + 1} to {end}. "
                "Filter the panel again."
            )
        known = cycles[:, 0, : self.t0 - start], cycles[:, 1:], trend
        if not all(np.isfinite(part).all() for part in known):
            raise DataError("The decomposition has a missing value. Filter the panel again.")
        cycles[:, 0, self.t0 - start :] = np.nan
        self._filters[_filter_key(options)] = Filtered(start, cycles, trend)
        self._results.clear()

    def trends(self, options: Options) -> Floats:
        """Every unit's trend, over the periods of `filtered`."""
        start, cycles, treated_trend = self.filtered(options)
        donors = self.window[:, 1:, start:] - cycles[:, 1:]
        return np.concatenate([treated_trend[:, None], donors], axis=1)

    def across_units(self, compute: Callable[..., Floats], *arguments: Any) -> Floats:
        """`compute` of the periods before treatment. It must not depend on the units' order."""
        return compute(self.values[..., : self.t0], *arguments)

    def _filter(self, options: Options) -> Filtered:
        return (
            self._hodrick_prescott(options) if options.filter == "hp" else self._hamilton(options)
        )

    def _hodrick_prescott(self, options: Options) -> Filtered:
        start, before = hodrick_prescott.FIRST_FITTED, self.values[..., : self.t0]
        trends = hodrick_prescott.trends(before, options.season_length, self.horizon)
        cycles = self.window[..., start:] - trends
        # The cycle of a straight line is rounding error, which must not be matched.
        cycles[np.abs(cycles) < ROUNDING * np.abs(before).max(axis=-1, keepdims=True)] = 0.0
        cycles[:, 0, self.t0 - start :] = np.nan
        return Filtered(start, cycles, trends[:, 0])

    def _hamilton(self, options: Options) -> Filtered:
        h, p, t0, available = options.h, options.p, self.t0, self.values.shape[-1]
        donors_end = {"pre": t0, "horizon": min(t0 + h, available), "full": available}
        coef, cycles = hamilton.decompose(
            self.values, h, p, (t0, donors_end[options.donor_window]), t0 + self.horizon
        )
        start = hamilton.first_fitted(h, p)
        cycles[:, 0, t0 - start :] = np.nan
        fitted = self.history[:, start:] - cycles[:, 0, : t0 - start]
        ahead = hamilton.forecast(self.history, coef[:, 0], h, self.horizon)
        return Filtered(start, cycles, np.concatenate([fitted, ahead], axis=1))


def first_filtered(options: Options) -> int:
    """Position of the first period that has a trend and a cycle."""
    if options.filter == "hp":
        return hodrick_prescott.FIRST_FITTED
    return hamilton.first_fitted(options.h, options.p)


def _filter_key(options: Options) -> Hashable:
    if options.filter == "hp":
        return options.filter, options.season_length
    return options.h, options.p, options.donor_window
