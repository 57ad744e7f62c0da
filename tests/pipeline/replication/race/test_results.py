import warnings

import numpy as np
import pandas as pd
import pytest

import synthcycle
from synthcycle import methods
from synthcycle.bundled import load_bundled
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.exhibits import race_tables
from synthcycle.pipeline.replication.figures.race import horse_race
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.race import protocol, results, warning_rates
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.replication.race.forecasts import (
    Forecasts,
    Losses,
    forecast,
    forecast_horizons,
)
from synthcycle.pipeline.tables import where

UNITS = ("Austria", "Greece", "Ireland", "Japan", "Korea", "Norway")
SMALL = (
    protocol.Panel("rich_gdp", "", "pwt91", UNITS, every=7, held_out=False),
    protocol.Panel("rich_employment", "", "pwt91_employment", UNITS, every=7),
    protocol.Panel(
        "us_jobs", "", "us_sector_jobs", None, first_origin="2013Q2", last_origin="2013Q2"
    ),
)
RUNNERS = pd.DataFrame({"method": ["sbc", "drift"], "log": False})


@pytest.fixture(scope="module")
def found():
    return [forecast(forecast_horizons(panel)) for panel in SMALL]


@pytest.fixture(scope="module")
def race(found):
    return tables.frame("horse_race", results.accuracy(found), LAYOUTS)


def fit(data, unit, last_pre, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return synthcycle.fit(data, treated=unit, last_pre=last_pre, **options)


@pytest.mark.parametrize("first_year", [1960, 1977])
def test_an_error_is_that_of_the_librarys_fit_in_percent(found, first_year):
    gdp = found[0]
    data = load_bundled("pwt91")[list(UNITS)].loc[first_year:]
    errors = gdp.errors if first_year == 1960 else gdp.short_errors
    ours = errors[:, UNITS.index("Ireland"), gdp.cases.years.index(1992)]
    for (method, log), own in zip(gdp.runners.to_numpy(), ours, strict=True):
        path = fit(data, "Ireland", 1992, method=method, log=log).counterfactual.loc[1993:]
        expected = 100 * (1 - path / data.loc[1993:1996, "Ireland"])
        assert own == pytest.approx(expected.to_numpy(), abs=1e-6), (method, log)


def test_the_rich_panel_agrees_with_an_independent_prototype():
    cases, names = Cases.of(protocol.PANELS[0]), ["sbc", "sc", "mean_change"]
    errors = cases.errors([cases.spec(name) for name in names])
    runners = pd.DataFrame({"method": names, "log": False})
    gdp = Forecasts(protocol.PANELS[0], cases, runners, errors, errors)
    every, inside = (results.score(runners, [gdp.subsets()[x]]) for x in ("all", "inside"))
    assert every["rmse"].tolist() == pytest.approx([6.09, 11.43, 4.47], abs=0.005)
    assert every["median"][:2].tolist() == pytest.approx([3.36, 3.53], abs=0.005)
    assert every["beats_sbc"][:2].tolist() == pytest.approx([0, 0.48], abs=0.005)
    assert inside["cases"][0] == 596
    assert inside["rmse"][:2].tolist() == pytest.approx([5.88, 6.86], abs=0.005)
    worst = where(pd.concat(results.worst_units(gdp)), method="sc", rank=[1, 2])
    assert set(worst["unit"]) == {"Korea", "Norway"}
    assert worst["share"].sum() == pytest.approx(0.54, abs=0.005)
    others = [unit not in set(worst["unit"]) for unit in cases.units]
    assert worst["rmse_without"].iloc[1] == pytest.approx(np.sqrt(np.mean(errors[1, others] ** 2)))


def test_every_method_runs_on_both_scales_and_no_row_is_there_twice(race):
    assert not race.duplicated(LAYOUTS["horse_race"].keys).any()
    assert set(race.groupby(["panel", "subset"]).size()) == {2 * len(protocol.FIELD)}


@pytest.mark.parametrize("parts", [["inside", "outside"], ["early", "late"]])
def test_the_subsets_split_the_cases(race, parts):
    rows = where(race, panel="all", method="sc", log=True).set_index("subset")
    squares = rows["cases"] * rows["rmse"] ** 2
    assert rows["cases"][parts].sum() == rows["cases"]["all"] == 30 + 30 + 16
    assert squares[parts].sum() == pytest.approx(squares["all"])


def test_steps_of_a_quarter_are_not_pooled_with_steps_of_a_year(race):
    steps = race[race["subset"].str.startswith("step")].groupby("panel")
    assert steps["subset"].nunique()[["us_jobs", "held_out"]].tolist() == [8, 4]
    assert steps["cases"].max()["held_out"] == 30


def test_a_noisy_panel_rules_the_pooled_error_but_not_the_ratio():
    years = np.arange(1985, 2014)
    noisy, calm = (Losses(np.outer(x, np.ones(29)) ** 2, years) for x in ([10, 20], [1, 0.5]))
    drift = results.score(RUNNERS, [noisy, calm]).iloc[1]
    assert drift["rmse"] == pytest.approx(np.sqrt((20**2 + 0.5**2) / 2))
    assert drift[["ratio", "beats_sbc", "worst"]].tolist() == pytest.approx([1, 0.5, 20])


@pytest.mark.parametrize(
    ("to_best", "may_be_best", "recommended"),
    [(1.04, True, "mean_change"), (1.06, True, "sdid"), (1.04, False, "sdid")],
)
def test_the_simplest_method_that_is_near_the_best_is_recommended(
    to_best, may_be_best, recommended
):
    rows = [
        ("mean_change", True, to_best, may_be_best),
        ("sdid", False, 1.03, True),
        ("sdid", True, 1.02, True),
        ("combined", True, 1.0, True),
    ]
    table = pd.DataFrame(rows, columns=["method", "log", "to_best", "may_be_best"])
    chosen = results.choice(table.assign(panel="held_out", subset="all"))
    assert chosen["method"].iloc[0] == "combined"
    assert where(chosen, recommended=True)[["method", "log"]].to_numpy().tolist() == [
        [recommended, True]
    ]


def test_a_race_with_no_held_out_panel_recommends_nothing(found):
    alone = results.accuracy(found[:1])
    assert tables.frame("horse_race_choice", results.choice(alone), LAYOUTS).empty
    assert "All panels" in horse_race(alone).legends[0].get_title().get_text()


def test_the_weight_sets_include_the_races_own(found, race):
    ours = where(results.weight_sets(found[0].cases), weights="nonnegative")
    same = where(race, panel="rich_gdp", subset="all", log=False, method=list(methods.PAPER))
    columns = ["rmse", "median", "beats_sbc"]
    assert ours[columns].to_numpy() == pytest.approx(same[columns].to_numpy())


def test_the_authors_code_agrees_with_an_independent_prototype():
    rmse = results.conventions(Cases.of(protocol.PANELS[0])).set_index("convention")["rmse"]
    assert rmse[["text", "authors"]].tolist() == pytest.approx([6.09, 6.27], abs=0.005)


def test_the_warnings_counted_are_those_that_a_user_gets():
    data = load_bundled("pwt91_poorer")
    cases = Cases.between(data, data.columns, 1985, 1985)
    failed = warning_rates.examine(cases, "sbc").failed[0]
    fits = [fit(data, unit, 1985, log=True) for unit in cases.units]
    assert failed.tolist() == [not each.diagnostics()["ok"].all() for each in fits]
    assert 0 < failed.sum() < len(failed)
    assert set(warning_rates.LISTED) <= set(warning_rates.diagnostics.CHECKS)


def test_warnings_on_a_noisy_panel_do_not_pass_for_larger_errors():
    def panel(error, warned):
        failed = np.tile(np.arange(10) < warned, (1 + len(warning_rates.LISTED), 1))
        return warning_rates.Examined(failed, np.full(10, error), np.arange(1990, 2000))

    row = warning_rates.rates([panel(9.0, warned=5), panel(1.0, warned=1)]).iloc[0]
    assert row["rate"] == pytest.approx(0.3)
    assert row["rmse_warned"] > row["rmse_unwarned"]
    assert row["relative_rmse"] == pytest.approx(1)


def test_the_figure_shows_the_ranking_and_fits_the_page(race):
    figure, choice = horse_race(race), results.choice(race)
    in_logs = where(choice, log=True).set_index("method").loc[choice["method"].unique()]
    assert figure.axes[0].lines[0].get_xdata().tolist() == in_logs["to_best"].tolist()
    assert (figure.get_size_inches() * 2.54 <= [16.001, 10]).all()


def test_without_a_panel_the_choice_rests_on_the_other(found, race):
    ours = where(pd.concat(results.without_each_panel(found)), left_out="us_jobs")
    other = where(race, panel="rich_employment", subset="all")
    assert ours["to_best"].tolist() == pytest.approx(sorted(other["to_best"]))


@pytest.fixture(scope="module")
def saved(found, race):
    warned = {"panel": "us_jobs", "method": "sbc", "check": "any", "cases": 16, "rate": 0.25}
    warned |= {"rate_lower": 0.1, "rate_upper": 0.4, "relative_rmse": 2}
    errors = {"rmse_warned": 8, "rmse_unwarned": 4, "median_warned": 3, "median_unwarned": 2}
    return {name: tables.frame(name, [], LAYOUTS) for name in LAYOUTS} | {
        "horse_race": race,
        "horse_race_choice": results.choice(race),
        "horse_race_sensitivity": pd.concat(results.without_each_panel(found)),
        "horse_race_units": pd.concat(rows for each in found for rows in results.worst_units(each)),
        "horse_race_warnings": pd.DataFrame([warned | errors]),
        "horse_race_weights": results.weight_sets(found[0].cases).assign(panel="rich_gdp"),
        "horse_race_conventions": results.conventions(found[0].cases).assign(panel="rich_gdp"),
    }


def test_the_papers_tables_quote_the_results(saved, race):
    built = race_tables.build(saved)
    for name, table in built.items():
        widths = {len(row) for row in table["rows"] if not isinstance(row, str)}
        assert widths == {len(table["header"])}, name
    sbc, sc = where(race, panel="rich_gdp", subset="all", log=False)["median"][:2]
    assert built["race_duel"]["rows"][0][4:6] == [f"{sbc:.1f}", f"{sc:.1f}"]


def test_a_race_that_was_skipped_has_no_tables(saved):
    assert race_tables.build({name: tables.frame(name, [], LAYOUTS) for name in saved}) == {}
