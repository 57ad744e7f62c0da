"""Find the true name of each series in the authors' file."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import donor_names
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.running.job import started

with started() as job:
    rows = []
    if "copied" in job.input:
        copied, original = (tables.read_panel(job.input[name]) for name in ("copied", "original"))
        rows = list(donor_names.match(copied, original))
    tables.write(job.output, LAYOUTS, donor_names=rows)
