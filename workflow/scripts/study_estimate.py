"""Estimate a study by its own method."""

from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import analyses, estimator

with started() as job:
    fit = estimator.own_fit(job.params.study, job.input)
    analyses.estimate(job.params.study, fit, job.params.label).write(job.output)
