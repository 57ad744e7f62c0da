"""Pack code, data, results and paper."""

from synthcycle.pipeline.publishing import archive
from synthcycle.pipeline.running import status
from synthcycle.pipeline.running.job import started

with started() as job:
    given = {name: job.input.all(name) for name in job.input}
    wheels = next(iter(given.pop("wheels", [])), None)
    products = [x for paths in given.values() for x in paths if x.name != "attempt"]
    papers = [x for x in products if x.suffix == ".tex"]
    products += [x.with_suffix(".pdf") for x in papers]  # if it was made
    products += [x.with_name("tables") for x in papers]
    found, asked = status.records(job.input["status"]), job.params
    target = job.output["archive"]
    archive.pack(target, asked.config, found, products, public=asked.public, wheels=wheels)
