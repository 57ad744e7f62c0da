"""How often twelve independent walks look related, in levels and on cycles (section 2.2)."""

from collections.abc import Iterator

import numpy as np

from synthcycle.core.panels import Panels
from synthcycle.core.vectors import Floats
from synthcycle.fitting.conventions import TEXT
from synthcycle.fitting.spec import Spec
from synthcycle.simulation.designs import UNITS, Design, build
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.theory.measures import (
    APPLIED,
    ONE_STEP,
    PLAIN,
    SIMULATED,
    Measure,
    cell,
    each_weight_set,
)

SIGNIFICANCE = 0.05


def spurious_fit(draws: Draws, t0: int) -> Iterator[Measure]:
    """Model 1 without drift, in which no donor says anything about the treated unit."""
    panels = Panels(build(Design(1, "0", t0, UNITS), TEXT, draws.shocks(UNITS, t0 + 1)), t0, 1)
    for estimator in PLAIN, ONE_STEP, SIMULATED, APPLIED:
        matched = panels.filtered(estimator).cycles if estimator.filters else panels.window
        centred = matched[..., :-1] - matched[..., :-1].mean(axis=-1, keepdims=True)
        variance = np.mean(centred[:, 0] ** 2, axis=1)
        for spec in each_weight_set(estimator):
            squares = panels.errors(spec) ** 2
            before, after = squares[:, :-1].mean(axis=1), squares[:, -1]
            pre = cell("walks", spec, "pre")
            yield Measure(pre, "half_explained", before < variance / 2)
            yield Measure(cell("walks", spec, ahead=1), "rms_post_over_pre", after, before)
            if spec.weights == "unrestricted":
                yield Measure(pre, "r_squared", 1 - before / variance)
                yield Measure(pre, "significant", _significant(panels, spec, centred, before))


def _significant(panels: Panels, spec: Spec, centred: Floats, mean_square: Floats) -> Floats:
    """The share of the donors' coefficients that pass the textbook t test."""
    from scipy.special import stdtrit  # slow to import

    _, units, periods = centred.shape
    donors, freedom = centred[:, 1:], periods - units
    inverse = np.linalg.inv(donors @ donors.mT).diagonal(axis1=1, axis2=2)
    se = np.sqrt(inverse * mean_square[:, None] * periods / freedom)
    critical = stdtrit(freedom, 1 - SIGNIFICANCE / 2)
    return np.mean(np.abs(panels.estimate(spec).weights.values) > critical * se, axis=1)
