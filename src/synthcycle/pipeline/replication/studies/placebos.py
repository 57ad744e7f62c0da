"""A study's placebo tests."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from synthcycle import methods
from synthcycle.core import estimators, hamilton
from synthcycle.fitting.result import Fit
from synthcycle.pipeline.replication.layouts.studies import BOTH, OBSERVED_LAGS
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.tables import Rows


def run(study: Study) -> dict[str, Rows]:
    return {
        **in_space(study),
        "placebo_time": list(in_time(study)),
        "placebo_span": list(whole_span(study)) if study.placebo else [],
        "notes": study.notes,
    }


def in_space(study: Study) -> dict[str, Rows]:
    ratios, gaps = [], []
    for convention, fit in study.own_fits().items():
        with study.if_feasible("placebo in space"):
            found = fit.placebo_in_space()
            ratios.append(study.labelled(found.table.reset_index(), convention))
            gaps.append(study.labelled(found.gaps.unstack().reset_index(name="gap"), convention))
    return {"placebo_space": ratios, "placebo_gaps": gaps}


def in_time(study: Study) -> Iterator[pd.DataFrame]:
    for convention, method in product(BOTH, dict.fromkeys([study.settings.method, *methods.PAPER])):
        with study.if_feasible("placebo in time"):
            table = _every_date(Fit(*study.at_earlier_dates(convention, method)))
            yield study.labelled(table.reset_index().assign(method=method), convention)


def _every_date(fit: Fit) -> pd.DataFrame:
    """Gaps of different decades compare in percent, where the outcome has percentages."""
    table, sample = fit.placebo_in_time(), fit.sample
    observed = pd.Series(sample.levels[0, : sample.end], sample.periods[: sample.end])
    ahead = observed.rolling(sample.horizon).mean().shift(-sample.horizon)[table.index]
    factor = 1 if sample.log else 100 / ahead if (observed > 0).all() else np.nan
    return table.assign(att_percent=table["att"] * factor, rmse_percent=table["rmse"] * factor)


def whole_span(study: Study) -> Iterator[pd.DataFrame]:
    """The placebo carried on to the event, with the counterfactual as the lags past h."""
    for convention, method, weights in product(BOTH, methods.PAPER, study.settings.weights):
        fit = study.fit(convention, method, weights, "placebo", horizon=study.placebo_span)
        path = fit.to_frame().iloc[-fit.sample.horizon :].assign(**study.labels(convention, fit))
        yield path
        if "h" in fit.spec.uses:
            yield _with_observed_lags(fit, path)


def _with_observed_lags(fit: Fit, path: pd.DataFrame) -> pd.DataFrame:
    """The same coefficients and weights. The gap is then the treated cycle less the synthetic."""
    sample, spec = fit.sample, fit.spec
    treated = np.ascontiguousarray(sample.values[:, :1])
    own = hamilton.decompose(treated, spec.h, spec.p, (sample.t0, sample.t0), sample.end)[1][0, 0]
    synthetic = estimators.synthetic_cycle(sample.panels, spec.options)
    gap = (own - synthetic[0])[-sample.horizon :]
    counterfactual = sample.to_levels(treated[0, 0, sample.t0 : sample.end] - gap)
    effect = sample.to_effects(gap)
    return path.assign(method=OBSERVED_LAGS, counterfactual=counterfactual, effect=effect)
