"""Predictors as they are typed, such as gdp@1981..1990, and the columns of a file behind them."""

import os
import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from synthcycle import periods
from synthcycle.common.files import StrPath
from synthcycle.common.names import as_list, listing, tidy
from synthcycle.core.vectors import Flags
from synthcycle.errors import DataError, DataWarning, SpecificationError
from synthcycle.reading.panel import read

SPELLING = "gdp@1981..1990, schooling@1980+1985 or trade@1980"
_RANGE = re.compile(r"(.+?)\s*\.\.\s*(.+)|(\d{4})\s*[-:\N{EN DASH}]\s*(\d{4})")


class Term(NamedTuple):
    """A column's mean over a `span`, or else over all periods before treatment."""

    name: str
    column: str
    span: str | None
    #: The period by which the values were known, if the file keeps them in a later row.
    known: str | None


@dataclass(frozen=True, eq=False)
class Predictors:
    """What `read_predictors` returns. A fit takes the means, once it knows its units and date."""

    terms: tuple[Term, ...]
    #: Each column as periods by units.
    columns: Mapping[str, pd.DataFrame]
    #: The Python expression that reads them, where there is one.
    source: str | None = None

    def __repr__(self) -> str:
        return f"<Predictors: {', '.join(term.name for term in self.terms)}>"


def read_predictors(
    path: StrPath | pd.DataFrame, predictors: Iterable[str], **options: Any
) -> Predictors:
    """Read predictors from the columns of a long table, for `fit(..., method="sc")`.

    Args:
        path: As for `read_panel`.
        predictors: Each is a column and the periods to average it over: "gdp@1981..1990",
            "schooling@1980+1985" or "trade@1980". A column alone means all periods before
            treatment. "invest@1980 as 1975" says that the value in that row was known by 1975.
        **options: Those of `read_panel`, but for `outcome`.

    Returns:
        An object for the `predictors` or the `training` of `fit`.

    Raises:
        SpecificationError: A predictor is misspelt, or is no column of the table.
        DataError: A column cannot be read.

    Example:
        >>> import pandas as pd
        >>> import synthcycle
        >>> long = pd.DataFrame({"country": ["Chile", "Peru"] * 2, "year": [1990] * 2 + [1991] * 2})
        >>> long["trade"] = [61.0, 29.0, 58.0, 27.0]
        >>> synthcycle.read_predictors(long, ["trade@1990..1991"], unit="country", time="year")
        <Predictors: trade@1990..1991>
    """
    options.pop("outcome", None)
    terms = parse(predictors)
    columns = read_columns(terms, lambda column: read(path, outcome=column, **options).panel)
    source = None
    if isinstance(path, str | os.PathLike):
        keywords = "".join(f", {key}={value!r}" for key, value in options.items() if value)
        source = f"synthcycle.read_predictors({str(path)!r}, {[x.name for x in terms]}{keywords})"
    return Predictors(terms, columns, source)


def read_columns(
    terms: Iterable[Term], reader: Callable[[str], pd.DataFrame]
) -> dict[str, pd.DataFrame]:
    """Each column that the terms name. What is odd in an outcome is not so in a predictor."""
    columns = {}
    for column in dict.fromkeys(term.column for term in terms):
        try:
            with warnings.catch_warnings(action="ignore", category=DataWarning):
                columns[column] = reader(column)
        except (DataError, SpecificationError) as error:
            raise type(error)(
                f"The predictor {listing([column])} cannot be read. It must be a column of numbers "
                f"in a long table, written like {SPELLING}. {error}",
                option="predictors",
            ) from error
    return columns


def parse(texts: Iterable[str]) -> tuple[Term, ...]:
    terms = []
    for text in as_list(texts):
        name = tidy(text)
        column, at, rest = name.rpartition("@") if "@" in name else (name, "", "")
        span, _, known = rest.partition(" as ")
        if not isinstance(text, str) or not column.strip() or (at and not span.strip()):
            raise SpecificationError(
                f"{listing([text])} is not a predictor. Write a column and its periods, like "
                f"{SPELLING}.",
                option="predictors",
            )
        terms.append(Term(name, column.strip(), span.strip() or None, known or None))
    return tuple(terms)


class Calendar:
    """Every period from the first to the last that the panel or a predictor's column has."""

    def __init__(self, panel: pd.DataFrame, columns: Iterable[pd.DataFrame]) -> None:
        every, style = periods.parse_with_style(panel.index)
        for index in (periods.parse_periods(column.index) for column in columns):
            if index.dtype != every.dtype:
                raise DataError(
                    f"The predictors' periods, such as {index[0]}, have another frequency than the "
                    f"outcome's, such as {every[0]}. Read both from one table.",
                    option="predictors",
                )
            every = every.union(index)
        self._every, self._style = periods.complete(every), style or panel.attrs.get(periods.STYLE)
        self.labels = periods.as_spelled(self._every, panel.index)

    def places(self, index: pd.Index) -> np.ndarray:
        return self._every.get_indexer(periods.parse_periods(index))

    def place(self, period: object, edge: str = "last") -> int:
        found = periods.resolve_period(period, self.labels, edge=edge, style=self._style)
        return int(self.labels.get_loc(found))

    def span(self, text: object) -> Flags:
        """The periods in such as "1960..1969+1975". A year stands for all its quarters."""
        chosen = np.zeros(len(self.labels), dtype=bool)
        for part in (x.strip() for each in as_list(text) for x in re.split("[+,]", str(each))):
            found = _RANGE.fullmatch(part)
            first, last = filter(None, found.groups()) if found else (part, part)
            start, stop = self.place(first, "first"), self.place(last) + 1
            if start >= stop:
                raise SpecificationError(f"{first} is after {last}. Swap them.")
            chosen[start:stop] = True
        return chosen
