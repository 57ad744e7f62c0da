"""The rules of the horse race.

They were committed before any forecast was made on the four held-out panels, and no method is
tuned on those. To try something else, add a panel or a subset under a name of its own.

Cases. Each unit of a panel is treated in turn at each origin, with all the others as donors.
Nothing was done to it, so the whole gap is error. h, p and the weights are the library's defaults,
and the horizon is h. Every method runs in levels and in logs, and is scored in percent of the
observed value. No case is dropped, however bad.

Subsets. `all`; `inside` the donors' range in every period up to the origin, or `outside` it in
some; each `step_` ahead; `early` and `late` origins. Later origins have longer histories too, so
the length of history is judged on the same cases, refitted on their last `SHORT_HISTORY` years:
`short_history`, `early_short_history` and `late_short_history`.

Ranges. Years of origins are resampled in blocks of `BLOCK_YEARS`, all units and panels together.

Recommendation. A method's score, in levels or in logs, is the geometric mean of its RMSE over the
held-out panels. Of those that cannot be told apart from the best at `LEVEL` and score within
`NEAR_BEST` of it, the first in `SIMPLEST_FIRST` is recommended, on the scale where it scores
better.

The Snakefile reads this module on every start, so it imports nothing heavy.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from synthcycle.errors import SpecificationError


@dataclass(frozen=True)
class Panel:
    """A bundled dataset, and the last untreated periods at which its units are treated."""

    name: str
    title: str
    dataset: str
    units: tuple[str, ...] | None = None  # None for all; data/bundled/README.md says who they are
    first_origin: str = "1985"
    last_origin: str = "2013"
    every: int = 1  # periods from one origin to the next
    held_out: bool = True  # whether it played no part in designing our own methods


RICH = (
    "Australia", "Austria", "Belgium", "Canada", "Denmark", "Finland", "France", "Germany",
    "Greece", "Iceland", "Ireland", "Italy", "Japan", "Korea", "Luxembourg", "Netherlands",
    "New Zealand", "Norway", "Portugal", "Spain", "Sweden", "Switzerland", "United Kingdom",
    "United States",
)  # fmt: skip

PANELS = (
    Panel("rich_gdp", "GDP per head, rich economies", "pwt91", RICH, held_out=False),
    Panel("poorer_gdp", "GDP per head, poorer economies", "pwt91_poorer"),
    Panel("rich_consumption", "Consumption per head, rich economies", "pwt91_consumption"),
    Panel("rich_employment", "Employment per head, rich economies", "pwt91_employment"),
    # Every fifth quarter, so that the origins go round the seasons.
    Panel("us_jobs", "Quarterly jobs, US sectors", "us_sector_jobs", None, "1985Q4", "2013Q2", 5),
)
PANEL_NAMES = tuple(panel.name for panel in PANELS)

#: The names under which results stand for several panels together.
HELD_OUT, ALL_PANELS = "held_out", "all"
TITLES = {panel.name: panel.title for panel in PANELS} | {
    HELD_OUT: "Held-out panels together",
    ALL_PANELS: "All panels together",
}

#: The methods of this race. One that came later runs in the race by horizon.
FIELD = (
    "sbc", "sc", "sbc_direct", "sc_diff", "combined", "combined_ridge", "drift",
    "sdid", "ascm", "sdid_diff", "ascm_diff", "mean_change",
)  # fmt: skip

LAST_EARLY_YEAR = 1999
SHORT_HISTORY = 16
BLOCK_YEARS = 4
LEVEL = 0.9
NEAR_BEST = 0.05
#: No weights, then one set of weights, then penalised weights, then a filter, then blends.
SIMPLEST_FIRST = (
    "drift", "mean_change", "sc", "sc_diff", "sdid", "sdid_diff", "ascm", "ascm_diff",
    "sbc", "sbc_direct", "combined", "combined_ridge",
)  # fmt: skip


def panels(names: Iterable[str] = PANEL_NAMES) -> list[Panel]:
    """The panels of these names, in the protocol's order."""
    wanted = set(names)
    if unknown := sorted(wanted - set(PANEL_NAMES)):
        raise SpecificationError(
            f"The horse race has no panel {unknown[0]!r}. Choose from: {', '.join(PANEL_NAMES)}."
        )
    return [panel for panel in PANELS if panel.name in wanted]
