"""Inject the values into the paper's template, and list the exhibits that it uses."""

import pandas as pd

from synthcycle.common.csv_files import write_table
from synthcycle.common.files import read_json
from synthcycle.pipeline import tables
from synthcycle.pipeline.documents import latex
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.running.job import started

with started() as job:
    values, template = read_json(job.input["values"]), job.params.template
    results = tables.Results({name: job.input[name] for name in LAYOUTS})
    latex.write_paper(values, template, job.output["tex"], results)
    header, *rows = latex.exhibits(values, job.output["tex"], template)
    write_table(job.output["exhibits"], pd.DataFrame(rows, columns=header))
