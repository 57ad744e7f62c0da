"""Table 1's fits as one would first write them: a panel at a time, on statsmodels and cvxpy."""

import json
import sys
import time
from dataclasses import replace

import cvxpy as cp
import numpy as np
import statsmodels.api as sm
from statsmodels.tsa.filters.api import hamilton_filter

from synthcycle.core.panels import Panels
from synthcycle.core.vectors import Floats
from synthcycle.fitting.conventions import AUTHORS
from synthcycle.fitting.spec import WEIGHT_SETS
from synthcycle.simulation.designs import Shocks, build
from synthcycle.simulation.experiments import PAPER_SPEC
from synthcycle.simulation.runner import SEED, table1_runs

H, P = PAPER_SPEC.h, PAPER_SPEC.p


def synthetic(series: Floats, weight_set: str, intercept: bool) -> Floats:
    """The weighted donors in the last H periods, with weights from the periods before."""
    before = series[:, :-H]
    if weight_set == "unrestricted":
        donors = sm.add_constant(series[1:].T) if intercept else series[1:].T
        return sm.OLS(before[0], donors[:-H]).fit().predict(donors[-H:])
    weights = cp.Variable(len(series) - 1, nonneg=weight_set == "nonnegative")
    if weight_set == "nonnegative":
        before = before / before.std(axis=0)
    loss = cp.sum_squares(before[0] - before[1:].T @ weights)
    cp.Problem(cp.Minimize(loss), [cp.sum(weights) == 1]).solve(solver=cp.CLARABEL)
    return np.asarray(weights.value) @ series[1:, -H:]


def counterfactuals(panel: Floats) -> list[Floats]:
    """SBC's and SC's after treatment, for each weight set, under the authors' convention."""
    start, treated = H + P - 1, panel[0]
    lags = sm.add_constant(np.column_stack([treated[P - 1 - k : -H - k] for k in range(P)]))
    trend = sm.OLS(treated[start:-H], lags[:-H]).fit().predict(lags)
    donors = [np.asarray(hamilton_filter(donor, H, P)[0])[start:] for donor in panel[1:]]
    cycles = np.array([treated[start:] - trend, *donors])
    return [
        path
        for name in WEIGHT_SETS
        for path in (trend[-H:] + synthetic(cycles, name, False), synthetic(panel, name, True))
    ]


def main(replications: int) -> None:
    specs = [
        AUTHORS.apply(replace(PAPER_SPEC, method=method, weights=weights))
        for weights in WEIGHT_SETS
        for method in ("sbc", "sc")
    ]
    seconds = 0.0
    for _, _, design, _ in table1_runs("authors", replications):
        panels = build(design, AUTHORS, Shocks(SEED, 0, replications, design.units, design.t0 + H))
        start = time.perf_counter()
        found = [counterfactuals(panel) for panel in panels]
        seconds += time.perf_counter() - start
        ours = [fit.path[:, -H:] for fit in Panels(panels, design.t0, H).estimates(specs)]
        np.testing.assert_allclose(found, np.stack(ours, axis=1), atol=0.01)  # the same work
    print(json.dumps({"seconds": seconds}))


if __name__ == "__main__":
    main(int(sys.argv[1]))
