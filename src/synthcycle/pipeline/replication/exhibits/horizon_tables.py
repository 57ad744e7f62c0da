"""Tables of the race at 4, 10 and 20 years, and of the jobs with and without their seasons."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from synthcycle.common.text import level, percent, series_of
from synthcycle.pipeline.documents.table import Results, Table, cell, table, with_range
from synthcycle.pipeline.replication.race import horizon_protocol as rules
from synthcycle.pipeline.replication.race import protocol, words
from synthcycle.pipeline.replication.race.horizons import WILD
from synthcycle.pipeline.tables import where

Rows = Iterator[list[str] | str]

_JOBS = {rules.JOBS.name: "Not adjusted", rules.ADJUSTED_JOBS.name: "Adjusted"}
_ERRORS = f"{words.ERROR} An RMSE far above the median comes from a few cases."
_GROUPS = (
    "The unseen panels played no part in designing any method, and decide. The design panels "
    "flatter the panel filter and its blend, which were chosen on them."
)
_EXTENSION = "Past four years, SBC is our extension of it."


def build(results: Results) -> dict[str, Table]:
    """Those of the tables whose panels ran."""
    choice, race = results["horse_race_horizon_choice"], results["horse_race_horizons"]
    jobs = race["panel"].isin(list(_JOBS))
    makers = {
        "race_advice": (_advice, choice),
        "race_horizons": (_ranking, choice),
        "race_horizon_panels": (_panels, race[~jobs]),
        "race_horizon_jobs": (_jobs, race[jobs]),
        "race_seasonal": (_seasonal, results["horse_race_seasonal"]),
    }
    return {name: make(rows) for name, (make, rows) in makers.items() if len(rows)}


def _advice(choice: pd.DataFrame) -> Table:
    def rows() -> Rows:
        for log, scale in words.SCALES.items():
            yield f"In {scale}"
            for years, own in where(choice, log=log).groupby("years"):
                (first,) = where(own, recommended=True).to_dict("records")
                yield [
                    str(years),
                    words.label(first["method"]),
                    _ranged(first, "to_published", 3),
                    cell(first["design_to_published"], 3),
                    _names(where(own, tied=True, recommended=False)),
                    _names(where(own, poor=True)),
                ]

    always = choice.groupby(["method", "log"])["meets_goal"].all()
    met = [f"{words.label(method)} in {words.SCALES[log]}" for method, log in always[always].index]
    return table(
        "The method that the race recommends at each horizon",
        ["Years", "Recommended", *words.GROUP_TITLES.values(), "Tied with it", "Poor"],
        rows(),
        over=[[("", 2), ("Over the best published", 2), ("", 2)]],
        widths=[0.07, 0.16, 0.21, 0.09, 0.23, 0.24],
        note="Figures are its RMSE over that of the best published method "
        f"({series_of(map(words.label, rules.PUBLISHED))}, on either scale), with a "
        f"{level(protocol.LEVEL)} range where there can be one. {_GROUPS} Tied methods are within "
        f"{percent(protocol.NEAR_BEST)} of the best, and the simplest is recommended. A poor one "
        f"has {rules.POOR} times its RMSE or more on both groups. The goal was one method that is "
        f"best or tied at every horizon, with a figure of at most {rules.GOAL} on the unseen "
        f"panels. {f'It is met by {series_of(met)}' if met else 'No method meets it'}. "
        f"{_EXTENSION}",
        rule="horse_race",
        source="horse_race_horizon_choice",
    )


def _ranking(choice: pd.DataFrame) -> Table:
    rows = where(choice, log=True)
    years = [str(each) for each in rows["years"].unique()]

    def cells(own: pd.DataFrame) -> Iterator[str]:
        yield from (_ranged(row, "to_best", 2) for row in own.to_dict("records"))
        yield from (_capped(ratio, 2) for ratio in own["design_to_best"])

    order = rows.groupby("method")["to_best"].prod().sort_values(kind="stable").index
    body = [[words.label(method), *cells(where(rows, method=method))] for method in order]
    published = where(choice, method=list(rules.PUBLISHED)).groupby("years")
    best = (cell(x, 2) for group in words.GROUP_TITLES for x in published[f"{group}to_best"].min())
    return table(
        "Every method in logs over 4, 10 and 20 years: RMSE over the best of each column",
        ["Method", *[f"{each} years" for each in years] * 2],
        [*body, ["Best published, logs or levels", *best]],
        over=[[("", 1), *((title, len(years)) for title in words.GROUP_TITLES.values())]],
        note=f"Each figure is a geometric mean over the panels. {_GROUPS} Brackets hold "
        f"{level(protocol.LEVEL)} ranges. Where there are none, the origins of some unseen panel "
        f"span less than {rules.FEWEST_BLOCKS} horizons, which is too few for a range. A figure "
        f"above {WILD} comes from a minority of forecasts that explode. {_EXTENSION}",
        rule="horse_race",
        source="horse_race_horizon_choice",
    )


def _panels(race: pd.DataFrame) -> Table:
    panels = race["panel"].unique()

    def rows() -> Rows:
        for years, own in race.groupby("years"):
            yield f"{years} years"
            yield from _errors(own)

    return table(
        "Every method in logs on each annual panel: RMSE (median case)",
        ["Method", *(words.SHORT_TITLES[panel] for panel in panels)],
        rows(),
        note=_ERRORS,
        rule="horse_race",
        source="horse_race_horizons",
    )


def _jobs(race: pd.DataFrame) -> Table:
    years = [f"{each} years" for each in race["years"].unique()]
    return table(
        "Every method in logs on the quarterly jobs: RMSE (median case)",
        ["Method", *years * len(_JOBS)],
        _errors(race),
        over=[[("", 1), *((title, len(years)) for title in _JOBS.values())]],
        note=_ERRORS,
        rule="horse_race",
        source="horse_race_horizons",
    )


def _errors(race: pd.DataFrame) -> Rows:
    """A row for each method in logs, with a cell for each of its rows in `race`."""
    yield ["Cases", *(cell(x, 0) for x in where(race, method="sbc", log=True)["cases"])]
    for method in rules.FIELD:
        errors = where(race, method=method, log=True)[["rmse", "median"]].to_numpy()
        yield [words.label(method), *(f"{_error(x)} ({_error(y)})" for x, y in errors)]


def _seasonal(seasonal: pd.DataFrame) -> Table:
    found = where(seasonal, log=True).set_index(["jobs", "method"])
    chosen = [
        f"{words.label(row.method)} in {words.SCALES[row.log]} with the jobs "
        f"{_JOBS[row.jobs].lower()}"
        for row in where(seasonal, recommended=True).itertuples()
    ]
    return table(
        "The four-year race in logs, with the quarterly jobs as they are and seasonally adjusted",
        ["Method", *[*_JOBS.values()] * 2],
        (
            [
                words.label(method),
                *(cell(found.loc[jobs, method]["rmse"], 2) for jobs in _JOBS),
                *(_ranged(found.loc[jobs, method], "to_best", 2) for jobs in _JOBS),
            ]
            for method in found.loc[rules.JOBS.name].index
        ),
        over=[[("", 1), ("RMSE on the jobs (%)", 2), ("Held-out panels: over the best", 2)]],
        note=f"The jobs are forecast for eight quarters. That race's rule picks "
        f"{', and '.join(chosen)}. The adjustment, by local regression (STL), reads later "
        f"quarters too, which no forecaster could. Brackets hold {level(protocol.LEVEL)} ranges.",
        rule="horse_race",
        source="horse_race_seasonal",
    )


def _names(rows: pd.DataFrame) -> str:
    return "; ".join(map(words.label, rows["method"])) or "None"


def _ranged(row: Any, column: str, decimals: int) -> str:
    if row[f"{column}_lower"] < row[f"{column}_upper"]:
        return with_range(row, column, decimals)
    return _capped(row[column], decimals)


def _error(value: float) -> str:
    return _capped(value, 1 if value < 9.95 else 0)


def _capped(value: float, decimals: int) -> str:
    """The digits of a forecast that exploded say nothing."""
    return f">{WILD}" if value > WILD else cell(value, decimals)
