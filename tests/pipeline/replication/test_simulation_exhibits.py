"""The Monte Carlo's tables and figure show the rows that their labels name."""

import pytest

from synthcycle import methods
from synthcycle.common.text import number
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import published
from synthcycle.pipeline.replication.exhibits import simulation_tables
from synthcycle.pipeline.replication.figures import theory
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.project import ROOT
from synthcycle.simulation import runner
from synthcycle.simulation.settings import SimulationSettings

EXPERIMENTS = {
    "simulation": "table1",
    "simulation_methods": "methods",
    "simulation_coverage": "coverage",
    "simulation_pooled": "pooled",
    "simulation_theorem": "theorem",
    "theory": "theory",
}
PRINTED = tables.read(ROOT / "data/published/table1_published.csv")


@pytest.fixture(scope="module")
def results():
    runs = runner.pipeline_runs(SimulationSettings(1, 1, [50], 2, 2, 2, 2, 2))
    tally = runner.simulate(runner.blocks(runs), 1)
    found = {
        name: tables.frame(name, runner.table(tally, x), LAYOUTS) for name, x in EXPERIMENTS.items()
    }
    return found | {"table1": published.table1(found["simulation"], PRINTED)}


@pytest.fixture(scope="module")
def built(results):
    return simulation_tables.build(results)


def row_of(table, group, label):
    rows = table["rows"][table["rows"].index(group) + 1 :] if group else table["rows"]
    return next(row for row in rows if row[0] == label)


def test_every_row_is_as_wide_as_its_header(built):
    for name, table in built.items():
        widths = {len(row) for row in table["rows"] if not isinstance(row, str)}
        widths |= {sum(span for _, span in spans) for spans in table["over"]}
        assert widths == {len(table["header"])}, name


@pytest.mark.parametrize(
    ("name", "group", "label", "column", "labels"),
    [
        (
            "theory",
            "Bias on average over the factors, when the treated unit outgrows its donors",
            "SC, non-negative",
            2,
            "design == 'faster_treated' and method == 'sc' and weights == 'nonnegative' "
            "and statistic == 'bias' and t0 == 100 and ahead == 1",
        ),
        (
            "theory",
            "Part (i): the remainder that should vanish (RMS)",
            "Unrestricted, as printed",
            5,
            "statistic == 'rms_remainder_as_printed' and weights == 'unrestricted' and t0 == 6400 "
            "and h == 1",
        ),
        (
            "theory",
            None,
            "Recession, non-negative",
            3,
            "design == 'recession' and weights == 'nonnegative' and t0 == 400",
        ),
        (
            "conjectures",
            None,
            "The same, non-negative",
            6,
            "design == 'model_2' and method == 'pretest' and statistic == 'mse_over_sbc' "
            "and weights == 'nonnegative' and t0 == 200",
        ),
        (
            "conjectures",
            None,
            "RMSE",
            7,
            "design == 'cointegrated' and method == 'sbc' and statistic == 'rms_error' "
            "and weights == 'unrestricted' and t0 == 50",
        ),
        (
            "simulation_rivals",
            "Over 20 periods, against synthetic control on changes",
            "SBC, HP filter",
            7,
            "design == 'model_3' and method == 'sbc_hp' and statistic == 'mse_over_sc_diff' "
            "and t0 == 100",
        ),
        (
            "where_sbc_loses",
            "A horizon past h",
            "Model 2",
            7,
            "design == 'model_2' and weights == 'nonnegative' and statistic == 'mse_ratio' "
            "and ahead == 16",
        ),
        (
            "added_drift",
            None,
            "Model 3, drift 0.5",
            5,
            "design == 'model_3_equal_drift' and weights == 'signed' and window == 'post' "
            "and t0 == 100",
        ),
        (
            "simulation_rivals",
            None,
            "SDID",
            5,
            "design == 'model_2' and method == 'sdid' and statistic == 'mse_over_sbc' "
            "and t0 == 100",
        ),
    ],
)
def test_a_cell_is_the_row_that_its_labels_name(results, built, name, group, label, column, labels):
    (found,) = results["theory"].query(labels).itertuples()
    wanted = number(found.value, 2)
    if name not in ("conjectures", "added_drift"):
        wanted += f" ({number(found.se, 2)})"
    assert row_of(built[name], group, label)[column] == wanted


def test_every_rival_has_a_row(built):
    wanted = {methods.get(name).label for name in methods.forecasts()} | {"SBC, HP filter"}
    rows = built["simulation_rivals"]["rows"]
    assert {row[0] for row in rows if not isinstance(row, str)} == wanted


def test_only_a_miss_is_in_brackets(results):
    cells = results["table1"]
    missed = (cells["convention"] == "equal_drift") & (cells["parameter"] == "0")
    found = simulation_tables.build(results | {"table1": cells.assign(matched=~missed)})
    marks = [
        [text.startswith("[") for text in row[3:]] for row in found["three_cells"]["rows"][1:4]
    ]
    assert marks == [[False, False, True, False], [False] * 4, [False] * 4]
    assert row_of(found["three_cells"], None, "Signed")[3:] == [f"{n} of 6" for n in (6, 6, 4, 6)]


def test_a_length_with_no_printed_cells_and_no_own_errors_leaves_those_rows_out(results):
    empty = {name: tables.frame(name, [], LAYOUTS) for name in ("table1", "simulation_coverage")}
    found = simulation_tables.build(results | empty)
    assert found["three_cells"]["rows"] == found["unit_loadings"]["rows"] == []
    assert len(found["simulation_coverage"]["rows"]) == 1 + 3 * 2  # the pooled ones
    assert "[" not in "".join(map("".join, found["table1_authors"]["rows"]))


@pytest.mark.parametrize(
    ("draw", "panel", "label", "labels"),
    [
        (
            theory.draw,
            1,
            "Given a recession",
            "design == 'recession' and weights == 'unrestricted'",
        ),
        (
            theory.draw,
            2,
            "As printed",
            "statistic == 'rms_remainder_as_printed' and weights == 'unrestricted' and h == 1",
        ),
        (
            theory.limits,
            1,
            "Model 2",
            "experiment == 'long_horizon' and design == 'model_2' and statistic == 'mse_ratio' "
            "and weights == 'nonnegative'",
        ),
    ],
)
def test_a_line_is_the_rows_that_its_label_names(results, draw, panel, label, labels):
    lines = {bars.get_label(): bars[0] for bars in draw(results["theory"]).axes[panel].containers}
    assert list(lines[label].get_ydata()) == list(results["theory"].query(labels)["value"])
