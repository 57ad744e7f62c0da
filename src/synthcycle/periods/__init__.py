"""Periods, however they are spelled, as one canonical index.

Years and counters are int64. Quarters, months and days are a PeriodIndex; weeks are days, 7 apart.
Fiscal years count as years, and `as_spelled` gives them their text back.
"""

from synthcycle.periods.fiscal import as_counted, as_spelled, fiscal_names
from synthcycle.periods.grid import Frequency, complete, frequency
from synthcycle.periods.lookup import resolve_period
from synthcycle.periods.parsing import parse_periods, parse_with_style, spelled_frequencies
from synthcycle.periods.spelling import SPELLINGS, is_date, is_period, spelled_frequency
from synthcycle.periods.styles import STYLE, Style, are_weeks

__all__ = [
    "SPELLINGS",
    "STYLE",
    "Frequency",
    "Style",
    "are_weeks",
    "as_counted",
    "as_spelled",
    "complete",
    "fiscal_names",
    "frequency",
    "is_date",
    "is_period",
    "parse_periods",
    "parse_with_style",
    "resolve_period",
    "spelled_frequencies",
    "spelled_frequency",
]
