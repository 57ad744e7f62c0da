"""Date a study's treatment at every earlier period."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import contest
from synthcycle.pipeline.replication.layouts.studies import STUDY_LAYOUTS
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.running.job import started

with started() as job:
    study = Study(job.params.study, tables.read_panel(job.input["panel"]))
    tables.write(job.output, STUDY_LAYOUTS, **contest.run(study))
