"""A table as plain text, which the LaTeX and HTML templates each set in their own way."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from synthcycle.common.text import number

Table = dict[str, Any]
Results = Mapping[str, pd.DataFrame]

VERDICT_NAMES = {
    "reproduced": "Reproduced",
    "conditional": "Conditional",
    "not_reproduced": "Not reproduced",
    "not_run": "Not run",
}


def table(
    caption: str,
    header: Sequence[str],
    rows: Iterable[Sequence[object] | str],
    *,
    rule: str,
    source: str,
    note: str = "",
    left: int = 1,
    over: Sequence[Sequence[tuple[str, int]]] = (),
    widths: Sequence[float] = (),
    original: str = "",
) -> Table:
    """A row that is one string heads a group, and a line break in a cell starts a paragraph.

    Args:
        rule, source: The rule that computes the numbers, and the result table that holds them.
        left: How many columns are text, aligned left.
        over: Rows above the header, of (text, columns spanned).
        widths: For a table of running text, each column's share of the page.
        original: The exhibit of the original paper that this replicates.
    """
    return {
        "caption": caption if caption.endswith((".", "?")) else f"{caption}.",
        "note": note,
        "header": list(header),
        "over": [list(row) for row in over],
        "rows": [row if isinstance(row, str) else list(map(str, row)) for row in rows],
        "left": left,
        "widths": list(widths),
        "rule": rule,
        "file": f"results/{source}.csv",
        "original": original,
    }


def cell(value: Any, decimals: int | None = None) -> str:
    """A number, or a dash for an analysis that was not run."""
    return number(float("nan") if pd.isna(value) else value, decimals)


def out_of(part: Any, whole: Any) -> str:
    return cell(part) if pd.isna(part) else f"{cell(part, 0)} of {cell(whole, 0)}"


def with_range(row: Mapping[str, Any], column: str, decimals: int, factor: float = 1) -> str:
    ends = (column, f"{column}_lower", f"{column}_upper")
    value, lower, upper = (cell(factor * row[end], decimals) for end in ends)
    return f"{value} [{lower}, {upper}]"
