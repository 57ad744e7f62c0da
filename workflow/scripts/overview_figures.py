"""Draw the figures that belong to no single study."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.figures import overview
from synthcycle.pipeline.running.job import started
from synthcycle.plots import style

with started() as job, style.journal():
    results = tables.Results(job.input)
    for name in job.params.names:
        figure = overview.FIGURES[name](results)
        style.save(figure, job.output[f"{name}_pdf"], job.output[f"{name}_svg"])
