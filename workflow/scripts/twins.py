"""Set each study beside its twins."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import twins
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.studies.study import load
from synthcycle.pipeline.running.job import started

with started() as job:
    studies = load(twins.on_each_dataset(job.params.studies), job.input)
    tables.write(job.output, LAYOUTS, twins=twins.compare(studies))
