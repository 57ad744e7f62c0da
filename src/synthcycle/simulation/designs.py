"""The paper's three data-generating processes, and a fourth for its theorem.

Designs of the same size share their shocks (common random numbers). Each design still sees
independent replications, while differences between designs carry less noise and far fewer
normals are drawn.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from synthcycle.core.series import autoregress, combine
from synthcycle.core.vectors import Floats
from synthcycle.fitting.conventions import Convention

#: The drift in Model 1, and the factors' autoregressive coefficient in Models 2 and 3.
PARAMETERS = {1: ("0", "0.5", "random"), 2: ("0.2", "0.5", "0.8"), 3: ("0.2", "0.5", "0.8")}
#: The middle one of each, for experiments that run each model once.
MIDDLE_PARAMETERS = {model: values[1] for model, values in PARAMETERS.items()}
UNITS = 12
#: Walks with drift 0.5 and white-noise factors. The parameter is 1 with idiosyncratic shocks,
#: and 0 without.
THEOREM_MODEL = 4
FACTORS = 2


class Design(NamedTuple):
    model: int
    parameter: str
    t0: int
    units: int

    def reads(self, convention: Convention) -> object:
        """The switch that `build` reads. Conventions that agree on it give the same panels."""
        return {2: convention.unit_loadings, 3: convention.walk_loadings}.get(self.model)


class Shocks:
    """Every random number of one block of replications, for panels of one size."""

    def __init__(
        self, seed: int, block: int, count: int, units: int, periods: int, *stream: int
    ) -> None:
        sequence = np.random.SeedSequence(seed, spawn_key=(units, periods, block, *stream))
        normal = np.random.Generator(np.random.SFC64(sequence)).standard_normal
        self.noise = normal((count, units, periods))
        self.walks = autoregress(self.noise, 1.0)
        self.drifts = 0.5 * normal((count, units, 1))
        self.loadings = normal((count, units, FACTORS))
        self.trend_loadings = normal((count, units // 2, FACTORS))
        self.trends = autoregress(normal((count, FACTORS, periods)), 1.0)
        self._innovations = normal((count, FACTORS, periods))
        self._factors: dict[float, tuple[Floats, Floats]] = {}

    def factors(self, phi: float) -> tuple[Floats, Floats]:
        """AR(1) factors from zero, and their running sums, each (count, factor, period)."""
        if phi not in self._factors:
            series = autoregress(self._innovations, phi)
            self._factors[phi] = series, autoregress(series, 1.0)
        return self._factors[phi]

    @cached_property
    def half_summed(self) -> Floats:
        """Model 3's own shocks: noise for the cointegrated units, and walks for the others."""
        half = self.trend_loadings.shape[1]
        return np.concatenate([self.noise[:, :half], self.walks[:, half:]], axis=1)


def build(design: Design, convention: Convention, shocks: Shocks) -> Floats:
    """Untreated panels, (count, unit, period)."""
    count, units, periods = shocks.walks.shape
    time = np.arange(1.0, periods + 1)
    if design.model == THEOREM_MODEL:
        own = 0.5 * time + float(design.parameter) * shocks.walks
        return combine(own, shocks.loadings, shocks.factors(0.0)[1])
    if design.model == 1:
        if design.parameter == "random":
            return combine(shocks.walks, shocks.drifts, np.tile(time, (count, 1, 1)))
        return shocks.walks + float(design.parameter) * time

    factors, summed = shocks.factors(float(design.parameter))
    if design.model == 2:
        loadings = np.ones_like(shocks.loadings) if convention.unit_loadings else shocks.loadings
        return combine(shocks.walks, loadings, summed)

    half = units // 2  # the cointegrated units
    spread = design.t0 ** (-1 / 3 if convention.walk_loadings == "sd" else -1 / 6)
    common = np.concatenate([factors, shocks.trends, summed], axis=1)
    loadings = np.zeros((count, units, 3 * FACTORS))
    on_factors, on_trends, on_summed = np.split(loadings, 3, axis=-1)
    on_factors[:, :half] = shocks.loadings[:, :half]
    on_trends[:, :half] = spread * shocks.trend_loadings
    on_summed[:, half:] = shocks.loadings[:, half:]
    return combine(shocks.half_summed, loadings, common)
