"""Check the studies' weights against the other solver."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import solver
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.studies.study import load
from synthcycle.pipeline.running.job import started

with started() as job:
    studies, weights = load(job.params.studies, job.input), tables.read(job.input["weights"])
    rows = [row for study in studies for row in solver.check(study, weights)]
    tables.write(job.output, LAYOUTS, solver_check=rows)
