"""Throw the conventions' switches one at a time."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import switches
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.studies.study import load
from synthcycle.pipeline.running.job import started

with started() as job:
    studies = load(job.params.studies, job.input)
    tables.write(
        job.output,
        LAYOUTS,
        switches=[row for study in studies for row in switches.walk(study)],
        donor_windows=[row for study in studies for row in switches.windows(study)],
    )
