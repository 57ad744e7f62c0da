"""Inject the values into the paper's template, and list the exhibits that it uses."""

import pandas as pd

from synthcycle.common.csv_files import write_table
from synthcycle.pipeline import tables
from synthcycle.pipeline.documents import latex
from synthcycle.pipeline.replication import manuscript
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.running.job import started

with started() as job:
    template, figures = job.params.template, job.input.all("figures")
    values = manuscript.values(job.input.get("values"), job.params.studies, figures)
    results = tables.Results({name: job.input[name] for name in LAYOUTS if name in job.input})
    latex.write_paper(values, template, job.output["tex"], results)
    header, *rows = manuscript.exhibits(values, job.output["tex"], template)
    write_table(job.output["exhibits"], pd.DataFrame(rows, columns=header))
