"""Read the columns that a dataset's predictors name into a tidy table."""

from synthcycle.errors import DataError
from synthcycle.pipeline.running.job import started
from synthcycle.pipeline.studies import predictor_columns
from synthcycle.sources.local import locate

with started() as job:
    source, record = job.params.source, job.params.record
    if not record["available"]:
        raise DataError(f"The dataset is not available. {record['remedy']}")
    path = locate(source, record["source"])
    columns = predictor_columns.read(source, path, job.params.terms)
    predictor_columns.write(job.output["table"], columns)
