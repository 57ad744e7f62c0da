"""The rules of the race at 4, 10 and 20 years.

They were committed before any forecast was made on the two unseen panels, and nothing is tuned on
those. `panel_filter` and `combined_panel` were designed on every panel of `protocol`, and on US
states' cigarette sales, employment and output, so only the unseen panels test them fairly.

Cases. As in `protocol`, with every origin from a panel's 26th year that leaves room for the
horizon. Every method of `FIELD` runs in levels and in logs, with the library's defaults: h stays
at four years, or eight quarters. A case's error is its RMSE over all steps. No case is dropped.

Scores. A method's score on a group of panels is the geometric mean of its RMSE. The groups are the
`unseen` panels and the annual `design` panels. The jobs panels are reported, and decide nothing.

Ranges. Origins are resampled in blocks as long as the horizon. There is a range only where each
panel has `FEWEST_BLOCKS` blocks. Without one, nobody is told apart from the best.

Recommendation, in logs and in levels apart. A method is eligible at a horizon if, on the design
panels, it scores no worse than the best of `PUBLISHED`. It is tied if, on the unseen panels, it
cannot be told apart from the best eligible method and scores within `protocol.NEAR_BEST` of it.
If some eligible method is tied at every horizon, the first such in `FIELD` is recommended at all.
Otherwise each horizon takes its first tied method in `FIELD`.

Goal. It is met by a method that, at every horizon on the unseen panels, cannot be told apart from
the best of all, scores within `protocol.NEAR_BEST` of it, and scores at most `GOAL` times the best
of `PUBLISHED` on either scale.

Poor. A method is poor at a horizon and scale if, on both groups, it scores at least `POOR` times
what the recommended method does, and its median case is worse too.

The Snakefile reads this module on every start, so it imports nothing heavy.
"""

from collections.abc import Iterable
from dataclasses import replace

from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.replication.race.protocol import Panel

YEARS = (4, 10, 20)

UNSEEN_PANELS = (
    Panel("state_income", "Income per head, US states", "us_state_income", None, "1954", "2005"),
    Panel("rich_fertility", "Fertility, rich economies", "fertility", None, "1985", "2007"),
)
(JOBS,) = protocol.panels(["us_jobs"])
ADJUSTED_JOBS = replace(
    JOBS,
    name="us_jobs_adjusted",
    title=f"{JOBS.title}, seasonally adjusted",
    dataset="us_sector_jobs_adjusted",
)

#: The names under which results stand for several panels together.
UNSEEN, DESIGN = "unseen", "design"
GROUPS = {
    UNSEEN: tuple(panel.name for panel in UNSEEN_PANELS),
    DESIGN: tuple(name for name in protocol.PANEL_NAMES if name != JOBS.name),
}

#: `sbc` with `filter="hp"`.
SBC_HP = "sbc_hp"
#: Simplest first: no weights, one regression or set of weights, penalties, a filter, then blends.
FIELD = (
    "drift", "mean_change", "sc", "sc_diff", "panel_filter", "sdid", "sdid_diff", "ascm",
    "ascm_diff", "sbc", SBC_HP, "sbc_direct", "combined_panel", "combined", "combined_ridge",
)  # fmt: skip
#: The methods that run as their authors published them.
PUBLISHED = ("sbc", "sc", "sdid", "ascm")

FEWEST_BLOCKS = 3
GOAL = 0.9
POOR = 1.25


def panels(names: Iterable[str] = protocol.PANEL_NAMES) -> list[Panel]:
    """The four-year race's panels of these names, the jobs adjusted as well, and the unseen."""
    named = protocol.panels(names)
    return [*named, *([ADJUSTED_JOBS] if JOBS in named else []), *UNSEEN_PANELS]
