"""Every method's errors on one panel, and the subsets of cases that they are reported for."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from synthcycle.core.vectors import Flags, Floats
from synthcycle.pipeline.replication.race import horizon_protocol, protocol
from synthcycle.pipeline.replication.race.cases import Cases

_SCALES = (False, True)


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


@dataclass(frozen=True, eq=False)
class Horizons:
    """The runners of the race by horizon, on one panel."""

    panel: protocol.Panel
    cases: Cases
    errors: dict[int, Floats]  # by the horizon's periods: (runner, unit, origin, step)

    def losses(self, periods: int) -> Losses:
        """The cases run over units, and within them origins."""
        squares = np.mean(self.errors[periods] ** 2, axis=-1)
        years = np.tile(self.cases.years[: squares.shape[2]], squares.shape[1])
        return Losses(squares.reshape(len(squares), -1), years)

    def by_years(self) -> dict[int, Losses]:
        """For each horizon of the protocol that has a case."""
        periods = {years: years * self.cases.per_year for years in horizon_protocol.YEARS}
        return {years: self.losses(x) for years, x in periods.items() if x in self.errors}


def runners(field: Sequence[str]) -> pd.DataFrame:
    """Each method in levels, and then in logs."""
    return pd.DataFrame([{"method": name, "log": log} for log in _SCALES for name in field])


RUNNERS, HORIZON_RUNNERS = runners(protocol.FIELD), runners(horizon_protocol.FIELD)
#: Where each of `RUNNERS` stands among `HORIZON_RUNNERS`.
FIRST_RACE = RUNNERS.merge(HORIZON_RUNNERS.reset_index())["index"].to_numpy()


def forecast_horizons(panel: protocol.Panel, origin_step: int = 1) -> Horizons:
    """Fit every method on every case of a panel. This is where the race spends its time."""
    cases = Cases.of(panel, origin_step)
    specs = [cases.spec(name) for name in horizon_protocol.FIELD]
    horizons = {cases.h, *(years * cases.per_year for years in horizon_protocol.YEARS)}
    levels, logs = (cases.errors_by_horizon(specs, log, horizons) for log in _SCALES)
    return Horizons(panel, cases, {x: np.concatenate([levels[x], logs[x]]) for x in levels})


def forecast(found: Horizons) -> Forecasts:
    """The four-year race's part of these fits, and its refits on a short history."""
    cases = found.cases
    specs = [cases.spec(name) for name in protocol.FIELD]
    short = np.concatenate([cases.errors(specs, log, protocol.SHORT_HISTORY) for log in _SCALES])
    return Forecasts(found.panel, cases, RUNNERS, found.errors[cases.h][FIRST_RACE], short)
