"""Backtest every method on real data."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication import backtest
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.running.job import started

with started() as job:
    if job.params.backtest:
        panel = tables.read_panel(job.input["panel"])
        tables.write(job.output, LAYOUTS, **backtest.run(panel, job.params.backtest))
    else:
        tables.write(job.output, LAYOUTS, backtest=[], backtest_coverage=[])
