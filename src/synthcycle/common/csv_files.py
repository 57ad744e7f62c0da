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
        if not _is_text_that_stays(frame[column], function):
            changed[column] = frame[column].map(function)
    return changed.rename(columns=function)


def _is_text_that_stays(column: pd.Series, function: Callable[[object], object]) -> bool:
    """A long column repeats a few labels, so each is tried once."""
    labels = set(column.to_numpy()) if isinstance(column.dtype, pd.StringDtype) else ()
    return bool(labels) and all(isinstance(x, str) and function(x) == x for x in labels)


def write_table(path: StrPath, frame: pd.DataFrame) -> None:
    """Write a CSV file atomically, with text that a spreadsheet will not run as a formula."""
    safe = map_text(frame, text.spreadsheet_escape)
    write_text(path, safe.to_csv(index=False, lineterminator="\n"))
