from synthcycle.pipeline import tables
from synthcycle.pipeline.documents.table import cell
from synthcycle.pipeline.replication.exhibits import coverage_tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.release import coverage_block

ROW = dict.fromkeys(LAYOUTS["interval_coverage"].values, 0.9) | {
    "panel": "rich_gdp", "subset": "all", "method": "sbc", "log": False, "history": "short",
    "errors": "auto", "interval": "mean", "width": 12.34, "power_2": 0.1, "power_5": 0.4,
}  # fmt: skip


def results(*changes):
    empty = {name: tables.frame(name, [], LAYOUTS) for name in LAYOUTS}
    rows = [ROW | change for change in changes]
    return empty | {"interval_coverage": tables.frame("interval_coverage", rows, LAYOUTS)}


def block(*changes):
    return "\n".join(coverage_block.lines(results(*changes)))


def test_a_miss_of_the_target_is_marked_and_counted():
    text = block({"coverage": 0.848}, {"interval": "periods"}, {"interval": "joint"})
    assert "| `sbc` | levels | 16 years | **84.8** / 90 / 90 |" in text
    assert "85%: 1 of 3." in text


def test_only_the_default_errors_on_all_cases_are_quoted():
    poor = {"coverage": 0.5}
    text = block({}, poor | {"errors": "pooled"}, poor | {"subset": "every_second_origin"})
    assert "**" not in text
    assert "| 16 years | 12.3 |" in text
    assert "| 16 years | 10 / 40 / 90 |" in text


def test_the_papers_table_keeps_each_history_in_its_own_columns():
    found = coverage_tables.build(results({}, {"interval": "joint", "coverage": 0.8}))
    title, row = found["interval_coverage"]["rows"]
    assert title == "GDP per head, rich economies"
    assert row[8:] == ["90.0", "80.0", "12.3", "10", "40", "90"]
    assert set(row[2:8]) == {cell(None)}


def test_a_run_without_the_race_has_no_rows():
    assert [table["rows"] for table in coverage_tables.build(results()).values()] == [[], []]
