"""Set a study's own method beside the others."""

from synthcycle.fitting.result import Fit
from synthcycle.pipeline import tables
from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import analyses, estimator

with started() as job:
    fit = Fit(*estimator.own(job.params.study, tables.read_panel(job.input["panel"])))
    analyses.other_methods(job.params.study, fit).write(job.output)
