"""Tables of how well the intervals do, on the panels of the horse race and in simulation."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import percent
from synthcycle.pipeline.documents.table import Results, Table, cell, table
from synthcycle.pipeline.replication.layouts.coverage import COVERAGE_TABLES
from synthcycle.pipeline.replication.race import horizon_protocol, protocol
from synthcycle.pipeline.replication.race.coverage import LEVEL
from synthcycle.pipeline.replication.race.coverage_horizons import METHODS
from synthcycle.pipeline.replication.race.coverage_simulated import DESIGNS
from synthcycle.pipeline.tables import where

#: The coverage that an interval at the 90% level should reach on every panel.
TARGET = 0.85
#: The method for which the kinds of errors are set side by side.
COMPARED = "sc_diff"

_TITLES = {each.name: each.title for each in horizon_protocol.panels()}
_TITLES |= {each.name: each.title for each in DESIGNS}
_HISTORIES = {"all": "All history", "short": f"Last {protocol.SHORT_HISTORY} years"}
_ERRORS = {"own": "Own", "pooled": "Pooled", "donors": "Donors", "auto": "Auto"}
#: Each column's heading, factor and decimals.
_COLUMNS = {
    "coverage": ("Cover", 100, 1),
    "joint_coverage": ("Joint", 100, 1),
    "lowest_coverage": ("Worst", 100, 0),
    "width": ("Width", 1, 1),
    "median_width": ("Width", 1, 1),
    "power_2": ("2%", 100, 0),
    "power_5": ("5%", 100, 0),
    "power_10": ("10%", 100, 0),
}
_JUDGED = ["coverage", "joint_coverage"]
#: Each key's heading, and its value in words.
_KEYS: dict[str, tuple[str, Callable[[Any], str]]] = {
    "method": ("Method", lambda name: methods.get(name).label),
    "log": ("In", lambda log: "logs" if log else "levels"),
    "dates": ("Dates", lambda dates: "the same" if dates == "same" else "a year apart"),
    "years": ("Years", str),
    "horizon": ("Ahead", str),
}
_COVER = (
    "Each unit is treated in turn where nothing was done. Cover is the percent of cases in which "
    "the interval for the mean effect holds zero"
)
_JOINT = "Joint that in which the band holds it in every period"
_POWER = (
    "Width is the interval's mean width, in percent of the outcome. The columns 2%, 5% and 10% "
    "give the percent of planted effects of that size, half of them rises and half falls, for "
    "which the interval lies wholly on the effect's side of zero."
)
_WORST = (
    "Worst is the lowest Cover of any unit. Its dates overlap, so at long horizons one miss "
    "can repeat at all of them. Width is the median, in log points."
)


class _Across(NamedTuple):
    """The `columns` are repeated under a title for each value of `key`."""

    key: str
    titles: Mapping[str, str]
    columns: Sequence[str]


def build(results: Results) -> dict[str, Table]:
    horizons = results["horizon_coverage"]
    return {
        "interval_coverage": _single_units(results["interval_coverage"]),
        "pool_coverage": _groups(results["pool_coverage"]),
        "horizon_coverage": _by_method(horizons),
        "errors_coverage": _by_errors(horizons),
        "design_coverage": _simulated(results["design_coverage"]),
    }


def _single_units(coverage: pd.DataFrame) -> Table:
    default = where(coverage, subset="all", errors="auto")
    keys = ["panel", "method", "log", "history"]
    joint = where(default, interval="joint").rename(columns={"coverage": "joint_coverage"})
    means = where(default, interval="mean").merge(joint[[*keys, "joint_coverage"]], on=keys)
    worst = means["lowest_coverage"]
    return _table(
        "interval_coverage",
        f"Coverage, width and power of {percent(LEVEL)} intervals on real panels",
        means,
        ["panel", "method", "log"],
        _Across("history", _HISTORIES, [*_JUDGED, "width", "power_2", "power_5", "power_10"]),
        f"{_COVER}, and {_JOINT}. For the worst unit of a panel, Cover runs from "
        f"{cell(100 * worst.min(), 0)} to {cell(100 * worst.max(), 0)}. {_POWER} The horizon is "
        "four years, or eight quarters, and the errors are those of the default, auto.",
    )


def _groups(coverage: pd.DataFrame) -> Table:
    return _table(
        "pool_coverage",
        f"Coverage, width and power of {percent(LEVEL)} intervals for the mean effect on four "
        "treated units",
        coverage,
        ["panel", "method", "dates"],
        _Across("history", _HISTORIES, ["coverage", "width", "power_2", "power_5", "power_10"]),
        "Groups of four units are treated in turn at dates when nothing was done, and fitted in "
        "logs. Cover is the percent of the intervals, one for each period since treatment, that "
        f"hold zero. {_POWER}",
    )


def _by_method(coverage: pd.DataFrame) -> Table:
    labels = {name: methods.get(name).label for name in METHODS}
    return _table(
        "horizon_coverage",
        f"The default {percent(LEVEL)} intervals by horizon, for fits in logs",
        where(coverage, errors="auto"),
        ["panel", "years"],
        _Across("method", labels, ["coverage", "lowest_coverage", "median_width"]),
        f"{_COVER}. {_WORST}",
    )


def _by_errors(coverage: pd.DataFrame) -> Table:
    return _table(
        "horizon_coverage",
        f"{percent(LEVEL)} intervals from each kind of errors, for "
        f"{methods.get(COMPARED).in_words} in logs",
        where(coverage, method=COMPARED),
        ["panel", "years"],
        _Across("errors", _ERRORS, ["coverage", "lowest_coverage", "median_width"]),
        f"{_COVER}. {_WORST} Past errors count only at the dates whose history gives an interval.",
    )


def _simulated(coverage: pd.DataFrame) -> Table:
    worst = where(coverage, errors="auto")["lowest_coverage"]
    margin = (coverage["coverage_upper"] - coverage["coverage"]).max()
    return _table(
        "design_coverage",
        f"{percent(LEVEL)} intervals from each kind of errors, on simulated random walks",
        coverage,
        ["design", "horizon", "method"],
        _Across("errors", _ERRORS, [*_JUDGED, "median_width"]),
        f"{_COVER}, and {_JOINT}. Cover has a margin of error of up to {cell(100 * margin, 1)} "
        f"points. For the worst unit, Auto's runs from {cell(100 * worst.min(), 0)} to "
        f"{cell(100 * worst.max(), 0)}, much of it by chance. Ahead counts periods. Width is the "
        "median, in standard deviations of a unit's shocks.",
    )


def _table(
    source: str, caption: str, rows: pd.DataFrame, keys: list[str], across: _Across, note: str
) -> Table:
    """The first of the `keys` heads groups of rows, and the others label each row."""
    judged = rows[[each for each in across.columns if each in _JUDGED]].astype(float)
    if misses := int((judged < TARGET).to_numpy().sum()):
        count = judged.count().sum()
        note += f" A star marks coverage below {percent(TARGET)}: {misses} of {count} figures."
    headings = [_COLUMNS[column][0] for _ in across.titles for column in across.columns]
    spans = [(title, len(across.columns)) for title in across.titles.values()]
    return table(
        caption,
        [*(_KEYS[key][0] for key in keys[1:]), *headings],
        _rows(rows, keys, across),
        over=[[("", len(keys) - 1), *spans]],
        left=len(keys) - 1,
        note=note,
        rule=COVERAGE_TABLES[source].rule,
        source=source,
    )


def _rows(coverage: pd.DataFrame, keys: list[str], across: _Across) -> Iterator[list[str] | str]:
    for name, rows in coverage.groupby(keys[0], sort=False):
        yield _TITLES[str(name)]
        for values, own in rows.groupby(keys[1:], sort=False):
            labels = [_KEYS[key][1](value) for key, value in zip(keys[1:], values, strict=True)]
            sides = own.set_index(across.key).reindex(list(across.titles)).to_dict("records")
            yield [*labels, *(_cell(side[x], x) for side in sides for x in across.columns)]


def _cell(value: float, column: str) -> str:
    _, factor, decimals = _COLUMNS[column]
    if pd.isna(value):
        return cell(None)
    if factor * value >= 1000:  # the interval of a forecast that explodes
        return ">999"
    return cell(factor * value, decimals) + ("*" if column in _JUDGED and value < TARGET else "")
