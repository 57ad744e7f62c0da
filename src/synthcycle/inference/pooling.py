"""One answer for several treated units: their mean effect by periods since treatment."""

import warnings
from collections.abc import Sequence
from dataclasses import fields, replace

import numpy as np
import pandas as pd

from synthcycle.common.names import listing
from synthcycle.common.progress import Track
from synthcycle.core import conformal
from synthcycle.core.vectors import Floats
from synthcycle.errors import SpecificationError, SynthcycleWarning
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec
from synthcycle.inference import intervals, rolling
from synthcycle.inference.history import History
from synthcycle.inference.rolling import Errors, Scale

_CURE = "Fit them together, with fit_many(panel, {unit: last_pre, ...})."
_BASIS = {
    "own": "From the group's own errors, with every date moved back by the same number of periods.",
    "pooled": "From the pooled errors of placebo groups before the first treatment.",
}


def pool(
    fitted: Sequence[tuple[Sample, Spec]],
    level: float = 0.9,
    *,
    scale: Scale = "auto",
    errors: Errors = "auto",
    track: Track = iter,
) -> pd.DataFrame:
    """`effect`, `lower`, `upper` and `units`, by periods `since` treatment.

    The interval rests on past errors of the group's mean, which carry whatever its members'
    errors share. Bounds are NaN, with a warning, further ahead than the history can test.
    """
    intervals.check_options(level, scale, errors)
    _check(fitted)
    samples, spec = [sample for sample, _ in fitted], fitted[0][1]
    shared = _shared(samples)
    history = History(len(shared.units), shared.t0, shared.horizon, spec)
    reach = history.reach(level, errors)
    source = replace(history, horizon=reach).source(level, errors) if reach else None
    half = np.full(shared.horizon, np.nan)
    if source is not None:
        if source == "own":
            tested = [replace(sample, horizon=min(sample.horizon, reach)) for sample in samples]
            past = [intervals.own_errors(sample, spec, scale, track) for sample in tested]
        else:
            past = _pooled_errors(samples, replace(shared, horizon=reach), spec, scale, track)
        in_units = [each * sample.unit for each, sample in zip(past, samples, strict=True)]
        half[:reach] = conformal.bound(mean_errors(in_units)[None], level)[0]
    if reach < shared.horizon:
        where = f" from period {reach + 1} after treatment on" if reach else ""
        message = f"The pooled effect has no interval{where}. {history.shortfall(level, errors)}"
        warnings.warn(message, SynthcycleWarning, stacklevel=3)
    table = _table(samples, spec, half)
    table.attrs = {
        "level": level,
        "errors": source,
        "in_percent": shared.log,
        "basis": _BASIS[source] if source else "The history is too short for an interval.",
    }
    return table


def mean_errors(members: Sequence[Floats]) -> Floats:
    """The mean of the members' errors (..., case, step), over those whose horizon has the step.

    Cases are matched from the last one back: own errors then lie equally far before each
    member's treatment, and so keep the distances between the members' dates.
    """
    cases = min(each.shape[-2] for each in members)
    horizon = max(each.shape[-1] for each in members)
    total, count = np.zeros((*members[0].shape[:-2], cases, horizon)), np.zeros(horizon)
    for each in members:
        total[..., : each.shape[-1]] += each[..., each.shape[-2] - cases :, :]
        count[: each.shape[-1]] += 1
    return total / count


def _pooled_errors(
    samples: list[Sample], shared: Sample, spec: Spec, scale: Scale, track: Track
) -> list[Floats]:
    """Each member's errors (case, step), on the scale of its own sample and at its own date."""
    past = intervals.pooled_errors(shared, spec, scale, track, len(samples))
    grows = not shared.log and rolling.proportional(shared.values, scale)[0]
    found = []
    for member, sample in enumerate(samples):
        growth = sample.levels[0, sample.t0 - 1] / shared.levels[member, -1] if grows else 1.0
        found.append(past[member, :, : sample.horizon] * (growth * shared.unit / sample.unit))
    return found


def _table(samples: list[Sample], spec: Spec, half: Floats) -> pd.DataFrame:
    rows = []
    for sample in samples:
        gap, margin = intervals.gap(sample, spec), half[: sample.horizon] / sample.unit
        gaps = {"effect": gap, "lower": gap - margin, "upper": gap + margin}
        since = pd.RangeIndex(1, sample.horizon + 1, name="since")
        rows.append(pd.DataFrame({key: sample.to_effects(gaps[key]) for key in gaps}, since))
    by_step = pd.concat(rows).groupby("since")
    return by_step.mean().assign(units=by_step.size())


def _shared(samples: list[Sample]) -> Sample:
    """The treated units, then the donors of them all, in the untreated periods of them all."""
    first = samples[0]
    periods, donors = first.periods[: first.t0], first.donors
    for sample in samples[1:]:
        periods = periods[periods.isin(sample.periods[: sample.t0])]
        donors = donors[donors.isin(sample.donors)]
    treated = pd.Index([sample.treated for sample in samples], tupleize_cols=False)
    if periods.empty or donors.empty:
        lacking = "untreated period" if periods.empty else "donor"
        raise SpecificationError(
            f"The fits of {listing(treated)} have no {lacking} in common, so what their errors "
            "share cannot be measured. Pool only units of one panel that have."
        )
    rows = [sample.levels[0, sample.periods.get_indexer(periods)] for sample in samples]
    block = first.levels[
        np.ix_(first.units.get_indexer(donors), first.periods.get_indexer(periods))
    ]
    for sample in samples[1:]:
        at = np.ix_(sample.units.get_indexer(donors), sample.periods.get_indexer(periods))
        if not np.array_equal(sample.levels[at], block):
            raise SpecificationError(
                f"The fits of {listing([first.treated, sample.treated])} are of different panels: "
                f"their donors' values differ. {_CURE}"
            )
    levels, horizon = np.vstack([rows, block]), max(sample.horizon for sample in samples)
    return Sample(levels, periods, treated.append(donors), len(periods), horizon, first.log)


def _check(fitted: Sequence[tuple[Sample, Spec]]) -> None:
    if not fitted:
        raise SpecificationError("There is no fit to pool. Give the result of fit_many().")
    (first, first_spec), treated = fitted[0], [sample.treated for sample, _ in fitted]
    for sample, spec in fitted:
        if treated.count(sample.treated) > 1:
            raise SpecificationError(
                f"{listing([sample.treated])} has two fits. Keep one for each treated unit."
            )
        if among := [unit for unit in treated if unit in sample.donors]:
            raise SpecificationError(
                f"{listing(among[:1])} is treated, and also a donor to {listing([sample.treated])}"
                f", whose estimate then takes in that treatment. {_CURE}"
            )
        options = [each.name for each in fields(spec)]
        differing = [name for name in options if getattr(spec, name) != getattr(first_spec, name)]
        differing += ["log"] if sample.log != first.log else []
        if differing:
            raise SpecificationError(
                f"The fits of {listing([first.treated, sample.treated])} differ in "
                f"{', '.join(differing)}. {_CURE}"
            )
