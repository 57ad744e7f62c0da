"""Write a study's page."""

from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import page

with started() as job:
    given = job.params
    page.write(job.output["page"], given.study, job.input, given.label, given.entries)
