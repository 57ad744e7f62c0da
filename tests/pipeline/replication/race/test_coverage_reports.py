from synthcycle.pipeline import tables
from synthcycle.pipeline.documents.table import cell
from synthcycle.pipeline.replication.exhibits import coverage_tables
from synthcycle.pipeline.replication.layouts import LAYOUTS

ROW = {
    "panel": "rich_gdp", "subset": "all", "method": "sbc", "log": False, "history": "short",
    "errors": "auto", "interval": "mean", "width": 12.34, "power_2": 0.1, "power_5": 0.4,
    "years": 10,
}  # fmt: skip


def built(name="interval_coverage", *changes):
    found = {each: tables.frame(each, [], LAYOUTS) for each in LAYOUTS}
    rows = [{key: (ROW | x).get(key, 0.9) for key in LAYOUTS[name].columns} for x in changes]
    return coverage_tables.build(found | {name: tables.frame(name, rows, LAYOUTS)})


def test_each_history_has_its_own_columns_and_a_miss_is_marked_and_counted():
    poor = {"coverage": 0.5}
    ignored = poor | {"errors": "pooled"}, poor | {"subset": "every_second_origin"}
    found = built("interval_coverage", {}, {"interval": "joint", "coverage": 0.8499}, *ignored)
    title, row = found["interval_coverage"]["rows"]
    assert title == "GDP per head, rich economies"
    assert row[8:] == ["90.0", "85.0*", "12.3", "10", "40", "90"]
    assert set(row[2:8]) == {cell(None)}
    assert "below 85%: 1 of 2 figures." in found["interval_coverage"]["note"]


def test_the_horizons_are_shown_by_method_and_by_errors():
    own = {"method": "sc_diff", "errors": "own", "coverage": 0.7, "median_width": 5}
    found = built("horizon_coverage", {"median_width": 1e7}, own)
    assert found["horizon_coverage"]["rows"][1] == ["10", "90.0", "90", ">999", *[cell(None)] * 9]
    assert found["errors_coverage"]["rows"][1] == ["10", "70.0*", "90", "5.0", *[cell(None)] * 9]
    assert "star" not in found["horizon_coverage"]["note"]


def test_a_run_without_the_race_has_no_rows():
    assert [table["rows"] for table in built().values()] == [[]] * 5
