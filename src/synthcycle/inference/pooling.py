"""One answer for several treated units: their mean effect by periods since treatment."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.common.names import listing
from synthcycle.common.progress import Track
from synthcycle.core import conformal
from synthcycle.core.vectors import Floats
from synthcycle.errors import SpecificationError, SynthcycleWarning
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec
from synthcycle.inference import intervals
from synthcycle.inference.group import Group
from synthcycle.inference.rolling import Errors, Scale

_BASIS = {
    "own": "From the group's own errors, with every date moved back by the same number of periods.",
    "pooled": "From the pooled errors of placebo groups before the first treatment.",
    "donors": "From the errors of placebo groups of donors, treated at the same dates.",
    None: "There are too few errors for an interval.",
}


def pool(
    fitted: Sequence[tuple[Sample, Spec]],
    level: float = 0.9,
    *,
    scale: Scale = "auto",
    errors: Errors = "auto",
    track: Track = iter,
    weights: Mapping[Any, float] | pd.Series | None = None,
) -> pd.DataFrame:
    """`effect`, `lower`, `upper` and `units`, by periods `since` treatment.

    The interval rests on errors of the group's mean, which carry whatever its members' errors
    share. Bounds are NaN, with a warning, further ahead than there are enough errors for.
    """
    intervals.check_options(level, scale, errors)
    group = Group(fitted)
    shares, history = _shares(group.samples, weights), group.history
    reach = history.reach(level, errors)
    tested = replace(history, horizon=reach)
    source = tested.source(level, errors) if reach else None
    half, half_of_mean = np.full(history.horizon, np.nan), np.nan
    notes: list[str] = []
    if source is not None:
        past = mean_errors(group.errors(source, reach, scale, track), shares)[None]
        half[:reach] = conformal.bound(past, level)[0]
        if reach == history.horizon:
            half_of_mean = conformal.bound(past.mean(axis=-1, keepdims=True), level).item()
        notes += filter(None, [tested.doubt(level, source)])
    if reach < history.horizon:
        where = f" from period {reach + 1} after treatment on, nor has its mean" if reach else ""
        notes.append(
            f"The pooled effect has no interval{where}. {history.shortfall(level, errors)}"
        )
    for note in notes:
        warnings.warn(note, SynthcycleWarning, stacklevel=3)
    table = _table(group, shares, half)
    mean = _table(group, shares, np.full_like(half, half_of_mean)).drop(columns="units").mean()
    table.attrs = {
        "level": level,
        "errors": source,
        "in_percent": group.samples[0].log,
        "basis": _BASIS[source],
        "weighted": weights is not None,
        "att": mean.to_dict(),
    }
    return table


def mean_errors(members: Sequence[Floats], weights: Floats | None = None) -> Floats:
    """The mean of the members' errors (..., case, step), over those whose horizon has the step.

    Cases are matched from the last one back: own errors then lie equally far before each
    member's treatment, and so keep the distances between the members' dates.
    """
    cases = min(each.shape[-2] for each in members)
    horizon = max(each.shape[-1] for each in members)
    total, count = np.zeros((*members[0].shape[:-2], cases, horizon)), np.zeros(horizon)
    weights = np.ones(len(members)) if weights is None else weights
    for each, weight in zip(members, weights, strict=True):
        total[..., : each.shape[-1]] += weight * each[..., each.shape[-2] - cases :, :]
        count[: each.shape[-1]] += weight
    return total / count


def _table(group: Group, shares: Floats, half: Floats) -> pd.DataFrame:
    effects, units = [], np.zeros(len(half), dtype=np.int64)
    for sample in group.samples:
        gap, margin = intervals.gap(sample, group.spec), half[: sample.horizon] / sample.unit
        effects.append(sample.to_effects(np.array([gap, gap - margin, gap + margin])))
        units[: sample.horizon] += 1
    since = pd.RangeIndex(1, len(half) + 1, name="since")
    table = pd.DataFrame(mean_errors(effects, shares).T, since, ["effect", "lower", "upper"])
    return table.assign(units=units)


def _shares(samples: list[Sample], weights: Mapping[Any, float] | pd.Series | None) -> Floats:
    if weights is None:
        return np.ones(len(samples))
    if not isinstance(weights, Mapping | pd.Series):
        raise SpecificationError("Give the weights as {unit: weight}.", option="weights")
    found = {sample.treated: weights.get(sample.treated) for sample in samples}
    if bad := [
        unit for unit, x in found.items() if not (isinstance(x, Real) and 0 < float(x) < math.inf)
    ]:
        raise SpecificationError(
            f"There is no positive weight for {listing(bad)}. Give one number for each treated "
            "unit, under its name in the panel.",
            option="weights",
        )
    shares = np.array(list(found.values()), dtype=float)
    return np.asarray(shares / shares.max())
