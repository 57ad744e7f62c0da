"""Estimate a study by its own method."""

from synthcycle.fitting.result import Fit
from synthcycle.pipeline import tables
from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import analyses, estimator

with started() as job:
    fit = Fit(*estimator.own(job.params.study, tables.read_panel(job.input["panel"])))
    analyses.estimate(job.params.study, fit, job.params.label).write(job.output)
