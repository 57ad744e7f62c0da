"""Quarters and months that stand apart from their year: under it in a header, or beside it."""

import re
from collections.abc import Iterable
from itertools import pairwise

from synthcycle.common.names import fold, listing, tidy
from synthcycle.periods.spelling import is_period, take_apart
from synthcycle.reading.remarks import warn

_PART = re.compile(
    r"(?i)q[1-4]|m\d\d?|([1-4]\S{0,2} )?[^\W\d]{3,10}(\.| ?[-\u2013] ?\w{3,9})?"
    r"|\w{1,3}([月월度期]|분기)"
)
_TWO_YEARS = re.compile(r"^\D*\d\d(\d\d)? ?[-/] ?\d{2,4}\D*$")
_NUMBERED = re.compile(r"(?i)q[1-4]|[1-4]\S{0,2} ")
_FISCAL = re.compile("fiscal|financial|fy|年度")
_ROMAN = {"i": "Q1", "ii": "Q2", "iii": "Q3", "iv": "Q4"}


def is_part_of_year(text: str) -> bool:
    """Whether this is a quarter or a month without its year: "Q1", "M01" or "Jan"."""
    return bool(_PART.fullmatch(text)) and is_period(f"2000 {text.rstrip('.')}")


def whole(text: str) -> str:
    """A small whole number without the zeros that a format adds, or any other text as it is."""
    if re.fullmatch(r"\d\d?([.,]\d+)?([eE][-+]?0?\d)?", text):
        return tidy(float(text.replace(",", ".")))
    return text


def as_parts(texts: Iterable[str]) -> list[str]:
    """With "Q1" for I and for 1, and "M1" for 1, where the others show that this is meant."""
    cells = list(map(whole, texts))
    if {"i", "ii", "iii"} <= set(map(fold, set(cells))):
        cells = [_ROMAN.get(fold(cell), cell) for cell in cells]
    numbers = {int(cell) for cell in cells if cell.isdecimal()}
    letter = {4: "Q", 12: "M"}.get(len(numbers)) if len(numbers) == max(numbers, default=0) else ""
    return [f"{letter}{int(x)}" if letter and x.isdecimal() else x for x in cells]


def in_years(years: Iterable[str], parts: Iterable[str]) -> list[str]:
    """Each part with the last year given. From April to March, January is in the next one."""
    runs: list[tuple[str, list[str]]] = [("", [])]
    for label, part in zip(years, parts, strict=True):
        if label != runs[-1][0] and _year(label):
            runs.append((label, []))
        runs[-1][1].append(part or label)
    for given, run in runs:
        if _TWO_YEARS.search(fold(given)) and any(map(_NUMBERED.match, run)):
            warn(f"The quarters of a fiscal year such as {listing([given])} go by its first year.")
            break
    return [label for given, run in runs for label in _in_year(given, run)]


def _year(label: str) -> int:
    found = take_apart(label) or take_apart(label[:4])
    return found.year if found else 0


def _in_year(given: str, run: list[str]) -> list[str]:
    parts = {
        x: take_apart(f"2000 {x.rstrip('.')}") for x in set(run) if given and is_part_of_year(x)
    }
    month = {part: found.month for part, found in parts.items() if found}
    months, first = [month[part] for part in run if part in month], 1
    for order in (months, months[::-1]) if is_fiscal("year", given) else (months,):
        if {(12, 1), (12, 3), (10, 1)} & set(pairwise(order)):
            first = order[0]
            break
    year = _year(given)
    return [f"{year + (month[x] < first)} {x.rstrip('.')}" if x in month else x for x in run]


def is_fiscal(name: str, year: object) -> bool:
    """Whether a column's name, or a year in it, says that its years may not start in January."""
    parts = take_apart(year)
    spans = parts and parts.fiscal and "year" in fold(name)  # or else 2008-09 is September
    return bool(spans or _FISCAL.search(fold(f"{name} {year}")))
