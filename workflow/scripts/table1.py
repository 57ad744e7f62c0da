"""Compare with Table 1 as printed."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import published
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.running.job import started

with started() as job:
    ours, printed = tables.read(job.input["simulation"]), tables.read(job.input["printed"])
    tables.write(job.output, LAYOUTS, table1=published.table1(ours, printed))
