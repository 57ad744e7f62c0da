"""Estimate the published studies again."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.studies import published
from synthcycle.pipeline.running.job import started

with started() as job:
    files = {name: job.input[f"data_{name}"] for name in job.params.sources}
    found = published.revisit(job.params.studies, job.params.sources, files)
    tables.write(job.output, LAYOUTS, **found)
