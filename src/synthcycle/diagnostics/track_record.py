"""Whether the race on real panels (docs/race.md) shows a fit's method to be poor at its horizon.

Near the race's shortest horizon that is a remark and no warning: the default method is among the
poor ones there, and a warning on every ordinary fit would teach users to ignore warnings.
"""

from contextlib import suppress

from synthcycle import methods, periods
from synthcycle.diagnostics.case import Case
from synthcycle.diagnostics.race_record import BEST, PANELS, POOR
from synthcycle.errors import DataError

YEARS = sorted({years for years, _ in BEST})


def recommended(years: float, log: bool = True) -> str:
    """The method that the race recommends for annual data, at its horizon nearest to `years`."""
    return BEST[_nearest(years), log][0]


def is_long(case: Case) -> bool:
    """Whether the race has fits of this kind, and its nearest horizon is a long one."""
    return _nearest(case.sample.horizon) > YEARS[0] and _is_raced(case)


def poor(case: Case) -> str | None:
    years, log, entry = _nearest(case.sample.horizon), case.sample.log, case.spec.entry
    # Of the methods that filter, the race tries the HP filter with SBC alone.
    with_hp = entry.filters and case.spec.filter == "hp"
    ratios = POOR.get((years, log, f"{entry.name}_hp" if with_hp else entry.name))
    if not ratios:
        return None
    better = BEST[years, log]
    return (
        f"{entry.label}{' with the HP filter' if with_hp else ''} forecasts poorly over {years} "
        f"years. On {PANELS} annual panels in {'logs' if log else 'levels'}, where nothing was "
        f"done, its typical error at its default settings was "
        f"{' to '.join(map(str, dict.fromkeys(ratios)))} times that of "
        f"{methods.get(better[0]).label}. "
        + (case.advice("Compare with {}.", *better) or "Compare methods in a backtest.")
    )


def remark(case: Case) -> str | None:
    """The same at a short horizon."""
    return poor(case) if _is_raced(case) and not is_long(case) else None


def _nearest(years: float) -> int:
    return min(YEARS, key=lambda raced: abs(raced - years))


def _is_raced(case: Case) -> bool:
    """The race's record is of annual fits without predictors."""
    if case.spec.season_length == 1 and not case.sample.predictors_of(case.spec):
        with suppress(DataError):
            every = periods.complete(periods.parse_periods(case.sample.periods))
            return periods.frequency(every) == "annual"
    return False
