"""Fiscal years, such as 1990-91: each counts as its first year, and prints as it was spelled.

A panel keeps them as text. Alone, 2008-09 is a month; the labels beside it settle which it is.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from synthcycle.common.names import fold, tidy
from synthcycle.periods.spelling import NOTE, Label, take_apart


def settle(labels: Sequence[Any]) -> list[Label | None]:
    """The labels taken apart, with 2008-09 as a year unless more are months, as 2008-10 is."""
    parsed = list(map(take_apart, labels))
    if any(one and one.fiscal and one.kind == "Y" for one in parsed):
        # A spreadsheet turns 2000-01 to 2011-12 into dates, and leaves the other years be.
        dates = [one for one in parsed if one and one.kind != "Y"]
        if all(one.kind != "Q" and (one.month, one.day) == (one.year - 1999, 1) for one in dates):
            return [Label("Y", x.year, fiscal=True) if x and x.kind != "Y" else x for x in parsed]
    years = {one.year for one in parsed if one and one.fiscal}
    if len(years) > 1 and len(years) > sum(
        bool(one and not one.fiscal and re.fullmatch(r"\d{4}[-/]\d\d?", fold(label)))
        for one, label in zip(parsed, labels, strict=True)
    ):
        return [Label("Y", one.year, fiscal=True) if one and one.fiscal else one for one in parsed]
    return parsed


def fiscal_names(years: Iterable[int], labels: Iterable[Any]) -> list[str] | None:
    """These years as `labels` spell them, or would. None if the labels are not fiscal years."""
    texts = [label for label in dict.fromkeys(labels) if isinstance(label, str)]
    known: dict[int, str] = {}
    parsed = settle(texts)
    if not all(one and one.kind == "Y" for one in parsed):
        return None
    for one, text in zip(filter(None, parsed), map(tidy, texts), strict=True):
        if (alone := take_apart(text)) and alone.fiscal:
            known.setdefault(one.year, NOTE.sub("", text.translate({0xFF08: "(", 0xFF09: ")"})))
    if not known:
        return None
    plain = {one.year for one in parsed if one and not one.fiscal} - set(known)
    return [str(year) if year in plain else _like(known, int(year)) for year in years]


def as_spelled(index: pd.Index, labels: Iterable[Any]) -> pd.Index:
    """A canonical index as it prints: in the words of `labels`, if those are fiscal years."""
    names = fiscal_names(index.tolist(), labels) if index.dtype.kind == "i" else None
    return index if names is None else pd.Index(names, name=index.name)


def as_counted(index: pd.Index) -> pd.Index:
    """The reverse of `as_spelled`: fiscal years as integers, and a canonical index as it is."""
    if index.empty or not isinstance(index[0], str):
        return index
    return pd.Index([one.year for one in map(take_apart, index) if one], name=index.name)


def _like(known: dict[int, str], year: int) -> str:
    if year in known:
        return known[year]
    model = min(known, key=lambda other: abs(other - year))

    def moved(digits: re.Match[str]) -> str:
        return str(int(digits[0]) + year - model + 10_000)[-len(digits[0]) :]

    return re.sub(r"\d+", moved, known[model])
