"""Every method's errors on one panel, and the subsets of cases that they are reported for."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from synthcycle.core.vectors import Flags, Floats
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.replication.race.cases import Cases


class Losses(NamedTuple):
    """The cases of one subset of one panel."""

    squares: Floats  # (runner, case): the mean squared error, in percent of the observed value
    years: Floats  # (case,): the year of its origin


@dataclass(frozen=True, eq=False)
class Forecasts:
    """A runner is a method in levels or in logs. Errors are (runner, unit, origin, step)."""

    panel: protocol.Panel
    cases: Cases
    runners: pd.DataFrame  # method, log
    errors: Floats
    short_errors: Floats  # from the last `protocol.SHORT_HISTORY` years alone

    def subsets(self) -> dict[str, Losses]:
        """Those of the protocol that have a case."""
        inside = self.cases.inside
        years = np.broadcast_to(self.cases.years, inside.shape)
        every, early = np.ones_like(inside), years <= protocol.LAST_EARLY_YEAR
        chosen: dict[str, tuple[Floats, Flags]] = {
            "all": (self.errors, every),
            "inside": (self.errors, inside),
            "outside": (self.errors, ~inside),
            "early": (self.errors, early),
            "late": (self.errors, ~early),
            "short_history": (self.short_errors, every),
            "early_short_history": (self.short_errors, early),
            "late_short_history": (self.short_errors, ~early),
        }
        return {
            name: Losses(np.mean(errors[:, kept] ** 2, axis=-1), years[kept])
            for name, (errors, kept) in chosen.items()
            if kept.any()
        }

    def steps(self) -> dict[str, Losses]:
        """All cases, one period of the horizon at a time."""
        years = np.tile(self.cases.years, len(self.cases.units))
        squares = self.errors.reshape(len(self.runners), len(years), -1) ** 2
        return {f"step_{s + 1}": Losses(squares[..., s], years) for s in range(self.cases.h)}


def forecast(panel: protocol.Panel, origin_step: int = 1) -> Forecasts:
    """Fit every method on every case of a panel. This is where the race spends its time."""
    cases, names, scales = Cases.of(panel, origin_step), protocol.FIELD, (False, True)
    specs = [cases.spec(name) for name in names]
    runners = pd.DataFrame([{"method": name, "log": log} for log in scales for name in names])
    errors, short_errors = (
        np.concatenate([cases.errors(specs, log, years) for log in scales])
        for years in (None, protocol.SHORT_HISTORY)
    )
    return Forecasts(panel, cases, runners, errors, short_errors)
