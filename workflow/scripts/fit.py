"""Fit a study, with the trends and cycles that the filter left."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts.studies import STUDY_LAYOUTS
from synthcycle.pipeline.replication.studies import fits
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.running.job import started

with started() as job:
    study = Study(job.params.study, tables.read_panel(job.input["panel"]))
    at_event = tables.read(job.input["decomposition"])
    at_placebo = tables.read(job.input["placebo_decomposition"])
    tables.write(
        job.output,
        STUDY_LAYOUTS,
        **fits.estimate(study, {"event": at_event, "placebo": at_placebo}),
    )
