"""How intervals fare where the true effect is known: what they hold, and what they find."""

from typing import NamedTuple

import numpy as np

from synthcycle.core.conformal import HalfWidths
from synthcycle.core.vectors import Floats


class Score(NamedTuple):
    """One kind of interval, for a batch of fits in which nothing was done."""

    gap: Floats  # (batch, step): observed less counterfactual
    half: Floats  # (batch, step)
    together: bool  # whether the steps are one statement, rather than one each

    @property
    def covered(self) -> Floats:
        """For each fit, the share of its statements that hold the true effect."""
        held = np.abs(self.gap) <= self.half
        return np.asarray(held.all(axis=1) if self.together else held.mean(axis=1), dtype=float)

    @property
    def width(self) -> Floats:
        return np.asarray(2 * self.half.mean(axis=1))

    def found(self, rise: Floats | float, fall: Floats | float) -> Floats:
        """For each fit, the share of planted effects whose interval lies wholly on their side.

        `rise` and `fall` are added to the gap in turn, since a method's bias helps it find
        effects of one sign and hides those of the other.
        """
        clear = np.array([self.gap + rise > self.half, self.gap + fall < -self.half])
        return np.asarray((clear.any(axis=2) if self.together else clear.mean(axis=2)).mean(axis=0))


def scores(gap: Floats, half: HalfWidths, log: bool = False) -> dict[str, Score]:
    """By kind of interval. A log fit's mean effect is a mean of ratios, not of their logs."""
    top = gap.max(axis=1)  # the gaps of a forecast that explodes would overflow
    mean = top + np.log(np.exp(gap - top[:, None]).mean(axis=1)) if log else gap.mean(axis=1)
    return {
        "mean": Score(mean[:, None], half.mean, together=True),
        "periods": Score(gap, half.periods, together=False),
        "joint": Score(gap, half.joint, together=True),
    }
