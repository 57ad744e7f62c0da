import warnings

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_series_equal
from statsmodels.api import OLS, add_constant

import synthcycle
from synthcycle import HorizonWarning, SpecificationError, fit, fit_many
from synthcycle.methods import RELEASED


def test_sbc_is_the_trend_forecast_plus_the_weighted_cycles(panel):
    def trend(series):
        lags = add_constant(pd.concat([series.shift(4), series.shift(5)], axis=1).loc[1965:1994])
        return lags.to_numpy() @ OLS(series.loc[1965:1990], lags.loc[:1990]).fit().params.to_numpy()

    trends = pd.DataFrame({unit: trend(panel[unit]) for unit in panel}, range(1965, 1995))
    cycles = panel.loc[1965:1994] - trends
    donors = add_constant(cycles.drop(columns="A"))
    regression = OLS(cycles.loc[:1990, "A"], donors.loc[:1990]).fit()
    expected = trends["A"] + regression.predict(donors)

    result = fit(panel, "A", 1990, weights="unrestricted")
    assert_series_equal(result.counterfactual, expected, check_names=False, rtol=1e-9)
    assert_allclose([result.intercept, *result.weights], regression.params, atol=1e-8)
    assert_allclose(result.effect, panel.loc[1965:1994, "A"] - expected, atol=1e-7)
    assert_allclose(result.trend, trends["A"])
    assert_allclose(result.cycle, cycles.loc[:1990, "A"], atol=1e-7)
    assert result.att == pytest.approx(result.effect.loc[1991:].mean())
    assert result.pre_rmse == pytest.approx(np.sqrt(np.mean(regression.resid**2)))


@pytest.mark.parametrize(
    ("frequency", "h", "p", "last_pre"),
    [("Y", 4, 2, "1990"), ("Q", 8, 4, "1990Q4"), ("M", 24, 12, "1990-12")],
)
def test_defaults_follow_the_frequency_and_a_year_means_its_end(
    economies, frequency, h, p, last_pre
):
    index = pd.period_range("1970", "1995", freq=frequency)
    result = fit(economies(index=index, units=3), "A", 1990)
    assert (result.spec.h, result.spec.p, len(result.post_periods)) == (h, p, h)
    assert str(result.last_pre) == last_pre


def test_other_spacings_have_no_default(economies):
    panel = economies(index=pd.date_range("2020-01-06", periods=60, freq="7D"))
    with pytest.raises(SpecificationError, match=r"Set h .* and p "):
        fit(panel, "A", panel.index[50])
    assert fit(panel, "A", panel.index[50], h=3, p=2).post_periods.equals(panel.index[51:54])


def test_the_horizon_is_what_the_data_has_and_no_more(panel):
    assert list(fit(panel, "A", 2001).post_periods) == [2002, 2003]
    assert list(fit(panel, "A", 1990, last=1993).post_periods) == [1991, 1992, 1993]
    with pytest.raises(SpecificationError, match="Set it to 2 or less"):
        fit(panel, "A", 2001, horizon=3)


def test_a_horizon_past_h_warns_and_keeps_the_first_periods(panel):
    with pytest.warns(HorizonWarning, match="past h = 4"):
        longer = fit(panel, "A", 1990, horizon=7)
    assert_series_equal(longer.effect.loc[:1994], fit(panel, "A", 1990).effect)


def test_logs_give_levels_and_effects_in_percent(panel):
    result, by_hand = fit(panel, "A", 1990, log=True), fit(np.log(panel), "A", 1990)
    assert_series_equal(result.counterfactual, np.exp(by_hand.counterfactual))
    assert_allclose(result.effect, 100 * (result.observed / result.counterfactual - 1), atol=1e-9)


@pytest.mark.parametrize("method", RELEASED)
def test_a_planted_effect_is_recovered(economies, method):
    found = []
    for seed in range(40):
        panel = economies(80, seed=seed)
        panel.loc[2031:, "A"] -= 10
        with warnings.catch_warnings(action="ignore", category=synthcycle.OutsideRangeWarning):
            found.append(fit(panel, "A", 2030, method=method).att)
    error = np.std(found, ddof=1) / np.sqrt(len(found))
    assert abs(np.mean(found) + 10) < 4 * error < 2


def test_cvxpy_agrees(panel):
    exact, convex = (fit(panel, "A", 1990, solver=name).weights for name in ("exact", "cvxpy"))
    assert_allclose(convex, exact, atol=1e-6)


def test_the_panel_is_neither_changed_nor_shared(panel):
    before, result = panel.copy(), fit(panel, "A", 1990)
    assert panel.equals(before)
    panel.iloc[:] = 0.0
    assert_series_equal(result.observed, fit(before, "A", 1990).observed)


def test_treated_units_have_their_own_dates_and_are_no_donors(panel):
    fits = fit_many(panel, {"A": 1990, "C": 1985}, exclude="F", weights="signed")
    for unit, last_pre in ("A", 1990), ("C", 1985):
        alone = fit(panel, unit, last_pre, donors=["B", "D", "E"], weights="signed")
        assert_series_equal(fits[unit].effect, alone.effect)
        assert list(fits[unit].weights.index) == ["B", "D", "E"]


@pytest.mark.parametrize(
    ("treated", "options", "message"),
    [
        ({}, {}, "at least one"),
        (["A", "B"], {}, "unit: last_pre"),
        ({"A": 1990, "a": 1985}, {}, "treated twice"),
        ({"A": 1990, "Atlantis": 1985}, {}, "treated unit 'Atlantis'"),
        ({"A": 1963, "B": 1962}, {}, "For 'A'.*at least 9"),
        ({"A": 1990, "B": 1985}, {"donors": ["B", "C"]}, "'B' is among the donors"),
    ],
)
def test_mistakes_with_several_treated_units(panel, treated, options, message):
    with pytest.raises(SpecificationError, match=message):
        fit_many(panel, treated, **options)


def test_every_public_name_loads():
    assert [getattr(synthcycle, name).__name__ for name in dir(synthcycle)] == synthcycle.__all__
