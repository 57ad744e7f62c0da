from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from core import plain

import synthcycle
from synthcycle.core import hull, rivals
from synthcycle.core.panels import Panels
from synthcycle.errors import SpecificationError
from synthcycle.fitting.conventions import AUTHORS
from synthcycle.fitting.spec import Spec

PUBLISHED = Path(__file__).parents[2] / "data" / "published"
CASE = ["treated", "last_pre", "scale", "method"]
PATHS = dict(list(pd.read_csv(PUBLISHED / "rival_paths.csv").groupby(CASE)))
WEIGHTS = dict(list(pd.read_csv(PUBLISHED / "rival_weights.csv").groupby(CASE)))
every_rival = pytest.mark.parametrize(
    "method", ["sdid", "ascm", "sdid_diff", "ascm_diff", "mean_change"]
)


@pytest.fixture(scope="module")
def pwt():
    return synthcycle.load_bundled("pwt91").loc[1960:]


@pytest.mark.parametrize("case", PATHS, ids=str)
@pytest.mark.usefixtures("either_way")
def test_the_rivals_agree_with_their_authors_packages(pwt, case):
    treated, last_pre, scale, method = case
    theirs = WEIGHTS[case].set_index(["kind", "name"])["weight"]
    donors, log = list(theirs["unit"].index), scale == "log"
    fit = synthcycle.fit(pwt, treated, last_pre, method=method, donors=donors, log=log)
    found, expected = fit.counterfactual[-4:], PATHS[case]["counterfactual"].to_numpy()
    misses = np.log(found) - expected if log else found / expected - 1
    assert misses.abs().max() < {"sdid": 1e-3, "ascm": 1e-9}[method]
    if method == "ascm":
        np.testing.assert_allclose(fit.weights[donors], theirs["unit"], rtol=0, atol=1e-9)
        return

    # synthdid stops short of the optimum, so its weights fit a little worse than ours.
    before = fit.sample.values[0, :, : fit.sample.t0]
    penalty = np.sqrt(4) * np.diff(before[1:]).var(ddof=1)

    def loss(w):
        return np.var(before[0] - w @ before[1:]) + penalty * w @ w

    best, stopped = loss(fit.weights[donors].to_numpy()), loss(theirs["unit"].to_numpy())
    assert 0.99 * stopped < best <= stopped
    values = fit.sample.values[0, 1:, : fit.sample.end]
    ours = rivals.time_weights(values[None], 4)[0]
    np.testing.assert_allclose(ours, theirs["time"], rtol=0, atol=1e-3)
    gaps = values[:, :-4] - values[:, -4:].mean(axis=1, keepdims=True)
    assert np.var(gaps @ ours) <= np.var(gaps @ theirs["time"].to_numpy()) * (1 + 1e-9)


@pytest.mark.parametrize(
    ("method", "effect", "digit"), [("sdid", -15.60, 0.01), ("sc", -19.5, 0.1)]
)
def test_proposition_99(original_data, method, effect, digit):
    file = original_data / "california_prop99.csv"
    if not file.is_file():
        pytest.skip(f"needs {file.name}, from R's synthdid, beside the original data")
    rows = pd.read_csv(file, sep=";")
    panel = rows.pivot(index="Year", columns="State", values="PacksPerCapita")
    fit = synthcycle.fit(panel, "California", 1988, method=method, horizon=12)
    assert fit.att == pytest.approx(effect, abs=digit)


@every_rival
@pytest.mark.parametrize(("units", "t0", "horizon"), [(5, 22, 3), (14, 9, 1)])
def test_each_rival_is_its_definition(method, units, t0, horizon):
    y = plain.walks(11, units, t0 + horizon)
    y[0] += np.sin(np.arange(t0 + horizon))  # no fold fits exactly, so its weights are unique
    expected = plain.path(y, t0, horizon, Spec(method))
    for solver in "exact", "cvxpy":
        estimate = Panels(y[None], t0, horizon).estimate(Spec(method, solver=solver))
        assert estimate.start == np.isnan(expected).sum()
        np.testing.assert_allclose(estimate.path[0], expected[estimate.start :], atol=1e-5)


@pytest.mark.usefixtures("either_way")
def test_time_weights_that_fit_exactly_are_the_shortest():
    donors = np.diff(plain.walks(12, 6, 4, 41))
    found = rivals.time_weights(donors, 2)
    assert ((found > 0).sum(axis=1) > 4).sum() >= 4  # more periods than a vertex would use
    for ours, each in zip(found, donors, strict=True):
        np.testing.assert_allclose(ours, plain.time_weights(each, 38), atol=1e-5)


@pytest.mark.parametrize(("units", "periods"), [(4, 30), (12, 25), (25, 5)])
@pytest.mark.usefixtures("either_way")
def test_each_fold_has_the_weights_of_a_fit_without_its_period(units, periods):
    values = plain.walks(13, 4, units, periods + 1)
    values[1, 1] = values[1, 2]
    values[2, 0] = values[2, 1:].mean(axis=0)
    full = Panels(values, periods, 1).estimate(Spec("sc")).weights
    folds = hull.without_each_period(values[:, 1:, :-1] - values[:, :1, :-1], full)
    for fold in range(periods - 1):
        refit = Panels(np.delete(values, fold, axis=2), periods - 1, 1).estimate(Spec("sc"))
        np.testing.assert_allclose(folds[..., fold], refit.weights.values, atol=1e-7)


def test_a_small_ridge_penalty_does_not_magnify_rounding_error():
    jobs = synthcycle.load_bundled("us_sector_jobs").to_numpy().T[:, :160]
    batch = np.array([np.roll(jobs, -unit, axis=0) for unit in range(len(jobs))])
    reordered = np.concatenate([batch[:, :1], batch[:, :0:-1]], axis=1)
    first, second = (Panels(each, 152, 8).estimate(Spec("ascm")) for each in (batch, reordered))
    np.testing.assert_allclose(first.path, second.path, rtol=1e-11)


def _degenerate():
    y = plain.walks(14, 5, 24)
    line = np.arange(24.0)
    return {
        "one donor": y[[0, 0]],
        "identical donors": np.tile(y[0] + 1e6, (6, 1)),
        "a donor repeats the unit": y[[0, 0, 1, 2]],
        "constants": np.full((4, 24), 0.1),
        "zeros": np.zeros((4, 24)),
        "parallel lines": 0.1 * line + np.array([[1.0], [0.0], [2.0], [2.0]]),
    }


@every_rival
@pytest.mark.parametrize("name", _degenerate())
@pytest.mark.usefixtures("either_way")
@pytest.mark.filterwarnings("error")
def test_degenerate_panels_give_sound_weights(method, name):
    y = _degenerate()[name]
    panels = Panels(y[None], 20, 4)
    weights = panels.estimate(Spec(method)).weights.values[0]
    assert weights.sum() == pytest.approx(1)
    assert weights.min() > -1e-6
    # Shrunken or equal weights do not single out the donor that repeats the unit.
    if name != "a donor repeats the unit" or method.startswith("ascm"):
        np.testing.assert_allclose(panels.errors(Spec(method)), 0, atol=1e-7)


@every_rival
@pytest.mark.parametrize(
    "option",
    [
        {"weights": "signed"},
        {"donor_window": "full"},
        {"period_scaling": True},
        {"intercept": False},
    ],
    ids=str,
)
def test_an_option_that_a_rival_cannot_honour_is_refused(method, option):
    with pytest.raises(SpecificationError, match=f"{method}.* cannot honour") as caught:
        Spec(method, **option)
    assert caught.value.option in option


@every_rival
def test_a_convention_leaves_a_rival_as_it_is(method):
    assert AUTHORS.apply(Spec(method, h=2)) == Spec(method, h=2)
