"""The paper's motive, theorem, lemmas and limits, by simulation.

An experiment is a function of a block's random numbers and the length of the history. To add one,
write such a function and list it in `EXPERIMENTS`.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from synthcycle.simulation.draws import Draws
from synthcycle.simulation.settings import LENGTHS
from synthcycle.simulation.tally import Labels, Sums, Tally, sums
from synthcycle.simulation.theory import (
    drift,
    lemmas,
    limits,
    motive,
    pretest,
    rivals,
    simplex,
    theorem,
    var,
)
from synthcycle.simulation.theory.measures import Measure

#: A block holds about this many periods of each unit, so that long histories stay in little memory.
BLOCK_PERIODS = 64_000
LARGEST_BLOCK = 250


class Experiment(NamedTuple):
    measure: Callable[[Draws, int], Iterator[Measure]]
    #: For each length of history, its share of the replications.
    shares: dict[int, float]


#: Long histories and the rivals cost most. The errors without own shocks, and the filter's, vary
#: least. Short histories are cheap, and their bias must be told from zero.
EXPERIMENTS = {
    "spurious_fit": Experiment(motive.spurious_fit, dict.fromkeys(LENGTHS, 1)),
    "unbiasedness": Experiment(theorem.unbiasedness, {25: 4, 100: 4, 400: 1, 1600: 0.3, 6400: 0.3}),
    "given_factors": Experiment(
        theorem.given_factors, {25: 1, 100: 1, 400: 0.25, 1600: 0.1, 6400: 0.05}
    ),
    "consistency": Experiment(theorem.consistency, {100: 1, 400: 0.5, 1600: 0.1, 6400: 0.05}),
    "lemmas": Experiment(lemmas.filtering, dict.fromkeys((100, 400, 1600), 0.1)),
    "trend_hit": Experiment(limits.trend_hit, {100: 1}),
    "short_history": Experiment(limits.short_history, dict.fromkeys((12, 20, 30, 50), 1)),
    "long_horizon": Experiment(limits.long_horizon, {100: 1}),
    "added_drift": Experiment(drift.added_drift, dict.fromkeys(LENGTHS, 1)),
    "var": Experiment(var.under_var, dict.fromkeys(LENGTHS, 1)),
    "pretest": Experiment(pretest.after_pretest, dict.fromkeys(LENGTHS, 1)),
    "free_weights": Experiment(simplex.free_weights, dict.fromkeys(LENGTHS, 1)),
    "rivals": Experiment(rivals.against_sbc, dict.fromkeys(LENGTHS, 0.5)),
    "far_rivals": Experiment(rivals.far_ahead, {30: 0.5, 100: 0.5}),
}


class Trial(NamedTuple):
    """One experiment at one length of history."""

    experiment: str
    t0: int
    replications: int

    @property
    def block_size(self) -> int:
        return min(BLOCK_PERIODS // self.t0, LARGEST_BLOCK)

    def measure(self, draws: Draws) -> Iterator[tuple[Labels, Sums]]:
        for cell, statistic, top, bottom in EXPERIMENTS[self.experiment].measure(draws, self.t0):
            labels = {"experiment": self.experiment, **cell._asdict(), "t0": self.t0}
            yield labels | {"statistic": statistic}, sums(np.asarray(top, dtype=float), bottom)


def trials(replications: int) -> list[Trial]:
    return [
        Trial(name, t0, max(round(share * replications), 2))
        for name, experiment in EXPERIMENTS.items()
        for t0, share in experiment.shares.items()
    ]


def table(tally: Tally) -> list[Labels]:
    """The rows of `theory.csv`. A root's standard error is the delta method's."""
    rows = []
    for labels, value, se, count in tally.results(EXPERIMENTS):
        if labels["statistic"].startswith("rms_") and value > 0:
            value = math.sqrt(value)
            se /= 2 * value
        rows.append(labels | {"value": value, "se": se, "replications": count})
    return rows
