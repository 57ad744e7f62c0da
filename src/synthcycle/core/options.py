"""The choices that an estimator may be given."""

from dataclasses import dataclass
from numbers import Integral
from typing import Literal, get_args

from synthcycle.errors import SpecificationError

WeightSet = Literal["nonnegative", "signed", "unrestricted"]
DonorWindow = Literal["pre", "horizon", "full"]
Solver = Literal["exact", "cvxpy"]
Filter = Literal["hamilton", "hp"]

WEIGHT_SETS: tuple[WeightSet, ...] = get_args(WeightSet)
DONOR_WINDOWS: tuple[DonorWindow, ...] = get_args(DonorWindow)
SOLVERS: tuple[Solver, ...] = get_args(Solver)
FILTERS: tuple[Filter, ...] = get_args(Filter)


@dataclass(frozen=True)
class Options:
    """The defaults are those that the paper's text describes."""

    h: int = 4
    p: int = 2
    weights: WeightSet = "nonnegative"
    donor_window: DonorWindow = "pre"
    period_scaling: bool = False
    intercept: bool = True
    solver: Solver = "exact"
    filter: Filter = "hamilton"
    #: The periods in a year, or for daily data in a week. A fit takes it from the panel's labels.
    season_length: int = 1

    def __post_init__(self) -> None:
        check_choice("weights", self.weights, WEIGHT_SETS)
        check_choice("donor_window", self.donor_window, DONOR_WINDOWS)
        check_choice("solver", self.solver, SOLVERS)
        check_choice("filter", self.filter, FILTERS)
        check_choice("period_scaling", self.period_scaling, (False, True))
        check_choice("intercept", self.intercept, (False, True))
        check_count("h", self.h)
        check_count("p", self.p)
        check_count("season_length", self.season_length)


def check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        allowed = ", ".join(map(repr, choices))
        raise SpecificationError(f"{name} is {value!r}. Choose one of {allowed}.", option=name)


def check_count(name: str, value: object, least: int = 1) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise SpecificationError(
            f"{name} is {value!r}. Give a whole number of at least {least}.", option=name
        )
