"""Run one share of the Monte Carlo."""

from synthcycle.common.files import write_json
from synthcycle.pipeline.running.job import started
from synthcycle.simulation import runner

with started() as job:
    wanted = job.params.simulation
    share = runner.blocks(runner.pipeline_runs(wanted), job.params.part, wanted.jobs)
    write_json(job.output["sums"], runner.simulate(share, wanted.seed).sums)
