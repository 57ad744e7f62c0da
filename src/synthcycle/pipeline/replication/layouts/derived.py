"""The table of figures that the prose works out from other tables."""

from synthcycle.pipeline.layouts.layout import Layout

DERIVED_TABLES = {
    "derived": Layout(
        about="Counts, shares and ratios that the paper quotes, from the other tables",
        rule="derived",
        function="pipeline.replication.paper.derived.table",
        keys=["name", "case"],
        values=["value", "about"],
    )
}
