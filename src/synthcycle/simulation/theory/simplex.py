"""Whether detrending brings free weights nearer to the simplex, as section 4 suggests.

The simplex is the set of non-negative weights that sum to one.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from synthcycle.core.vectors import Floats
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.theory.measures import (
    PLAIN,
    SIMULATED,
    Measure,
    cell,
    each_weight_set,
    models,
)


def free_weights(draws: Draws, t0: int) -> Iterator[Measure]:
    every = models(draws, t0, SIMULATED.h, "free_weights")
    for (design, panels), estimator in product(every, (PLAIN, SIMULATED)):
        for spec in each_weight_set(estimator):
            if spec.weights != "nonnegative":
                weights = panels.estimate(spec).weights.values
                yield Measure(cell(design, spec, "pre"), "distance", distance(weights))


def distance(weights: Floats) -> Floats:
    """Euclidean, to the simplex. Its nearest point is the weights less a shift, cut off at zero."""
    largest_first = -np.sort(-weights, axis=1)
    shifts = (largest_first.cumsum(axis=1) - 1) / np.arange(1, weights.shape[1] + 1)
    return np.asarray(np.linalg.norm(np.minimum(weights, shifts.max(axis=1)[:, None]), axis=1))
