"""What the checks read of a fit, as arrays."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from synthcycle.common.advice import setting
from synthcycle.common.names import listing
from synthcycle.common.text import period_label
from synthcycle.core.vectors import Floats
from synthcycle.errors import SynthcycleError
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec

#: The methods to advise for a long horizon, as the race ranks them (docs/race.md).
STEADY = ("sc_diff", "combined_panel", "ascm_diff", "mean_change", "sc")
#: The years over which the HP filter's line is taken on trust: the paper's h.
HP_YEARS = 4


class Case:
    """Unit 0 is the treated one. Values are as fitted: in logs, or in units of `sample.unit`."""

    def __init__(self, sample: Sample, spec: Spec) -> None:
        self.sample, self.spec = sample, spec
        self.estimate = sample.panels.estimate(spec)
        self.weights: Floats = self.estimate.weights.values[0]
        #: (unit, period), before treatment.
        self.history: Floats = sample.values[0, :, : sample.t0]
        #: Observed less counterfactual, over the fitted periods before treatment.
        self.gaps: Floats = sample.panels.errors(spec)[0, : -sample.horizon]

        entry = spec.entry
        self.uses_donors, self.decomposes = entry.has_weights, "h" in spec.uses
        self.fits_weights = entry.estimates_weights
        self.interpolates = entry.bounded_by_donors and spec.weights == "nonnegative"
        self.rescales = spec.weights == "unrestricted"
        self.unbounded = spec.weights != "nonnegative"
        #: The largest h that the method filters with, or zero.
        self.filter_horizon = entry.longest_h(spec, sample.horizon) if spec.filters else 0
        #: Whether it forecasts the treated unit's trend, and the horizon that this is meant for.
        self.extrapolates = entry.filters and entry.is_forecast
        self.reach = spec.h if spec.filters else HP_YEARS * spec.season_length
        #: Whether its only forecast is a regression whose lags include the same season.
        self.lags_seasons = (
            spec.filters
            and entry.matches == ("cycles",)
            and (
                spec.p >= spec.season_length
                or (self.decomposes and not spec.h % spec.season_length)
            )
        )
        self.regresses_panel = entry.regresses_panel
        #: Whether another fit would mend the fault that is being worded. Without it, no advice.
        self.judge: Callable[[Sample, Spec], bool] | None = None

    @cached_property
    def changes(self) -> Floats:
        """(unit, period) changes before treatment, less each unit's mean change."""
        changes = self.history[:, 1:] - self.history[:, :-1]
        return changes - changes.sum(axis=1, keepdims=True) / changes.shape[1]

    @cached_property
    def swings(self) -> Floats:
        """The size of each unit's fluctuations: the standard deviation of its changes."""
        return np.sqrt(np.vecdot(self.changes, self.changes) / self.changes.shape[1])

    @cached_property
    def synthetic_swing(self) -> float:
        """The same for the weighted donors, whose own shocks partly cancel."""
        changes = self.weights @ self.changes[1:]
        return float(np.sqrt(changes @ changes / len(changes)))

    @cached_property
    def exact(self) -> bool:
        """Whether the gaps before treatment are rounding error."""
        own = self.history[0]
        rounding = 1e-9 * (own.max() - own.min()) + 1e-13 * np.abs(own).max()
        return bool(np.abs(self.gaps).max() <= rounding)

    def advice(self, words: str, *names: str) -> str:
        """`words`, with the first of these methods that mends the fault; or nothing."""
        for name in dict.fromkeys(names):
            if name != self.spec.method and self._mends(self.sample, method=name):
                return words.format(setting("method", name))
        return ""

    def stop_short(self) -> str:
        """The cure for a horizon that is past the method's `reach`."""
        cure = self.advice("Use {}, or stop", *STEADY) or "Stop"
        return f"{cure} at {setting('horizon', self.reach)}."

    def in_logs(self, words: str) -> str:
        """`words`, with the setting for logs if they mend the fault; or nothing."""
        sample = self.sample
        read = self.spec.donor_periods(sample.t0, sample.horizon, len(sample.periods))
        if (
            sample.log
            or min(sample.levels[0, : sample.end].min(), sample.levels[1:, :read].min()) <= 0
        ):
            return ""
        return words.format(setting("log", True)) if self._mends(replace(sample, log=True)) else ""

    def with_nonnegative_weights(self, words: str) -> str:
        """The same for non-negative weights."""
        mends = self.unbounded and self._mends(self.sample, weights="nonnegative")
        return words.format(setting("weights", "nonnegative")) if mends else ""

    def _mends(self, sample: Sample, **changes: Any) -> bool:
        """Advice is tried before it is given."""
        if self.judge is None:
            return False
        with suppress(SynthcycleError):
            other = replace(self.spec, **changes)
            return sample.allows(other) and self.judge(sample, other)
        return False

    def name(self, unit: int = 0) -> str:
        return listing([self.sample.units[unit]])

    def period(self, position: int) -> str:
        return period_label(self.sample.periods[position])
