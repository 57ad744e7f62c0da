"""The search for the importances whose donor weights fit the outcome best.

The fit is neither smooth nor convex in the importances, so the search is differential evolution
(Storn and Price 1997) over their logarithms, started several times. Its points are whole numbers
from a generator of its own, and a difference below `_SAME` decides nothing. So rounding error does
not steer it, and it takes the same path on every processor.
"""

import math

import numpy as np
from numpy.typing import NDArray

from synthcycle.core.kernels import compiling, helper, kernel
from synthcycle.core.vectors import Floats, add_scaled, dot, subtract
from synthcycle.errors import SolverError

#: The smallest importance tried, as a share of the largest.
FLOOR = 1e-6
#: A donor's pull on the gap, relative to that gap, below which it ties with the donors in use.
TIE = 1e-10
_SEED, _STEPS, _STARTS, _GENERATIONS = 20150401, 2**20, 16, 300
#: Fits that differ by less than the first share are equal. A start ends within the second.
_SAME, _CONVERGED = 1e-9, 1e-7

Counts = NDArray[np.int64]


def weights_for(gaps: Floats) -> Floats:
    """Weights that bring the (donor, predictor) `gaps` nearest to zero. There may be others.

    Unlike `simplex.sweep` it forms no cross products, which would lose the small importances.
    """
    weights = np.zeros((1, len(gaps)))
    _weigh(np.ascontiguousarray(gaps)[None], weights, *_workspace(gaps.shape[1]))
    if not weights.any():
        raise SolverError("The weights on these predictors did not settle. Use fewer predictors.")
    return np.asarray(weights[0])


def search(gaps: Floats, outcomes: Floats) -> Floats:
    """The best importances found, for (donor, predictor) and (donor, period) gaps."""
    donors, count = gaps.shape
    size = 10 + 3 * count
    points, losses = np.zeros((_STARTS, size + 1, count)), np.zeros((_STARTS, size))
    data = np.ascontiguousarray(gaps), np.ascontiguousarray(outcomes)
    scaled, weights, path = np.empty((donors, count)), np.zeros(donors), np.empty(outcomes.shape[1])
    (used, basis, upper), state = _workspace(count), np.array([_SEED], np.int64)
    with compiling(True):
        _evolve(points, losses, *data, scaled, weights, path, used, basis, upper, state)
    best = np.argmax(losses.ravel() <= losses.min() * (1 + _SAME) + 1e-20)
    found = FLOOR ** (points[:, :size].reshape(-1, count)[best] / _STEPS)
    return np.asarray(found / found.sum())


def _workspace(count: int) -> tuple[Counts, Floats, Floats]:
    return np.empty(count + 1, np.int64), np.empty((count + 1, count)), np.empty((count + 2,) * 2)


@kernel
def _weigh(gaps: Floats, weights: Floats, used: Counts, basis: Floats, upper: Floats) -> None:
    for member in range(len(gaps)):
        _descend(gaps[member], weights[member], used, basis, upper)


@helper
def _descend(gaps: Floats, weights: Floats, used: Counts, basis: Floats, upper: Floats) -> int:
    """Wolfe's (1976) method, from the `weights` given. It counts the donors `used`; 0 if it fails.

    The weights move towards the best that the donors in use allow, until one of them reaches zero
    and leaves. Once they arrive, the donor that would narrow the gap fastest comes in.
    """
    donors, count = gaps.shape
    residual, target, size = basis[0], upper[0], 0
    for j in range(donors):
        if weights[j] > 0:
            used[size], size = j, size + 1
    if size == 0:
        used[0], weights[0], size = 0, 1.0, 1
    for _ in range(20 * (donors + count)):
        _on_plane(gaps, used, size, basis, upper)
        step, leaving = 1.0, -1
        for i in range(size):
            if target[i] < 0 and weights[used[i]] < step * (weights[used[i]] - target[i]):
                step, leaving = weights[used[i]] / (weights[used[i]] - target[i]), i
        for i in range(size):
            weights[used[i]] = max(weights[used[i]] + step * (target[i] - weights[used[i]]), 0.0)
        if leaving >= 0:
            weights[used[leaving]], size = 0.0, size - 1
            used[leaving] = used[size]
            continue
        square, entering = dot(residual, residual), -1
        needed = TIE * math.sqrt(square) + 1e-14
        for j in range(donors if size <= count else 0):
            gain = square - dot(residual, gaps[j])
            if gain > needed and weights[j] == 0:
                entering, needed = j, gain * (1 + _SAME)
        if entering < 0:
            return size
        used[size], size = entering, size + 1
    for j in range(donors):
        weights[j] = 0.0
    return 0


@helper
def _on_plane(gaps: Floats, used: Counts, size: int, basis: Floats, upper: Floats) -> None:
    """The best weights of any sign on these donors to `upper[0]`, and their gap to `basis[0]`."""
    first, residual, target = gaps[used[0]], basis[0], upper[0]
    subtract(first, 0.0, residual)
    for i in range(1, size):  # Gram-Schmidt
        edge = basis[i]
        subtract(gaps[used[i]], 0.0, edge)
        add_scaled(edge, -1.0, first)
        for m in range(1, i):
            upper[m, i] = dot(edge, basis[m]) / upper[m, m]
            add_scaled(edge, -upper[m, i], basis[m])
        upper[i, i] = dot(edge, edge)
        target[i] = -dot(residual, edge) / upper[i, i]
        add_scaled(residual, target[i], edge)
    target[0] = 1.0
    for i in range(size - 1, 0, -1):
        for m in range(i + 1, size):
            target[i] -= upper[i, m] * target[m]
        target[0] -= target[i]


@helper
def _draw(state: Counts, below: int) -> int:
    """Park and Miller's generator."""
    state[0] = state[0] * 48271 % 2147483647
    return state[0] * below >> 31


@kernel
def _evolve(
    points: Floats,
    losses: Floats,
    gaps: Floats,
    outcomes: Floats,
    scaled: Floats,
    weights: Floats,
    path: Floats,
    used: Counts,
    basis: Floats,
    upper: Floats,
    state: Counts,
) -> None:
    """`points` is (start, member, predictor), in steps down from importance 1 to the `FLOOR`."""
    (donors, count), size = gaps.shape, losses.shape[1]
    for start in range(len(points)):
        members, loss, trial = points[start], losses[start], points[start, size]
        for generation in range(_GENERATIONS):
            best, worst = np.inf, 0.0
            for i in range(size):
                a, b, c = _draw(state, size), _draw(state, size), _draw(state, size - 1)
                c += c >= b
                factor = (6 + _draw(state, 10)) / 16
                for k in range(count):
                    if generation == 0:
                        trial[k] = _draw(state, _STEPS // (1 + start % 2))
                    elif _draw(state, 10):
                        moved = members[a, k] + np.floor(factor * (members[b, k] - members[c, k]))
                        trial[k] = min(max(moved, 0.0), _STEPS)
                    else:
                        trial[k] = members[i, k]
                    root = math.exp(math.log(FLOOR) / (2 * _STEPS) * trial[k])
                    for j in range(donors):
                        scaled[j, k] = root * gaps[j, k]
                found = _descend(scaled, weights, used, basis, upper)
                for t in range(len(path)):
                    path[t] = 0.0
                for j in range(found):
                    add_scaled(path, weights[used[j]], outcomes[used[j]])
                fit = dot(path, path) if found else np.inf
                if generation == 0 or fit <= loss[i] * (1 + _SAME) + 1e-20:
                    loss[i] = fit
                    subtract(trial, 0.0, members[i])
                best, worst = min(best, loss[i]), max(worst, loss[i])
            if worst <= best * (1 + _CONVERGED) + 1e-20:
                break
