"""Measure the intervals on simulated panels."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.race import coverage_simulated
from synthcycle.pipeline.running.job import started

with started() as job:
    found = coverage_simulated.simulate(job.params.cases, job.params.seed)
    tables.write(job.output, LAYOUTS, design_coverage=found)
