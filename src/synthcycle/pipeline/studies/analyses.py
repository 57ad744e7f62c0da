"""A study's result tables by its own method, and what they say. Each function is a rule.

A check that the sample is too small for leaves an empty table.
"""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from synthcycle import methods
from synthcycle.common import text
from synthcycle.common.files import write_json
from synthcycle.diagnostics import GRAVE
from synthcycle.display import balance, rows, sentences
from synthcycle.display.comparison import Comparison
from synthcycle.errors import SpecificationError
from synthcycle.fitting.result import Fit
from synthcycle.inference.intervals import Intervals
from synthcycle.inference.robustness import specification_curve
from synthcycle.pipeline import tables
from synthcycle.pipeline.layouts.study import TABLES
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.studies import estimator, prose

Result = TypeVar("Result")

_OPTIONS = ("h", "p", "weights", "donor_window", "period_scaling", "intercept", "filter")
#: The choices that the specification curve varies.
_VARIED = ("h", "p", "weights", "log")


class Found(NamedTuple):
    tables: dict[str, tables.Rows]
    #: Sentences, and tables as rows of text.
    words: dict[str, Any]

    def write(self, outputs: Mapping[str, Path]) -> None:
        empty: dict[str, tables.Rows] = {name: [] for name in outputs if name in TABLES}
        tables.write(outputs, TABLES, **empty | self.tables)
        write_json(outputs["words"], self.words)


def estimate(study: StudySettings, fit: Fit, label: str) -> Found:
    sample, intervals = fit.sample, estimator.intervals(study, fit)
    outcome = prose.split_label(label)[0] if sample.log else label
    names = [*sample.units, *study.predictors, *study.training]
    cautions = [
        {"message": str(caution), "check": caution.check, "grave": caution.check in GRAVE}
        | {"prose": prose.warning(str(caution), names)}
        for caution in fit.cautions()
    ]
    table = None if fit.balance is None else fit.balance.rename(columns={"treated": "observed"})
    return Found(
        {
            "summary": [_summary(fit, intervals)],
            "estimates": _path(fit, intervals),
            "weights": fit.weights.sort_values(key=abs, ascending=False, kind="stable")
            .rename_axis("donor")
            .reset_index(),
            "balance": [] if table is None else table.reset_index(),
            "warnings": cautions,
        },
        {
            "answer": sentences.answer(fit, intervals, outcome or None),
            "warnings": fit.notes,
            "basis": intervals.basis if intervals else "",
            "effect_rows": rows.effects(fit, intervals),
            "balance_rows": [] if table is None else balance.rows(fit),
        },
    )


def _summary(fit: Fit, intervals: Intervals | None) -> dict[str, object]:
    """An option that the method does not use is empty."""
    sample, spec = fit.sample, fit.spec
    bounds: dict[str, object] = dict.fromkeys(("lower", "upper", "level", "errors"))
    if intervals:
        bounds = dict(intervals.att) | {"level": intervals.level, "errors": intervals.errors}
    return {
        "treated": fit.treated,
        "first": sample.periods[0],
        "last_pre": fit.last_pre,
        "last": fit.post_periods[-1],
        "periods": sample.t0,
        "horizon": sample.horizon,
        "later_periods": sample.periods_left_out,
        "donors": len(sample.donors),
        "weighted_donors": len(rows.used_weights(fit)),
        **{name: getattr(spec, name) if name in spec.uses else None for name in _OPTIONS},
        "pre_rmse": fit.pre_rmse,
        "att": fit.att,
        **bounds,
    }


def _path(fit: Fit, intervals: Intervals | None) -> pd.DataFrame:
    observed = fit.outcomes.iloc[:, 0].rename("observed")
    parts = [observed, fit.counterfactual, fit.effect]
    if intervals:
        bands = {"joint_": intervals.joint, "counterfactual_": intervals.counterfactual}
        parts += [intervals.periods, *(band.add_prefix(name) for name, band in bands.items())]
    path = pd.concat([part.reindex(observed.index) for part in parts], axis=1)
    path["post"] = path.index.isin(fit.post_periods)
    return path.rename_axis("period").reset_index().reindex(columns=TABLES["estimates"].columns)


def placebos(fit: Fit) -> Found:
    found = Found({}, {})
    if space := _if_feasible(fit.placebo_in_space):
        ranks = space.ratios.rank(method="max", ascending=False).astype(int)
        table = space.table.assign(rank=ranks, p_value=ranks / len(ranks))
        found.tables["placebo_space"] = table.reset_index()
        found.tables["placebo_gaps"] = space.gaps.unstack().reset_index(name="gap")
    if (dates := _if_feasible(fit.placebo_in_time)) is not None:
        found.tables["placebo_time"] = dates.reset_index()
        found.words["placebo_time"] = prose.unlabelled(sentences.placebo_in_time(fit, dates))
    return found


def robustness(fit: Fit) -> Found:
    curve = specification_curve(fit.sample, fit.spec, varied=_VARIED)
    said = prose.unlabelled(sentences.specification_curve(fit, curve))
    found = Found({"specification_curve": curve}, {"specification_curve": said})
    if fit.spec.entry.has_weights and (without := _if_feasible(fit.leave_one_out)) is not None:
        found.tables["leave_one_out"] = without.reset_index()
        found.words["leave_one_out"] = prose.unlabelled(sentences.leave_one_out(fit, without))
    return found


def other_methods(study: StudySettings, fit: Fit) -> Found:
    comparison = Comparison.of(fit)
    past = _if_feasible(lambda: comparison.past_errors(len(comparison.fits), iter))
    table = [
        {"method": each.spec.method, "att": each.att, "warnings": len(each.notes)}
        | {"past_rmse": past.rmse.get(each.spec.method) if past else None}
        | {"in_percent": past.in_percent if past else None}
        for each in comparison.fits
    ]
    left_out = [name for names in comparison.left_out.values() for name in names]
    return Found(
        {"methods": table},
        {
            "methods": comparison.sentence(estimator.intervals(study, fit)),
            "method_rows": comparison.rows(past),
            "past_dates": text.count(past.origins, "date") if past else "",
            "methods_not_run": [methods.get(name).in_words for name in left_out],
        },
    )


def _if_feasible(check: Callable[[], Result]) -> Result | None:
    try:
        return check()
    except SpecificationError:
        return None
