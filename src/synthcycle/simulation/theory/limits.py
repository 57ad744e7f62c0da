"""Where SBC should lose to SC. The filter is that of the applications."""

from collections.abc import Iterator, Sequence

import numpy as np

from synthcycle.core.hamilton import first_fitted
from synthcycle.core.panels import Panels
from synthcycle.simulation.designs import UNITS
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.theory.measures import (
    APPLIED,
    PLAIN,
    Measure,
    accuracy,
    cell,
    contest,
    each_weight_set,
    misses,
    models,
)

#: The shared trend's lasting fall just after treatment, in standard deviations of its changes.
HITS = {"shared_trend": 0.0, "shared_trend_hit": 5.0}
HIT_STEPS = range(1, 2 * APPLIED.h + 1)
LONG_STEPS = (1, 4, 5, 8, 12, 16)
_PAIRS = list(zip(each_weight_set(APPLIED), each_weight_set(PLAIN), strict=True))


def trend_hit(draws: Draws, t0: int) -> Iterator[Measure]:
    """Each unit is one shared walk, times a loading between 0.5 and 1.5, plus noise of its own."""
    generator, periods = draws.generator("trend_hit", t0), t0 + HIT_STEPS[-1]
    loadings = generator.uniform(0.5, 1.5, (draws.size, UNITS, 1))
    walk = generator.standard_normal((draws.size, 1, periods)).cumsum(axis=-1)
    noise = generator.standard_normal((draws.size, UNITS, periods))
    for design, hit in HITS.items():
        trend = walk - hit * (np.arange(periods) >= t0)
        panels = Panels(loadings * trend + noise, t0, HIT_STEPS[-1])
        yield from _by_step(design, panels, HIT_STEPS)


def long_horizon(draws: Draws, t0: int) -> Iterator[Measure]:
    """The paper's models, with the counterfactual standing in for the trend's lags past h."""
    for design, panels in models(draws, t0, LONG_STEPS[-1]):
        yield from _by_step(design, panels, LONG_STEPS)


def short_history(draws: Draws, t0: int) -> Iterator[Measure]:
    """The paper's models. Weights that may be negative need more cycles than there are units."""
    enough = t0 - first_fitted(APPLIED.h, APPLIED.p) > UNITS
    pairs = [pair for pair in _PAIRS if enough or pair[0].weights == "nonnegative"]
    for design, panels in models(draws, t0, APPLIED.h):
        for sbc, sc in pairs:
            squares = (np.mean(misses(panels, spec)[:, 1:] ** 2, axis=1) for spec in (sbc, sc))
            yield from contest(cell(design, sbc), *squares)


def _by_step(design: str, panels: Panels, steps: Sequence[int]) -> Iterator[Measure]:
    for sbc, sc in _PAIRS:
        sbc_miss, sc_miss = misses(panels, sbc), misses(panels, sc)
        for step in steps:
            ours, theirs = sbc_miss[:, step], sc_miss[:, step]
            yield from accuracy(cell(design, sbc, ahead=step), ours)
            yield from accuracy(cell(design, sc, ahead=step), theirs)
            yield from contest(cell(design, sbc, ahead=step), ours**2, theirs**2)
