"""Say what the studies found, and where their pages and papers are."""

from synthcycle.common.files import write_text
from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import summary

with started() as job:
    write_text(job.output["summary"], summary.closing_message(job.input, job.params.readers))
