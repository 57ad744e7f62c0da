"""A test for cointegration that chooses the estimator, against which section 1 warns.

The test is Engle and Granger's at 5%, of the treated unit on all donors, with one lagged change.
If it finds cointegration, `pretest` is SC in levels. If not it is SC on changes, and
`pretest_sbc` is SBC. The right choice is levels in Model 3 alone.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from synthcycle.core.panels import Panels
from synthcycle.core.vectors import Flags, Floats
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.experiments import post_mse
from synthcycle.simulation.theory.measures import (
    ON_CHANGES,
    PLAIN,
    SIMULATED,
    Measure,
    cell,
    each_weight_set,
    models,
)

#: The critical value for twelve series and a constant, as a polynomial in one over the number of
#: periods (MacKinnon 2010, Critical Values for Cointegration Tests).
CRITICAL = np.polynomial.Polynomial([-6.11279, -36.2681, -32.505, 314.802])
_REGRESSION = replace(PLAIN, weights="unrestricted")


def after_pretest(draws: Draws, t0: int) -> Iterator[Measure]:
    for design, panels in models(draws, t0, SIMULATED.h, "pretest"):
        found = finds_cointegration(panels)
        yield Measure(cell(design, _REGRESSION, "pre"), "cointegration_found", found)
        for specs in zip(*map(each_weight_set, (SIMULATED, PLAIN, ON_CHANGES)), strict=True):
            sbc, levels, changes = (post_mse(panels, spec) for spec in specs)
            for method, otherwise in ("pretest", changes), ("pretest_sbc", sbc):
                where = cell(design, specs[1])._replace(method=method)
                squares = np.where(found, levels, otherwise)
                right = levels if design == "model_3" else otherwise
                yield Measure(where, "mse_over_sbc", squares, sbc)
                yield Measure(where, "mse_over_right_choice", squares, right)


def finds_cointegration(panels: Panels) -> Flags:
    residuals = panels.errors(_REGRESSION)[:, : panels.t0]
    return np.asarray(dickey_fuller(residuals) < CRITICAL(1 / (panels.t0 - 1)))


def dickey_fuller(series: Floats) -> Floats:
    """The t statistic of the last level, when a change is regressed on it and the last change."""
    changes = np.diff(series)
    lagged = changes[:, :-1]
    level, change = (
        x - lagged * (np.vecdot(x, lagged) / np.vecdot(lagged, lagged))[:, None]
        for x in (series[:, 1:-1], changes[:, 1:])
    )
    correlation = np.vecdot(level, change) / np.sqrt(
        np.vecdot(level, level) * np.vecdot(change, change)
    )
    return np.asarray(correlation * np.sqrt((lagged.shape[1] - 2) / (1 - correlation**2)))
