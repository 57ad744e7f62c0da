"""Write a study's own paper, and draw its figures."""

from synthcycle.common.files import read_json
from synthcycle.pipeline import tables
from synthcycle.pipeline.layouts.study import TABLES
from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import paper

with started() as job:
    results = tables.Results({name: job.input[name] for name in TABLES if name in job.input})
    words = {key: x for path in job.input.all("words") for key, x in read_json(path).items()}
    paper.write(job.output, job.params.study, job.params.data, results, words)
