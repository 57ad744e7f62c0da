"""What the table of methods says about an estimator."""

from dataclasses import dataclass
from typing import Literal

from synthcycle.core.options import Options
from synthcycle.core.panels import Estimator
from synthcycle.errors import SpecificationError

#: The options that change how weights are matched, and those that change the filter.
WEIGHT_OPTIONS = frozenset({"weights", "period_scaling", "intercept", "solver"})
FILTER_OPTIONS = frozenset({"p", "donor_window", "filter"})
#: The options that a method may refuse. Every method takes h, which sets the default horizon, p,
#: which a backtest hands to the other methods, a solver and a season length.
SWITCHES = ("weights", "donor_window", "period_scaling", "intercept", "filter")
#: The HP filter fits a line to the first two periods, and weights need two cycles more.
_HP_PERIODS = 4


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One method. The first four fields are enough; the rest describe a method with no options."""

    name: str
    #: How it is computed: a function of (panels, options) that returns an `Estimate`.
    estimator: Estimator
    #: For legends and column heads.
    label: str
    #: The counterfactual, in one line.
    definition: str
    #: Its name in running text.
    words: str = ""
    #: Its authors, and their key in paper/references.bib. Both are empty for our own additions.
    credit: str = ""
    citation: str = ""

    #: The options that its result depends on. With "p" it filters, and with "h" it does so once.
    uses: frozenset[str] = frozenset()
    #: Whether it lets a switch that it does not use pass, rather than refuse it.
    lenient: bool = False
    #: The fewest pre-treatment periods, if it does not filter.
    least_periods: int = 3
    #: Whether it reads lags or changes, and so needs evenly spaced periods with none absent.
    reads_lags: bool = True

    #: Whether it is offered as a forecast of the counterfactual.
    is_forecast: bool = True
    #: Whether it gives weight to donors.
    has_weights: bool = True
    #: What its weights are fitted to. Empty if they are fixed.
    matches: tuple[Literal["cycles", "trends", "levels", "changes"], ...] = ()
    #: Whether non-negative weights hold the counterfactual within the donors' range.
    bounded_by_donors: bool = False
    #: Whether its weights can be matched on predictors instead.
    takes_predictors: bool = False
    #: Whether it runs the regression of `core.panel_regression`.
    regresses_panel: bool = False
    #: The part of its path that does not give the data away, and so may be published.
    publishable: Literal["all", "post", "none"] = "post"

    #: Its line: a colour, lengths of dashes and gaps (none if solid), and a Matplotlib marker.
    colour: str = "0.3"
    dashes: tuple[float, ...] = (3, 3)
    marker: str = "."
    #: The colour of its bars, if not that of its line.
    fill: str = ""

    @property
    def in_words(self) -> str:
        return self.words or self.label

    @property
    def bar_colour(self) -> str:
        return self.fill or self.colour

    @property
    def filters(self) -> bool:
        """Whether it splits series into trend and cycle, by default with the Hamilton filter."""
        return "p" in self.uses

    def uses_with(self, filter: str) -> frozenset[str]:
        """`uses`, for this choice of filter. The HP filter has a penalty, and no regression."""
        if filter == "hp" and "filter" in self.uses:
            return self.uses - {"h", "p", "donor_window"} | {"season_length"}
        return self.uses

    @property
    def has_decomposition(self) -> bool:
        """Whether it has one trend and cycle, at the given h. Its theory then stops at h."""
        return "h" in self.uses

    @property
    def estimates_weights(self) -> bool:
        return bool(self.matches)

    def filter_horizons(self, options: Options, horizon: int) -> range:
        """Each h that one fit filters with."""
        last = self.longest_h(options, horizon)
        return range(last + 1 - self.filter_runs(horizon), last + 1)

    def filter_runs(self, horizon: int) -> int:
        """How many times one fit runs the filter."""
        if not self.filters:
            return 0
        return 1 if self.has_decomposition else horizon

    def longest_h(self, options: Options, horizon: int) -> int:
        """The largest h that it filters with."""
        return options.h if self.has_decomposition else horizon

    def periods_needed(self, options: Options, horizon: int) -> int:
        """The fewest pre-treatment periods: one more than the filter would fit exactly."""
        if not self.filters:
            return self.least_periods
        if "p" not in self.uses_with(options.filter):
            return _HP_PERIODS
        return self.longest_h(options, horizon) + 2 * options.p + 1

    def honours(self, option: str) -> bool:
        """Whether it accepts every value of `option`."""
        return self.lenient or option in self.uses or option not in SWITCHES

    def refused(self, options: Options) -> list[str]:
        """The options that are away from their default, and that it cannot honour."""
        fixed = [name for name in SWITCHES if not self.honours(name)]
        return [name for name in fixed if getattr(options, name) != getattr(Options, name)]

    def check(self, options: Options) -> None:
        if refused := self.refused(options):
            name = refused[0]
            raise SpecificationError(
                f"Method {self.name!r} cannot honour {name}={getattr(options, name)!r}, since its "
                f"definition leaves no such choice. Leave {name} at {getattr(Options, name)!r}, "
                "or choose another method.",
                option=name,
            )
