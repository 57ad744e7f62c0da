"""Compare with the output of the authors' scripts."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import published
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.running.job import started

with started() as job:
    tables.write(job.output, LAYOUTS, reference=published.reference(tables.Results(job.input)))
