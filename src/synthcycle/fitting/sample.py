"""A panel's periods in time order, and the checked block of numbers that an estimator reads."""

import math
from collections.abc import Collection, Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from synthcycle import methods, periods
from synthcycle.common import advice
from synthcycle.common.names import listing
from synthcycle.common.text import period_label
from synthcycle.core.panels import Panels
from synthcycle.core.predictors import Matched
from synthcycle.core.vectors import Floats
from synthcycle.errors import DataError, SpecificationError
from synthcycle.fitting.lags import check_set
from synthcycle.fitting.predictors import Matching
from synthcycle.fitting.spec import Spec
from synthcycle.limits import check_fit, check_size
from synthcycle.periods.grid import spacing

#: Hamilton's advice for quarterly and monthly data, and the paper's choice for annual data.
DEFAULT_LAGS = {"annual": (4, 2), "quarterly": (8, 4), "monthly": (24, 12)}


@dataclass(frozen=True, eq=False)
class Sample:
    """The treated unit and its donors, in time order and free of gaps."""

    levels: Floats  # (unit, period); the treated unit is first
    periods: pd.Index  # labelled as in the user's panel
    units: pd.Index
    t0: int  # the number of pre-treatment periods
    horizon: int
    log: bool = False
    notes: tuple[str, ...] = ()  # what was set aside
    #: Which of h and p were not given, and have no default for these periods.
    unset: tuple[str, ...] = ()
    #: Periods that no unit has: the number of periods before each, and its name.
    skipped: tuple[tuple[int, str], ...] = ()
    #: What the outcome is called, and the Python expression that reads the panel, where known.
    outcome: str | None = None
    source: str | None = None
    predictors: Matching | None = None
    #: How the file spells a fiscal year that the panel holds as a number, such as "FY{}".
    spelling: str = "{}"

    def label(self, period: object) -> str:
        return self.spelling.format(period_label(period))

    @property
    def treated(self) -> Hashable:
        return self.units[0]

    @property
    def donors(self) -> pd.Index:
        return self.units[1:].rename("donor")

    @property
    def end(self) -> int:
        return self.t0 + self.horizon

    def last_periods(self, count: int) -> pd.Index:
        """A copy of so many labels, up to the end of the horizon."""
        return self.periods[self.end - count : self.end].copy(deep=True)

    @cached_property
    def unit(self) -> float:
        """A power of two near the data's size. Dividing by it is exact, and averts overflow."""
        largest = np.abs(self.levels[:, : self.t0]).max()
        return 1.0 if self.log else math.ldexp(1.0, math.frexp(largest)[1] - 1)

    @cached_property
    def values(self) -> Floats:
        """What is fitted, as a batch of one."""
        with np.errstate(all="ignore"):  # the treated unit after the horizon is never read
            return (np.log(self.levels) if self.log else self.levels / self.unit)[None]

    @cached_property
    def panels(self) -> Panels:
        if self.predictors:
            return Matched(self.values[0], self.t0, self.horizon, self.predictors.targets)
        return Panels(self.values, self.t0, self.horizon)

    def predictors_of(self, spec: Spec) -> Matching | None:
        """What `spec` matches in place of the outcome. Other methods on this sample have none."""
        return self.predictors if spec.entry.takes_predictors else None

    @property
    def periods_left_out(self) -> int:
        """How many more post-treatment periods every unit has, past the horizon."""
        later = self.values[0, 0, self.end :]
        return int(np.append(np.isfinite(later), False).argmin())

    def longest_horizon(self, spec: Spec) -> int:
        """The longest horizon that the data and the method allow."""
        for horizon in range(self.horizon + self.periods_left_out, self.horizon, -1):
            if replace(self, horizon=horizon).allows(spec):
                return horizon
        return self.horizon

    def allows(self, spec: Spec) -> bool:
        """Whether the history is long enough for `spec`, and `check_limits` passes."""
        with suppress(SpecificationError):
            if spec.periods_needed(self.horizon) <= self.t0:
                self.check_limits(spec)
                return True
        return False

    def check_limits(self, spec: Spec) -> None:
        """Refuse a method that these periods do not suit, or a fit that is too large."""
        entry = spec.entry
        check_set(self.unset, spec.uses)
        read = spec.donor_periods(self.t0, self.horizon, len(self.periods))
        if entry.reads_lags and (absent := [name for at, name in self.skipped if at < read]):
            raise SpecificationError(absent_message(absent), option="method")
        lags, runs = (spec.p, entry.filter_runs(self.horizon)) if spec.filters else (0, 0)
        check_fit(self.end, len(self.units) - 1, lags, self.horizon, runs)

    def to_levels(self, values: Floats) -> Floats:
        return np.exp(values) if self.log else values * self.unit

    def to_effects(self, errors: Floats) -> Floats:
        """Gaps between fitted values, in the outcome's units, or in percent for a log outcome."""
        return 100 * np.expm1(errors) if self.log else errors * self.unit


class Timeline:
    """A panel's rows in time order, with a place for every period that is absent."""

    def __init__(self, panel: pd.DataFrame, first: object = None, last: object = None) -> None:
        if not isinstance(panel, pd.DataFrame) or panel.empty or panel.index.nlevels > 1:
            raise DataError(
                "The panel must be a DataFrame with a row for each period and a column for each "
                "unit. read_panel() makes one from a file or from a long table."
            )
        if panel.columns.nlevels > 1:
            raise DataError(
                "The panel's columns have several levels. read_panel(panel) makes one of them, and "
                "its `outcome` chooses among several series."
            )
        check_size(*panel.shape)
        given, style = periods.parse_with_style(panel.index)
        self.style = style or panel.attrs.get(periods.STYLE)
        if given.has_duplicates:
            raise DataError(
                f"Period {given[given.duplicated()][0]} is listed twice. Keep one row for each "
                "period; read_panel() reshapes a long table."
            )
        every = periods.complete(given)
        self.frequency = periods.frequency(every)
        self.season_length = season_length(every)
        start = 0 if first is None else position("first", first, every, self.style)
        stop = len(every) if last is None else position("last", last, every, self.style) + 1
        if start >= stop:
            raise SpecificationError(
                f"{advice.option('first')} ({first}) is after {advice.option('last')} ({last}). "
                "Swap them.",
                option="first",
            )
        self.periods = every[start:stop]
        self.rows = given.get_indexer(self.periods)  # -1 where a period is absent
        self.periods = periods.as_spelled(self.periods, panel.index)
        self.panel, self.starts_by_choice = panel, first is not None

    def unset(self, h: int | None, p: int | None) -> tuple[str, ...]:
        """Which of h and p are not given, and have no default for these periods."""
        if self.frequency in DEFAULT_LAGS:
            return ()
        return tuple(name for name, value in (("h", h), ("p", p)) if value is None)

    def lags(
        self, h: int | None, p: int | None, uses: Collection[str] = ("h", "p")
    ) -> tuple[int, int]:
        """h and p. One that is `unset` is 1, unless the method `uses` it and so must have it."""
        check_set(self.unset(h, p), uses)
        default_h, default_p = DEFAULT_LAGS.get(self.frequency, (1, 1))
        return default_h if h is None else h, default_p if p is None else p

    def numbers(self, units: pd.Index) -> Floats:
        """(unit, period), with NaN for whatever is absent, empty or not a number."""
        column = {name: at for at, name in enumerate(self.panel.columns.tolist())}
        columns = [column[name] for name in units.tolist()]
        try:
            block = self.panel.to_numpy(dtype=float, na_value=np.nan)[:, columns]
        except (TypeError, ValueError):
            used = self.panel.iloc[:, columns].apply(pd.to_numeric, errors="coerce")
            block = used.to_numpy(dtype=float, na_value=np.nan)
        return np.where(self.rows >= 0, block[self.rows].T, np.nan)


def season_length(index: pd.Index) -> int:
    """The periods in a year of a canonical index, or for days in a week; otherwise one."""
    if not isinstance(index, pd.PeriodIndex):
        return 1
    step, kind = spacing(index.asi8), index.freqstr[0]
    if kind == "D" and step == 1:
        return 5 if index.day_of_week.max() < 5 else 7
    year = {"Q": 4, "M": 12, "D": 52 * 7}.get(kind, 1)
    return 1 if year % step else year // step


def absent_message(names: Iterable[object]) -> str:
    """Why a method that reads lags or changes cannot skip these periods."""
    suited = [name for name in methods.forecasts() if not methods.get(name).reads_lags]
    return (
        f"No unit has a number in {listing(names)}, and the method reads lags or changes, which "
        f"need every period. Use a method that does not ({listing(suited)}), supply the values, "
        f"or {advice.narrow_the_window()}."
    )


def position(option: str, value: object, index: pd.Index, style: periods.Style | None) -> int:
    """Where the period that `option` names lies in the `index`."""
    edge = "first" if option == "first" else "last"
    try:
        period = periods.resolve_period(value, index, edge=edge, style=style)
    except SpecificationError as error:
        raise SpecificationError(f"{advice.option(option)}: {error}", option=option) from None
    return int(index.get_loc(period))
