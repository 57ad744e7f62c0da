"""Tables as CSV files whose text stays text."""

from collections.abc import Callable

import pandas as pd

from synthcycle.common import text
from synthcycle.common.files import StrPath, write_text


def map_text(frame: pd.DataFrame, function: Callable[[object], object]) -> pd.DataFrame:
    """Apply `function` to the headers and to every column that is not numeric."""
    columns = frame.select_dtypes(exclude=["number", "bool"]).columns
    changed = frame.copy()
    for column in columns:
        changed[column] = frame[column].map(function)
    return changed.rename(columns=function)


def write_table(path: StrPath, frame: pd.DataFrame) -> None:
    """Write a CSV file atomically, with text that a spreadsheet will not run as a formula."""
    safe = map_text(frame, text.spreadsheet_escape)
    write_text(path, safe.to_csv(index=False, lineterminator="\n"))
