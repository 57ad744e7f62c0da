"""The tables that say how well the intervals do on real data."""

from synthcycle.pipeline.layouts.layout import Layout

_MEASURES = [
    "level", "cases", "coverage", "coverage_lower", "coverage_upper", "lowest_coverage",
    "width", "median_width", "power_2", "power_5", "power_10",
]  # fmt: skip

COVERAGE_TABLES = {
    "interval_coverage": Layout(
        about="Coverage, width and power of each kind of interval on the horse race's panels",
        rule="coverage_panel",
        function="pipeline.replication.race.coverage.single_units",
        keys=["panel", "subset", "method", "log", "history", "errors", "interval"],
        values=_MEASURES,
    ),
    "pool_coverage": Layout(
        about="The same for the pooled effect of placebo groups of four units",
        rule="coverage_panel",
        function="pipeline.replication.race.coverage.groups",
        keys=["panel", "method", "history", "dates"],
        values=_MEASURES,
    ),
}
