"""The result tables of any study: their columns, and the rule and function that compute them.

It imports nothing heavy, since the Snakefile reads it.
"""

from synthcycle.pipeline.layouts.layout import FIT, Layout
from synthcycle.pipeline.layouts.studies import (
    BOTH,
    OBSERVED_LAGS,
    STUDY_TABLES,
    SUMMARY_TABLES,
    Date,
)

__all__ = ["BOTH", "FIT", "OBSERVED_LAGS", "STUDY_LAYOUTS", "STUDY_TABLES", "Date", "Layout"]

STUDY_LAYOUTS = STUDY_TABLES | SUMMARY_TABLES
