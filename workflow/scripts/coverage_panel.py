"""Measure the intervals on one panel of the horse race."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.race import coverage, protocol
from synthcycle.pipeline.running.job import started

with started() as job:
    (panel,) = protocol.panels([job.params.panel])
    tables.write(
        job.output,
        LAYOUTS,
        interval_coverage=coverage.single_units(panel, job.params.origin_step),
        pool_coverage=coverage.groups(panel, job.params.origin_step),
    )
