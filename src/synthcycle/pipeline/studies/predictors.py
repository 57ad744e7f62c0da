"""A study's predictors: from the tidy table of their columns to a fit."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from synthcycle.fitting.predictor_spans import Predictors, parse
from synthcycle.pipeline import tables
from synthcycle.pipeline.running.settings import PublishedStudySettings, StudySettings

#: By its name, each column as periods by units.
Columns = Mapping[str, pd.DataFrame]


def read(inputs: Mapping[str, Path]) -> Columns:
    """Those of a job's input `predictors`, if it has that."""
    if "predictors" not in inputs:
        return {}
    by_column = tables.read(inputs["predictors"]).groupby("column")
    return {str(name): tables.wide(rows, "unit", "value") for name, rows in by_column}


def keywords(study: StudySettings | PublishedStudySettings, columns: Columns) -> dict[str, Any]:
    """What the study adds to the arguments of `synthcycle.fit`."""
    found: dict[str, Any] = {"importance": study.importance, "validation": study.validation}
    for key, texts in ("predictors", study.predictors), ("training", study.training):
        if terms := parse(texts):
            found[key] = Predictors(terms, {x.column: columns[x.column] for x in terms})
    return found
