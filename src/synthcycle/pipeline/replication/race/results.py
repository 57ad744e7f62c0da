"""The race's result tables. docs/race.md explains their columns.

Errors are in percent of the observed value, and a case's error is its RMSE over the horizon. For
several panels together, `rmse`, `median`, `worst` and `beats_sbc` pool the cases, while `ratio` and
`to_best` are geometric means over the panels, so that noisy and calm panels count the same.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from synthcycle import methods
from synthcycle.core.vectors import Floats
from synthcycle.fitting.conventions import AUTHORS, TEXT
from synthcycle.fitting.spec import WEIGHT_SETS, Spec
from synthcycle.pipeline.replication.race import horizon_protocol, horizons, protocol
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.replication.race.forecasts import (
    FIRST_RACE,
    RUNNERS,
    Forecasts,
    Horizons,
    Losses,
    forecast,
    forecast_horizons,
)
from synthcycle.pipeline.replication.race.ranges import ROUNDING, Resamples
from synthcycle.pipeline.tables import Rows, where

#: The method that the others are measured against.
BASELINE = methods.PAPER[0]
NAMED_UNITS = 3


def run(panels: Iterable[str] = protocol.PANEL_NAMES, origin_step: int = 1) -> dict[str, Rows]:
    """The whole race. A small run takes some panels, and every `origin_step`-th origin."""
    fitted = [forecast_horizons(panel, origin_step) for panel in horizon_protocol.panels(panels)]
    found = [forecast(each) for each in fitted if each.panel in protocol.PANELS]
    horse_race = accuracy(found)
    return {
        "horse_race": horse_race,
        "horse_race_choice": choice(horse_race),
        "horse_race_sensitivity": list(without_each_panel(found)),
        "horse_race_seasonal": list(with_each_jobs_panel(fitted)),
        "horse_race_horizons": [rows for each in fitted for rows in horizons.accuracy(each)],
        "horse_race_horizon_choice": horizons.choice(fitted),
        "horse_race_units": [rows for each in found for rows in worst_units(each)],
        "horse_race_weights": [
            weight_sets(each.cases).assign(panel=each.panel.name) for each in found
        ],
        "horse_race_conventions": [
            conventions(each.cases).assign(panel=each.panel.name) for each in found
        ],
    }


def accuracy(found: Sequence[Forecasts]) -> pd.DataFrame:
    """A row for each panel or group of panels, subset of its cases, method and scale."""
    groups = {each.panel.name: [each] for each in found} | {
        protocol.HELD_OUT: [each for each in found if each.panel.held_out],
        protocol.ALL_PANELS: list(found),
    }
    tables = [
        score(group[0].runners, losses).assign(panel=name, subset=subset)
        for name, group in groups.items()
        for subset, losses in _subsets(group).items()
    ]
    return pd.concat(tables, ignore_index=True)


def _subsets(group: Sequence[Forecasts]) -> dict[str, list[Losses]]:
    subsets: dict[str, list[Losses]] = {}
    for each in group:
        comparable = len(group) == 1 or each.cases.per_year == 1  # a pooled step is a year
        for name, losses in (each.subsets() | (each.steps() if comparable else {})).items():
            subsets.setdefault(name, []).append(losses)
    return subsets


def score(runners: pd.DataFrame, panels: Sequence[Losses]) -> pd.DataFrame:
    """A row for each runner, on one subset of one or more panels."""
    baselines = runners.index[runners["method"] == BASELINE]
    sbc = runners["log"].map({runners.at[row, "log"]: row for row in baselines}).to_numpy()
    squares = [losses.squares for losses in panels]
    errors = [np.sqrt(own) for own in squares]
    drawn = Resamples([losses.years for losses in panels])
    scores = drawn.scores(squares)
    columns = dict(
        cases=sum(len(losses.years) for losses in panels),
        blocks=drawn.blocks,
        **drawn.of_log(np.log(drawn.pooled(squares)) / 2).columns("rmse"),
        **drawn.median(errors).columns("median"),
        worst=np.concatenate(errors, axis=1).max(axis=1),
        **drawn.share([own < own[sbc] * (1 - ROUNDING) for own in errors]).columns("beats_sbc"),
        **drawn.of_log(scores - scores[:, sbc]).columns("ratio"),
        **drawn.of_log(scores - scores[:, [scores[0].argmin()]]).columns("to_best"),
        may_be_best=drawn.may_be_best(scores),
    )
    return pd.DataFrame({**runners, **columns})


def choice(horse_race: pd.DataFrame) -> pd.DataFrame:
    """The protocol's rule, step by step, best first. It needs a held-out panel."""
    rows = where(horse_race, panel=protocol.HELD_OUT, subset="all")
    rows = rows.sort_values("to_best", kind="stable")
    shortlisted = rows["may_be_best"] & (rows["to_best"] <= 1 + protocol.NEAR_BEST)
    simplest_first = list(dict.fromkeys([*protocol.SIMPLEST_FIRST, *rows["method"]]))
    places = rows.loc[shortlisted, "method"].map(simplest_first.index)
    first = places.sort_values(kind="stable").index[:1]
    return rows.assign(
        rank=range(1, len(rows) + 1), shortlisted=shortlisted, recommended=rows.index.isin(first)
    )


def without_each_panel(found: Sequence[Forecasts]) -> Iterator[pd.DataFrame]:
    """The choice with one held-out panel left out at a time. It is no part of the rule."""
    held_out = [each for each in found if each.panel.held_out]
    for left_out in held_out:
        if others := [each.subsets()["all"] for each in held_out if each is not left_out]:
            scores = score(left_out.runners, others).assign(panel=protocol.HELD_OUT, subset="all")
            yield choice(scores).assign(left_out=left_out.panel.name)


def with_each_jobs_panel(fitted: Sequence[Horizons]) -> Iterator[pd.DataFrame]:
    """The choice with the jobs as they are and seasonally adjusted. `rmse` is on the jobs alone."""
    losses = {}
    for each in fitted:
        squares, years = each.losses(each.cases.h)
        losses[each.panel] = Losses(squares[FIRST_RACE], years)
    jobs = [x for x in (horizon_protocol.JOBS, horizon_protocol.ADJUSTED_JOBS) if x in losses]
    annual = [losses[x] for x in protocol.PANELS if x in losses and x.held_out and x not in jobs]
    for panel in jobs:
        scores = score(RUNNERS, [*annual, losses[panel]]).assign(
            panel=protocol.HELD_OUT, subset="all", rmse=np.sqrt(losses[panel].squares.mean(axis=1))
        )
        yield choice(scores).assign(jobs=panel.name)


def worst_units(found: Forecasts) -> Iterator[pd.DataFrame]:
    """The units with the largest `share` of each runner's squared error.

    `rmse_without` leaves out the cases of that unit and of those that rank above it.
    """
    by_unit = np.mean(found.errors**2, axis=(2, 3))
    order = np.argsort(-by_unit, axis=1, kind="stable")
    ranked = np.take_along_axis(by_unit, order, axis=1)
    for place in range(NAMED_UNITS):
        yield found.runners.assign(
            panel=found.panel.name,
            rank=place + 1,
            unit=np.array(found.cases.units)[order[:, place]],
            share=ranked[:, place] / ranked.sum(axis=1),
            rmse_without=np.sqrt(ranked[:, place + 1 :].mean(axis=1)),
        )


def weight_sets(cases: Cases) -> pd.DataFrame:
    """The paper's two methods under each of its weight sets, in levels. It is no part of the rule.

    Unrestricted SC is the regression of Hsiao, Ching and Wan (2012).
    """
    rows = list(product(methods.PAPER, WEIGHT_SETS))
    specs = [replace(cases.spec(method), weights=weights) for method, weights in rows]
    return pd.DataFrame(rows, columns=["method", "weights"]).assign(**_against_sbc(cases, specs))


def conventions(cases: Cases) -> pd.DataFrame:
    """SBC in levels by the text's Step 1, by its Lemma 2, and as the authors' code runs it.

    It is no part of the rule.
    """
    variants = {"text": TEXT, "lemma_2": replace(TEXT, donor_window="horizon"), "authors": AUTHORS}
    specs = [variant.apply(cases.spec(BASELINE)) for variant in variants.values()]
    return pd.DataFrame({"convention": list(variants), **_against_sbc(cases, specs)})


def _against_sbc(cases: Cases, specs: Sequence[Spec]) -> dict[str, Floats | int]:
    """The `specs` include the race's own SBC."""
    squares = np.mean(cases.errors(specs) ** 2, axis=-1).reshape(len(specs), -1)
    sbc = squares[specs.index(cases.spec(BASELINE))]
    return {
        "cases": len(cases),
        "rmse": np.sqrt(squares.mean(axis=1)),
        "median": np.median(np.sqrt(squares), axis=1),
        "beats_sbc": np.mean(squares < sbc * (1 - ROUNDING), axis=1),
    }
