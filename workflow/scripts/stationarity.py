"""Test for unit roots and cointegration."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import stationarity
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.studies.study import load
from synthcycle.pipeline.running.job import started

with started() as job:
    studies = load(job.params.studies, job.input)
    rows = [row for study in studies for row in stationarity.tests(study, job.params.seed)]
    tables.write(job.output, LAYOUTS, stationarity=rows)
