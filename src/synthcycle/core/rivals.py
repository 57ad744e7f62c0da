"""Estimators from the literature, on levels and on changes, and the donors' mean change.

SDID is the synthetic difference in differences of Arkhangelsky, Athey, Hirshberg, Imbens and
Wager (2021), with the default penalties of their R package synthdid. ASCM is the ridge-augmented
synthetic control of Ben-Michael, Feller and Rothstein (2021), with the default cross-validation
of their R package augsynth. `solver` applies to the donors' weights: SDID's time weights and
ASCM's folds are always solved exactly.
"""

import numpy as np
from numpy.typing import NDArray

from synthcycle.core import hull
from synthcycle.core.estimators import changes, equal_weights, from_changes, sc, sc_diff, weighted
from synthcycle.core.linalg import ROUNDING, binary_unit
from synthcycle.core.options import Options
from synthcycle.core.panels import Estimate, Panels
from synthcycle.core.vectors import Floats
from synthcycle.core.weights import Matching, Weights

#: ASCM's candidate penalties, as shares of the donors' largest squared singular value.
PENALTIES = np.logspace(0, -8, 21)


def sdid(panels: Panels, options: Options) -> Estimate:
    weights = _sdid_weights(panels.window, panels.horizon, options)
    return Estimate(0, weighted(panels.window, weights), weights)


def sdid_diff(panels: Panels, options: Options) -> Estimate:
    return from_changes(panels, _sdid_weights(panels.once(changes), panels.horizon, options))


def ascm(panels: Panels, options: Options) -> Estimate:
    weights = _augmented(panels.window[..., : panels.t0], panels.once(sc, options).weights)
    return Estimate(0, weighted(panels.window, weights), weights)


def ascm_diff(panels: Panels, options: Options) -> Estimate:
    before = panels.once(changes)[..., : panels.t0 - 1]
    return from_changes(panels, _augmented(before, panels.once(sc_diff, options).weights))


def mean_change(panels: Panels, options: Options) -> Estimate:
    batch, units, _ = panels.window.shape
    return from_changes(panels, equal_weights(batch, units - 1))


def time_weights(donors: Floats, horizon: int) -> Floats:
    """SDID's weights on the pre-treatment periods of (batch, donor, period) series.

    With an intercept, they match each donor's mean over the horizon. The authors' penalty, 1e-12
    of the noise, only breaks ties, so the shortest of the best-fitting vectors is taken.
    """
    gaps = donors[..., :-horizon] - donors[..., -horizon:].mean(axis=2, keepdims=True)
    count = gaps.shape[1]
    # Helmert's contrasts drop the intercept, and with it one coordinate, and keep all lengths.
    order = np.arange(1, count)[:, None]
    contrasts = (np.tri(count - 1, count) - order * np.eye(count)[1:]) / np.sqrt(
        order * (order + 1)
    )
    centred = contrasts @ (gaps - gaps[:, :1])
    centred[np.abs(centred) <= ROUNDING * np.abs(donors).max(axis=(1, 2), keepdims=True)] = 0.0
    if not centred.size:  # with one donor, the intercept fits whatever the weights
        return np.full((len(gaps), gaps.shape[2]), 1 / gaps.shape[2])
    return hull.nearest(centred.mT)


def _sdid_weights(series: Floats, horizon: int, options: Options) -> Weights:
    """The donors' weights. The intercept is the time-weighted gap to the weighted donors."""
    periods = series.shape[-1] - horizon
    unit = binary_unit(series[..., :periods], axis=(1, 2))
    before = series[..., :periods] / unit[:, None, None]
    noise = np.diff(before[:, 1:]).var(axis=(1, 2), ddof=1)
    problem = Matching(before - before.mean(axis=2, keepdims=True), periods, period_scaling=False)
    values, _, unique = problem.penalised(options, np.sqrt(horizon) * noise * periods)
    gap = before[:, 0] - np.vecmat(values, before[:, 1:])
    times = time_weights(series[:, 1:] / unit[:, None, None], horizon)
    return Weights(values, np.vecdot(times, gap) * unit, unique)


def _augmented(before: Floats, plain: Weights) -> Weights:
    """SC's weights, plus a ridge regression of what they miss on the centred donors."""
    before = before / binary_unit(before, axis=(1, 2))[:, None, None]
    gaps = before[:, 1:] - before[:, :1]
    donors = before[:, 1:] - before[:, 1:].mean(axis=1, keepdims=True)
    squares, components = _principal_components(donors)
    # Donors that differ by rounding error alone leave nothing to regress on.
    largest = squares.max(axis=1, keepdims=True)
    largest[largest <= ROUNDING**2 * donors[0].size] = 1 / ROUNDING
    penalties = largest * PENALTIES
    shrinkage = 1 / (squares[:, None] + penalties[..., None])  # (batch, penalty, component)

    errors = _held_out_errors(gaps, hull.without_each_period(gaps, plain), components, shrinkage)
    penalty = penalties[np.arange(len(before)), _within_one_error(errors)]
    # Solved anew: from the components, a small penalty would magnify the rounding error.
    ridge = donors @ donors.mT + penalty[:, None, None] * np.eye(donors.shape[1])
    missed = -np.vecmat(plain.values, gaps)
    correction = np.linalg.solve(ridge, np.matvec(donors, missed)[..., None])[..., 0]
    correction -= correction.mean(axis=1, keepdims=True)  # it sums to zero, but for rounding
    return plain._replace(values=plain.values + correction)


def _principal_components(donors: Floats) -> tuple[Floats, Floats]:
    """Orthogonal series (batch, component, period) with the donors' cross products over periods.

    Their sums of squares come first.
    """
    if donors.shape[1] <= donors.shape[2]:
        squares, vectors = np.linalg.eigh(donors @ donors.mT)
        return np.maximum(squares, 0.0), vectors.mT @ donors
    squares, vectors = np.linalg.eigh(donors.mT @ donors)
    squares = np.maximum(squares, 0.0)
    return squares, np.sqrt(squares)[..., None] * vectors.mT


def _held_out_errors(gaps: Floats, folds: Floats, components: Floats, shrinkage: Floats) -> Floats:
    """Squared errors (batch, penalty, fold) in the period that each fold leaves out.

    A ridge regression's error in a period left out is its residual there over one less the
    leverage. So one decomposition serves every fold and penalty.
    """
    held_out = components[..., :-1]
    missed = np.einsum("bjt,bjt->bt", folds, gaps[..., :-1])
    errors = shrinkage @ (held_out * (components @ gaps.mT @ folds))
    errors -= missed[:, None]
    errors /= 1 - shrinkage @ held_out**2
    return np.square(errors, out=errors)


def _within_one_error(errors: Floats) -> NDArray[np.intp]:
    """The position of the largest penalty within one standard error of the best."""
    means = errors.mean(axis=2)
    best = np.arange(len(errors)), means.argmin(axis=1)
    bound = means[best] + errors[best].std(axis=1, ddof=1) / np.sqrt(errors.shape[2])
    return np.asarray((means <= bound[:, None]).argmax(axis=1))
