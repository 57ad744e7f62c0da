"""Every weight vector of the studies, solved again by the other solver."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from synthcycle.errors import SolverError
from synthcycle.fitting.result import Fit
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Solver
from synthcycle.pipeline.replication.layouts.studies import FIT, Date
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.tables import where

#: cvxpy's interior-point solver stops near the optimum, not at it.
WEIGHT_TOLERANCE = 1e-3
#: On the pre-treatment RMSE, in units of the outcome's standard deviation.
FIT_TOLERANCE = 1e-4


def check(study: Study, weights: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """Raises SolverError on a disagreement. Weights that are not unique are judged by their fit."""
    other: Solver = "cvxpy" if study.settings.solver == "exact" else "exact"
    event = study.main[0].periods[study.main[0].t0 - 1]
    # Fits on the same data share a sample, so that a problem in several blends is solved once.
    samples: dict[Hashable, Sample] = {}
    for values, rows in where(weights, study=study.name).groupby(FIT, sort=False):
        labels = dict(zip(FIT, values, strict=True))
        date: Date = "event" if labels["last_pre"] == event else "placebo"
        sample, spec = study.set_up(labels["convention"], labels["method"], labels["weights"], date)
        data = (sample.t0, sample.horizon, tuple(sample.periods), tuple(sample.units))
        ours = Fit(samples.setdefault(data, sample), spec)
        theirs = Fit(ours.sample, replace(ours.spec, solver=other))
        unique = bool(ours.sample.panels.estimate(ours.spec).weights.unique[0])
        stored = rows.set_index("donor")["weight"]
        apart = (stored - theirs.weights).abs().max() / max(stored.abs().max(), 1)
        spread = 100 if ours.sample.log else ours.observed.std() or 1.0
        worse = abs(ours.pre_rmse - theirs.pre_rmse) / spread
        if worse > FIT_TOLERANCE or (unique and apart > WEIGHT_TOLERANCE):
            raise SolverError(
                f"The exact solver and cvxpy disagree on {', '.join(values)}: weights by "
                f"{apart:.2g}, fit by {worse:.2g}. Look for donors that nearly repeat one another, "
                "and leave one out."
            )
        yield labels | {"unique": unique, "weight_difference": apart, "fit_difference": worse}
