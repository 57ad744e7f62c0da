"""What the checks read of a fit, as arrays."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from synthcycle.common.advice import setting
from synthcycle.common.names import listing
from synthcycle.common.text import period_label
from synthcycle.core.vectors import Floats
from synthcycle.errors import SpecificationError
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec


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
        """`words`, with the first of these methods that can run as it stands; or nothing."""
        for name in names:
            with suppress(SpecificationError):
                other = replace(self.spec, method=name)
                self.sample.check_limits(other)
                enough = other.periods_needed(self.sample.horizon) <= self.sample.t0
                if enough and name != self.spec.method:
                    return words.format(setting("method", name))
        return ""

    def name(self, unit: int = 0) -> str:
        return listing([self.sample.units[unit]])

    def period(self, position: int) -> str:
        return period_label(self.sample.periods[position])
