"""Count the warnings that fits give on the cases of the horse race."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.race import warning_rates
from synthcycle.pipeline.running.job import started

with started() as job:
    race = job.params.race
    rows = warning_rates.run(race.panels, race.origin_step) if race else []
    tables.write(job.output, LAYOUTS, horse_race_warnings=rows)
