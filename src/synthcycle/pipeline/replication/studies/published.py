"""Published synthetic controls, estimated again by several methods over their own horizons."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from synthcycle.core.importance import FLOOR, weights_for
from synthcycle.core.predictors import Matched, varies
from synthcycle.core.vectors import Floats
from synthcycle.diagnostics.track_record import recommended
from synthcycle.errors import ConfigError, DataError, SpecificationError
from synthcycle.fitting.estimation import set_up
from synthcycle.fitting.result import Fit
from synthcycle.inference.intervals import Intervals, compute, highest_level
from synthcycle.pipeline import tables
from synthcycle.pipeline.percentages import gap_percent, rmse_percent
from synthcycle.pipeline.replication.layouts.published_studies import PREDICTORS, PUBLISHED_TABLES
from synthcycle.pipeline.running.settings import PublishedStudySettings as Settings
from synthcycle.pipeline.studies import predictor_columns, predictors
from synthcycle.sources.local import Dataset
from synthcycle.sources.panel import read_dataset

#: The method that the race recommends is added, if it is none of these.
METHODS = ("sc", "sbc", "sdid", "sc_diff", "combined_panel")
LEVEL = 0.9
_PASSED_ON = ("treated", "last_pre", "horizon", "donors", "exclude", "first", "last")
#: No logarithm of a measured quantity is larger.
_LARGEST_LOG = 50

Row = dict[str, Any]


def revisit(
    studies: Sequence[Settings], sources: Mapping[str, Dataset], files: Mapping[str, Path]
) -> dict[str, pd.DataFrame]:
    """The result tables by name. `sources` and `files` are by dataset."""
    rows, weights = [], []
    for study in studies:
        try:
            fits = list(_fits(study, sources[study.data], files[study.data]))
        except (DataError, SpecificationError) as error:
            raise ConfigError(f"published_studies.{study.name}: {error}") from error
        signs = {x.sample.log: np.sign(x.att) for about, x in fits if about["method"] == "sc"}
        for about, fit in fits:
            row: Row = {"study": study.name, "log": fit.sample.log, "title": study.title} | about
            if "importances" in about:
                weights += [row | {"donor": x, "weight": y} for x, y in fit.weights.items()]
            row["recommended"] = row["method"] == _recommended(fit, fit.sample.log)
            row |= _estimate(fit) | _bounds(fit, pooled_too=row["recommended"])
            if not row["alarm"]:
                row["excludes_zero"] = row["lower"] > 0 or row["upper"] < 0
                if row["date"] == "event":
                    row["same_sign"] = np.sign(fit.att) == signs[fit.sample.log]
            rows.append(dict.fromkeys(PUBLISHED_TABLES["published_studies"].columns) | row)
    effects = tables.frame("published_studies", rows, PUBLISHED_TABLES)
    return {
        "published_studies": effects,
        "published_weights": tables.frame("published_weights", weights, PUBLISHED_TABLES),
        "published_survival": survival(effects),
    }


def survival(effects: pd.DataFrame) -> pd.DataFrame:
    """A fit that raised an alarm counts as one, and neither for its sign nor for its interval."""
    events = tables.where(effects, date="event")
    counted = events[["alarm", "same_sign", "excludes_zero"]].eq(True).assign(studies=1)
    counts = counted.groupby([events["method"], events["log"]], sort=False).sum()
    return counts.rename(columns={"alarm": "alarms"}).reset_index()


def _fits(study: Settings, source: Dataset, path: Path) -> Iterator[tuple[Row, Fit]]:
    panel = read_dataset(source, path)
    if study.logged:
        if (panel.abs() > _LARGEST_LOG).any(axis=None):
            raise DataError("The outcome is too large to be a logarithm. Remove `logged`.")
        panel = panel.apply(np.exp)
    in_levels = _fit(study, panel, method="sc")
    for log in (True, False) if (in_levels.outcomes > 0).all(axis=None) else (False,):
        for method in dict.fromkeys([*METHODS, _recommended(in_levels, log)]):
            yield {"method": method, "date": "event"}, _fit(study, panel, method=method, log=log)
    dates = {"event": study} | ({"placebo": study.placebo} if study.placebo else {})
    terms = [term for dated in dates.values() for term in dated.predictors + dated.training]
    columns = predictor_columns.read(source, path, terms)
    for date, dated in dates.items():
        own = predictors.keywords(dated, columns)
        fits = _on_predictors(dated, panel, own) if any(own.values()) else {}
        for place, (name, fit) in enumerate(fits.items()):
            method = PREDICTORS + "_placebo" * (date == "placebo") + f"_{name}" * (place > 0)
            yield {"method": method, "date": date, "importances": name}, fit


def _on_predictors(study: Settings, panel: pd.DataFrame, own: Row) -> dict[str, Fit]:
    """With the study's `own` keywords, and then with importances that are chosen in other ways.

    The weights can hang on that choice, so one way alone would mislead.
    """
    sc = partial(_fit, study, panel, method="sc", log=study.logged)
    if study.importance:
        fits = {"given": sc(**own)}
    elif study.training or study.validation:
        fits = {"trained": sc(**own)}
        fits["local"] = sc(predictors=own["predictors"], importance=_nearby(fits["trained"]))
    else:
        fits = {}
    return fits | {"fitted": sc(predictors=own["predictors"])}


def _nearby(trained: Fit) -> list[float]:
    """Where Nelder and Mead's search from equal importances stops: one of those in R's Synth.

    They are rounded, so that another processor's last digits do not reach the weights.
    """
    panels = trained.sample.panels
    assert isinstance(panels, Matched)
    targets = panels.targets
    values = targets.values if targets.training is None else targets.training
    gaps = (values[1:] - values[0]) / np.where(varies(values), values.std(axis=0), np.inf)
    outcomes = panels.values[0, :, : panels.t0][:, targets.validation]

    def shares(point: Floats) -> Floats:
        return np.asarray(np.abs(point) / np.abs(point).sum())

    def loss(point: Floats) -> float:
        weights = weights_for(gaps * np.sqrt(np.maximum(shares(point), FLOOR)))
        return float(np.mean((weights @ outcomes[1:] - outcomes[0]) ** 2))

    start = shares(np.ones(gaps.shape[1]))
    first = loss(start)
    found = minimize(
        lambda point: round(loss(point) / (first or 1), 9), start, method="Nelder-Mead"
    )
    return list(shares(found.x).round(3))


def _fit(study: Settings, panel: pd.DataFrame, **options: Any) -> Fit:
    return Fit(*set_up(panel, **{key: getattr(study, key) for key in _PASSED_ON}, **options))


def _recommended(fit: Fit, log: bool) -> str:
    return recommended(fit.sample.horizon / fit.spec.season_length, log)


def _estimate(fit: Fit) -> Row:
    path, checks = fit.to_frame(), fit.diagnostics()
    before, after = path[~path["post"]], path[path["post"]]
    row = {
        "att": fit.att,
        "alarm": bool(fit.alarms),
        "failed_checks": " ".join(checks.loc[~checks["ok"], "check"]),
        "gap_percent": gap_percent(after),
        "rmse_percent": rmse_percent(after),
        "pre_rmse_percent": rmse_percent(before),
        "last_pre": str(fit.last_pre),
        "periods": len(after),
        "donors": len(fit.weights),
    }
    if fit.sample.log:
        row["log_points"] = 100 * np.log1p(after["effect"] / 100).mean()
    return row


def _bounds(fit: Fit, pooled_too: bool) -> Row:
    """From the donors' errors if there are enough, so that the methods' intervals are alike.

    The interval from pooled past errors, which is slower, shows what hangs on that choice.
    """
    sample, spec = fit.sample, fit.spec
    if not highest_level(sample, spec, "auto"):
        return {"lower": np.nan, "upper": np.nan}
    enough = highest_level(sample, spec, "donors") >= LEVEL
    found, row = compute(sample, spec, LEVEL, errors="donors" if enough else "auto"), {}
    if pooled_too and enough and highest_level(sample, spec, "pooled") >= LEVEL:
        pooled = compute(sample, spec, LEVEL, errors="pooled")
        row = {f"past_{key}": value for key, value in _ends(pooled).items()}
    if sample.log:
        row["log_half_width"] = 100 * found.half.mean.item()
    return row | _ends(found) | {"level": found.level}


def _ends(found: Intervals) -> Row:
    return {"errors": found.errors, "lower": found.att["lower"], "upper": found.att["upper"]}
