"""The measured figures of docs/intervals.md, as lines of Markdown."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from synthcycle.pipeline.publishing import markdown
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.tables import where

#: The coverage that an interval at the 90% level should reach on every panel.
TARGET = 0.85

_WORDS: dict[str, dict[Any, str]] = {
    "log": {True: "logs", False: "levels"},
    "history": {"all": "all", "short": f"{protocol.SHORT_HISTORY} years"},
}
_HEADINGS = {"method": "Method", "log": "Fitted in", "history": "History", "dates": "Dates"}
_SINGLE, _GROUP = ["method", "log", "history"], ["method", "history", "dates"]
#: Each statistic's heading and format.
_SIMULATED = {
    "att_coverage": ("Mean effect covered", ".1%"),
    "coverage": ("One period covered", ".1%"),
    "joint_coverage": ("All periods covered", ".1%"),
    "att_width": ("Width for the mean effect", ".1f"),
}


def lines(results: Mapping[str, pd.DataFrame]) -> list[str]:
    single = where(results["interval_coverage"], subset="all", errors="auto")
    means, groups = where(single, interval="mean"), results["pool_coverage"]
    worst = means["lowest_coverage"]
    sections = {
        "Coverage": [
            "Percent of cases in which the truth lay within the interval for the mean effect / "
            f"for one period / the joint band. {_shortfalls(single)}",
            "",
            *_table(single, _SINGLE, _coverage),
            "",
            "These are means over units. For the worst unit of a panel, the mean effect's interval "
            f"covered from {worst.min():.0%} to {worst.max():.0%} of its dates.",
        ],
        "Width": [
            "The mean width of the mean effect's interval, in percent of the outcome.",
            "",
            *_table(means, _SINGLE, lambda rows: f"{rows['width'].item():.1f}"),
        ],
        "Power": [
            "Percent of planted effects of 2 / 5 / 10% that the mean effect's interval finds.",
            "",
            *_table(means, _SINGLE, _power),
        ],
        "Groups of four treated units": [
            "Coverage of `pool` in percent, for fits in logs, with the mean width in brackets. "
            + _shortfalls(groups),
            "",
            *_table(groups, _GROUP, lambda rows: f"{_coverage(rows)} ({rows['width'].item():.1f})"),
        ],
        "In the simulation": [
            "SBC in the three models of the paper's Monte Carlo: the lowest and the highest "
            "figure. Widths are in the simulated outcome's units.",
            "",
            *_simulated(results),
        ],
    }
    return markdown.sections(sections)


def _table(table: pd.DataFrame, keys: list[str], cell: Callable[[pd.DataFrame], str]) -> list[str]:
    """A row for each value of `keys`, and a column for each panel."""
    panels = list(table["panel"].unique())
    head = [*(_HEADINGS[key] for key in keys), *(protocol.TITLES[panel] for panel in panels)]
    rows = []
    for values, own in table.groupby(keys, sort=False):
        labels = [_label(key, value) for key, value in zip(keys, values, strict=True)]
        found = {panel: cell(each) for panel, each in own.groupby("panel")}
        rows.append([*labels, *(found.get(panel, "none") for panel in panels)])
    return _markdown(head, rows)


def _simulated(results: Mapping[str, pd.DataFrame]) -> list[str]:
    rows = []
    for errors, name in ("own", "simulation_coverage"), ("pooled", "simulation_pooled"):
        for t0, own in results[name].groupby("t0"):
            spans = own.groupby("statistic")["value"].agg(["min", "max"])
            cells = [
                " to ".join(format(each, style) for each in spans.loc[statistic])
                for statistic, (_, style) in _SIMULATED.items()
            ]
            rows.append([errors, str(t0), *cells])
    headings = (heading for heading, _ in _SIMULATED.values())
    return _markdown(["Errors", "Untreated periods", *headings], rows)


def _markdown(head: list[str], rows: list[list[str]]) -> list[str]:
    return markdown.table(head, rows)


def _label(key: str, value: Any) -> str:
    return f"`{value}`" if key == "method" else _WORDS.get(key, {}).get(value, str(value))


def _coverage(rows: pd.DataFrame) -> str:
    """A miss keeps a decimal, so that it is not rounded up to the target."""
    return " / ".join(
        f"**{100 * share:.1f}**" if share < TARGET else f"{100 * share:.0f}"
        for share in rows["coverage"]
    )


def _power(rows: pd.DataFrame) -> str:
    return " / ".join(f"{100 * share:.0f}" for share in rows.filter(like="power_").iloc[0])


def _shortfalls(table: pd.DataFrame) -> str:
    if misses := int((table["coverage"] < TARGET).sum()):
        return f"Bold marks a figure below the target of {TARGET:.0%}: {misses} of {len(table)}."
    return f"Every figure reaches the target of {TARGET:.0%}."
