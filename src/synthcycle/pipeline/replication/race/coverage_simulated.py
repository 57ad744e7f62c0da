"""Each kind of errors on simulated random walks with no effect: annual, daily and seasonal.

Every unit of a replication is treated in turn, in levels and on the `constant` scale. Widths are
in standard deviations of a typical unit's shocks.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from statistics import NormalDist

import numpy as np
import pandas as pd

from synthcycle.core import conformal
from synthcycle.core.vectors import Floats
from synthcycle.fitting.spec import Spec
from synthcycle.inference.rolling import Errors
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.replication.race.coverage import LEVEL
from synthcycle.pipeline.replication.race.coverage_horizons import (
    CHOICES,
    measured,
    measures,
    summary,
)
from synthcycle.pipeline.replication.race.placebos import EachGroup, EachTreated
from synthcycle.simulation.draws import Draws

#: Past errors that are held at once, which bounds the memory.
_BATCH_CELLS = 20_000_000


@dataclass(frozen=True)
class Design:
    """Each unit is a random walk of its own, plus one that all share."""

    name: str
    title: str
    before: int
    horizons: tuple[int, ...]
    methods: tuple[str, ...]
    units: int = 12
    #: Periods in a year, if each unit has a seasonal pattern of its own.
    season: int = 1
    #: The most volatile unit's shocks over the calmest's.
    unequal: float = 1.0
    #: For `pool`, the periods by which each member of the group is treated later than the first.
    delays: tuple[int, ...] = ()

    def draw(self, generator: np.random.Generator, replications: int) -> Floats:
        periods = self.before + max(self.delays, default=0) + max(self.horizons)
        shocks = generator.standard_normal((replications, self.units + 1, periods + self.season))
        sizes = self.unequal ** np.linspace(-0.5, 0.5, self.units)[:, None]
        walks = (shocks[:, :1] + sizes * shocks[:, 1:])[..., :periods].cumsum(axis=-1)
        pattern = 2 * shocks[:, 1:, periods + np.arange(periods) % self.season]
        return np.asarray(walks + pattern if self.season > 1 else walks)


_ANNUAL = ("mean_change", "sbc", "sc", "combined_panel")
DESIGNS = (
    Design("annual", "Annual, 60 years before", 60, (4, 10, 20), _ANNUAL),
    Design("annual_50", "Annual, 50 years before", 50, (20,), ("mean_change",)),
    Design(
        "unequal",
        "Annual, 30 years before, unequal volatility",
        30,
        (4, 10, 20),
        _ANNUAL,
        unequal=4,
    ),
    Design("daily", "Daily, 730 days before", 730, (30, 350), ("mean_change",)),
    Design(
        "seasonal",
        "Monthly and seasonal, 120 months before",
        120,
        (4, 6, 24),
        ("sc", "sc_diff"),
        season=12,
    ),
    Design(
        "staggered",
        "Four units pooled, two years apart, 60 years before",
        60,
        (4, 10, 20),
        ("mean_change",),
        16,
        delays=(0, 2, 4, 6),
    ),
)


def simulate(cases: int, seed: int, designs: Sequence[Design] = DESIGNS) -> pd.DataFrame:
    """A row for each design, horizon, method and choice of errors that gives an interval.

    Each design has enough replications for so many `cases`: treated units, alone or in groups.
    """
    rows = []
    for design in designs:
        count = max(math.ceil(cases / (len(design.delays) or design.units)), 2)
        values = design.draw(Draws(seed, 0, count).generator(design.name, design.before), count)
        at_once = max(_BATCH_CELLS // (design.units * design.before * max(design.horizons)), 1)
        found = defaultdict(list)
        for first in range(0, count, at_once):
            for horizon, method, errors, each in measure(design, values[first : first + at_once]):
                found[horizon, method, errors].append(each)
        for (horizon, method, errors), parts in found.items():
            whole = np.concatenate(parts, axis=1)
            row = {"design": design.name, "horizon": horizon, "method": method, "errors": errors}
            row |= {"before": design.before} | summary(whole, _range(whole[0].mean(axis=1)))
            if design.delays:  # `pool` has one group, and no joint band
                row |= {"lowest_coverage": None, "joint_coverage": None}
            rows.append(row)
    return pd.DataFrame(rows)


def measure(design: Design, values: Floats) -> Iterator[tuple[int, str, Errors, Floats]]:
    """By horizon, method and choice of errors: (measure, replication, unit or one group)."""
    specs = [Spec(method, season_length=design.season) for method in design.methods]
    if design.delays:
        yield from _pooled(design, values, specs)
        return
    placebos = EachTreated(values, specs, max(design.horizons))
    for horizon in design.horizons:
        yield from ((horizon, *each) for each in measured(placebos, design.before, horizon))


def _pooled(
    design: Design, values: Floats, specs: Sequence[Spec]
) -> Iterator[tuple[int, str, Errors, Floats]]:
    """The first units are the group."""
    dates = [design.before + delay for delay in design.delays]
    group = EachGroup(values, specs, max(design.horizons), len(dates), groups=1)
    for at, horizon, errors in product(range(len(specs)), design.horizons, CHOICES):
        if source := group.history(at, design.before, horizon).source(LEVEL, errors):
            gap = group.member_gaps(at, dates, horizon).mean(axis=0)
            half = conformal.half_widths(group.errors(at, dates, horizon, source), LEVEL)
            yield horizon, specs[at].method, errors, measures(gap, half, source)[..., None]


def _range(covered: Floats) -> Floats:
    """From each replication's coverage, which is independent of the others'."""
    error = covered.std(ddof=1) / math.sqrt(len(covered))
    margin = NormalDist().inv_cdf((1 + protocol.LEVEL) / 2) * error
    return np.asarray(np.clip(covered.mean() + np.array([-margin, margin]), 0, 1))
