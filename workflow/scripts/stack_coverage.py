"""Stack the panels' tables of coverage."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.running.job import started

with started() as job:
    stacked = {name: tables.stack(name, job.input.all(name), LAYOUTS) for name in job.output}
    tables.write(job.output, LAYOUTS, **stacked)
