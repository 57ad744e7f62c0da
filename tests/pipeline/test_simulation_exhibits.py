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
            "Bias, with the treated unit's drift 0.75",
            "SC, non-negative",
            2,
            "design == 'faster_treated' and method == 'sc' and weights == 'nonnegative' "
            "and statistic == 'bias' and t0 == 100 and ahead == 1",
        ),
        (
            "theory",
            "Part (i): the remainder that should vanish (RMS)",
            "Unrestricted, h = 4",
            5,
            "statistic == 'rms_remainder' and weights == 'unrestricted' and t0 == 6400 "
            "and ahead == 4",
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
            "T₀ = 100",
            "Signed",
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
    wanted = f"{number(found.value, 2)} ({number(found.se, 2)})"
    assert row_of(built[name], group, label)[column] == wanted


def test_every_rival_has_a_row(built):
    wanted = {methods.get(name).label for name in methods.forecasts()} - {"SBC"}
    assert {row[0] for row in built["simulation_rivals"]["rows"]} == wanted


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


def test_the_figure_fits_the_page_and_draws_the_remainder(results):
    figure = theory.draw(results["theory"])
    assert figure.get_size_inches() * 2.54 == pytest.approx([16, 9])
    rows = results["theory"].query("statistic == 'rms_remainder' and h == 1")
    wanted = [list(own["value"]) for _, own in rows.groupby("weights")]
    assert [list(bars[0].get_ydata()) for bars in figure.axes[2].containers] == wanted
