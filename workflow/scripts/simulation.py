"""Add up the shares of the Monte Carlo."""

from synthcycle.common.files import read_json
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.running.job import started
from synthcycle.simulation import runner
from synthcycle.simulation.tally import Tally

with started() as job:
    tally = Tally()
    for path in job.input.all("sums"):
        tally.merge(Tally(read_json(path)))
    tables.write(
        job.output,
        LAYOUTS,
        simulation=runner.table(tally, "table1"),
        simulation_methods=runner.table(tally, "methods"),
        simulation_coverage=runner.table(tally, "coverage"),
        simulation_pooled=runner.table(tally, "pooled"),
        simulation_theorem=runner.table(tally, "theorem"),
        theory=runner.table(tally, "theory"),
    )
