"""Synthetic control on predictors, as Abadie, Diamond and Hainmueller (2010) define it.

Each predictor is divided by its standard deviation across units. The weights minimise the sum of
the squared gaps in the predictors, each times its importance.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from synthcycle.core import estimators, simplex
from synthcycle.core.importance import FLOOR, TIE, search, weights_for
from synthcycle.core.kernels import compiling
from synthcycle.core.linalg import RANK_TOLERANCE, binary_unit, svd
from synthcycle.core.panels import Estimate, Panels, Request
from synthcycle.core.vectors import Flags, Floats
from synthcycle.core.weights import Weights
from synthcycle.errors import SolverError

#: A gap below this many standard deviations is rounding error.
_MATCHED = 1e-11
#: In a tie, how much more the predictors count than the outcome. It sets only the speed.
_STIFFNESS = 100.0


@dataclass(frozen=True, eq=False)
class Targets:
    """The predictors of one panel, and how their importances are found."""

    values: Floats  # (unit, predictor)
    #: The periods before treatment whose outcome judges the importances.
    validation: Flags
    #: They sum to one. None has them chosen.
    importance: Floats | None = None
    #: What stands in for `values` while they are chosen.
    training: Floats | None = None

    def of(self, units: NDArray[np.intp]) -> "Targets":
        training = None if self.training is None else self.training[units]
        return replace(self, values=self.values[units], training=training)


class Matched(Panels):
    """One panel, of (unit, period) `values`, whose synthetic control matches `targets`."""

    def __init__(self, values: Floats, t0: int, horizon: int, targets: Targets) -> None:
        super().__init__(values[None], t0, horizon)
        self.targets = targets

    def estimate(self, spec: Request) -> Estimate:
        return self._estimate if spec.estimator is estimators.sc else super().estimate(spec)

    @cached_property
    def importance(self) -> Floats:
        if self.targets.importance is not None:
            return self.targets.importance
        # A tie that the outcome settles in training says nothing about the later predictors.
        return self._judged.best_importance(may_drop=self.targets.training is None)

    @cached_property
    def other_importances(self) -> list[Floats]:
        """Importances that were as good a choice: the nearest to each predictor alone."""
        return self._judged.equally_good(self.importance)

    def with_importance(self, importance: Floats) -> Estimate:
        problem = self._judged
        if self.targets.training is not None:
            problem = _Problem(self.targets.values, self.values[0, :, : self.t0])
        values, unique = problem.weights(importance)
        weights = Weights(values[None], np.zeros(1), np.array([unique]))
        return Estimate(0, estimators.weighted(self.window, weights), weights)

    @cached_property
    def _estimate(self) -> Estimate:
        return self.with_importance(self.importance)

    @cached_property
    def _judged(self) -> "_Problem":
        targets = self.targets
        outcomes = self.values[0, :, : self.t0][:, targets.validation]
        return _Problem(targets.values if targets.training is None else targets.training, outcomes)


def varies(values: Floats) -> Flags:
    """Which of the (unit, predictor) values differ between units."""
    return np.asarray(np.ptp(values, axis=0) > 1e-12 * np.abs(values).max(axis=0))


class _Problem:
    """The donors' gaps to unit 0, sorted by their numbers so that the order given plays no part.

    A predictor that does not vary is left out. Public methods speak in the order given.
    """

    def __init__(self, values: Floats, outcomes: Floats) -> None:
        self.count, kept = values.shape[1], np.flatnonzero(varies(values))
        self.donors = np.lexsort([*np.sort(values[1:], axis=1).T, *outcomes[1:].T])
        values = values[np.append(0, 1 + self.donors)][:, kept]
        values = values / binary_unit(values, axis=0)
        gaps = (values[1:] - values[0]) / values.std(axis=0, ddof=1)
        order = np.lexsort(gaps.round(9))
        self.predictors, self.gaps = kept[order], gaps[:, order]
        paths = outcomes[1 + self.donors] - outcomes[0]
        paths /= binary_unit(paths)
        self.outcomes = paths / (np.sqrt(np.vecdot(paths, paths).mean()) or 1.0)

    def weights(self, importance: Floats) -> tuple[Floats, bool]:
        weights, unique = self._solve(importance[self.predictors])
        return weights[np.argsort(self.donors)], unique

    def best_importance(self, *, may_drop: bool) -> Floats:
        """Every predictor gets some importance, unless dropping some halves the squared error.

        With no such hurdle all but one would be dropped, and the outcome would settle the rest.
        """
        if not len(self.predictors):
            return np.full(self.count, 1 / self.count)
        best = self._best_positive()
        needed = self._loss(self._solve(best)[0]) / 2 - _MATCHED**2
        if may_drop and needed > self._loss(self._on_outcome(slice(None))):
            for kept in self._largest_matches():
                if (loss := self._loss(self._solve(kept)[0])) < needed:
                    best, needed = kept / kept.sum(), loss * (1 - 1e-7) - _MATCHED**2
        return self._as_given(best)

    def _best_positive(self) -> Floats:
        """The most even of those that give the best weights."""
        even = np.full(len(self.predictors), 1 / len(self.predictors))
        if len(even) == 1 or self._can_match(even):
            return even
        # No importances beat the weights that are fitted to the outcome itself.
        if (found := self._giving(self._on_outcome(slice(None)), even)) is not None:
            return found
        searched = _search(self.gaps.tobytes(), self.outcomes.tobytes(), len(self.gaps))
        weights = self._solve(searched)[0]
        for candidate in self._on_outcome(weights > 0), weights:
            if (found := self._giving(candidate, even)) is not None:
                return found
        return searched

    def _largest_matches(self) -> list[Floats]:
        """Sets of predictors, as ones, that can be matched exactly: one grown from each."""
        sets = np.zeros((len(self.predictors),) * 2)
        with compiling(True):
            for first, kept in enumerate(sets):
                for added in np.roll(np.arange(len(sets)), -first):
                    kept[added] = 1.0
                    kept[added] = self._can_match(kept)
        return [kept for kept in np.unique(sets, axis=0) if kept.any()]

    def _can_match(self, importance: Floats) -> bool:
        gaps = self.gaps[:, importance > 0]
        return bool(np.linalg.norm(weights_for(gaps) @ gaps) < _MATCHED)

    def _loss(self, weights: Floats) -> float:
        return float(np.sum((weights @ self.outcomes) ** 2))

    def equally_good(self, importance: Floats) -> list[Floats]:
        importance, each_alone = importance[self.predictors], np.eye(len(self.predictors))
        if self._can_match(importance):  # then only which of them are zero matters
            found = [(alone + FLOOR) * (importance > 0) for alone in each_alone[importance > 0]]
            return [self._as_given(each / each.sum()) for each in found]
        weights = self._solve(importance)[0]
        nearest = (self._giving(weights, alone) for alone in each_alone)
        return [self._as_given(each) for each in nearest if each is not None]

    def _as_given(self, importance: Floats) -> Floats:
        given = np.zeros(self.count)
        given[self.predictors] = importance
        return given

    def _on_outcome(self, donors: Flags | slice) -> Floats:
        weights = np.zeros(len(self.gaps))
        weights[donors] = _least_squares(self.outcomes[donors])
        return weights

    def _solve(self, importance: Floats) -> tuple[Floats, bool]:
        """The weights, and whether they are unique. Of several, those that fit the outcome best."""
        gaps = self.gaps[:, importance > 0]
        scaled = gaps * np.sqrt(importance[importance > 0] / (importance.max(initial=0) or 1))
        weights = weights_for(scaled)
        missed = weights @ scaled
        slack = (scaled - missed) @ missed
        tied = (slack < 10 * TIE * np.linalg.norm(missed) + 1e-13) | (weights > 0)
        system = np.column_stack([gaps[tied], np.ones(tied.sum())])
        if np.linalg.matrix_rank(system, rtol=RANK_TOLERANCE) == tied.sum():
            return weights, True
        # The method of multipliers holds the predictors where they are.
        around, shift = gaps[tied] - weights @ gaps, np.zeros(gaps.shape[1])
        for _ in range(100):
            best = _least_squares(np.hstack([_STIFFNESS * (around + shift), self.outcomes[tied]]))
            shift += (moved := best @ around)
            if np.linalg.norm(moved) < _MATCHED:
                break
        weights[tied] = best
        return weights, False

    def _giving(self, weights: Floats, target: Floats) -> Floats | None:
        """The importances nearest to `target` that give these weights, if there are any.

        The conditions for the weights to be best are linear in the importances: a shift towards a
        donor in use changes nothing at first, and one towards any other does not help.
        """
        count, missed = len(target), weights @ self.gaps
        slopes = (self.gaps - missed) * np.where(np.abs(missed) > _MATCHED, missed, 0.0)
        lengths = np.linalg.norm(slopes, axis=1)
        real = lengths > _MATCHED**1.25
        slopes, used = slopes[real] / lengths[real, None], weights[real] > 0
        left, singular, right = svd(np.vstack([np.ones(count), slopes[used]]), full=True)
        rank = np.count_nonzero(singular > RANK_TOLERANCE)
        free = right[rank:].T
        found = right[:rank].T @ (left[0, :rank] / singular[:rank]) + free @ (target @ free)
        rows = np.vstack([slopes[~used], np.eye(count)])
        least = np.append(np.zeros((~used).sum()), np.full(count, FLOOR / count / 2))
        with suppress(SolverError):
            # Least-distance programming, as in `simplex`.
            system = np.vstack([(rows @ free).T, least - rows @ found])
            residual = system @ simplex.nearest_to_last_axis(system)[0]
            if residual[-1] < 0.9:  # else the step is longer than any between two importances
                found += free @ residual[:-1] / (1 - residual[-1])
                if found.min() > 0 and np.abs(self._solve(found)[0] - weights).max() < 1e-7:
                    return np.asarray(found / found.sum())
        return None


def _least_squares(gaps: Floats) -> Floats:
    return simplex.solve_one(gaps.T, np.abs(gaps).max(axis=1))[0]


@lru_cache(256)
def _search(gaps: bytes, outcomes: bytes, donors: int) -> Floats:
    """A placebo, the donors' errors and a longer horizon all pose the same problem again."""
    return search(*(np.frombuffer(each).reshape(donors, -1).copy() for each in (gaps, outcomes)))
