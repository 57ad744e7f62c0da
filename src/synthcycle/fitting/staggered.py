"""Several treated units, each with its own date."""

import warnings
from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.common import advice, text
from synthcycle.common.names import as_list, listing, match_name
from synthcycle.common.progress import Track
from synthcycle.errors import DataWarning, SpecificationError, SynthcycleError
from synthcycle.fitting.estimation import fit, set_up
from synthcycle.fitting.result import Fit
from synthcycle.fitting.sample import Timeline, position
from synthcycle.inference.rolling import compiled_if_long
from synthcycle.limits import MAX_HORIZON
from synthcycle.reading import remarks


class Fits(dict[Hashable, Fit]):
    """A dict of each unit's `Fit`. `left_out` has the reason for each unit that has none."""

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.left_out: dict[Hashable, str] = {}


def fit_many(
    panel: pd.DataFrame,
    treated: Mapping[Hashable, object],
    *,
    not_yet_treated: bool = False,
    track: Track = iter,
    **options: Any,
) -> Fits:
    """Fit several treated units, each at its own date.

    The donors are the units that are untreated up to `last`, so a treatment that starts after the
    sample does not count. A unit with fewer periods after its date than `horizon` gets those that
    it has. One whose history is too short is left out, and is no donor either.

    Args:
        panel: As for `fit`.
        treated: {unit: last_pre}, as `read_treatment` gives it. None stands for a unit that is
            treated throughout.
        not_yet_treated: Also take as a unit's donors those treated after its horizon has ended.
            That assumes that they do not anticipate their treatment.
        track: Wraps the loop over units, such as `tqdm.tqdm`.
        **options: The keywords of `fit`.

    Returns:
        A dict of each unit's `Fit`, with the keys of `treated`. `pool` makes one answer of it.
        Its `left_out` is a dict of the units that have no fit, each with the reason.

    Raises:
        SynthcycleError: As `fit` does, or if no unit can be fitted. It names the unit.

    Warns:
        SynthcycleWarning: A unit was left out, or its fit gave a warning. It names the unit.

    Example:
        >>> import synthcycle
        >>> panel = synthcycle.load_bundled("pwt91")
        >>> fits = synthcycle.fit_many(panel, {"Finland": 1990, "Korea": 1997}, log=True)
        >>> {unit: round(each.att, 1) for unit, each in fits.items()}
        {'Finland': -15.1, 'Korea': -20.3}
    """
    if not isinstance(treated, Mapping | pd.Series) or not len(treated):
        raise SpecificationError(
            "Give the treated units as {unit: last_pre}, at least one.", option="treated"
        )
    if unknown := [name for name in options if name not in (fit.__kwdefaults__ or {})]:
        raise TypeError(f"fit_many() got an unexpected keyword argument {unknown[0]!r}")
    panel = remarks.named_like(panel, next(iter(treated.keys())))
    design = _Design(panel, dict(treated.items()), options, not_yet_treated)
    fits = Fits()
    for key, unit in track(design.units.items()):
        try:
            fits[key] = design.fit(unit)
        except SynthcycleError as error:
            if error.option != "last_pre":
                _name(error, unit)
                raise
            fits.left_out[key] = str(error)
    if not fits:
        reasons = [f"For {listing([key])}: {reason}" for key, reason in fits.left_out.items()]
        reasons.sort(key=lambda reason: advice.option("not_yet_treated") not in reason)  # a cure
        raise SpecificationError(f"No unit can be fitted. {reasons[0]}", option="last_pre")
    for key, reason in fits.left_out.items():
        warnings.warn(f"{listing([key])} is left out. {reason}", DataWarning, stacklevel=2)
    for key, each in fits.items():
        for caution in each.cautions():
            warnings.warn(_name(caution, key), stacklevel=2)
    return fits


def _name(message: Any, unit: Hashable) -> Any:
    message.args = (f"For {listing([unit])}: {message}",)
    return message


class _Design:
    """Who is treated when. Dates are positions among all of the panel's periods."""

    def __init__(
        self,
        panel: pd.DataFrame,
        treated: dict[Hashable, object],
        options: dict[str, Any],
        not_yet_treated: bool,
    ) -> None:
        self.timeline = timeline = Timeline(panel)
        self.panel, self.options, self.not_yet_treated = panel, options, not_yet_treated
        names = panel.columns.tolist()

        def matched(given: object, what: str, option: str) -> list[Hashable]:
            return [match_name(name, names, what=what, option=option) for name in as_list(given)]

        units = matched(list(treated), "treated unit", "treated")
        if len(set(units)) < len(units):
            twice = [unit for unit in units if units.count(unit) > 1]
            raise SpecificationError(
                f"{listing(twice[:1])} is treated twice. Give it one last_pre.", option="treated"
            )
        #: The panel's spelling of each key of `treated`.
        self.units = dict(zip(treated, units, strict=True))
        self.last_pre = dict(zip(units, treated.values(), strict=True))
        self.dates = {unit: self._date(unit) for unit in units}
        self.last = len(timeline.periods) - 1
        if options.get("last") is not None:
            self.last = position("last", options["last"], timeline.periods, timeline.style)

        chosen = options.get("donors")
        pool = names if chosen is None else matched(chosen, "donor", "donors")
        among = [unit for unit in pool if self.dates.get(unit, self.last) < self.last]
        if chosen is not None and among and not not_yet_treated:
            raise SpecificationError(
                f"The treated unit {listing(among[:1])} is among the donors. Take it off the donor "
                f"list, or add {advice.setting('not_yet_treated', True)}.",
                option="donors",
            )
        excluded = set(matched(options.get("exclude", ()), "excluded unit", "exclude"))
        self.pool = [unit for unit in pool if unit not in excluded]

    def _date(self, unit: Hashable) -> int:
        if (last_pre := self.last_pre[unit]) is None:
            return -1
        try:
            return position("last_pre", last_pre, self.timeline.periods, self.timeline.style)
        except SynthcycleError as error:
            _name(error, unit)
            raise

    def fit(self, unit: Hashable) -> Fit:
        """An error whose `option` is "last_pre" is about this unit's date alone."""
        date, periods = self.dates[unit], self.timeline.periods
        if date < 0:
            raise SpecificationError(
                "It is treated from its first period, so it has no untreated past.",
                option="last_pre",
            )
        if date >= self.last:
            raise SpecificationError(
                f"It is untreated up to {periods[self.last]}, where the sample ends, so it counts "
                "as an untreated unit.",
                option="last_pre",
            )
        after, asked = self._periods_after(unit), self.options.get("horizon")
        if not len(after):
            raise SpecificationError(f"It has no value after {periods[date]}.", option="last_pre")
        wanted = self._default_horizon() if asked is None else asked
        options: dict[str, Any] = self.options | {"exclude": ()}
        notes = []
        # A horizon that is no count is left for `set_up` to refuse.
        horizon = wanted if isinstance(wanted, int | np.integer) and wanted > 0 else 1
        if len(after) < horizon:
            options["horizon"] = horizon = len(after)
            if asked is not None or after[-1] < self.last:
                notes.append(
                    f"The data has {text.count(horizon, 'period')} after {periods[date]}, so the "
                    f"horizon is {horizon} and not {wanted}."
                )
        through = after[horizon - 1] if self.not_yet_treated else self.last
        options["donors"] = donors = self._untreated(through)
        if not donors:
            raise self._no_donor(through, after[horizon - 1])
        # No check, and no longer horizon, may read a donor once it is treated.
        if (end := min(self.dates.get(donor, self.last) for donor in donors)) < self.last:
            options["last"] = periods[end]
        sample, spec = set_up(self.panel, unit, self.last_pre[unit], **options)
        with compiled_if_long(len(self.units) * len(sample.units), sample.horizon, spec):
            return Fit(replace(sample, notes=(*sample.notes, *notes)), spec)

    def _periods_after(self, unit: Hashable) -> np.ndarray:
        """The periods that some unit has, from the treatment to this unit's last value."""
        own = self.timeline.numbers(pd.Index([unit], tupleize_cols=False))[0, : self.last + 1]
        end = np.flatnonzero(~np.isnan(own)).max(initial=-1)
        span = np.arange(self.dates[unit] + 1, end + 1)
        return span[self._filled[span]]

    @cached_property
    def _filled(self) -> np.ndarray:
        rows = self.timeline.rows
        return np.asarray((rows >= 0) & self.panel.notna().to_numpy().any(axis=1)[rows])

    def _default_horizon(self) -> int:
        h, p = self.options.get("h"), self.options.get("p")
        return MAX_HORIZON if "h" in self.timeline.unset(h, p) else self.timeline.lags(h, p, ())[0]

    def _untreated(self, through: int) -> list[Hashable]:
        return [unit for unit in self.pool if self.dates.get(unit, through) >= through]

    def _no_donor(self, through: int, horizon_end: int) -> SpecificationError:
        periods = self.timeline.periods
        latest = max((self.dates[unit] for unit in self.pool), default=-1)
        message = f"There is no donor: no other unit is untreated up to {periods[through]}."
        if latest >= horizon_end:
            message += f" Use those treated later, with {advice.setting('not_yet_treated', True)}."
        return SpecificationError(message, option="last_pre")
