"""Values of h and p to suggest, where they have no defaults or the history is too short."""

from collections.abc import Collection

from synthcycle.common.advice import option, setting
from synthcycle.errors import SpecificationError
from synthcycle.limits import MAX_LAGS

#: Below five degrees of freedom, a regression's forecast errors have no finite kurtosis.
FEWEST_DEGREES = 5
#: Numbers of lags to fall back on: a quarter of weeks, a year of quarters, and the least.
_SHORTER = (13, 4, 2, 1)


def degrees_of_freedom(t0: int, h: int, p: int) -> int:
    """Of the Hamilton regression on `t0` periods."""
    return t0 - (h + p - 1) - (p + 1)


def suffice(t0: int, h: int, p: int) -> bool:
    return degrees_of_freedom(t0, h, p) >= max(FEWEST_DEGREES, p + 1)


def suggestion(t0: int, season_length: int, uses: Collection[str], later: int | None = None) -> str:
    """Settings that `t0` periods suffice for, if any: at best h of two seasons and p of one.

    A method without an h filters at each step of the horizon, which is at most `later` periods.
    """
    for p in (season_length, *(each for each in _SHORTER if each < season_length)):
        if p <= MAX_LAGS and suffice(t0, 2 * p, p):
            reach = ("h", 2 * p) if "h" in uses else ("horizon", min(2 * p, later or 2 * p))
            return f"{setting(*reach)} and {setting('p', p)}"
    return ""


def shorter(uses: Collection[str]) -> str:
    """The cure for a history too short to forecast within, by a method that `uses` these."""
    lags = ", ".join(option(name) for name in ("h", "p") if name in uses)
    return f"Use a longer sample, or a smaller {lags and f'{lags} or '}{option('horizon')}."


def check_set(unset: Collection[str], uses: Collection[str], suggested: str = "") -> None:
    """Refuse a method that `uses` an h or p that has no value."""
    if needed := [name for name in unset if name in uses]:
        meanings = {"h": "the filter's horizon", "p": "the filter's lags"}
        names = " and ".join(f"{option(name)} ({meanings[name]})" for name in needed)
        example = f", such as {suggested}, which fit this sample" if suggested else ""
        raise SpecificationError(
            "h and p have defaults for annual, quarterly and monthly data only, and these periods "
            f"are spaced otherwise. Set {names}{example}; or use a method without a filter, such "
            f"as {setting('method', 'sc_diff')}.",
            option=needed[0],
        )
