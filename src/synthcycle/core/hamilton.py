"""Hamilton's (2018) regression filter."""

import numpy as np

from synthcycle.core.kernels import helper, kernel
from synthcycle.core.linalg import TRUSTED_PIVOT, binary_unit, minimum_norm, solve_normal
from synthcycle.core.vectors import Flags, Floats, add_scaled, dot, subtract

#: Residuals below this share of a series' size are rounding error.
_EXACT_FIT = 2e-13
#: Counting this share of a series' squared level among its moments keeps the normal equations
#: from vouching for variation that may be the level's rounding error.
_LEVEL_SHARE = 1e-8


def first_fitted(h: int, p: int) -> int:
    """Position of the first period that has all its lags."""
    return h + p - 1


def decompose(
    series: Floats, h: int, p: int, samples: tuple[int, int], end: int
) -> tuple[Floats, Floats]:
    """Regress y[t] on 1, y[t-h], ..., y[t-h-p+1], for (batch, unit, period) series.

    Unit 0 is fitted on its first `samples[0]` periods and the others on their first `samples[1]`.
    Returns the coefficients (batch, unit, 1 + p), and the cycles from `first_fitted` up to `end`.
    """
    batch, units, periods = series.shape
    start = first_fitted(h, p)
    if not (start < min(samples) and max(*samples, end) <= periods):
        raise ValueError(f"h = {h}, p = {p} and samples {samples} do not fit {periods} periods")
    coef, cycles = np.zeros((batch, units, p + 1)), np.empty((batch, units, end - start))
    trusted = np.empty((batch, units), dtype=bool)
    scratch = np.ones((2, periods)), np.empty((p + 4, p + 1))
    _filter(series, h, *samples, coef, cycles, trusted, *scratch)
    for member, unit in zip(*np.nonzero(~trusted), strict=True):
        sample = samples[min(int(unit), 1)]
        coef[member, unit] = _refit(series[member, unit], sample, h, p, cycles[member, unit])
    return coef, cycles


def _refit(values: Floats, sample: int, h: int, p: int, cycle: Floats) -> Floats:
    """The coefficients and the `cycle` of a series that the normal equations cannot vouch for."""
    start, unit = first_fitted(h, p), binary_unit(values[:sample])
    data = np.stack([values[start - lag : sample - lag] for lag in (*range(h, h + p), 0)], 1) / unit
    means = data.mean(axis=0)
    data -= means
    slopes = minimum_norm(data[:, :p], data[:, p], np.full(p, 2.0))[0]  # no value is above 2 units
    coef = np.array([unit * (means[p] - slopes @ means[:p]), *slopes])
    _residuals(values, coef, h, cycle)
    if np.abs(data[:, p] - data[:, :p] @ slopes).max() < _EXACT_FIT:
        # The cycle of a constant or a straight line is rounding error, which must not be matched.
        cycle[np.abs(cycle) < 10 * _EXACT_FIT * unit] = 0.0
    return coef


def forecast(
    history: Floats, coef: Floats, h: int, horizon: int, cycle: Floats | None = None
) -> Floats:
    """The trend in the `horizon` periods after `history`.

    Past h the lags are forecasts too: the trend plus the `cycle` that is expected, by default none.
    """
    known, lags = first_fitted(h, coef.shape[-1] - 1), np.arange(coef.shape[-1] - 1)
    path = np.concatenate([history[:, -known:], np.empty((len(history), horizon))], axis=1)
    windows = np.arange(horizon)[:, None] + lags
    trend = np.empty((len(history), horizon))
    for step in range(0, horizon, h):  # the next h periods have all their lags
        block = slice(step, step + h)
        trend[:, block] = coef[:, :1] + np.matvec(path[:, windows[block]], coef[:, :0:-1])
        path[:, known:][:, block] = trend[:, block] + (0.0 if cycle is None else cycle[:, block])
    return trend


@kernel
def _filter(
    series: Floats,
    h: int,
    treated_sample: int,
    donor_sample: int,
    coef: Floats,
    cycles: Floats,
    trusted: Flags,
    rows: Floats,
    work: Floats,
) -> None:
    for member in range(len(series)):
        for unit in range(series.shape[1]):
            values, found = series[member, unit], coef[member, unit]
            sample = donor_sample if unit else treated_sample
            trusted[member, unit] = _regress(values[:sample], h, found, rows, work)
            _residuals(values, found, h, cycles[member, unit])


@helper
def _regress(values: Floats, h: int, coef: Floats, rows: Floats, work: Floats) -> bool:
    """Fit by normal equations. Columns 0 to p - 1 are the lags, and column p is the outcome.

    Each lag is the one before it moved by a period, so its sums are that one's, with a term added
    at one end and dropped at the other. The first of `rows` holds ones; the second is scratch.
    """
    p = len(coef) - 1
    count = len(values) - (h + p - 1)
    mean, magnitude, covariance, system = work[0], work[1], work[2], work[3:]
    ones, y, level = rows[0, :count], rows[1, : len(values)], values[len(values) // 2]
    subtract(values, level, y)  # a high level, as of logs, would cost the squares their digits
    newest, outcome, end = y[p - 1 : p - 1 + count], y[h + p - 1 :], p - 1 + count
    mean[0], mean[p] = dot(newest, ones) / count, dot(outcome, ones) / count
    system[p, p] = dot(outcome, outcome)
    for j in range(p):
        lag = y[p - 1 - j : end - j]
        system[0, j], system[j, p] = dot(newest, lag), dot(lag, outcome)
    largest = system[0, 0]
    for i in range(1, p):
        added, dropped = y[p - 1 - i], y[end - i]
        mean[i] = mean[i - 1] + (added - dropped) / count
        for j in range(i, p):
            system[i, j] = system[i - 1, j - 1] + added * y[p - 1 - j] - dropped * y[end - j]
        largest = max(largest, system[i, i])
    for i in range(p + 1):
        magnitude[i] = (largest if i < p else system[p, p]) + _LEVEL_SHARE * count * level * level
        for j in range(i, p + 1):
            system[i, j] -= count * mean[i] * mean[j]
        covariance[i] = system[i, p]
    slopes = coef[1:]
    if not solve_normal(system, magnitude, slopes):
        return False
    coef[0], unexplained = mean[p] + level, system[p, p]
    for j in range(p):
        coef[0] -= slopes[j] * (mean[j] + level)
        unexplained -= slopes[j] * covariance[j]
    return bool(unexplained > TRUSTED_PIVOT * magnitude[p])


@helper
def _residuals(values: Floats, coef: Floats, h: int, cycle: Floats) -> None:
    p, count = len(coef) - 1, len(cycle)
    subtract(values[h + p - 1 : h + p - 1 + count], coef[0], cycle)
    for lag in range(p):
        add_scaled(cycle, -coef[lag + 1], values[p - 1 - lag : p - 1 - lag + count])
