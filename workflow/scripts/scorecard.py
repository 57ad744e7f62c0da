"""Judge the paper's claims."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.scorecard import card
from synthcycle.pipeline.running.job import started

with started() as job:
    tables.write(
        job.output, LAYOUTS, scorecard=card.score(tables.Results(job.input), job.params.remedies)
    )
