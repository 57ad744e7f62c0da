"""Which past errors a history offers for an interval, and what to say when they are too few."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from synthcycle.common import advice
from synthcycle.core import conformal
from synthcycle.fitting.spec import Spec
from synthcycle.inference import borrowed_errors, rolling
from synthcycle.inference.rolling import Errors

Source = Literal["own", "pooled"]


@dataclass(frozen=True)
class History:
    """`t0` untreated periods of so many `units`, for a forecast of `horizon` periods."""

    units: int
    t0: int
    horizon: int
    spec: Spec

    def count(self, errors: Errors) -> int:
        """How many past errors reach the last period of the horizon; for `auto`, the most."""
        own = len(rolling.complete_origins(self.t0, self.horizon, self.spec))
        starts = borrowed_errors.origins(self.units, self.t0, self.horizon, self.spec)
        pooled = borrowed_errors.group_count(self.units) * len(starts)
        return {"own": own, "pooled": pooled, "auto": max(own, pooled)}[errors]

    def source(self, level: float, errors: Errors) -> Source | None:
        """The errors to use, or None if they are too few. `auto` prefers the unit's own."""
        choices: tuple[Source, ...] = ("own", "pooled") if errors == "auto" else (errors,)
        return next((each for each in choices if conformal.supports(level, self.count(each))), None)

    def highest_level(self, errors: Errors) -> float:
        """Rounded down to a thousandth. Zero if there is no interval at any level."""
        count = self.count(errors)
        return math.floor(1000 * count / (count + 1) + 1e-9) / 1000

    def reach(self, level: float, errors: Errors) -> int:
        """The longest horizon, up to this one, that has an interval. Zero if none has."""
        steps = range(self.horizon, 0, -1)
        return next((s for s in steps if replace(self, horizon=s).source(level, errors)), 0)

    def shortfall(self, level: float, errors: Errors) -> str:
        """Why there is no interval, and each change that gives one."""
        count, needed = self.count(errors), math.ceil(level / (1 - level) - 1e-9)
        ahead = f"{_periods(self.horizon)} ahead"
        if count:
            highest = self.highest_level(errors)
            cause = (
                f"The history is too short for level {level:g}: it needs {needed} forecast errors "
                f"{ahead}, and has {count}. The highest level it supports is {highest:g} "
                f"({100 * highest:g}%)."
            )
        else:
            cause = (
                f"No interval is possible {ahead}: a history of {_periods(self.t0)} is too short "
                "to test a forecast that far."
            )
        cures = ["Ask for that level."] if count else []
        other = self.source(level, "auto")
        if other and advice.caller() != "config":  # a study cannot choose its errors
            cures.append(f"With {advice.setting('errors', other)} there are enough.")
        if reach := self.reach(level, errors):
            cures.append(
                f"A {100 * level:g}% interval is possible up to {_periods(reach)} ahead: use "
                f"{advice.setting('horizon', reach)}."
            )
        return " ".join([cause, *(cures or ["Use a longer sample."])])


def _periods(count: int) -> str:
    return "1 period" if count == 1 else f"{count} periods"
