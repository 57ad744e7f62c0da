"""Vary the donors and the options of a study's own method."""

from synthcycle.fitting.result import Fit
from synthcycle.pipeline import tables
from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import analyses, estimator

with started() as job:
    fit = Fit(*estimator.own(job.params.study, tables.read_panel(job.input["panel"])))
    analyses.robustness(fit).write(job.output)
