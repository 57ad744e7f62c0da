"""Exact least squares over non-negative weights that sum to one.

With `gaps` the donors' series less the treated one, the problem is to minimise `|gaps @ w|`.
Both solvers are active-set methods: they end on the optimum, and unused donors get exactly zero.
"""

from contextlib import suppress

import numpy as np

from synthcycle.core import nnls
from synthcycle.core.kernels import helper
from synthcycle.core.linalg import RANK_TOLERANCE, TRUSTED_PIVOT, sum_to_one, svd
from synthcycle.core.threads import one_thread
from synthcycle.core.vectors import Flags, Floats, add_scaled
from synthcycle.errors import SolverError

#: A weight or gradient this near zero, in normalised units, may be a tie between donors.
TIE = 1e-8


def workspace(donors: int) -> Floats:
    """Scratch space for `sweep`. Its height caps the number of steps."""
    return np.empty((4 * donors + 12, donors + 1))


@helper
def sweep(gram: Floats, magnitude: Floats, state: Floats, work: Floats) -> bool:
    """Write to `state` a multiple of the weights, given the gaps' cross products `gram`.

    That is the v >= 0 that minimises `v'Gv / 2 - sum(v)`. Each step sweeps one donor into or out
    of the regression; `state` holds the coefficient of each donor that is in and the gradient of
    each that is out. A sweep is a rank-one update of G, and only the column that a step needs is
    formed. False, unless the optimum is strict and well conditioned: use `solve_one` then.
    """
    donors = len(state)
    inverse_length, sign, sweeps = work[0], work[1], work[2:]  # sign: 1 when out, -1 when in
    largest = 0.0
    for j in range(donors):
        if not gram[j, j] > TRUSTED_PIVOT * magnitude[j]:
            return False
        inverse_length[j], sign[j] = 1 / np.sqrt(gram[j, j]), 1.0
        largest = max(largest, inverse_length[j])
    for j in range(donors):
        state[j] = inverse_length[j] / largest

    for step in range(len(sweeps)):
        chosen, worst = -1, 0.0
        for j in range(donors):
            violation = state[j] if sign[j] > 0 else -1e30 * state[j]  # leaving comes first
            if violation > worst:
                chosen, worst = j, violation
        if chosen < 0:
            strict = True
            for j in range(donors):
                strict &= abs(state[j]) > TIE
                state[j] = 0.0 if sign[j] > 0 else state[j] * inverse_length[j]
            return strict

        column = sweeps[step, :donors]
        for j in range(donors):
            column[j] = gram[chosen, j] * inverse_length[chosen] * inverse_length[j]
        for past in range(step):
            add_scaled(column, -sweeps[past, chosen] * sweeps[past, donors], sweeps[past, :donors])
        pivot = column[chosen] + sign[chosen] - 1  # the updates leave a swept diagonal 2 too high
        if not sign[chosen] * pivot * gram[chosen, chosen] > TRUSTED_PIVOT * magnitude[chosen]:
            return False
        column[chosen], sweeps[step, donors] = pivot - sign[chosen], 1 / pivot
        add_scaled(state, -state[chosen] / pivot, column)
        sign[chosen] = -sign[chosen]
    return False


def solve_one(gaps: Floats, magnitudes: Floats) -> tuple[Floats, bool]:
    """Weights for one (period, donor) problem of any rank, and whether they are unique.

    Of several optimal vectors the shortest is taken, so the donors' order never matters.
    """
    lengths = np.linalg.norm(gaps, axis=0)
    real = lengths[lengths > 1e-13 * magnitudes]
    *heights, last = np.unique(real) if len(real) else [magnitudes.max() or 1.0]
    # The smallest gap resolves most. But a donor that repeats the treated unit to rounding error
    # sets a scale on which the others cannot be solved, and the next smallest is tried.
    for height in heights:
        with suppress(SolverError):
            return _solve_on_scale(gaps, magnitudes, height)
    return _solve_on_scale(gaps, magnitudes, last)


def _solve_on_scale(gaps: Floats, magnitudes: Floats, height: float) -> tuple[Floats, bool]:
    system = np.vstack([gaps, np.full(gaps.shape[1], height)])
    scales = np.linalg.norm(system, axis=0)
    system /= scales
    solution, gradient = nearest_to_last_axis(system)
    weights = np.where(solution > 1e-12, solution, 0.0) / scales
    weights /= weights.sum()

    tied = np.flatnonzero(gradient > -TIE)
    _, singular, right = svd(system[:, tied], full=len(tied) > len(system))
    free = right[np.count_nonzero(singular > RANK_TOLERANCE * singular[0]) :].T
    if not free.shape[1]:
        return weights, True
    support = tied[_shortest_support(weights[tied], free / scales[tied, None])]
    shortest = np.zeros_like(weights)
    shortest[support] = sum_to_one(gaps[:, support], magnitudes[support])[0]
    moved = np.linalg.norm(gaps @ (shortest - weights))
    optimal = shortest.min() >= 0 and moved <= TIE * (scales @ weights)
    return (shortest if optimal else weights), False


def _shortest_support(weights: Floats, directions: Floats) -> Flags:
    """Donors used by the shortest non-negative vector in `weights + span(directions)`.

    This is least-distance programming, reduced to non-negative least squares (Lawson and Hanson,
    Solving Least Squares Problems, chapter 23). The slack keeps a thin feasible set non-empty.
    """
    slack = 1e-11
    basis = np.linalg.qr(directions)[0]
    fixed = weights - basis @ (basis.T @ weights)
    system = np.vstack([basis.T, -fixed - slack])
    residual = system @ nearest_to_last_axis(system)[0]
    support: Flags = fixed + basis @ (residual[:-1] / (1 - residual[-1])) > 100 * slack
    return support if support.any() else weights > 0


def nearest_to_last_axis(system: Floats) -> tuple[Floats, Floats]:
    """The x >= 0 that brings `system @ x` nearest to (0, ..., 0, 1), with its gradient."""
    solve = nnls.load()  # most fits never come here
    target = np.zeros(len(system))
    target[-1] = 1.0
    cure = "Try solver='cvxpy', or leave out donors that nearly repeat each other."
    try:
        with one_thread(*system.T.shape):
            solution = solve(system, target, maxiter=30 * system.shape[1] + 100)[0]
    except (RuntimeError, ValueError) as error:
        raise SolverError(f"The weight solver failed ({error}). {cure}") from error
    gradient = system.T @ (target - system @ solution)
    if not (gradient.max() <= TIE and (gradient[solution > 0] >= -TIE).all()):
        raise SolverError(f"The weight solver stopped short of the optimum. {cure}")
    return solution, gradient
