"""A placebo at every feasible date: each method's forecast, and SBC's errors against SC's."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from synthcycle import methods
from synthcycle.pipeline import tables
from synthcycle.pipeline.percentages import rmse_percent
from synthcycle.pipeline.replication.layouts.studies import BOTH, STUDY_LAYOUTS
from synthcycle.pipeline.replication.studies.fits import forecasts
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.tables import Rows, where

Row = dict[str, object]

_CONTEST = ["study", "convention", "weights"]


def run(study: Study) -> dict[str, Rows]:
    found = tables.frame("placebo_paths", paths(study), STUDY_LAYOUTS)
    errors = tables.frame("placebo_contest", contest(found, study.placebo), STUDY_LAYOUTS)
    if errors.empty:
        study.note("placebo contest", "The sample is too short to compare SBC and SC in placebos.")
    return {
        "placebo_paths": found,
        "placebo_contest": errors,
        "contest_summary": summary(errors),
        "notes": study.notes,
    }


def paths(study: Study) -> Iterator[Row]:
    """The forecasts from each date at which SBC can be fitted and the horizon ends by the event."""
    event, sbc = study.main
    horizon = study.settings.horizon or sbc.h
    specs = [
        (convention, study.at_earlier_dates(convention, method, weights)[1])
        for convention, weights in product(BOTH, study.settings.weights)
        for method in forecasts(weights)
        if methods.get(method).periods_needed(sbc, horizon) <= event.t0 - horizon
    ]
    for length in range(sbc.periods_needed(horizon), event.t0 - horizon + 1):
        sample = replace(event, t0=length, horizon=horizon)
        ahead = slice(length, sample.end)
        for convention, spec in specs:
            if spec.periods_needed(horizon) > length:
                continue
            forecast = sample.panels.estimate(spec).path[0, -horizon:]
            columns = {
                "period": sample.periods[ahead],
                "observed": sample.levels[0, ahead],
                "counterfactual": sample.to_levels(forecast),
                "effect": sample.to_effects(sample.values[0, 0, ahead] - forecast),
            }
            labels = {"study": study.name, "convention": convention, "weights": spec.weights}
            labels |= {"last_pre": str(sample.periods[length - 1]), "method": spec.method}
            for values in zip(*columns.values(), strict=True):
                yield {**labels, **dict(zip(columns, values, strict=True))}


def contest(found: pd.DataFrame, chosen: str | None) -> Iterator[Row]:
    """`chosen` is the study's own placebo date."""
    rivals = where(found, method=list(methods.PAPER))
    for labels, own in rivals.groupby(_CONTEST, sort=False):
        for date, both in own.groupby("last_pre", sort=False):
            row: Row = dict(zip(_CONTEST, labels, strict=True))
            for method, path in both.groupby("method"):
                row[f"{method}_rmse"] = np.sqrt((path["effect"] ** 2).mean())
                row[f"{method}_rmse_percent"] = rmse_percent(path)
            yield row | {"last_pre": date, "chosen": date == chosen}


def summary(errors: pd.DataFrame) -> Iterator[Row]:
    """Early dates leave the filter few periods, so the later half is also counted by itself."""
    for labels, dates in errors.groupby(_CONTEST, sort=False):
        ratios = dates["sbc_rmse"] / dates["sc_rmse"]
        wins, chosen = dates["last_pre"][ratios < 1], ratios[dates["chosen"]]
        later = ratios.iloc[len(ratios) // 2 :]
        yield dict(zip(_CONTEST, labels, strict=True)) | {
            "dates": len(dates),
            "first": dates["last_pre"].iloc[0],
            "last": dates["last_pre"].iloc[-1],
            "sbc_wins": len(wins),
            "first_win": wins.iloc[0] if len(wins) else None,
            "last_win": wins.iloc[-1] if len(wins) else None,
            "later_dates": len(later),
            "later_wins": (later < 1).sum(),
            "median_ratio": ratios.median(),
            "chosen_ratio": chosen.item() if len(chosen) else None,
            "chosen_rank": (ratios <= chosen.item()).sum() if len(chosen) else None,
        }
