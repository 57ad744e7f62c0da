"""Intervals far ahead: the donors' errors, what `auto` takes, spans and sums."""

import os
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from synthcycle import SpecificationError, SynthcycleWarning, backtest, fit

pytestmark = pytest.mark.filterwarnings("ignore::synthcycle.HorizonWarning")
LONG = {"method": "sc_diff", "horizon": 10}


@pytest.fixture
def wide(economies):
    """Twelve units, from 1960 to 2003."""
    return economies(units=12)


@pytest.mark.parametrize("method", ["sc_diff", "sbc", "combined_panel"])
def test_donors_errors_are_those_of_plain_refits(wide, method):
    options = {"method": method, "horizon": 4, "log": True}
    result, donors = fit(wide, "A", 1989, **options), wide.drop(columns="A")
    effects = [fit(donors, unit, 1989, **options).effect.loc[1990:] for unit in donors]
    changes = np.log(wide.loc[:1989]).diff().dropna()
    spread = changes.sub(changes.mean(axis=1), axis=0).std(ddof=0)
    spread = 0.7 * spread + 0.3 * spread.mean()
    errors = np.log1p(np.array(effects) / 100) * (spread["A"] / spread[1:]).to_numpy()[:, None]
    gap = np.log1p(result.effect.loc[1990:].to_numpy() / 100)
    half, of_mean = np.sort(abs(errors), axis=0)[9], np.sort(abs(errors.mean(axis=1)))[9]
    found = result.intervals(0.8, errors="donors")  # the tenth of eleven
    assert_allclose(found.periods.T, 100 * np.expm1([gap - half, gap + half]))
    assert_allclose(found.att, 100 * np.expm1([gap - of_mean, gap + of_mean]).mean(axis=1))
    assert "11 donors" in found.basis


@pytest.mark.parametrize(
    ("file", "columns", "study", "half"),
    [
        ("repgermany.dta", "country gdp", ("West Germany", 1990, 13), 10.1),
        ("basque_jasa.csv", "regionname gdpcap", ("Basque Country (Pais Vasco)", 1969, 28), 12.8),
        ("carbontax_data.dta", "country CO2_transport_capita", ("Sweden", 1989, 16), 16.0),
    ],
)
def test_published_studies_get_an_interval_at_their_own_horizons(file, columns, study, half):
    """The half-widths, in log points, are those of an independent implementation."""
    path = Path(os.environ.get("SYNTHCYCLE_DATA", "")) / file
    if not path.exists():
        pytest.skip(f"{file} is not in SYNTHCYCLE_DATA")
    table = pd.read_stata(path) if path.suffix == ".dta" else pd.read_csv(path)
    (unit, outcome), (treated, last_pre, horizon) = columns.split(), study
    panel = table.pivot(index="year", columns=unit, values=outcome)
    panel = panel.drop(columns="Spain (Espana)", errors="ignore")
    result = fit(panel, treated, last_pre, method="sc_diff", horizon=horizon, log=True)
    assert np.isfinite(result.interval(0.9, joint=True)).all(axis=None)
    found = result.intervals(0.9, errors="donors")
    assert 100 * found.half.mean.item() == pytest.approx(half, abs=0.05)


def test_they_need_no_history_and_read_nothing_of_the_treated_unit(wide):
    changed = wide.iloc[:, ::-1].copy()
    changed.loc[1965:, "A"] *= -3
    options = {"method": "mean_change", "horizon": 30}
    before, after = (fit(each, "A", 1964, **options).intervals() for each in (wide, changed))
    assert (before.errors, before.level) == ("donors", 0.9)
    assert_allclose(after.counterfactual, before.counterfactual)


@pytest.mark.parametrize(
    ("method", "before", "horizon", "units", "errors"),
    [
        ("mean_change", 24, 4, 12, "own"),
        ("sc", 24, 4, 12, "own"),
        ("mean_change", 16, 4, 12, "pooled"),
        ("mean_change", 6, 4, 12, "donors"),
        ("mean_change", 50, 20, 12, "donors"),
        ("mean_change", 50, 20, 9, "pooled"),
        ("mean_change", 60, 20, 12, "donors"),
        ("mean_change", 60, 10, 4, "pooled"),
        ("mean_change", 88, 5, 12, "donors"),
        ("mean_change", 90, 5, 12, "own"),
        ("sc", 90, 5, 12, "donors"),
    ],
)
def test_auto_counts_the_forecasts_that_do_not_overlap(
    economies, method, before, horizon, units, errors
):
    result = fit(
        economies(before + horizon, units), "A", 1959 + before, method=method, horizon=horizon
    )
    assert result.att_interval().attrs == {"level": 0.9, "errors": errors}


def test_overlapping_errors_asked_for_by_name_come_with_a_warning(economies):
    result = fit(economies(80, 12), "A", 2019, method="mean_change", horizon=20)
    with pytest.warns(SynthcycleWarning, match="11 earlier .* only 1, .*errors='donors'"):
        assert result.att_interval(errors="own").attrs["errors"] == "own"


def test_with_too_few_of_both_it_gives_the_highest_level_and_says_what_is_missing(panel):
    result = fit(panel, "A", 1975, **LONG)
    with pytest.warns(SynthcycleWarning, match=r"83\.3%, not 90%.*need 9 donors.*has 5.*horizon=4"):
        found = result.att_interval(0.9)
    assert found.attrs == {"level": 0.833, "errors": "donors"}
    assert found.equals(result.att_interval(0.833, errors="donors"))
    assert fit(panel, "A", 1975, method="sc_diff", horizon=4).intervals(0.9).level == 0.9
    with pytest.raises(SpecificationError, match=r"need 9 donors.*0\.833"):
        result.interval(errors="donors")
    with pytest.raises(SpecificationError, match="No interval is possible 10 periods ahead"):
        fit(panel[["A", "B"]], "A", 1975, **LONG).interval()


def test_errors_that_tend_to_cover_too_little_point_to_the_donors(wide):
    def points(errors="auto", **options):
        found = fit(wide, "A", 1989, **options).intervals(errors=errors)
        return "compare errors='donors'" in found.basis

    assert points(method="sc")
    assert points("pooled", **LONG)
    assert not points(method="sc_diff")


def test_a_donor_that_sets_the_width_is_named(wide):
    assert "times those" not in fit(wide, "A", 1975, **LONG).intervals().basis
    wide["C"] += 20 * np.arange(len(wide))
    found = fit(wide, "A", 1975, method="sc", horizon=10).intervals()
    assert "The errors of 'C' are" in found.basis


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("errors", ["own", "pooled", "donors"])
def test_a_span_is_the_mean_of_a_shorter_fit_or_a_single_period(wide, errors, log):
    result, shorter = (fit(wide, "A", 1995, horizon=x, log=log, method="sc_diff") for x in (4, 2))
    found = result.intervals(errors=errors)
    assert_allclose(found.over()[1:], found.att)
    assert_allclose(found.over(1997, "1997")[1:], found.periods.loc[1997])
    assert result.mean_effect(1997) == pytest.approx(result.effect.loc[1997:].mean())
    assert found.over(1997)["effect"] == pytest.approx(result.mean_effect(1997))
    if errors != "pooled":  # whose origins depend on the horizon
        assert_allclose(
            result.att_interval(last=1997, errors=errors), shorter.att_interval(errors=errors)
        )


def test_a_year_of_quarters_is_a_span(economies):
    quarters = economies(index=pd.period_range("1990Q1", "2003Q4", freq="Q"))
    result = fit(quarters, "A", "2000Q4", **LONG)
    assert result.mean_effect(2002, 2002) == pytest.approx(result.effect.loc["2002"].mean())


@pytest.mark.parametrize("span", [(1989, 1992), (1995, 2001), (1995, 1993), ("soon", None)])
def test_a_span_lies_within_the_horizon(wide, span):
    with pytest.raises(SpecificationError, match="from 1990 to 1999") as error:
        fit(wide, "A", 1989, **LONG).mean_effect(*span)
    assert error.value.option == "span"


def test_the_cumulative_effect_is_the_sum(wide):
    result = fit(wide, "A", 1989, **LONG)
    found = result.cumulative_interval()
    assert_allclose(found["effect"], result.effect.loc[1990:].cumsum())
    assert_allclose(found.loc[1999, ["lower", "upper"]], 10 * result.att_interval())
    assert_allclose(found.loc[1992, ["lower", "upper"]], 3 * result.att_interval(last=1992))


def test_in_logs_it_is_in_the_outcomes_units_and_holds_a_planted_loss(economies):
    held = []
    for seed in range(60):
        panel = np.exp(economies(20, 10, seed) / 15)
        panel.loc[1970:, "A"] -= (loss := 0.2 * panel.loc[1970:, "A"])
        result = fit(panel, "A", 1969, method="mean_change", horizon=10, log=True)
        found, truth = result.cumulative_interval(0.8), -loss.cumsum()
        held.append(((found["lower"] <= truth) & (truth <= found["upper"])).mean())
    assert_allclose(found["effect"], result.cumulative_effect)
    assert np.mean(held) == pytest.approx(0.8, abs=3 * np.std(held) / np.sqrt(len(held)))


def test_a_stored_fit_chooses_its_errors_anew(wide):
    result = fit(wide, "A", 1989, **LONG)
    expected = result.att_interval()
    result._intervals[0.9, "auto", "auto"] = "what an earlier version chose"
    assert pickle.loads(pickle.dumps(result)).att_interval().equals(expected)


@pytest.mark.parametrize(("last_pre", "origins"), [(1979, 1), (1981, 2), (1983, 3)])
def test_a_backtest_names_no_winner_from_one_or_two_origins(panel, last_pre, origins):
    found = backtest(panel, "A", last_pre, methods=["sc", "drift"], horizon=10)
    assert (found.origins, found.best is None) == (origins, origins < 3)
    assert ("did best" in found.summary() + repr(found)) == (origins == 3)
    assert "may be chance" in found.summary()
    if origins < 3:
        with pytest.raises(SpecificationError, match="too few origins to name a winner"):
            fit(panel, "A", last_pre, method=found.best)


def test_a_check_that_cannot_run_advises_only_what_applies(economies):
    days = economies(index=pd.date_range("2020-01-01", periods=60))
    long, short = (fit(days, "A", days.index[29], method="sc_diff", horizon=x) for x in (30, 5))
    for check in long.placebo_in_time, lambda: long.backtest(["sc", "sc_diff"]):
        with pytest.raises(SpecificationError, match=r"or a smaller horizon\.$"):
            check()
    with pytest.raises(SpecificationError, match=r"cannot run sbc\..*methods='all'"):
        short.backtest()
    with pytest.warns(SynthcycleWarning, match="leaves out"):
        assert short.backtest("all").best
    with pytest.raises(SpecificationError, match=r"^A history.*errors='donors'"):
        long.att_interval(0.8, errors="own")


def test_a_placebo_in_space_says_when_exact_fits_void_it(economies, wide):
    assert fit(wide, "A", 1989, **LONG).placebo_in_space().informative
    with pytest.warns(SynthcycleWarning):
        found = fit(economies(8, 30), "A", 1962, method="sc").placebo_in_space()
    assert not found.informative
    assert "uninformative" in found.summary()
