"""What is said of a result table, and the tables of any study. The Snakefile reads these."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    """The replication's names, while their users move."""
    if name in ("BOTH", "FIT", "OBSERVED_LAGS", "STUDY_LAYOUTS", "STUDY_TABLES", "Date", "Layout"):
        return getattr(import_module("synthcycle.pipeline.replication.layouts.studies"), name)
    raise AttributeError(name)
