"""The panel regression, the HP filter, and SBC past h, through `fit`."""

import pickle

import numpy as np
import pandas as pd
import pytest
from core import plain

import synthcycle
from synthcycle import SpecificationError
from synthcycle.core import panel_regression
from synthcycle.core.drawn import Drawn
from synthcycle.core.panels import Panels
from synthcycle.fitting.spec import Spec

pytestmark = pytest.mark.filterwarnings("ignore::synthcycle.SynthcycleWarning")
NEW = [{"method": "panel_filter"}, {"method": "combined_panel"}, {"method": "sbc", "filter": "hp"}]
each_new = pytest.mark.parametrize("options", NEW, ids=lambda options: options["method"])
each_frequency = pytest.mark.parametrize(("freq", "per_year"), [("Y", 1), ("Q", 4)])
T0, HORIZON = 34, 14


def panel_of(freq="Y", periods=T0 + HORIZON, seed=0):
    index = pd.period_range("1970", periods=periods, freq=freq)
    values = np.exp(5 + plain.walks(seed, 6, periods) / 50)
    return pd.DataFrame(values.T, index.year if freq == "Y" else index, list("ABCDEF"))


def fit(panel, t0=T0, **options):
    return synthcycle.fit(panel, "A", panel.index[t0 - 1], horizon=HORIZON, log=True, **options)


@each_new
@each_frequency
def test_a_new_method_equals_its_plain_implementation(options, freq, per_year):
    panel = panel_of(freq)
    spec = Spec(**options, season_length=per_year)
    expected = plain.path(np.log(panel.to_numpy().T), T0, HORIZON, spec)
    found = np.log(fit(panel, **options).counterfactual).reindex(panel.index)
    np.testing.assert_allclose(found, expected, atol=1e-6)


@pytest.mark.parametrize(
    ("t0", "step", "lead"), [(61, 12, 4), (60, 12, 2), (37, 12, 2), (36, 1, 4), (5, 1, 2)]
)
def test_a_short_history_starts_the_regression_earlier_and_then_steps_by_periods(t0, step, lead):
    panel = panel_of("M", t0 + HORIZON)
    expected = plain.panel_filter(np.log(panel.to_numpy().T), t0, t0 + HORIZON, step, lead)
    found = np.log(fit(panel, t0, method="panel_filter").counterfactual)
    np.testing.assert_allclose(found, expected[2 * step :], rtol=1e-8)


@pytest.mark.parametrize(
    ("index", "expected"),
    [
        (range(1900, 2140, 5), 1),
        (pd.date_range("2000", periods=48, freq="6MS"), 2),
        (pd.date_range("2000", periods=48, freq="MS"), 12),
        (pd.date_range("2000", periods=48, freq="W"), 52),
        (pd.date_range("2000", periods=48, freq="D"), 7),
        (pd.bdate_range("2000", periods=48), 5),
    ],
)
@each_new
def test_the_season_length_follows_from_the_labels(index, expected, options):
    assert fit(panel_of().set_axis(index), **options).spec.season_length == expected


@each_new
def test_numbered_quarters_can_be_declared(options):
    panel = panel_of("Q")
    numbered = fit(panel.reset_index(drop=True), season_length=4, **options)
    assert numbered.att == fit(panel, **options).att


@each_new
def test_refits_know_the_season_length(options):
    panel = panel_of("Q")
    own = fit(panel, **options)
    earlier = own.placebo_in_time()["att"].iloc[-1]
    assert earlier == pytest.approx(fit(panel, T0 - HORIZON, **options).att)
    settings = {"log": True, "horizon": 4, "filter": own.spec.filter, "methods": own.spec.method}
    labelled = synthcycle.backtest(panel, "A", **settings)
    numbered = panel.reset_index(drop=True)
    declared = synthcycle.backtest(numbered, "A", season_length=4, **settings)
    assert labelled.rmse.iloc[0] == declared.rmse.iloc[0]
    assert labelled.rmse.iloc[0] != synthcycle.backtest(numbered, "A", **settings).rmse.iloc[0]


def test_a_fit_pickled_without_a_season_length_takes_it_from_its_periods():
    old = fit(panel_of("Q"), method="sc")
    del vars(old.spec)["season_length"], vars(old.spec)["filter"]
    assert pickle.loads(pickle.dumps(old)).spec == Spec("sc", 8, 4, season_length=4)


@pytest.mark.parametrize("options", [*NEW, {"method": "sbc"}], ids=str)
@each_frequency
def test_nothing_of_the_treated_unit_is_read_after_t0(options, freq, per_year):
    panel = panel_of(freq)
    changed = panel.copy()
    changed.iloc[T0:, 0] *= np.linspace(0.1, 9, HORIZON)
    found, expected = (fit(each, **options).counterfactual for each in (changed, panel))
    pd.testing.assert_series_equal(found, expected, check_exact=True)


@pytest.mark.parametrize(
    "options",
    [{"method": name} for name in ("sc", "sc_diff", "sdid_diff", "ascm_diff", "mean_change")] + NEW,
    ids=str,
)
@each_frequency
def test_a_shock_to_every_unit_is_no_effect(options, freq, per_year):
    panel = panel_of(freq)
    shocked = panel.copy()
    shocked.iloc[T0:] *= 0.9
    np.testing.assert_allclose(
        fit(shocked, **options).effect, fit(panel, **options).effect, atol=1e-6
    )


def test_nor_is_it_for_sbc_past_h_but_for_the_error_of_the_filter():
    """A lag of the trend alone would miss the whole shock from period h + 1 on."""
    moved = {}
    for t0 in (200, 3200):
        values = np.random.default_rng(0).normal(size=(100, 6, t0 + 16)).cumsum(axis=-1)
        shocked = values + (np.arange(t0 + 16) >= t0)
        after, before = (Panels(each, t0, 16).errors(Spec()) for each in (shocked, values))
        np.testing.assert_allclose(after[:, :-12], before[:, :-12], atol=1e-9)
        moved[t0] = np.abs(after - before)[:, -12:].mean()
    assert moved[3200] < 0.02
    assert moved[3200] < moved[200] / 8 < 0.25 / 8


@pytest.mark.parametrize("filter", ["hamilton", "hp"])
def test_the_counterfactual_is_the_trend_plus_the_weighted_cycles_past_h_too(filter):
    own = fit(panel_of(), filter=filter)
    parts = own.trend + own.cycles[own.weights.index] @ own.weights
    np.testing.assert_allclose(parts, np.log(own.counterfactual))


@pytest.mark.parametrize("method", ["sbc_direct", "combined"])
def test_the_blends_take_the_hp_filter(method):
    panel = panel_of()
    expected = plain.path(np.log(panel.to_numpy().T), T0, HORIZON, Spec(method, filter="hp"))
    found = np.log(fit(panel, method=method, filter="hp").counterfactual)
    np.testing.assert_allclose(found, expected[2:], atol=1e-6)


@pytest.mark.parametrize(
    "options", [{"filter": "bk"}, {"filter": "hp", "method": "sdid"}, {"season_length": 0}]
)
def test_a_wrong_option_is_named(options):
    with pytest.raises(SpecificationError) as caught:
        fit(panel_of(), **options)
    assert caught.value.option == next(iter(options))


def test_one_regression_serves_every_unit_of_an_origin(monkeypatch):
    series = plain.walks(1, 7, T0 + HORIZON)
    chosen = np.array([np.roll(units, k) for units in (range(6), range(1, 7)) for k in range(6)])
    specs = [Spec(**options, season_length=4) for options in NEW]
    apart = Panels(series[chosen], T0, HORIZON).estimates(specs)
    regress, fitted = panel_regression.coefficients, []
    monkeypatch.setattr(
        panel_regression, "coefficients", lambda y, f: fitted.append(len(y)) or regress(y, f)
    )
    for one, other in zip(Drawn(series, chosen, T0, HORIZON).estimates(specs), apart, strict=True):
        np.testing.assert_allclose(one.path, other.path, atol=1e-9)
    assert fitted == [2]


@pytest.mark.parametrize("slopes", [np.ones(5), np.arange(5.0)])
@each_new
def test_straight_lines_are_carried_on(slopes, options):
    values = 7 * np.arange(5)[:, None] + np.outer(slopes[[2, 0, 1, 3, 4]], np.arange(40) / 3)
    errors = Panels(values[None], 30, 10).errors(Spec(**options))
    np.testing.assert_allclose(errors, 0, atol=1e-8)
