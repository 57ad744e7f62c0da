"""Lemmas 1 and 2 (section 3.3): the filter on one series, within and past its order p.

`integrated_d` is standard normal noise summed d times. `polynomial_d` is that noise around
t^d / d!, with t counted from the middle of the history so that rounding stays far below the noise.
The filter is that of the applications, and order 3 is also given a third lag.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from synthcycle.core.hamilton import first_fitted
from synthcycle.core.panels import Panels
from synthcycle.core.vectors import Floats
from synthcycle.fitting.spec import Spec
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.theory.measures import APPLIED, Cell, Measure

ORDERS = (1, 2, 3)


def filtering(draws: Draws, t0: int) -> Iterator[Measure]:
    noise = draws.generator("lemmas", t0).standard_normal((draws.size, t0 + APPLIED.h))
    time, summed = np.arange(t0 + APPLIED.h) - t0 / 2, noise
    for order in ORDERS:
        summed = summed.cumsum(axis=1)
        polynomial = noise + time**order / math.factorial(order)
        for p in sorted({APPLIED.p, max(APPLIED.p, order)}):
            spec, covered = replace(APPLIED, p=p), order <= p
            # The best forecast of an integrated series uses as many lags as its order.
            truth = true_cycle(summed, order, order, spec) if covered else None
            yield from _measure(f"integrated_{order}", summed, truth, spec)
            truth = true_cycle(noise, order, p, spec) if covered else None
            yield from _measure(f"polynomial_{order}", polynomial, truth, spec)


def true_cycle(random_part: Floats, order: int, lags: int, spec: Spec) -> Floats:
    """The cycle at the population's coefficients, from the filter's first period on.

    They are the shortest ones on `lags` lags that extend every polynomial of a lower order.
    """
    distances = np.arange(spec.h, spec.h + lags)
    powers = np.vander(distances.astype(float), order, increasing=True).T
    slopes = np.linalg.pinv(powers)[:, 0]
    start = first_fitted(spec.h, spec.p)
    lagged = (random_part[:, start - distance : -distance] for distance in distances)
    return random_part[:, start:] - sum(
        slope * lag for slope, lag in zip(slopes, lagged, strict=True)
    )


def _measure(design: str, series: Floats, truth: Floats | None, spec: Spec) -> Iterator[Measure]:
    """Past order p there is no true cycle to compare with."""
    h = spec.h
    start, _, trend = Panels(series[:, None], series.shape[1] - h, h).filtered(spec)
    cycle = series[:, start:] - trend
    before, lag = cycle[:, :-h], h + spec.p  # cycles this far apart share no shock
    pre = Cell(design, spec.method, "none", h, spec.p, "pre", 0)
    yield Measure(pre, "rms_cycle", np.mean(before**2, axis=1))
    products = np.vecdot(before[:, lag:], before[:, :-lag])
    yield Measure(pre, "autocorrelation", products / np.vecdot(before, before))
    if truth is not None:
        squares = (cycle - truth) ** 2
        yield Measure(pre, "rms_filter_error", squares[:, :-h].mean(axis=1))
        yield Measure(pre._replace(window="post", ahead=h), "rms_filter_error", squares[:, -1])
