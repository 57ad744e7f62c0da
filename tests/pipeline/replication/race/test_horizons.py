import warnings

import numpy as np
import pandas as pd
import pytest

import synthcycle
from synthcycle.bundled import load_bundled
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.exhibits import horizon_tables
from synthcycle.pipeline.replication.figures.race import by_horizon
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.race import horizon_protocol as rules
from synthcycle.pipeline.replication.race import horizons, protocol
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.replication.race.forecasts import (
    HORIZON_RUNNERS,
    Horizons,
    Losses,
    forecast_horizons,
)
from synthcycle.pipeline.replication.release import expected
from synthcycle.pipeline.tables import where

UNITS = ("Austria", "Greece", "Ireland", "Japan", "Korea", "Norway")
SECTORS = ("Construction", "Finance", "Retail trade", "State government")
ANNUAL = protocol.Panel("rich_gdp", "", "pwt91", UNITS, "1997", "2008", every=11)
QUARTERLY = protocol.Panel("us_jobs", "", "us_sector_jobs", SECTORS, "2001Q2", "2001Q2")
RELEASED = tables.Results.in_folder(expected.FOLDER, expected.NAMES)


@pytest.mark.parametrize(("panel", "periods"), [(ANNUAL, 10), (ANNUAL, 20), (QUARTERLY, 16)])
def test_a_shared_fit_has_the_error_of_the_librarys_own_at_that_horizon(panel, periods):
    found, data = forecast_horizons(panel), load_bundled(panel.dataset)[list(panel.units)]
    unit, ours = panel.units[2], found.errors[periods][:, 2, 0]
    for (method, log), own in zip(HORIZON_RUNNERS.to_numpy(), ours, strict=True):
        choice = {"filter": "hp"} if method == rules.SBC_HP else {"method": method}
        with warnings.catch_warnings(action="ignore"):
            fit = synthcycle.fit(data, unit, panel.first_origin, log=log, horizon=periods, **choice)
        error = 100 * (1 - fit.counterfactual / fit.observed).iloc[-periods:]
        assert own == pytest.approx(error.to_numpy(), rel=1e-6, abs=1e-6), (method, log)


def test_an_origin_counts_at_each_horizon_that_it_has_room_for():
    found = forecast_horizons(ANNUAL)
    rows = where(pd.concat(horizons.accuracy(found)), method="sc", log=True).set_index("years")
    assert rows["cases"].to_dict() == {4: 12, 10: 6, 20: 6}
    (runner,) = where(HORIZON_RUNNERS, method="sc", log=True).index
    errors = np.sqrt(np.mean(found.errors[20][runner] ** 2, axis=-1)).ravel()
    assert rows.loc[20, ["median", "worst"]].tolist() == [np.median(errors), errors.max()]
    assert rows.at[20, "worst_unit"] == UNITS[errors.argmax()]
    assert rows[["rmse_lower", "may_be_best"]].isna().all(axis=None)


def test_a_forecast_that_overflows_is_kept_as_a_wild_case():
    cases = Cases.of(ANNUAL)
    paths = np.tile(np.log(cases.whole[:, None, 38:42]), (len(HORIZON_RUNNERS), 1, 1, 1)) + 0.01
    paths[0, 0] = 1e4
    found = Horizons(ANNUAL, cases, {4: cases._in_percent(paths, log=True)})
    (rows,) = horizons.accuracy(found)
    assert np.isfinite(rows["rmse"]).all()
    assert rows["wild"][:2].tolist() == [1 / 6, 0]


def test_the_released_race_agrees_with_an_independent_prototype():
    prototype = pd.DataFrame(
        [
            [2.42, 1.08, 0.95, 0.99, 0.92, 0.91],
            [1.59, 1.07, 1.08, 1.03, 0.93, 0.91],
            [1.20, 1.06, 1.56, 1.04, 0.90, 0.87],
        ],
        columns=["sc", "sdid", "combined", "sc_diff", "combined_panel", "panel_filter"],
    )
    rows = where(RELEASED["horse_race_horizon_choice"], log=True)
    scores = rows.pivot(index="years", columns="method", values="design_to_best")
    ours = scores[prototype.columns].div(scores["mean_change"], axis=0)
    assert ours.to_numpy() == pytest.approx(prototype.to_numpy(), abs=0.005)


def decided(unseen, design=None):
    """The rule on methods with these errors at each horizon. All others have 1.2 everywhere."""

    def losses(errors, at):
        own = HORIZON_RUNNERS["method"].map(lambda name: errors.get(name, [1.2] * 3)[at])
        return {"panel": Losses(own.to_numpy()[:, None] ** 2, np.array([1990]))}

    standings = [
        horizons.standing(years, losses(unseen, at), losses(design or unseen, at))
        for at, years in enumerate(rules.YEARS)
    ]
    return where(horizons.decide(pd.concat(standings, ignore_index=True)), log=True)


@pytest.mark.parametrize(
    ("simple", "recommended"),
    [
        ([1.04, 1.04, 1.04], ["sc_diff"] * 3),
        ([1.0, 1.0, 1.06], ["combined"] * 3),  # one method for all horizons, if one is always tied
    ],
)
def test_the_simplest_method_that_is_always_tied_is_recommended(simple, recommended):
    rows = decided({"combined": [1, 1, 1], "sc_diff": simple})
    assert where(rows, recommended=True)["method"].tolist() == recommended


def test_with_none_always_tied_each_horizon_has_its_own():
    rows = decided({"combined": [1, 1, 1.1], "sc_diff": [1.1, 1, 1]})
    assert where(rows, recommended=True)["method"].tolist() == ["combined", "sc_diff", "sc_diff"]


def test_a_method_that_loses_to_a_published_one_on_the_design_panels_is_not_recommended():
    rows = decided({"drift": [1] * 3, "combined": [1.1] * 3}, {"drift": [1.21] * 3})
    assert set(where(rows, recommended=True)["method"]) == {"combined"}
    assert set(where(rows, meets_goal=True)["method"]) == {"drift"}


def test_a_method_is_poor_only_if_both_groups_show_it():
    both = {"sc_diff": [1] * 3, "sbc": [1.2, 1.3, 1.3]}
    rows = decided(both | {"drift": [9] * 3}, both | {"sbc": [9, 1.3, 1.2]})
    assert where(rows, poor=True)[["years", "method"]].to_numpy().tolist() == [[10, "sbc"]]


@pytest.mark.parametrize(
    ("error", "verdict"), [(1.07, "met by SC on changes"), (1.09, "No method")]
)
def test_the_table_of_advice_says_whether_the_goal_is_met(error, verdict):
    results = {**RELEASED, "horse_race_horizon_choice": decided({"sc_diff": [1, 1, error]})}
    assert verdict in horizon_tables.build(results)["race_advice"]["note"]


def test_a_lead_that_one_unit_makes_is_gone_without_that_unit():
    squares = np.full((len(HORIZON_RUNNERS), 3, 2), 25.0)  # runner, unit, origin
    ours, rival = (where(HORIZON_RUNNERS, method=x, log=True).index[0] for x in ("sc_diff", "sdid"))
    squares[ours], squares[rival] = [[16], [4], [4]], [[1], [1], [49]]
    panel = Losses(squares.reshape(len(squares), -1), np.tile([1990, 1991], 3))
    assert horizons.standing(4, {"a": panel}, {"a": panel}).at[ours, "to_published"] < 1
    assert horizons.without_worst_units({"a": panel})[ours] == pytest.approx(np.sqrt(10))


def test_with_the_jobs_as_they_are_the_choice_is_that_of_the_four_year_race():
    ours = where(RELEASED["horse_race_seasonal"], jobs="us_jobs").reset_index(drop=True)
    first = RELEASED["horse_race_choice"]
    pd.testing.assert_frame_equal(ours[first.columns], first)


def test_the_tables_and_the_figure_quote_the_results():
    built, choice = horizon_tables.build(RELEASED), RELEASED["horse_race_horizon_choice"]
    for name, table in built.items():
        widths = {len(row) for row in table["rows"] if not isinstance(row, str)}
        assert widths == {len(table["header"])}, name
    sdid = where(choice, method="sdid", log=True)
    (row,) = (row for row in built["race_horizons"]["rows"] if row[0] == "SDID")
    assert row[-3:] == [f"{ratio:.2f}" for ratio in sdid["design_to_best"]]
    first, *_, ax = by_horizon(choice).axes
    place = [label.get_text() for label in first.get_yticklabels()].index("SDID")
    (dots,) = (line for line in ax.lines if line.get_label() == "Unseen panels")
    assert dots.get_xydata()[place, 0] == sdid["to_published"].iloc[-1]


def test_without_a_design_panel_nothing_is_recommended():
    choice = tables.frame("horse_race_horizon_choice", horizons.choice([]), LAYOUTS)
    assert "race_advice" not in horizon_tables.build(
        {**RELEASED, "horse_race_horizon_choice": choice}
    )
    assert not by_horizon(choice).axes
