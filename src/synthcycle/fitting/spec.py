"""A method with its options."""

from dataclasses import dataclass, fields
from functools import cached_property

from synthcycle import methods
from synthcycle.core.options import (
    DONOR_WINDOWS,
    FILTERS,
    SOLVERS,
    WEIGHT_SETS,
    DonorWindow,
    Filter,
    Options,
    Solver,
    WeightSet,
    check_choice,
    check_count,
)
from synthcycle.core.panels import Estimator

__all__ = [
    "DONOR_WINDOWS",
    "FILTERS",
    "SOLVERS",
    "WEIGHT_SETS",
    "DonorWindow",
    "Filter",
    "Method",
    "Solver",
    "Spec",
    "WeightSet",
    "check_choice",
    "check_count",
]

#: A name in the table of methods.
Method = str


@dataclass(frozen=True)
class _Named:
    method: Method = methods.DEFAULT


@dataclass(frozen=True)
class Spec(Options, _Named):
    """An estimator: `method`, then the fields of `Options`."""

    def __post_init__(self) -> None:
        entry = self.entry
        super().__post_init__()
        entry.check(self)

    @classmethod
    def adapted(cls, method: Method, options: Options) -> "Spec":
        """`method` with `options`, but with the default for any that it would refuse."""
        refused = methods.get(method).refused(options)
        kept = [field.name for field in fields(Options) if field.name not in refused]
        return cls(method, **{name: getattr(options, name) for name in kept})

    @property
    def entry(self) -> methods.Entry:
        return methods.get(self.method)

    @property
    def estimator(self) -> Estimator:
        return self.entry.estimator

    @cached_property
    def options(self) -> Options:
        return Options(*(getattr(self, field.name) for field in fields(Options)))

    @property
    def filters(self) -> bool:
        """Whether the method runs the Hamilton filter."""
        return "p" in self.uses

    @property
    def uses(self) -> frozenset[str]:
        """The options that the result depends on."""
        return self.entry.uses_with(self.filter)

    def periods_needed(self, horizon: int) -> int:
        """The fewest pre-treatment periods."""
        return self.entry.periods_needed(self, horizon)

    def donor_periods(self, t0: int, horizon: int, available: int) -> int:
        """How many of the donors' `available` periods the estimator reads."""
        if not self.filters or self.donor_window == "pre":
            return t0 + horizon
        if self.donor_window == "full":
            return available
        return min(t0 + max(horizon, self.entry.longest_h(self, horizon)), available)
