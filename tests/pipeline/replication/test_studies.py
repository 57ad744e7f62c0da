"""The stages between a panel and the result tables."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import synthcycle
from synthcycle.errors import SolverError
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication import backtest
from synthcycle.pipeline.replication.catalogue import STUDY_FIGURES
from synthcycle.pipeline.replication.checks import (
    donor_names,
    solver,
    stationarity,
    switches,
    twins,
)
from synthcycle.pipeline.replication.figures.study import StudyFigures
from synthcycle.pipeline.replication.layouts.studies import STUDY_LAYOUTS
from synthcycle.pipeline.replication.paper import narrative
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.replication.studies import fits, placebos, robustness
from synthcycle.pipeline.replication.studies.findings import findings
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.plots import style


@pytest.mark.parametrize(
    ("study", "date", "wanted"),
    [  # SBC and SC under authors, then SC under text, from an independent prototype
        ("germany", "event", (-1005.7, -147.8, -129.4)),
        ("germany", "placebo", (101.9, 608.9, 610.9)),
        ("hong_kong", "event", (-4193.2, 392.1, 184.1)),
        ("hong_kong", "placebo", (20.5, 4228.7, 3998.8)),
    ],
)
def test_mean_effects_of_the_original_studies(original, study, date, wanted):
    rows = tables.where(original["fits"], study=study, date=date, weights="nonnegative")
    att = rows.set_index(["convention", "method"])["att"]
    found = att["authors", "sbc"], att["authors", "sc"], att["text", "sc"]
    assert found == pytest.approx(wanted, abs=0.051)


def test_the_switches_lead_from_one_convention_to_the_other(study_of):
    study = study_of("hong_kong_pwt", weights=["nonnegative", "unrestricted"])
    steps = pd.DataFrame(switches.walk(study)).set_index(["date", "weights", "step"])["sbc"]
    for date, weights in steps.droplevel("step").index.unique():
        for step, convention in ("text", "text"), ("sbc_intercept", "authors"):
            assert steps[date, weights, step] == study.fit(convention, "sbc", weights, date).att
    assert (
        steps["event", "unrestricted", "period_scaling"]
        == steps["event", "unrestricted", "donor_window"]
    )
    assert (
        steps["event", "nonnegative", "period_scaling"]
        != steps["event", "nonnegative", "donor_window"]
    )


def test_the_solver_check_stops_on_a_wrong_weight(study_of, fitted):
    study = study_of("germany_pwt")
    weights = tables.where(
        tables.frame("weights", fitted(study)["weights"], STUDY_LAYOUTS), method="sbc"
    )
    assert len(list(solver.check(study, weights))) == 4
    weights.loc[weights.index[-1], "weight"] += 0.01
    with pytest.raises(SolverError, match="disagree on germany_pwt, text, 1975, sbc"):
        list(solver.check(study, weights))


def test_series_are_matched_to_their_true_names(panel_of):
    original = panel_of("pwt56_real")
    shuffled = original.set_axis(np.roll(original.columns, 1), axis=1).assign(Other=5000.0)
    found = pd.DataFrame(donor_names.match(shuffled, original))["true_name"]
    assert found[:-1].tolist() == original.columns.tolist()
    assert pd.isna(found.iloc[-1])


def test_twins_are_compared_over_the_periods_that_they_share(study_of):
    long = study_of("hong_kong_pwt", name="first", horizon=4, twin_of=None)
    short = study_of("hong_kong_pwt", name="second", horizon=2, twin_of="first")
    found = pd.DataFrame(twins.compare([long, short]))
    found = found.query("convention == 'text'")
    assert found["periods"].tolist() == [2, 2]
    assert found["sbc_percent"].iloc[0] == pytest.approx(found["sbc_percent"].iloc[1])


def test_unit_root_tests_tell_walks_from_their_cycles(study_of):
    walks = np.random.default_rng(0).normal(size=(120, 10)).cumsum(axis=0)
    settings = replace(study_of("germany_pwt").settings, treated=0, last_pre=115, exclude=[])
    found = pd.DataFrame(stationarity.tests(Study(settings, pd.DataFrame(walks)), seed=0))
    rejected = (found["p_value"] < 0.05).groupby(found["series"]).mean()
    assert rejected["level"] <= 0.2
    assert rejected["cycle"] == 1
    assert stationarity.power("level", 30, 0) < 0.3 < found["power"].min()
    assert stationarity.power("level", 30, 0, alternative=1.0) == pytest.approx(0.05, abs=0.035)


@pytest.mark.parametrize(
    "changes",
    [{"first": 1989, "donors": ["Korea"]}, {"first": 1980, "method": "combined", "level": 0.99}],
)
def test_a_small_study_says_what_it_cannot_do_and_draws_every_figure(
    study_of, fitted, changes, tmp_path
):
    study = study_of("hong_kong_pwt", weights=["nonnegative"], placebo=None, **changes)
    found = fitted(study) | placebos.run(study) | robustness.run(study)
    tables.write({name: tmp_path / f"{name}.csv" for name in found}, STUDY_LAYOUTS, **found)
    results = tables.Results.in_folder(tmp_path, found)
    row = next(findings(results, study.settings))
    if "donors" in changes:
        assert {"placebo", "placebo in space", "intervals"} <= set(results["notes"]["topic"])
        assert row["p_value"] is row["level"] is None
    else:
        assert row["level"] == 0.857  # six errors four years ahead: 6 / 7
        assert "too short for 99% intervals" in " ".join(results["notes"]["note"])
    with style.journal():
        for kind in STUDY_FIGURES:
            figure = getattr(StudyFigures(results, study.settings, "Outcome"), kind)()
            assert any(ax.has_data() or ax.texts for ax in figure.axes)


def test_an_exact_fit_is_not_ranked_among_placebos(study_of, fitted):
    study = study_of("hong_kong_pwt", first=1985, weights=["unrestricted"], placebo=None)
    found = fitted(study) | placebos.run(study) | robustness.run(study)
    results = {name: tables.frame(name, rows, STUDY_LAYOUTS) for name, rows in found.items()}
    rows = {row["convention"]: row for row in findings(results, study.settings)}
    assert [row["p_value"] for row in rows.values()] == [None, None]
    text = narrative.additions(
        vars(study.settings) | {"findings": rows, "horizon": 4, "placebo": "1993"}
    )
    assert "exact, so it cannot be said" in text


def test_observed_lags_change_a_placebo_only_past_h_periods(study_of):
    spans = tables.frame(
        "placebo_span", placebos.whole_span(study_of("hong_kong_pwt", log=True)), STUDY_LAYOUTS
    )
    paths = tables.where(spans, convention="authors", weights="signed")
    paths = tables.wide(paths, "method", "counterfactual")
    same = np.isclose(paths["sbc"], paths["sbc_observed_lags"], rtol=1e-9)
    assert same.tolist() == [True] * 4 + [False] * 6


def test_every_date_includes_the_chosen_one_in_percent(study_of):
    study = study_of("germany_pwt", last_pre=1985)
    dates = tables.frame("placebo_time", placebos.run(study)["placebo_time"], STUDY_LAYOUTS)
    chosen = tables.where(dates, convention="authors", method="sbc", last_pre="1975").iloc[0]
    wanted = fits.summary(study.fit("authors", date="placebo"))
    assert chosen["att_percent"] == pytest.approx(wanted["att_percent"])
    assert chosen["rmse_percent"] == pytest.approx(wanted["post_rmse_percent"])


def test_a_placebo_never_reaches_past_the_event(study_of):
    study = study_of("hong_kong_pwt", placebo=1995)
    assert study.fit(date="placebo").post_periods.tolist() == ["1996", "1997"]


def test_the_backtest_agrees_with_an_independent_prototype(configured, panel_of):
    table = pd.concat(backtest.accuracy(backtest.design(panel_of("pwt91"), configured.backtest)))
    rmse = tables.where(table, origins="all", baseline="sbc").set_index(["method", "step"])["rmse"]
    prototype = {
        "sc": (10.96, 11.98, 11.43),
        "sbc": (4.38, 7.35, 6.09),
        "drift": (2.56, 7.29, 5.37),
        "sbc_direct": (2.12, 7.35, 5.08),
        "sc_diff": (2.05, 6.52, 4.69),
        "combined": (1.94, 6.27, 4.44),
    }
    for method, wanted in prototype.items():
        assert rmse[method][["1", "4", "all"]].tolist() == pytest.approx(wanted, abs=0.0051)
    assert rmse["combined", "all"] <= 0.75 * rmse["sbc", "all"]
    held_out = tables.where(table, origins="holdout", baseline="combined", step="all")
    assert held_out.set_index("method").loc["combined_ridge", "ratio_upper"] < 1


def test_backtest_coverage_is_that_of_the_librarys_intervals(panel_of):
    units, origins = ["Austria", "Greece", "Ireland", "Japan"], (2005, 2006, 2007)
    panel = panel_of("pwt91")[units]
    cases = Cases.between(panel, units, origins[0], origins[-1])
    table = tables.where(
        pd.concat(backtest.coverage(cases)), method="sbc", scale="auto", step="all"
    )
    bounds = pd.concat(synthcycle.fit(panel, u, t).interval(0.9) for u in units for t in origins)
    held = ((bounds["lower"] <= 0) & (bounds["upper"] >= 0)).mean()
    assert 0 < held < 1
    assert table["coverage"].item() == pytest.approx(held)
