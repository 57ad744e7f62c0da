"""Find or download the datasets."""

from synthcycle.common.files import write_json
from synthcycle.pipeline.running import download
from synthcycle.pipeline.running.job import started

with started() as job:
    write_json(job.output["status"], download.run(**vars(job.params)))
