"""Tables of published studies: under each method, and on their own predictors."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import level, number, series_of
from synthcycle.diagnostics.stability import STRAY, SWING
from synthcycle.pipeline.documents.table import Results, Table, cell, table
from synthcycle.pipeline.replication.layouts.published_studies import PREDICTORS
from synthcycle.pipeline.tables import where

_SCALES = {True: "In logs: percent of the counterfactual", False: "In levels: the outcome's units"}


def label(method: str) -> str:
    return "SC, predictors" if method == PREDICTORS else methods.get(method).label


def build(results: Results) -> dict[str, Table]:
    effects = results["published_studies"]
    plain, matched = effects["importances"].isna(), effects.dropna(subset="importances")
    found = {}
    if len(effects):
        found["published_studies"] = _effects(effects[plain | (effects["method"] == PREDICTORS)])
    if len(matched):
        found["published_predictors"] = _predictors(matched, results["published_weights"])
    return found


def _effects(effects: pd.DataFrame) -> Table:
    def rows() -> Iterator[list[str] | str]:
        for log, scale in _SCALES.items():
            own = where(effects, log=log)
            if len(own):
                yield scale
            for method, fits in own.groupby("method", sort=False):
                found = {row.study: _cells(row) for row in fits.itertuples()}
                estimates, bounds = zip(
                    *(found.get(x, ("", "")) for x in studies["study"]), strict=True
                )
                yield [label(str(method)), *estimates]
                yield ["", *bounds]

    studies = effects.drop_duplicates("study")
    return table(
        "Published studies over their own horizons: the mean effect and its interval",
        ["", *studies["title"]],
        [
            ["Last untreated period", *studies["last_pre"]],
            ["Periods after; donors", *(f"{x.periods}; {x.donors}" for x in studies.itertuples())],
            *rows(),
        ],
        note=" ".join(_notes(effects)),
        rule="published_studies",
        source="published_studies",
    )


def _predictors(matched: pd.DataFrame, weights: pd.DataFrame) -> Table:
    def rows() -> Iterator[list[str] | str]:
        for _, own in matched.groupby(["study", "date"], sort=False):
            first = own.iloc[0]
            yield f"{first['title']}: {first['date']} after {first['last_pre']}"
            for row in own.itertuples():
                donors = where(weights, study=row.study, method=row.method).nlargest(2, "weight")
                yield [
                    str(row.importances).capitalize(),
                    ", ".join(f"{x.donor} {x.weight:.2f}" for x in donors.itertuples() if x.weight),
                    " ".join(_cells(row)),
                    cell(row.pre_rmse_percent, 1),
                    cell(row.rmse_percent, 1),
                ]

    return table(
        "SC on the published predictors, by how their importances are chosen",
        ["Importances", "Largest weights", "Mean effect", "Before", "After"],
        rows(),
        left=2,
        over=[[("", 3), ("RMSE (%)", 2)]],
        note="Trained importances are the best found for a training period. Local ones are where a "
        "search from equal importances stops, as in R's Synth; they fit that period no better. "
        "Fitted ones are the best for the whole outcome before treatment. Effects are in the "
        "outcome's units, or in percent if it is a logarithm. RMSEs are in percent of its mean; at "
        f"a placebo, both should be small. {' '.join(_intervals(matched))}",
        rule="published_studies",
        source="published_studies",
    )


def _cells(row: Any) -> tuple[str, str]:
    """The estimate and its interval, to the digits of the interval's larger end."""
    if row.alarm:
        return "Alarm", ""
    size = max(abs(row.att), abs(row.lower), abs(row.upper))
    decimals = 1 if row.log else len(number(size).partition(".")[2])
    att, lower, upper = (cell(x, decimals) for x in (row.att, row.lower, row.upper))
    return att + ("*" if row.excludes_zero else ""), f"[{lower}, {upper}]"


def _intervals(effects: pd.DataFrame) -> Iterator[str]:
    bounded = effects.dropna(subset="level")
    donors = bounded["errors"] == "donors"
    if donors.any():
        yield (
            f"Brackets hold {series_of(map(level, bounded.loc[donors, 'level'].unique()))} "
            "intervals from the errors of the donors, each treated in turn."
        )
    for title, own in bounded[~donors].groupby("title", sort=False):
        yield (
            f"{title} has too few donors, and {series_of(map(level, own['level'].unique()))} "
            f"intervals from {series_of(own['errors'].unique())} past errors."
        )
    yield "A star marks one that excludes zero."


def _notes(effects: pd.DataFrame) -> Iterator[str]:
    yield from _intervals(effects)
    both = effects.dropna(subset=["past_lower", "excludes_zero"])
    starred = (both["past_lower"] > 0) | (both["past_upper"] < 0)
    for title, own in both[starred != both["excludes_zero"]].groupby("title", sort=False):
        scales = series_of(["logs" if log else "levels" for log in own["log"]])
        yield f"{title}: pooled past errors reverse that for the recommended method in {scales}."
    if effects["alarm"].any():
        yield (
            "Alarm: the fit's own checks reject its forecast, so it gives no estimate. For SBC "
            f"that means a path that turns {SWING:g} times as sharply as the series ever did, or "
            f"whose change lies {STRAY:g} standard deviations beyond those of all donors."
        )
    advised = map(label, where(effects, recommended=True)["method"].unique())
    yield (
        f"The race recommends {series_of(advised)}. Rows without predictors use the outcome alone, "
        "so their SC need not be the one that was published."
    )
