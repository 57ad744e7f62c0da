"""Write the self-contained report."""

from synthcycle.common.files import read_json, write_text
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.report import html
from synthcycle.pipeline.running.job import started

with started() as job:
    page = html.render(read_json(job.input["values"]), tables.Results(job.input))
    write_text(job.output["page"], page)
