"""Set a study's own method beside the others."""

from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import analyses, estimator

with started() as job:
    fit = estimator.own_fit(job.params.study, job.input)
    analyses.other_methods(job.params.study, fit).write(job.output)
