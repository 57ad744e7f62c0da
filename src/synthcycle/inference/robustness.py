"""How the mean effect depends on the donor pool and on the specification."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from synthcycle.common.progress import Track
from synthcycle.errors import SpecificationError
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import DONOR_WINDOWS, WEIGHT_SETS, Spec
from synthcycle.inference import in_turn

CHOICES = ["h", "p", "weights", "donor_window", "period_scaling", "log"]


def leave_one_out(sample: Sample, spec: Spec, track: Track = iter) -> pd.DataFrame:
    if len(sample.donors) < 2:
        raise SpecificationError("Leaving one donor out needs two donors or more. Add donors.")
    units = np.arange(len(sample.units))
    orders = np.array([np.delete(units, unit) for unit in units[1:]])
    gaps = in_turn.errors(sample, spec, orders, track)[:, -sample.horizon :]
    effects = sample.to_effects(gaps).mean(axis=1)
    weights = sample.panels.estimate(spec).weights.values[0]
    return pd.DataFrame({"weight": weights, "att": effects}, sample.donors.rename("left_out"))


def specification_curve(
    sample: Sample, spec: Spec, track: Track = iter, varied: Sequence[str] = CHOICES
) -> pd.DataFrame:
    """Every combination that the method responds to and the sample is long enough for.

    h runs over 1/2, 3/4, 1 and 5/4 of the fit's and p over 1/2, 1 and 2 times the fit's. Logs are
    included if the outcome is positive. Effects are in the units of the fit's own. A choice that
    is not among the `varied` stays as in the fit.
    """
    samples = {sample.log: sample}
    positive = (sample.levels[:, : sample.end] > 0).all() and (sample.levels[1:] > 0).all()
    if positive and "log" in varied:
        samples[not sample.log] = replace(sample, log=not sample.log)
    ranges: dict[str, Sequence[object]] = {
        "h": sorted({max(spec.h * quarters // 4, 1) for quarters in (2, 3, 4, 5)}),
        "p": sorted({max(spec.p // 2, 1), spec.p, 2 * spec.p}),
        "weights": WEIGHT_SETS,
        "donor_window": DONOR_WINDOWS,
        "period_scaling": (False, True),
    }
    used = set() if sample.predictors_of(spec) else spec.uses.intersection(varied)
    tried = [ranges[name] if name in used else [getattr(spec, name)] for name in ranges]
    grid = product(*tried, sorted(samples))
    rows = []
    for *options, log in track(list(grid)):
        variant = replace(spec, **dict(zip(CHOICES, options, strict=False)))
        if variant.periods_needed(sample.horizon) <= sample.t0:
            chosen = variant == spec and log == sample.log
            rows.append([*options, log, _att(samples[log], variant, sample.log), chosen])
    curve = pd.DataFrame(rows, columns=[*CHOICES, "att", "baseline"])
    return curve.sort_values("att", kind="stable", ignore_index=True)


def same_sign(curve: pd.DataFrame) -> float:
    """The share of a specification curve that has the sign of its baseline."""
    signs = np.sign(curve["att"])
    return float((signs == signs[curve["baseline"]].iloc[0]).mean())


def _att(sample: Sample, spec: Spec, in_percent: bool) -> float:
    counterfactual = sample.to_levels(sample.panels.estimate(spec).path[0, -sample.horizon :])
    gap = sample.levels[0, sample.t0 : sample.end] - counterfactual
    return float(np.mean(100 * gap / counterfactual if in_percent else gap))
