"""Non-negative weights that sum to one, for the many awkward problems that the rivals pose.

`Matching` can solve each of them, but would be slow: SDID's time weights often fit exactly, and
augmented SC refits its weights without each period in turn. Each short cut here checks the
conditions for an optimum, and hands on the problems that fail them.
"""

import numpy as np

from synthcycle.core import exact_fit, simplex
from synthcycle.core.kernels import compiles, compiling, kernel
from synthcycle.core.linalg import TRUSTED_PIVOT
from synthcycle.core.options import Options
from synthcycle.core.vectors import Flags, Floats, add_scaled, subtract
from synthcycle.core.weights import Matching, Weights


def nearest(gaps: Floats) -> Floats:
    """The weights (batch, term) that bring (batch, term, coordinate) `gaps` nearest to zero.

    Of several optimal vectors the shortest is taken.
    """
    batch, terms, coordinates = gaps.shape
    weights, found = exact_fit.shortest(gaps)
    if not found.all():
        series = np.zeros((batch - found.sum(), terms + 1, coordinates))
        series[:, 1:] = gaps[~found]
        with compiling(compiles(batch)):
            problem = Matching(series, coordinates, period_scaling=False)
            weights[~found] = problem.solve(Options()).values
    return weights


def without_each_period(gaps: Floats, full: Weights) -> Floats:
    """Weights (batch, donor, fold) for (batch, donor, period) `gaps`, whose own are `full`.

    Fold t leaves out period t. The last period is never left out.
    """
    batch, donors, periods = gaps.shape
    gram = gaps @ gaps.mT
    # A constant added to every product changes no weight, and keeps a close fit well posed.
    gram += np.einsum("bii->bi", gram).min(axis=1)[:, None, None]
    left_out = np.ascontiguousarray(gaps[..., :-1])
    with np.errstate(all="ignore"):  # what divides by zero is not settled
        folds, settled = _with_same_donors(gram, left_out, (full.values > 0) & full.unique[:, None])
        scratch = np.empty((donors + 3, donors)), simplex.workspace(donors)
        _refit(gram, left_out, folds, settled, *scratch)
        folds /= folds.sum(axis=1, keepdims=True)
    for member in np.flatnonzero(~settled.all(axis=1)):
        waiting = np.flatnonzero(~settled[member])
        with compiling(compiles(batch)):
            for some in np.array_split(waiting, -(-len(waiting) * gaps[0].size // 1_000_000)):
                kept = np.arange(periods - 1) + (np.arange(periods - 1) >= some[:, None])
                folds[member, :, some] = nearest(gaps[member][:, kept].swapaxes(0, 1))
    return folds


def _with_same_donors(gram: Floats, left_out: Floats, used: Flags) -> tuple[Floats, Flags]:
    """A multiple of each fold's weights if it uses the same donors, and whether it does.

    On those donors the multiple solves G v = 1, and leaving out a period is a rank-one update.
    """
    # Few donors are used, so the systems are cut to the most that any member has.
    first = np.argsort(~used, axis=1, kind="stable")[:, : max(used.sum(axis=1).max(), 1)]
    members, diagonal = np.arange(len(gram))[:, None], np.arange(first.shape[1])
    kept, rows, periods = used[members, first], gram[members, first], left_out[members, first]
    pairs = kept[:, :, None] & kept[:, None]
    system = np.take_along_axis(rows, first[:, None], axis=2) * pairs
    system[:, diagonal, diagonal] *= 1 + 1e-14  # never singular
    system[:, diagonal, diagonal] += system[:, diagonal, diagonal] == 0
    inverse = np.linalg.inv(system) * pairs
    solution, update = inverse.sum(axis=2), inverse @ periods
    room = 1 - np.einsum("bjt,bjt->bt", update, periods)
    missed = (np.vecmat(solution, periods) / room)[:, None]
    weights, folds = solution[..., None] + update * missed, np.zeros_like(left_out)
    folds[members, first] = weights
    slope = rows.mT @ weights
    slope -= left_out * missed
    strict = np.where(used[..., None], folds > 0, slope > 1 + simplex.TIE).all(axis=1)
    inflation = np.einsum("bii,bii->bi", inverse, system).max(axis=1, keepdims=True)
    return folds, strict & (room > TRUSTED_PIVOT * inflation)


@kernel
def _refit(
    grams: Floats, left_out: Floats, folds: Floats, settled: Flags, scratch: Floats, work: Floats
) -> None:
    """Solve afresh the folds that are not settled, from the cross products less their period's."""
    donors = grams.shape[1]
    system, magnitude = scratch[:donors], scratch[donors]
    period, solution = scratch[donors + 1], scratch[donors + 2]
    for member in range(len(grams)):
        for fold in range(settled.shape[1]):
            if settled[member, fold]:
                continue
            for j in range(donors):
                period[j], magnitude[j] = left_out[member, j, fold], grams[member, j, j]
            for j in range(donors):
                subtract(grams[member, j], 0.0, system[j])
                add_scaled(system[j], -period[j], period)
            settled[member, fold] = simplex.sweep(system, magnitude, solution, work)
            for j in range(donors):
                folds[member, j, fold] = solution[j]
