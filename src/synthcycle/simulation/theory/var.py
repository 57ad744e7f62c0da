"""SBC when the panel is a vector autoregression with factors (section 3.4).

A unit's change is its last change times a persistence between 0.2 and 0.6, plus Model 2's factors
and a shock of its own. In levels that is a diagonal VAR of order 2, the section's ideal case. The
other two designs link each unit to a randomly weighted mean of the others, its partners.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from synthcycle.core.panels import Panels
from synthcycle.core.series import combine
from synthcycle.core.vectors import Floats
from synthcycle.simulation.designs import MIDDLE_PARAMETERS, UNITS
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.experiments import post_mse
from synthcycle.simulation.theory.measures import (
    PLAIN,
    SIMULATED,
    Measure,
    cell,
    contest,
    each_weight_set,
)


class Links(NamedTuple):
    #: The share of its partners' last change that a unit takes on.
    spillover: float
    #: The share of the gap to its partners that it closes. Above zero, all units share one trend.
    correction: float


DESIGNS = {"diagonal": Links(0, 0), "spillovers": Links(0.3, 0), "cointegrated": Links(0, 0.2)}


def under_var(draws: Draws, t0: int) -> Iterator[Measure]:
    shocks = draws.shocks(UNITS, t0 + SIMULATED.h, "var")
    factors = shocks.factors(float(MIDDLE_PARAMETERS[2]))[0]
    innovations = combine(shocks.noise, shocks.loadings, factors)
    for design, links in DESIGNS.items():
        values = run(coefficients(draws.generator("var", t0), draws.size, links), innovations)
        panels = Panels(values, t0, SIMULATED.h)
        for sbc, sc in zip(each_weight_set(SIMULATED), each_weight_set(PLAIN), strict=True):
            ours, theirs = post_mse(panels, sbc), post_mse(panels, sc)
            yield Measure(cell(design, sbc), "rms_error", ours)
            yield Measure(cell(design, sc), "rms_error", theirs)
            yield from contest(cell(design, sbc), ours, theirs)


def coefficients(generator: np.random.Generator, size: int, links: Links) -> Floats:
    """(batch, unit, 2 * unit): on every unit's second lag, and then on its first."""
    identity = np.eye(UNITS)
    partners = generator.exponential(size=(size, UNITS, UNITS)) * (1 - identity)
    partners /= partners.sum(axis=-1, keepdims=True)
    on_changes = generator.uniform(0.2, 0.6, (size, UNITS, 1)) * identity
    on_changes += links.spillover * partners
    on_levels = identity + links.correction * (partners - identity)
    return np.concatenate([-on_changes, on_levels + on_changes], axis=-1)


def run(slopes: Floats, innovations: Floats) -> Floats:
    """The VAR from zero, for (batch, unit, period) innovations."""
    size, units, periods = innovations.shape
    values = np.concatenate([np.zeros((size, 2, units)), innovations.mT], axis=1)
    for t in range(periods):
        values[:, t + 2] += np.matvec(slopes, values[:, t : t + 2].reshape(size, -1))
    return values[:, 2:].mT
