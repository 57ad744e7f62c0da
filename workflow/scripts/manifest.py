"""Record what the run was made from, and sum it up."""

from synthcycle.common.files import read_json, write_json, write_text
from synthcycle.pipeline.documents import typeset
from synthcycle.pipeline.publishing import manifest
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.paper import summary
from synthcycle.pipeline.running import status
from synthcycle.pipeline.running.job import started

with started() as job:
    config, commit = job.params.config, job.params.commit
    obstacle = typeset.obstacle(job.input["attempt"]) if job.params.engine else None
    engine = None if obstacle else job.params.engine
    values, found = read_json(job.input["values"]), status.records(job.input["status"])
    write_json(job.output["manifest"], manifest.build(config, found, LAYOUTS, commit, engine))
    papers = [path for name in job.input for path in job.input.all(name) if path.suffix == ".tex"]
    documents = [path.read_text(encoding="utf-8") for path in (*papers, job.input["page"])]
    message = summary.closing_message(values, found, engine, obstacle, documents)
    write_text(job.output["summary"], message)
