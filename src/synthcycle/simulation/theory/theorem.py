"""Theorem 1 (section 3.2), on six walks with drift whose changes share two factors.

A unit's change is its drift, plus its loadings times the factors, plus a shock of its own. Loadings
and shocks are standard normal. The factors are uniform with variance 1, since Assumption 1 bounds
them. The true cycle is the sum of the last h changes less their drift. With h = 1 its own part is
independent over time, as Assumption 1 asks; with h = 4 neighbouring cycles share three shocks.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from synthcycle.core.panels import Panels
from synthcycle.core.series import autoregress, combine
from synthcycle.core.vectors import Floats
from synthcycle.fitting.spec import Spec
from synthcycle.simulation.designs import FACTORS
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.theory.measures import (
    APPLIED,
    ONE_STEP,
    PLAIN,
    Measure,
    accuracy,
    cell,
    each_weight_set,
    misses,
)

UNITS = 6
DRIFT = 0.5
#: In `faster_treated` no mean of the donors keeps up with the treated unit.
TREATED_DRIFTS = {"equal_drifts": DRIFT, "faster_treated": 0.75}
HORIZON = APPLIED.h
#: The factors' bound, which gives them a variance of 1.
BOUND = 3**0.5
#: The treated unit's come first. They lie among the donors', so every weight set can reach them.
FIXED_LOADINGS = np.array([[1.5, 0], [0, 1], [0.5, -1], [1, 0], [1.5, -1], [2, 1]])
#: The factors after treatment.
SETTINGS = {"mean_factors": (0.0, 0.0), "recession": (-BOUND, 0.0)}


class Changes(NamedTuple):
    loadings: Floats  # (batch, unit, factor)
    factors: Floats  # (batch, factor, period)
    own: Floats  # (batch, unit, period), or one row of zeros for all units

    def panels(self, treated_drift: float = DRIFT) -> Panels:
        drifts = np.full(self.loadings.shape[:2], DRIFT)
        drifts[:, 0] = treated_drift
        changes = combine(self.own, self.loadings, self.factors, drifts)
        periods = changes.shape[-1]
        # A common starting level changes no error. This one spares the filter its slow fallback.
        changes[..., 0] -= DRIFT * periods / 2
        return Panels(autoregress(changes, 1.0), periods - HORIZON, HORIZON)


def draw(draws: Draws, t0: int, *, own_shocks: bool, stream: str = "theorem") -> Changes:
    generator, periods = draws.generator(stream, t0), t0 + HORIZON
    loadings = generator.standard_normal((draws.size, UNITS, FACTORS))
    factors = generator.uniform(-BOUND, BOUND, (draws.size, FACTORS, periods))
    if own_shocks:
        return Changes(loadings, factors, generator.standard_normal((draws.size, UNITS, periods)))
    return Changes(loadings, factors, np.zeros((draws.size, 1, periods)))


def unbiasedness(draws: Draws, t0: int) -> Iterator[Measure]:
    """Part (i): the bias of SBC and of SC, and what is left of SBC's error beside own shocks."""
    changes = draw(draws, t0, own_shocks=True)
    for design, drift in TREATED_DRIFTS.items():
        panels = changes.panels(drift)
        for spec, step, miss in _misses(panels, PLAIN, ONE_STEP, APPLIED):
            yield from accuracy(cell(design, spec, ahead=step), miss[:, step])
            if spec.filters and drift == DRIFT:
                weights = panels.estimate(spec).weights.values
                parts = _parts(changes, weights, miss[:, step], t0 + step, spec.h)
                where = cell(design, spec, ahead=step)
                yield from (Measure(where, name, part**2) for name, part in parts.items())
                # The slope of the error on the gap of the last untreated period.
                yield Measure(where, "gap_carried", miss[:, step] * miss[:, 0], miss[:, 0] ** 2)


def given_factors(draws: Draws, t0: int) -> Iterator[Measure]:
    """Part (i) for one set of loadings, and factors that are fixed after treatment.

    The error is linear in whatever is drawn after treatment. So own shocks of zero there leave the
    bias as it is and spare it their noise, and factors of zero give its mean over the factors.
    """
    changes = draw(draws, t0, own_shocks=True, stream="given_factors")
    changes.loadings[:], changes.own[..., t0:] = FIXED_LOADINGS, 0.0
    for design, factors in SETTINGS.items():
        changes.factors[..., t0:] = np.array(factors)[:, None]
        for spec, step, miss in _misses(changes.panels(), ONE_STEP):
            yield Measure(cell(design, spec, ahead=step), "bias", miss[:, step])


def consistency(draws: Draws, t0: int) -> Iterator[Measure]:
    """Part (ii): no own shocks. In `within_reach` the treated loadings are the donors' mean."""
    drawn = draw(draws, t0, own_shocks=False)
    central = drawn.loadings.copy()
    central[:, 0] = central[:, 1:].mean(axis=1)
    designs = {"any_loadings": drawn, "within_reach": drawn._replace(loadings=central)}
    for design, changes in designs.items():
        for spec, step, miss in _misses(changes.panels(), ONE_STEP, APPLIED):
            yield Measure(cell(design, spec, ahead=step), "rms_error", miss[:, step] ** 2)


def _misses(panels: Panels, *estimators: Spec) -> Iterator[tuple[Spec, int, Floats]]:
    """Under each weight set, for the first step and the last that the theorem covers."""
    for estimator in estimators:
        for spec in each_weight_set(estimator):
            for step in sorted({1, spec.h if spec.filters else HORIZON}):
                yield spec, step, misses(panels, spec)


def _parts(changes: Changes, weights: Floats, miss: Floats, end: int, h: int) -> dict[str, Floats]:
    """The error in period `end`, less the weighted donors' own shocks and the treated unit's.

    The theorem prints the treated unit's shock inside the weighted sum, which is the same thing
    when weights sum to one. The remainder is the factors times the loadings that the weights leave
    unmatched, and the rest comes from estimating the filter.
    """
    own = changes.own[..., end - h : end].sum(axis=-1)
    common = np.matvec(changes.loadings, changes.factors[..., end - h : end].sum(axis=-1))
    remainder = miss - (np.vecdot(weights, own[:, 1:]) - own[:, 0])
    unmatched = np.vecdot(weights, common[:, 1:]) - common[:, 0]
    return {
        "rms_remainder": remainder,
        "rms_remainder_as_printed": miss - np.vecdot(weights, own[:, 1:] - own[:, :1]),
        "rms_unmatched_loadings": unmatched,
        "rms_from_filter": remainder - unmatched,
    }
