"""The tables that say how well the intervals do."""

from synthcycle.pipeline.layouts.layout import Layout

_MEASURES = [
    "level", "cases", "coverage", "coverage_lower", "coverage_upper", "lowest_coverage",
    "width", "median_width", "power_2", "power_5", "power_10",
]  # fmt: skip
_BY_HORIZON = [
    "level", "cases", "coverage", "coverage_lower", "coverage_upper", "lowest_coverage",
    "period_coverage", "last_coverage", "joint_coverage", "width", "median_width", "from_donors",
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
    "horizon_coverage": Layout(
        about="Coverage and width of the intervals from each kind of errors at 4, 10 and 20 years, "
        "on the race's panels, in logs. `coverage`, its range, the worst unit's and the widths are "
        "those of the mean effect. `from_donors` is the share of cases with the donors' errors",
        rule="coverage_horizons",
        function="pipeline.replication.race.coverage_horizons.on_panel",
        keys=["panel", "years", "method", "errors"],
        values=_BY_HORIZON,
    ),
    "design_coverage": Layout(
        about="The same on simulated random walks: annual, daily, seasonal, and pooled over "
        "staggered dates. `before` and `horizon` count periods",
        rule="coverage_simulated",
        function="pipeline.replication.race.coverage_simulated.simulate",
        keys=["design", "horizon", "method", "errors"],
        values=["before", *_BY_HORIZON],
    ),
}
