"""Work out the figures that the prose quotes."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.paper import derived
from synthcycle.pipeline.running.job import started

with started() as job:
    tables.write(job.output, LAYOUTS, derived=derived.table(tables.Results(job.input)))
