"""Ranges that allow for overlapping forecasts and shared shocks, and who may be the best.

Years of origins are resampled in blocks, with all units and panels together. The resamples vary too
little, for two reasons, and are stretched for each. The race's 29 years are about seven blocks,
which calls for Student's t. And forecasts overlap across the ends of blocks, which resampling cuts.
The ranges speak of other years for the same units, not of other units.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from synthcycle.core.vectors import Flags, Floats
from synthcycle.inference.backtest import block_counts
from synthcycle.pipeline.replication.race import horizon_protocol, protocol

#: Relative differences below this are rounding. Two methods can give the very same forecast.
ROUNDING = 1e-7
_TAILS = [(1 - protocol.LEVEL) / 2, (1 + protocol.LEVEL) / 2]
_block_counts = cache(block_counts)


class Ranged(NamedTuple):
    """A statistic of each runner, and the ends of its range. They are NaN if there is none."""

    value: Floats
    lower: Floats
    upper: Floats

    def columns(self, name: str) -> dict[str, Floats]:
        return {name: self.value, f"{name}_lower": self.lower, f"{name}_upper": self.upper}


class Resamples:
    """Resamples of the cases of one or more panels, from the year of each case's origin.

    Draw 0 is the sample itself. With fewer than two blocks there is no other. Values come as one
    array (runner, case) for each panel.

    With a `horizon`, in years, blocks are that long, and are counted in the shortest panel.
    """

    def __init__(self, years: Sequence[Floats], horizon: int | None = None) -> None:
        every = np.unique(np.concatenate(years))
        length = horizon or protocol.BLOCK_YEARS
        block = math.ceil(length * len(every) / (every[-1] - every[0] + 1))
        self.blocks = (min(len(set(own)) for own in years) if horizon else len(every)) / block
        enough = self.blocks >= (horizon_protocol.FEWEST_BLOCKS if horizon else 2)
        self._stretch = _stretch(self.blocks, block) if enough else np.nan
        counts = _block_counts(len(every), block) if enough else np.ones((1, len(every)))
        self._in_year = [(every[:, None] == own).astype(float) for own in years]
        cases = np.array([counts @ member.sum(axis=1, keepdims=True) for member in self._in_year])
        complete = (cases > 0).all(axis=(0, 2))  # a draw can miss a panel that has few origins
        self._counts, self._cases = counts[complete], cases[:, complete]

    def by_panel(self, values: Sequence[Floats]) -> Floats:
        """(panel, draw, runner): each panel's mean."""
        pairs = zip(self._in_year, values, strict=True)
        return np.array([self._counts @ (member @ own.T) for member, own in pairs]) / self._cases

    def pooled(self, values: Sequence[Floats]) -> Floats:
        """(draw, runner): the mean with every case counting the same."""
        return np.asarray((self.by_panel(values) * self._cases).sum(0) / self._cases.sum(0))

    def scores(self, squares: Sequence[Floats]) -> Floats:
        """(draw, runner): the logarithm of the RMSE, as a mean over the panels."""
        return np.asarray(np.log(self.by_panel(squares)).mean(axis=0) / 2)

    def of_log(self, draws: Floats) -> Ranged:
        """A positive statistic, from draws (draw, runner) of its logarithm."""
        return Ranged(*np.exp(self._ends(draws)))

    def share(self, flags: Sequence[Flags]) -> Ranged:
        """The share of the cases that are flagged."""
        draws = self.pooled([own.astype(float) for own in flags])
        return Ranged(*np.clip(self._ends(draws), 0, 1))

    def median(self, values: Sequence[Floats]) -> Ranged:
        """Its range is that of the share of cases below it, read off as quantiles (Woodruff)."""
        every = np.sort(np.concatenate(values, axis=1))
        middle = np.median(every, axis=1)
        below = self.share([own <= middle[:, None] for own in values])
        places = np.linspace(0, 1, every.shape[1])
        lower, upper = (
            np.array([np.interp(at, places, row) for at, row in zip(shares, every, strict=True)])
            for shares in (0.5 - (below.upper - below.value), 0.5 + (below.value - below.lower))
        )
        return Ranged(middle, lower, upper)

    def may_be_best(self, scores: Floats) -> Flags:
        """Who cannot be told apart from the best, from scores (draw, runner) in which low is good.

        A runner is out if it trails some rival by more standard errors than its worst deficit
        against any rival reaches by chance. Taking the worst allows for the best being picked
        after the race (multiple comparisons with the best).
        """
        if len(scores) == 1:
            return np.ones(scores.shape[1], dtype=bool)
        noise = self._noise(scores)
        noise = np.ascontiguousarray((noise - noise.mean(axis=0)).T)
        spreads, worst = np.empty((len(noise), len(noise))), np.empty_like(noise)
        for runner, own in enumerate(noise):
            by_chance = own - noise
            spreads[runner] = np.sqrt(np.vecdot(by_chance, by_chance) / len(own)) + ROUNDING
            by_chance /= spreads[runner, :, None]
            worst[runner] = by_chance.max(axis=0)
        limits = _quantile(worst, protocol.LEVEL)[:, None]
        return np.asarray((scores[0, :, None] - scores[0] <= limits * spreads + ROUNDING).all(1))

    def _ends(self, draws: Floats) -> Floats:
        if len(draws) == 1:
            return np.asarray(draws * [[1], [np.nan], [np.nan]])
        return np.vstack([draws[0], draws[0] + _quantile(self._noise(draws).T, _TAILS)])

    def _noise(self, draws: Floats) -> Floats:
        """Each resample's distance from the sample, stretched."""
        return np.asarray(self._stretch * (draws[1:] - draws[0]))


def _quantile(rows: Floats, levels: float | list[float]) -> Floats:
    """Of each row. NumPy sorts far faster than it selects from what is not in order."""
    return np.asarray(np.quantile(np.sort(np.ascontiguousarray(rows)), levels, axis=1))


def _stretch(blocks: float, block: int) -> float:
    students = special.stdtrit(blocks - 1, _TAILS[1]) / special.ndtri(_TAILS[1])
    # The share of a mean's variance that resampling sees, if each value sums `block` years' shocks.
    seen = (blocks - 1) / blocks * (2 * block**2 + 1) / (3 * block**2)
    return float(students / math.sqrt(seen))
