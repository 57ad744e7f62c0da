"""Checks of long forecasts, seasons and slips, and advice that is followed to the letter."""

import ast
import os
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import synthcycle
from synthcycle import SpecificationError, diagnostics
from synthcycle.cli import main
from synthcycle.fitting.estimation import set_up

CASES = Path(__file__).parents[1] / "cases"
PWT = synthcycle.load_bundled("pwt91")


@pytest.fixture(autouse=True)
def warnings_are_read_from_the_fit(no_unexpected_warning):
    warnings.simplefilter("ignore", synthcycle.SynthcycleWarning)


def failures(fit):
    return {caution.check: str(caution) for caution in fit.cautions()}


def settings(message):
    found = re.findall(r"\b(\w+)=('[^']*'|\[[^]]*\]|\w+)", message)
    return [(name, ast.literal_eval(value)) for name, value in found]


def follow(check, panel, treated, last_pre, **options):
    """The fits that the check's message advises, each of which must pass it and raise no alarm."""
    advised = settings(failures(synthcycle.fit(panel, treated, last_pre, **options))[check])
    fits = [synthcycle.fit(panel, treated, last_pre, **options | dict([each])) for each in advised]
    assert fits
    assert not any(check in failures(fit) or fit.alarms for fit in fits)
    return fits


def walks(periods, index=None, units=8, seed=0):
    shocks = np.random.default_rng(seed).normal(size=(periods, units + 1))
    values = 200 + (shocks[:, :1] + shocks[:, 1:]).cumsum(axis=0)
    return pd.DataFrame(values, index, [chr(65 + at) for at in range(units)])


@pytest.mark.parametrize("log", [False, True])
def test_a_recursion_that_swings_is_an_alarm(log):
    options = {"horizon": 27, "log": log}
    fits = [synthcycle.fit(PWT, unit, 1990, **options) for unit in PWT]
    wild = [fit for fit in fits if fit.counterfactual.loc[1994:].pct_change().abs().max() > 0.5]
    assert wild
    for fit in wild:
        assert fit.alarms[0] == fit.notes[0] == failures(fit)["stable_forecast"]
    follow("stable_forecast", PWT, wild[0].treated, 1990, **options)


@pytest.mark.parametrize("filter", ["hamilton", "hp"])
def test_a_forecast_that_runs_away_smoothly_is_an_alarm(filter):
    panel = walks(60)
    panel["A"] += 80 * 1.15 ** np.minimum(np.arange(60) - 39, 0)
    options = {"horizon": 20, "filter": filter}
    assert "runs away" in synthcycle.fit(panel, "A", 39, **options).alarms[0]
    follow("stable_forecast", panel, "A", 39, **options)


def test_on_random_walks_an_alarm_marks_the_worse_forecasts():
    panels = [walks(76, seed=seed) for seed in range(40)]
    fits = [synthcycle.fit(panel, "A", 59, horizon=16) for panel in panels]
    alarmed = np.array([bool(fit.alarms) for fit in fits])
    misses = np.array([fit.effect.loc[60:].abs().mean() for fit in fits])
    assert 0 < alarmed.mean() < 0.25
    assert np.median(misses[alarmed]) > np.quantile(misses[~alarmed], 0.75)
    for panel in panels:
        assert not synthcycle.fit(panel, "A", 59, horizon=16, method="panel_filter").alarms


@pytest.mark.parametrize(
    ("file", "columns", "treated", "last_pre", "horizon"),
    [
        ("repgermany.dta", ("year", "country", "gdp"), "West Germany", 1990, 13),
        (
            "basque_jasa.csv",
            ("year", "regionname", "gdpcap"),
            "Basque Country (Pais Vasco)",
            1969,
            28,
        ),
    ],
)
def test_published_studies_over_their_own_horizons(file, columns, treated, last_pre, horizon):
    path = Path(os.environ.get("SYNTHCYCLE_DATA", "")) / file
    if not path.exists():
        pytest.skip(f"{file} is not in SYNTHCYCLE_DATA")
    table = pd.read_stata(path) if path.suffix == ".dta" else pd.read_csv(path)
    panel = table.set_index(list(columns[:2]))[columns[2]].unstack()
    panel = panel.drop(columns="Spain (Espana)", errors="ignore")
    other, _ = follow("stable_forecast", panel, treated, last_pre, horizon=horizon, log=True)
    assert -12 < other.att < -5
    assert synthcycle.fit(panel, treated, last_pre, log=True).longest_horizon < horizon


@pytest.mark.parametrize("filter", ["hamilton", "hp"])
def test_the_advice_past_h(filter):
    other, shorter = follow("horizon", PWT, "Finland", 1990, horizon=20, log=True, filter=filter)
    assert (len(other.post_periods), len(shorter.post_periods), other.notes) == (20, 4, [])


@pytest.mark.parametrize("method", ["sbc", "combined", "combined_panel"])
def test_the_longest_horizon_fails_no_further_check(method):
    longest = []
    for unit in PWT.columns[::4]:
        fit = synthcycle.fit(PWT, unit, 1990, method=method, log=True, horizon=2)
        longest.append(fit.longest_horizon)
        longer = synthcycle.fit(PWT, unit, 1990, method=method, log=True, horizon=longest[-1])
        assert set(failures(longer)) <= set(failures(fit))
    assert max(longest) >= 4
    assert (min(longest) == 27) == (method == "combined_panel")


@pytest.mark.parametrize("root", [1.2, -1.2])
@pytest.mark.parametrize("method", ["panel_filter", "combined_panel"])
def test_an_unstable_panel_regression(method, root):
    panel = walks(30) + np.outer(root ** np.arange(30), [0, 1, -1, 2, -2, 3, -3, 0.5]) / 4
    assert "unstable" in synthcycle.fit(panel, "A", 25, method=method).alarms[0]
    follow("stable_regression", panel, "A", 25, method=method)


def test_growth_in_levels_is_no_unstable_regression():
    panel = walks(70) * (1.05 ** np.arange(70))[:, None] * np.arange(1, 9)
    assert synthcycle.fit(panel, "D", 44, method="panel_filter", horizon=25).alarms == []


@pytest.mark.parametrize(("freq", "t0", "cause"), [("M", 30, "no season"), ("Y", 7, "14 separate")])
def test_a_history_that_is_short_for_the_panel_regression(freq, t0, cause):
    panel = walks(40, pd.period_range("1980", periods=40, freq=freq))
    fit = synthcycle.fit(panel, "A", panel.index[t0 - 1], method="panel_filter")
    assert cause in failures(fit)["regression_observations"]


def seasonal(freq, length, own=True):
    panel = walks(144, pd.period_range("1980", periods=144, freq=freq))
    patterns = 4 * np.random.default_rng(1).normal(size=(length, 8 if own else 1))
    return panel + patterns[np.arange(144) % length] * np.ones(8)


@pytest.mark.parametrize(("freq", "length"), [("Q", 4), ("M", 12), ("D", 7)])
@pytest.mark.parametrize("method", ["sc", "sc_diff", "mean_change", "combined_panel"])
def test_seasons_that_a_method_cannot_follow(method, freq, length):
    panel = seasonal(freq, length)
    options = {"last_pre": panel.index[119], "method": method, "horizon": length}
    (cured,) = follow("seasonal_pattern", panel, "A", **options)
    missed = synthcycle.fit(panel, "A", **options).effect.iloc[-length:]
    assert cured.effect.iloc[-length:].diff().std() < missed.diff().std()
    for other in seasonal(freq, length, own=False), walks(144, panel.index):
        assert "seasonal_pattern" not in failures(synthcycle.fit(other, "A", **options))


@pytest.mark.parametrize(
    ("options", "warns"), [({}, False), ({"h": 6, "p": 1}, True), ({"filter": "hp"}, True)], ids=str
)
def test_sbc_follows_the_seasons_if_its_lags_do(options, warns):
    fit = synthcycle.fit(seasonal("Q", 4), "A", "2009Q4", **options)
    assert ("seasonal_pattern" in failures(fit)) == warns


@pytest.mark.parametrize("factor", [10, 0.1, 100])
@pytest.mark.parametrize("years", [[1991], [1993], [1994], [1992, 1993, 1994]])
@pytest.mark.parametrize("log", [False, True])
def test_a_donors_slipped_decimal_point_is_named(factor, years, log):
    donor = synthcycle.fit(PWT, "Finland", 1990, log=log).weights.idxmax()
    panel = PWT.copy()
    panel.loc[years, donor] *= factor
    message = failures(synthcycle.fit(panel, "Finland", 1990, log=log))["donor_values"]
    assert re.search(f"donor '{donor}'.* in {years[0]}, ", message)
    follow("donor_values", panel, "Finland", 1990, log=log)


def test_a_slip_in_a_series_that_changes_sign():
    panel = walks(40) - 200
    panel.loc[36:, "C"] += 8
    assert "donor_values" not in failures(synthcycle.fit(panel, "A", 35))
    panel.loc[38, "C"] *= 100
    assert " in 38, " in failures(synthcycle.fit(panel, "A", 35))["donor_values"]


@pytest.mark.parametrize("name", ["pwt91", "pwt91_poorer", "pwt91_employment", "us_sector_jobs"])
def test_no_recession_is_taken_for_a_slip(name):
    panel = synthcycle.load_bundled(name)
    options = {"method": "mean_change", "horizon": len(panel) - 10}
    assert "donor_values" not in diagnostics.failed(
        *set_up(panel, panel.columns[0], panel.index[9], **options)
    )


def test_nor_is_a_jump_that_the_donors_share():
    panel = PWT.copy()
    panel.loc[1992] *= 10
    assert "donor_values" not in failures(synthcycle.fit(panel, "Finland", 1990))


@pytest.mark.parametrize("check", ["possible_counterfactual", "forecast_lags"])
@pytest.mark.parametrize("scale", [1, 1000])
def test_a_spike_before_treatment_is_met_with_a_method_and_not_with_logs(check, scale):
    panel = scale * synthcycle.read_panel(CASES / "spike_before_treatment.csv")
    (cured,) = follow(check, panel, "Avaria", "2020-12")
    assert not cured.spec.filters
    assert abs(cured.att) < scale  # there is no effect


@pytest.mark.parametrize("command", ["fit", "backtest"])
def test_daily_data_is_told_an_h_and_p_that_fit(command, capsys):
    typed = [
        command,
        str(CASES / "daily_105.csv"),
        "--treated",
        "Avaria",
        "--last-pre",
        "2021-03-31",
    ]
    assert main(typed) != 0
    advised = re.search(r"(--h 14) and (--p 7)", capsys.readouterr().err)
    assert main([*typed, *" ".join(advised.groups()).split()]) == 0


@pytest.mark.parametrize("method", ["sbc", "combined"])
@pytest.mark.parametrize(("freq", "t0"), [("D", 90), ("D", 20), ("W", 300), ("W", 90), ("M", 22)])
def test_the_lags_that_are_advised_suit_the_sample(method, freq, t0):
    panel = walks(t0 + 30, pd.date_range("2001", periods=t0 + 30, freq=freq.replace("M", "MS")))
    with pytest.raises(SpecificationError) as caught:
        synthcycle.fit(panel, "A", panel.index[t0 - 1], method=method)
    lags = dict(settings(str(caught.value))[:2])
    fit = synthcycle.fit(panel, "A", panel.index[t0 - 1], method=method, **lags)
    assert "p" in lags
    assert not {"filter_observations", "horizon"} & set(failures(fit))


def test_the_summary_sends_seasonal_data_to_no_method_that_misses_the_seasons():
    months = pd.period_range("2000-01", periods=130, freq="M")
    rng = np.random.default_rng(0)
    seasons = 4 * rng.normal(size=(12, 8))[np.arange(130) % 12]
    panel = pd.DataFrame(200 + rng.normal(size=(130, 8)).cumsum(axis=0) + seasons, months)
    assert "seasonal_pattern" in failures(synthcycle.fit(panel, 0, months[99], method="sc_diff"))
    summary = synthcycle.fit(panel, 0, months[99]).summary()
    for advised in re.findall("To take them all in.*", summary):
        assert not synthcycle.fit(panel, 0, months[99], **dict(settings(advised))).notes
    assert "leaves out 6 later periods" in summary
