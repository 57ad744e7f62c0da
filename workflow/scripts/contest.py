"""Date a study's treatment at every earlier period."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import contest
from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies.study import Study

with started() as job:
    study = Study(job.params.study, tables.read_panel(job.input["panel"]))
    tables.write(job.output, **contest.run(study))
