"""Finding the period that someone typed in a canonical index."""

import re
import warnings
from typing import Any

import pandas as pd

from synthcycle.common.names import listing
from synthcycle.errors import DataWarning, SpecificationError
from synthcycle.periods import styles
from synthcycle.periods.fiscal import as_counted
from synthcycle.periods.grid import complete, frequency
from synthcycle.periods.spelling import SPELLINGS, Label, in_order, is_valid, take_apart
from synthcycle.periods.styles import Style


def resolve_period(
    value: object, index: pd.Index, *, edge: str = "last", style: Style | None = None
) -> Any:
    """The label of a canonical index that `value` names, in data whose labels had this `style`.

    A date names the period that holds it. A span of several periods, such as a year of quarterly
    data, names its last one, or its first with `edge="first"`. The index may also hold fiscal
    years as text.
    """
    if edge not in ("first", "last"):
        raise SpecificationError(f"edge must be 'first' or 'last', not {edge!r}.")
    spelled, index = index, as_counted(index)
    parts = take_apart(value)
    if parts is None:
        raise SpecificationError(
            f"{listing([value])} is not a period. Write it like {SPELLINGS}; "
            f"the data {_extent(spelled)}."
        )
    readings = _in_style(value, parts, index, style) or _readings(parts, index)
    meanings = {_within(reading, index, edge) for reading in readings}
    if len(meanings) > 1:
        raise SpecificationError(f"{listing([value])} is ambiguous. Write it like {SPELLINGS}.")
    label = meanings.pop() if meanings else None
    if label is None or label not in index:
        shown = label if label and spelled is index else value
        raise SpecificationError(
            f"The period {shown} is not in the data, which {_extent(spelled)}."
            + _neighbours(readings, index)
        )
    if style == "fractions" and edge == "last" and readings[0].kind == "Y":
        start = _within(parts, index, "first")
        if start != label and start.start_time.month == 1:
            warnings.warn(
                f"{parts.year} was taken for the end of that year, {label}, but the data writes "
                f"{start} as the same number. If you mean that period, write {start}.",
                DataWarning,
                stacklevel=2,
            )
    return label if spelled is index else spelled[index.get_loc(label)]


def _extent(index: pd.Index) -> str:
    if len(index) and isinstance(index[0], str):
        return f"runs from {index[0]} to {index[-1]}"
    return "is empty" if index.empty else f"runs from {index.min()} to {index.max()}"


def _neighbours(readings: list[Label], index: pd.Index) -> str:
    """The dates on either side of one that falls between weeks, or on a weekend."""
    if not isinstance(index, pd.PeriodIndex) or [one.kind for one in readings] != ["D"]:
        return ""
    day = _span(readings[0]).asfreq(index.freq)
    before, after = index[index < day], index[index > day]
    if before.empty or after.empty:
        return ""
    return f" Choose {before.max()} or {after.min()}, on either side of it."


def _span(parts: Label) -> pd.Period:
    return pd.Period(year=parts.year, month=parts.month, day=parts.day, freq="D").asfreq(parts.kind)


def _per_year(index: pd.Index) -> int:
    return 4 if frequency(index) == "quarterly" else 12


def _in_style(
    value: object, parts: Label, index: pd.Index, style: Style | None
) -> list[Label] | None:
    """The reading that the data's own labels were given, if the value is written like them."""
    pointed = re.fullmatch(r"\d{4}[.,]\d+", str(value).strip())
    if style == "fractions" and pointed:
        return styles.as_fractions([parts], _per_year(index))
    if style == "hundredths" and pointed:
        return styles.as_hundredths([parts])
    if style == "quarters":
        return styles.as_quarters([parts], [value])
    if style == "weeks":
        return styles.as_weeks([value])
    if style == "serials":
        return styles.as_serials([parts])
    if style in ("dmy", "mdy") and parts.kind == "?" and is_valid(in_order(parts, style)):
        return [in_order(parts, style)]
    return None


def _readings(parts: Label, index: pd.Index) -> list[Label]:
    if parts.kind == "part":
        per_year = _per_year(index)
        return styles.as_numbered([parts], per_year) or styles.as_fractions([parts], per_year) or []
    if isinstance(index, pd.PeriodIndex) and (quarters := styles.as_packed_quarters([parts])):
        return quarters
    if parts.kind == "?":
        return [one for order in ("dmy", "mdy") if is_valid(one := in_order(parts, order))]
    return [parts]


def _within(parts: Label, index: pd.Index, edge: str) -> Any:
    if not isinstance(index, pd.PeriodIndex):
        return parts.year
    if not is_valid(parts):
        return None
    every = complete(index)
    span = _span(parts)
    first, last = span.asfreq(every.freq, "start"), span.asfreq(every.freq, "end")
    inside = every[(every >= first) & (every <= last)]
    return inside[-1 if edge == "last" else 0] if len(inside) else None
