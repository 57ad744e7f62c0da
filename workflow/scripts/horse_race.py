"""Race every method on real panels."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.race import results
from synthcycle.pipeline.running.job import started

with started() as job:
    if race := job.params.race:
        tables.write(job.output, LAYOUTS, **results.run(race.panels, race.origin_step))
    else:
        tables.write(job.output, LAYOUTS, **{name: [] for name in job.output})
