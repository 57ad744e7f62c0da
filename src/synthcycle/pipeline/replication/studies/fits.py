"""A study's fits under every convention, method and weight set."""

from collections.abc import Mapping
from itertools import product

import pandas as pd

from synthcycle import methods
from synthcycle.display.sentences import shared_notes
from synthcycle.fitting.result import Fit
from synthcycle.fitting.spec import Spec
from synthcycle.pipeline.percentages import gap_percent, rmse_percent
from synthcycle.pipeline.replication.layouts.studies import BOTH, Date
from synthcycle.pipeline.replication.studies import decomposition
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.tables import Rows, where


def estimate(study: Study, decompositions: Mapping[Date, pd.DataFrame]) -> dict[str, Rows]:
    """A method with one trend and cycle takes them from `decompositions`, by date."""
    paths, weights, summaries, at_event = [], [], [], []
    for convention, date, weight_set in product(BOTH, study.dates, study.settings.weights):
        shared, sbc = study.set_up(convention, "sbc", weight_set, date)
        decomposition.supply(shared, sbc, where(decompositions[date], convention=convention))
        window = Fit(shared, sbc).counterfactual.index
        for method in with_weights(weight_set):
            entry = methods.get(method)
            if shared.t0 < entry.periods_needed(sbc, shared.horizon):
                study.note(method, f"The sample is too short for method {method} at the {date}.")
                continue
            sample, spec = study.set_up(convention, method, weight_set, date)
            fit = Fit(shared if entry.has_decomposition else sample, spec)
            if convention == study.settings.convention and date == "event":
                at_event.append(fit)
            labels = study.labels(convention, fit)
            if entry.has_weights:
                weights.append(fit.weights.reset_index().assign(**labels))
            if entry.is_forecast:
                path = fit.to_frame()
                paths.append(path.assign(**labels))
                summaries.append(labels | {"date": date} | summary(fit, path, window))
    _note_warnings(study, at_event)
    return {
        "studies": [description(study)],
        "estimates": paths,
        "weights": weights,
        "fits": summaries,
        "notes": study.notes,
    }


def with_weights(weight_set: str) -> list[str]:
    """The methods that can be fitted with this weight set."""
    default = weight_set == Spec.weights
    return [name for name in methods.names() if default or methods.get(name).honours("weights")]


def forecasts(weight_set: str) -> list[str]:
    """Those of them that give a counterfactual."""
    return [name for name in with_weights(weight_set) if methods.get(name).is_forecast]


def _note_warnings(study: Study, fits: list[Fit]) -> None:
    """Those of the study's own method, and then of the paper's two. A cause is noted once."""
    names = dict.fromkeys([study.settings.method, *methods.PAPER])
    chosen = [fit for name in names for fit in fits if fit.spec.method == name]
    for method, note in shared_notes(chosen):
        study.note(method, note)
    if study.settings.predictors:
        study.note("sc", "Here SC matches the outcome. The study's own paper uses its predictors.")


def summary(
    fit: Fit, path: pd.DataFrame | None = None, window: pd.Index | None = None
) -> dict[str, float]:
    """The mean effect and the errors. Methods are compared on a common `window`, SBC's."""
    path = fit.to_frame() if path is None else path
    path = path if window is None else path[path["period"].isin(window)]
    before, after = path[~path["post"]], path[path["post"]]
    return {
        "att": fit.att,
        "att_percent": fit.att if fit.sample.log else gap_percent(after),
        "pre_rmse_percent": rmse_percent(before),
        "post_rmse_percent": rmse_percent(after),
    }


def description(study: Study) -> dict[str, object]:
    sample, spec = study.main
    return {
        "study": study.name,
        "treated": sample.treated,
        "first": sample.periods[0],
        "last_pre": sample.periods[sample.t0 - 1],
        "placebo": study.placebo,
        "horizon": sample.horizon,
        "h": spec.h,
        "p": spec.p,
        "donors": len(sample.donors),
    }
