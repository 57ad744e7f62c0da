"""Vary the donors and the options of a study's own method."""

from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import analyses, estimator

with started() as job:
    fit = estimator.own_fit(job.params.study, job.input)
    analyses.robustness(fit).write(job.output)
