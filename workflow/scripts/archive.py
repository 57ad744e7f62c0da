"""Pack code, data, results and paper."""

from synthcycle.pipeline.publishing import archive
from synthcycle.pipeline.running import status
from synthcycle.pipeline.running.job import started

with started() as job:
    products = [x for name in job.input for x in job.input.all(name) if x.name != "attempt"]
    products += [x.with_suffix(".pdf") for x in products if x.suffix == ".tex"]  # if it was made
    products += [x.with_name("tables") for x in products if x.name == "references.bib"]
    found = status.records(job.input["status"])
    archive.pack(job.output["archive"], job.params.config, found, products)
