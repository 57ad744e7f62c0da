"""The columns that predictors name, from a dataset's file to a tidy table."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from synthcycle.common.csv_files import write_table
from synthcycle.errors import DataError
from synthcycle.fitting.predictor_spans import parse, read_columns
from synthcycle.pipeline.studies.predictors import Columns
from synthcycle.sources.local import Dataset
from synthcycle.sources.panel import read_dataset


def read(dataset: Dataset, path: Path, predictors: Iterable[str]) -> Columns:
    """The columns that these predictors name, read with the dataset's own options."""

    def column(name: str) -> pd.DataFrame:
        if dataset.get("bundled") or dataset.get("fred"):
            raise DataError("A bundled or FRED dataset holds an outcome alone.")
        return read_dataset({**dataset, "outcome": name, "first": None, "last": None}, path)

    return read_columns(parse(predictors), column)


def write(path: Path, columns: Columns) -> None:
    labelled = {name: x.rename(index=str, columns=str).unstack() for name, x in columns.items()}
    table = pd.concat(labelled, names=["column", "unit", "period"]).rename("value")
    write_table(path, table.reset_index())
