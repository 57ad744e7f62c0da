"""Turn the results into the documents' tables, captions and values."""

from synthcycle.common.files import write_json
from synthcycle.pipeline import tables
from synthcycle.pipeline.documents import latex
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.paper import values
from synthcycle.pipeline.running.job import started

with started() as job:
    results = tables.Results({name: job.input[name] for name in LAYOUTS})
    given = job.params
    found = values.build(
        results,
        given.studies,
        given.datasets,
        given.simulation,
        given.backtest,
        given.race,
        given.published,
    )
    latex.write_tables(found, job.output["folder"])
    write_json(job.output["values"], found)
