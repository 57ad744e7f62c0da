"""Each estimator restated for one panel, on statsmodels and cvxpy, with nothing from the core."""

import cvxpy as cp
import numpy as np
import statsmodels.api as sm


def walks(seed, *shape):
    """Random walks with drift and a common shock, of shape (..., unit, period)."""
    rng = np.random.default_rng(seed)
    common = rng.normal(size=(*shape[:-2], 1, shape[-1])) * rng.normal(1, 0.5, (*shape[:-1], 1))
    return (0.3 + common + rng.normal(size=shape)).cumsum(axis=-1)


def period_scales(series, period_scaling):
    return series.std(axis=0, ddof=1) if period_scaling else np.ones(series.shape[1])


def weights(series, spec, ridge=0.0):
    """The weights and the intercept that match row 0 of (unit, period) series."""
    w, constant = cp.Variable(len(series) - 1), cp.Variable()
    constraints = {
        "nonnegative": [cp.sum(w) == 1, w >= 0, constant == 0],
        "signed": [cp.sum(w) == 1, constant == 0],
        "unrestricted": [] if spec.intercept else [constant == 0],
    }[spec.weights]
    scales = period_scales(series, spec.period_scaling)
    loss = cp.sum_squares((series[0] - series[1:].T @ w - constant) / scales)
    problem = cp.Problem(cp.Minimize(loss + ridge * cp.sum_squares(w)), constraints)
    problem.solve(solver=cp.CLARABEL, tol_gap_abs=1e-12, tol_gap_rel=1e-12, tol_feas=1e-12)
    assert problem.status == cp.OPTIMAL
    return w.value, float(constant.value)


def synthetic(series, matched, spec, shrinkage=0.0):
    """The weighted donors over all periods, with weights from the first `matched`."""
    before = series[:, :matched]
    w, constant = weights(before, spec)
    if shrinkage:
        misses = (before[0] - w @ before[1:] - constant) / period_scales(
            before, spec.period_scaling
        )
        w, constant = weights(before, spec, shrinkage * len(w) * np.mean(misses**2))
    return w @ series[1:] + constant


def trend(y, sample, known, end, h, p, cycle=None):
    """Hamilton's trend up to `end`, fitted on `sample` periods.

    After `known`, y is the trend plus the `cycle`.
    """
    y = list(y[:known])

    def regressors(t):
        return [1.0, *(y[t - h - lag] for lag in range(p))]

    fitted = range(h + p - 1, sample)
    coef = sm.OLS([y[t] for t in fitted], [regressors(t) for t in fitted]).fit().params
    found = np.full(end, np.nan)
    for t in range(h + p - 1, end):
        found[t] = coef @ regressors(t)
        if t >= known:
            y.append(found[t] + (0 if cycle is None else cycle[t]))
    return found


def hp_trend(y, t0, end, penalty):
    """The last point of each two-sided trend, and after `t0` the line through the last two."""
    found = np.full(end, np.nan)
    for t in range(2, t0):
        found[t] = (two_sided := sm.tsa.filters.hpfilter(y[: t + 1], penalty)[1])[-1]
    found[t0:] = two_sided[-1] + (two_sided[-1] - two_sided[-2]) * np.arange(1, end - t0 + 1)
    return found


def panel_filter(y, t0, end, f, lead=4):
    """With f periods in a year, and rows from year `lead` on."""
    distances = y[:, :t0] - y[:, :t0].mean(axis=0)

    def terms(r, t):
        k = t // f
        return np.array([r[t] - r[t - f], (r[t] - r[t - k * f]) / k, np.mean(r[t - f + 1 : t + 1])])

    rows = [(r, t) for r in distances for t in range(lead * f, t0 - f)]
    coef = sm.WLS(
        [r[t + f] - r[t] for r, t in rows],
        [terms(r, t) for r, t in rows],
        [1 / np.var(r[f:] - r[:-f]) for r, _ in rows],
    ).fit()
    r, donors, found = list(distances[0]), y[1:].mean(axis=0), np.full(end, np.nan)
    for t in range(2 * f, end):
        ahead, last = r[t - f] + coef.params @ terms(r, t - f), min(t, t0) - 1
        own = len(y) / (len(y) - 1) * (ahead - r[last])
        found[t] = y[0, last] + donors[t] - donors[last] + own
        if t >= t0:
            r.append(ahead)
    return found


def on_simplex(target, terms, *, intercept=False, ridge=0.0):
    """Non-negative weights that sum to one, on the rows of `terms`."""
    w = cp.Variable(len(terms), nonneg=True)
    misses = target - terms.T @ w - (cp.Variable() if intercept else 0)
    loss = cp.sum_squares(misses) + ridge * cp.sum_squares(w)
    problem = cp.Problem(cp.Minimize(loss), [cp.sum(w) == 1])
    problem.solve(solver=cp.CLARABEL, tol_gap_abs=1e-12, tol_gap_rel=1e-12, tol_feas=1e-12)
    assert problem.status == cp.OPTIMAL
    return w.value


def time_weights(donors, t0):
    """The shortest of the weights that fit best, which is the limit of a vanishing penalty."""
    terms = (donors[:, :t0] - donors[:, :t0].mean(axis=0)).T
    target = donors[:, t0:].mean(axis=1) - donors[:, t0:].mean()
    best = on_simplex(target, terms)
    if np.abs(best @ terms - target).max() > 1e-5:
        return best
    w = cp.Variable(t0, nonneg=True)
    exact = [cp.sum(w) == 1, (terms.T @ w)[1:] == target[1:]]
    problem = cp.Problem(cp.Minimize(cp.sum_squares(w)), exact)
    problem.solve(solver=cp.CLARABEL, tol_gap_abs=1e-13, tol_gap_rel=1e-13, tol_feas=1e-12)
    return w.value


def sdid(y, t0):
    penalty = np.sqrt(y.shape[1] - t0) * np.diff(y[1:, :t0]).var(ddof=1) * t0
    w = on_simplex(y[0, :t0], y[1:, :t0], intercept=True, ridge=penalty)
    return w @ y[1:] + time_weights(y[1:], t0) @ (y[0] - w @ y[1:])[:t0]


def ascm(y, t0):
    centred = y[:, :t0] - y[1:, :t0].mean(axis=0)
    penalties = np.linalg.norm(centred[1:], 2) ** 2 * np.logspace(0, -8, 21)

    def augmented(z):
        w = on_simplex(z[0], z[1:])
        systems = [z[1:].T @ z[1:] + penalty * np.eye(z.shape[1]) for penalty in penalties]
        return np.array([w + z[1:] @ np.linalg.solve(each, z[0] - w @ z[1:]) for each in systems])

    errors = [
        (centred[0, t] - augmented(np.delete(centred, t, axis=1)) @ centred[1:, t]) ** 2
        for t in range(t0 - 1)
    ]
    means, spread = np.mean(errors, axis=0), np.std(errors, axis=0, ddof=1) / np.sqrt(t0 - 1)
    allowed = np.flatnonzero(means <= means.min() + spread[means.argmin()])
    return augmented(centred)[allowed.min()] @ y[1:]


RIVALS = {"sdid": sdid, "ascm": ascm}


def path(y, t0, horizon, spec, method=None, h=None):
    """The counterfactual of a (unit, period) panel in every period, NaN where it has none."""
    method, h, end = method or spec.method, h or spec.h, t0 + horizon
    if method == "sc":
        return synthetic(y[:, :end], t0, spec)
    if method in ("sbc", "trend"):
        return _filtered(y, t0, end, spec, method, h)
    if method == "panel_filter":
        return panel_filter(y, t0, end, spec.season_length)
    if method == "drift":
        return _cumulated(y[0], t0, np.full(end - 1, (y[0, t0 - 1] - y[0, 0]) / (t0 - 1)))
    if method == "mean_change":
        return _cumulated(y[0], t0, np.diff(y[1:, :end]).mean(axis=0))
    if method in RIVALS:
        return RIVALS[method](y[:, :end], t0)
    if method.removesuffix("_diff") in RIVALS:
        rival = RIVALS[method.removesuffix("_diff")]
        return _cumulated(y[0], t0, rival(np.diff(y[:, :end]), t0 - 1))
    if method == "sbc_direct":
        found = path(y, t0, horizon, spec, "sbc", 1)
        for step in range(2, horizon + 1):
            found[t0 + step - 1] = path(y, t0, step, spec, "sbc", step)[-1]
        return found
    changes = synthetic(np.diff(y[:, :end]), t0 - 1, spec, 10.0 * (method == "combined_ridge"))
    differenced = _cumulated(y[0], t0, changes)
    if method == "sc_diff":
        return differenced
    other = "panel_filter" if method == "combined_panel" else "sbc_direct"
    assert method in ("combined", "combined_ridge", "combined_panel")
    return (differenced + path(y, t0, horizon, spec, other)) / 2


def _filtered(y, t0, end, spec, method, h):
    available, start = y.shape[1], h + spec.p - 1
    sample = {"pre": t0, "horizon": min(t0 + h, available), "full": available}[spec.donor_window]
    if spec.filter == "hp":
        start, penalty = 2, {1: 6.25, 4: 1600}[spec.season_length]
        trends = np.array([hp_trend(unit, t0, end, penalty) for unit in y])
    else:
        trends = np.array(
            [trend(y[0], t0, t0, end, h, spec.p)]
            + [trend(donor, sample, available, end, h, spec.p) for donor in y[1:]]
        )
    matched = trends if method == "trend" else y[:, :end] - trends
    found = np.full(end, np.nan)
    found[start:] = synthetic(matched[:, start:], t0 - start, spec)
    if method == "trend":
        return found
    return found + (
        trends[0] if spec.filter == "hp" else trend(y[0], t0, t0, end, h, spec.p, found)
    )


def _cumulated(treated, t0, changes):
    found = [np.nan]
    for t, change in enumerate(changes):
        found.append((treated[t] if t < t0 else found[t]) + change)
    return np.array(found)
