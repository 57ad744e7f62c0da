"""Refresh what is released."""

from synthcycle.common.files import read_json
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.release import refresh
from synthcycle.pipeline.running.job import started

with started() as job:
    manifest, values = read_json(job.input["manifest"]), read_json(job.input["values"])
    results = tables.Results({name: job.input[name] for name in [*LAYOUTS, "exhibits"]})
    documents = [job.input[name].read_text(encoding="utf-8") for name in ("paper", "page")]
    print(refresh.refresh(results, manifest, values, documents))
