"""Write a study's page."""

from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import page

with started() as job:
    given, panel = job.params, job.input["panel"]
    page.write(job.output["page"], given.study, panel, given.label, given.entries)
