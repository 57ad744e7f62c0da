"""Which errors a sample offers for an interval, and what to say when they are too few."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from synthcycle.common import advice, text
from synthcycle.core import conformal
from synthcycle.fitting.spec import Spec
from synthcycle.inference import borrowed_errors, donor_errors, rolling
from synthcycle.inference.rolling import Errors

Source = Literal["own", "pooled", "donors"]

#: Up to so many periods ahead, forecasts overlap little, and each of them counts.
SHORT_HORIZON = 4


@dataclass(frozen=True)
class History:
    """`t0` untreated periods of so many `units`, for a forecast of `horizon` periods.

    `members` of the units are treated, and the rest are donors.
    """

    units: int
    t0: int
    horizon: int
    spec: Spec
    members: int = 1
    #: Predictors describe the units at the treatment, so they allow no earlier forecast.
    predictors: bool = False

    @property
    def donors(self) -> int:
        return self.units - self.members

    def count(self, errors: Errors) -> int:
        """How many errors reach the end of the horizon; for `auto`, the most that are `apart`."""
        if errors == "auto":
            own = 0 if self._gap_lasts else self.apart("own")
            return max(own, self.apart("pooled"), self.apart("donors"))
        if errors == "donors":
            return min(self.donors, donor_errors.case_count(self.donors, self.members))
        if self.predictors:
            return 0
        if errors == "own":
            return len(self._origins("own"))
        groups = borrowed_errors.group_count(self.units, self.members) if self.donors else 0
        return groups * len(self._origins("pooled"))

    def apart(self, source: Source) -> int:
        """How many of them come from forecasts that do not overlap, in time or in their units."""
        count = self.count(source)
        if source == "donors" or self.horizon <= SHORT_HORIZON or not count:
            return count
        groups = min(count // len(self._origins(source)), self.units // self.members)
        return self._stretches(source) * (1 if source == "own" else groups)

    def source(self, level: float, errors: Errors) -> Source | None:
        """The errors to use, or None if they are too few.

        `auto` takes the first kind of which enough are `apart`. Far ahead, pooled errors come last:
        they rest on one or two stretches of history, and cover too little if those were calm.
        """
        if errors != "auto":
            return errors if conformal.supports(level, self.count(errors)) else None
        choices: tuple[Source, ...] = ("own", "pooled", "donors")
        if self.horizon > SHORT_HORIZON:
            choices = ("donors", "pooled") if self._gap_lasts else ("own", "donors", "pooled")
        return next((each for each in choices if conformal.supports(level, self.apart(each))), None)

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
        cause, cures = self.lack(level, errors), self.cures(level, errors)
        if highest := self.highest_level(errors):
            cause += f" The highest level it supports is {highest:g} ({100 * highest:g}%)."
            cures.insert(0, "Ask for that level.")
        elif not self.source(level, "auto"):
            cause = f"No interval is possible {text.count(self.horizon, 'period')} ahead. {cause}"
        return " ".join([cause, *cures])

    def lack(self, level: float, errors: Errors) -> str:
        """What the level needs, and what there is."""
        needed, ahead = conformal.needed(level), f"{text.count(self.horizon, 'period')} ahead"
        donors = (
            f"The donors' errors need {max(needed, 2)} donors, and the sample has {self.donors}."
        )
        if self.donors >= max(needed, 2):
            donors = f"Only {self.count('donors')} of the donors' errors are computed."
        if errors == "donors":
            return f"There are too few errors for level {level:g}. {donors}"
        if self.predictors:
            past = "A fit on predictors has no past errors, since they come from later dates."
            return f"{past} {donors}" if errors == "auto" else past
        count = max(self.apart("own"), self.apart("pooled"))
        if count := count if errors == "auto" else self.count(errors):
            apart = " that do not overlap" * (errors == "auto" and self.horizon > SHORT_HORIZON)
            past = (
                f"The history is too short for level {level:g}: it needs {needed} forecast errors "
                f"{ahead}{apart}, and has {count}."
            )
        else:
            past = (
                f"A history of {text.count(self.t0, 'period')} is too short to test a forecast "
                f"{ahead}."
            )
        return f"{past} {donors}" if errors == "auto" else past

    def cures(self, level: float, errors: Errors) -> list[str]:
        """Each change that gives an interval at this level."""
        cures = []
        if other := self.source(level, "auto"):
            cures.append(f"With {advice.setting('errors', other)} there are enough.")
        if reach := self.reach(level, errors):
            cures.append(
                f"{'An' if 0.8 <= level < 0.9 else 'A'} {text.level(level)} interval is possible "
                f"up to {text.count(reach, 'period')} ahead: "
                f"use {advice.setting('horizon', reach)}."
            )
        more = {"auto": "a longer sample, or more donors", "donors": "more donors"}
        errors = "donors" if self.predictors else errors
        return cures or [f"For {text.level(level)}, use {more.get(errors, 'a longer sample')}."]

    def doubt(self, level: float, source: Source) -> str | None:
        """Why these errors, asked for by name, are likely to give too narrow an interval."""
        if not conformal.supports(level, self.apart(source)):
            cause = (
                f"The {self.count(source)} earlier forecasts overlap, and count for only "
                f"{self.apart(source)}"
            )
        elif source == "own" and self._gap_lasts:
            cause = f"The earlier errors of {self.spec.method!r} repeat one lasting gap"
        else:
            return None
        other = advice.setting("errors", self.source(level, "auto") or "auto")
        return f"{cause}, so the intervals are likely too narrow. Use {other}."

    def remark(self, level: float, source: Source) -> str | None:
        """A sentence on errors that are enough, but were measured to cover less than the level."""
        if source == "own" and self.spec.entry.bounded_by_donors:
            cause = "For this method they tend to give too narrow an interval"
        elif source == "pooled" and self.horizon > SHORT_HORIZON and self._stretches(source) == 1:
            cause = "They all cover nearly the same periods, and can give too narrow an interval"
        else:
            return None
        other = f": compare {advice.setting('errors', 'donors')}"
        return f"{cause}{other if self.source(level, 'donors') else ''}."

    @property
    def _gap_lasts(self) -> bool:
        """Plain SC does not start from the latest value, so its errors overlap at any distance."""
        return self.spec.entry.bounded_by_donors and self.horizon > SHORT_HORIZON

    def _stretches(self, source: Source) -> int:
        """How many of the origins lie a whole horizon apart."""
        starts = self._origins(source)
        return len(starts[:: math.ceil(self.horizon / starts.step)])

    def _origins(self, source: Source) -> range:
        if source == "own":
            return rolling.complete_origins(self.t0, self.horizon, self.spec)
        return borrowed_errors.origins(self.units, self.t0, self.horizon, self.spec, self.members)
