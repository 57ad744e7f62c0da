"""Stack the studies' tables."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts.studies import STUDY_LAYOUTS, STUDY_TABLES
from synthcycle.pipeline.replication.studies.findings import findings
from synthcycle.pipeline.running.job import started

with started() as job:
    stacked = {
        name: tables.stack(name, job.input.all(name), STUDY_LAYOUTS) for name in STUDY_TABLES
    }
    stacked["notes"] = stacked["notes"].drop_duplicates(["study", "note"])
    rows = [row for study in job.params.studies for row in findings(stacked, study)]
    tables.write(job.output, STUDY_LAYOUTS, **stacked, findings=rows)
