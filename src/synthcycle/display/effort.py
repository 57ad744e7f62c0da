"""How much refitting a page does unasked, so that it stays quick on a large panel.

Work is counted in values read, not in seconds, so the page is the same on every machine.
"""

from synthcycle.common import advice
from synthcycle.errors import SpecificationError
from synthcycle.fitting.fitted import Fitted

#: The values that one check may read over all its refits. That takes about ten seconds.
MOST_VALUES = 10_000_000
#: The checks that refit many times, by the names of their methods and flags.
CHECKS = ("placebo_in_space", "placebo_in_time", "leave_one_out", "backtest")


def affordable(fit: Fitted, check: str) -> int:
    """How many times over the check could run within the limit; for a backtest, of methods."""
    sample = fit.sample
    if check == "backtest":  # its methods share their filters
        refits = max(sample.t0 // 2 - sample.horizon, 1)
    else:
        refits = sample.t0 if check == "placebo_in_time" else len(sample.donors)
        refits *= max(fit.spec.entry.filter_runs(sample.horizon), 1)
        if (matching := sample.predictors_of(fit.spec)) and matching.importance is None:
            refits *= 2 * len(matching.names) ** 2  # each searches for importances
    return MOST_VALUES // (refits * len(sample.units) * sample.end)


def require(fit: Fitted, check: str) -> None:
    if not affordable(fit, check):
        raise SpecificationError(f"It takes long on a panel of this size. {how_to_run(check)}")


def how_to_run(check: str) -> str:
    return {
        "python": f"To wait for it, give to_html always=[{check!r}].",
        "shell": f"To wait for it, add {advice.flag(check)}.",
        "config": "The study's result tables have it.",
    }[advice.caller()]
