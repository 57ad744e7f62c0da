"""Split a study's series into trends and cycles."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts.studies import STUDY_LAYOUTS
from synthcycle.pipeline.replication.studies import decomposition
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.running.job import started

with started() as job:
    study = Study(job.params.study, tables.read_panel(job.input["panel"]))
    tables.write(
        job.output,
        STUDY_LAYOUTS,
        decomposition=decomposition.table(study, "event"),
        placebo_decomposition=decomposition.table(study, "placebo"),
        notes=study.notes,
    )
