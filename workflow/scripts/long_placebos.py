"""Measure the errors of the placebos that are carried on to the event."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import long_placebos
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.running.job import started

with started() as job:
    spans = tables.read(job.input["placebo_span"])
    tables.write(job.output, LAYOUTS, long_placebos=long_placebos.errors(spans))
