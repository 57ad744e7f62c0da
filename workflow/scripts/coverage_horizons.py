"""Measure the intervals at each horizon, on the panels of the horse race."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.race import coverage_horizons, horizon_protocol
from synthcycle.pipeline.running.job import started

with started() as job:
    race = job.params.race
    panels = horizon_protocol.panels(race.panels) if race else []
    found = [coverage_horizons.on_panel(panel, race.origin_step) for panel in panels]
    tables.write(job.output, LAYOUTS, horizon_coverage=found)
