"""Tables of how well the intervals do on the panels of the horse race."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import percent
from synthcycle.pipeline.documents.table import Results, Table, cell, table
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.tables import where

_HISTORIES = {"all": "All history", "short": f"Last {protocol.SHORT_HISTORY} years"}
#: Each column's heading, factor and decimals.
_COLUMNS = {
    "coverage": ("Cover", 100, 1),
    "joint": ("Joint", 100, 1),
    "width": ("Width", 1, 1),
    "power_2": ("2%", 100, 0),
    "power_5": ("5%", 100, 0),
    "power_10": ("10%", 100, 0),
}
_POWER = (
    "Width is the interval's mean width, in percent of the outcome. The columns 2%, 5% and 10% "
    "give the percent of planted effects of that size, half of them rises and half falls, for "
    "which the interval lies wholly on the effect's side of zero."
)


def build(results: Results) -> dict[str, Table]:
    return {
        "interval_coverage": _single_units(results["interval_coverage"]),
        "pool_coverage": _groups(results["pool_coverage"]),
    }


def _single_units(coverage: pd.DataFrame) -> Table:
    default = where(coverage, subset="all", errors="auto")
    keys = ["panel", "method", "log", "history"]
    joint = where(default, interval="joint").rename(columns={"coverage": "joint"})
    means = where(default, interval="mean").merge(joint[[*keys, "joint"]], on=keys)
    columns = list(_COLUMNS)
    return table(
        f"Coverage, width and power of {percent(coverage['level'].max())} intervals on real panels",
        ["Method", "In", *_headings(columns)],
        _rows(means, "log", {True: "logs", False: "levels"}, columns),
        over=_over(columns),
        left=2,
        note="Each unit is treated in turn at dates when nothing was done. Cover is the percent of "
        "cases in which the interval for the mean effect holds zero, and Joint that in which the "
        f"band holds it in every period. {_POWER} The intervals rest on the unit's own past errors "
        "where they are enough, and on pooled errors otherwise, as with the short annual history.",
        rule="coverage_panel",
        source="interval_coverage",
    )


def _groups(coverage: pd.DataFrame) -> Table:
    columns = [column for column in _COLUMNS if column != "joint"]
    return table(
        f"Coverage, width and power of {percent(coverage['level'].max())} intervals for the mean "
        "effect on four treated units",
        ["Method", "Dates", *_headings(columns)],
        _rows(coverage, "dates", {"same": "the same", "staggered": "a year apart"}, columns),
        over=_over(columns),
        left=2,
        note="Groups of four units are treated in turn at dates when nothing was done, and fitted "
        "in logs. Cover is the percent of the intervals, one for each period since treatment, "
        f"that hold zero. {_POWER}",
        rule="coverage_panel",
        source="pool_coverage",
    )


def _headings(columns: list[str]) -> list[str]:
    return [_COLUMNS[column][0] for _ in _HISTORIES for column in columns]


def _over(columns: list[str]) -> list[list[tuple[str, int]]]:
    return [[("", 2), *((title, len(columns)) for title in _HISTORIES.values())]]


def _rows(
    coverage: pd.DataFrame, key: str, words: Mapping[Any, str], columns: list[str]
) -> Iterator[list[str] | str]:
    """Under each panel's title, a row for each method and `key`, the histories side by side."""
    for panel, rows in coverage.groupby("panel", sort=False):
        yield protocol.TITLES[str(panel)]
        for (method, value), own in rows.groupby(["method", key], sort=False):
            cells = [
                cell(found[column] * _COLUMNS[column][1], _COLUMNS[column][2])
                for _, found in own.set_index("history").reindex(list(_HISTORIES)).iterrows()
                for column in columns
            ]
            yield [methods.get(str(method)).label, words[value], *cells]
