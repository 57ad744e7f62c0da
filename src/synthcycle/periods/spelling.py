"""Taking one period's label apart."""

import calendar
import datetime as dt
import re
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from synthcycle.common.names import fold
from synthcycle.periods.languages import in_latin, month_number

SPELLINGS = "1990, 1990Q1, 1990-01 or 1990-01-31"
_Y, _YY, _ = r"(?P<y>[12]\d{3})", r"'?(?P<y>[12]\d{3}|\d\d)", r"[-/.,:_ ]{0,2}"
_Q, _M, _NAME = r"(?P<q>[1-4])", r"(?P<m>\d\d?)", r"(?P<name>[a-zäçéû]{3,10})"
_D = r"(?P<d>\d\d?)(?:st|nd|rd|th)?"
_CLOCK = re.compile(r",?[t ]\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt)? ?([-+][\d:]+)?$")
#: A note after a period: the World Bank's code for it, "provisional", or a footnote's mark.
_STATUS = r"prov|prel|est|rev|budget|actual|account|forecast|proj"
NOTE = re.compile(
    r" ?(\[(yr\w+|note \d+|[a-z])\]|\((\d\d?|[a-z]|(\d[a-z]{2} )?[abfpqr]\.?e\.?"
    rf"|(\w+ ){{0,2}}({_STATUS})[a-z. ]*)\)|[*†‡#@^]+| [pre\d]\)| \$)$"
    r"|((?<=^\d{4})|(?<=^\d{4}[-/]\d\d)) ?([efpr]|[abpqr]e)$| \d/$|[⁰¹²³⁴-⁹]+[)⁾]?$",
    re.IGNORECASE,
)
_FISCAL = re.compile(
    r"(?P<mark>(?:s?fye?|f\.y\.|fiscal(?: year)?|financial year)[-_ ]?'?)?(?P<y>[12]\d{3}|\d\d)"
    r"(?:(?: ?[-/_\u2011\u2212~] ?| to )(?:fy ?)?(?P<end>\d{1,4}))?(?: ?fy)?"
)
#: Twelve months in a row, as in "Apr 1990-Mar 1991".
_SPAN = re.compile(rf"{_NAME}{_}{_Y} ?(?:-|to) ?(?P<last>[a-z]{{3,9}}){_}(?P<end>\d{{4}})")
_QUARTER = r"(?:q|qtr|quarter|quartal|t|trim|trimestre|kw?)"
_PATTERNS = [
    rf"(?:x|y|yr|fy|cy|year)?{_}{_Y}(?:[.,]0+| ?fy|jj00)?",
    rf"x?{_Y}{_}{_QUARTER} ?0?{_Q}",
    rf"{_QUARTER} ?{_Q}{_}{_YY}",
    rf"{_Q}(?:st|nd|rd|th|[.o°]|er?)? ?{_QUARTER}{_}{_YY}",
    rf"{_Y} {_Q}(?:st|nd|rd|th|[.o°]|er?)? ?{_QUARTER}",
    rf"{_Y}[. ]{{1,2}}{_Q}/4",
    rf"{_Y}{_}{_NAME} ?- ?(?P<last>[a-z]{{3,9}})",
    rf"{_NAME} ?- ?(?P<last>[a-z]{{3,9}}){_}{_Y}",
    rf"x?{_Y}{_}mm?{_M}",
    rf"{_Y}[-/]{_M}",
    rf"{_M}[-/.]{_Y}",
    rf"{_Y}{_}w(?P<week>\d\d?)",
    rf"{_Y}{_}[sh](?P<half>[12])",
    rf"{_Y} ?m{_M} ?d{_D}",
    rf"[-\d]{{10}}/{_Y}-{_M}-{_D}",
    rf"{_Y}[.,:](?P<part>\d+)",
    rf"{_Y}(?P<m>\d\d)(?P<d>\d\d)?(?:\.0+)?",
    rf"x?{_Y}[-/. ]{_M}[-/. ]{_D}",
    rf"(?P<m>\d\d?)[-/.] ?(?P<either>\d\d?)[-/.] ?{_YY}",
    rf"{_NAME}{_}{_YY}",
    rf"{_Y}{_}{_NAME}(?:{_}d?{_D})?",
    rf"(?:[a-z]+,? )?{_D}{_}{_NAME}{_}{_YY}",
    rf"(?:[a-z]+,? )?{_NAME}{_}{_D},? {_YY}",
    r"(?P<count>[-+]?\d{1,9})(?:[.,]0{1,2})?",
]


class Label(NamedTuple):
    """A label taken apart. Kind "?" is a date whose day and month may be the other way round.

    A `fiscal` month, such as 2008-09, may be a year instead.
    """

    kind: Literal["Y", "Q", "M", "D", "?", "part"]
    year: int
    month: int = 1
    day: int = 1
    part: str = ""
    century_assumed: bool = False
    fiscal: bool = False


def is_period(label: object, *, counters: bool = True) -> bool:
    """Whether the label spells a period; without `counters`, a year or a part of one."""
    parts = take_apart(label)
    return parts is not None and (counters or 1500 <= parts.year <= 2200)


def is_date(label: object) -> bool:
    """Whether the label spells a day, and not merely a number."""
    parts = take_apart(label)
    return parts is not None and parts.kind in ("D", "?") and not fold(label).isdigit()


def spelled_frequency(label: object) -> str | None:
    """Annual, quarterly or monthly, if the label alone says so, as a date does not."""
    return frequency_of(take_apart(label))


def frequency_of(parts: Label | None) -> str | None:
    names = {"Y": "annual", "Q": "quarterly", "M": "monthly"}
    return names.get(parts.kind) if parts and 1500 <= parts.year <= 2200 else None


def take_apart(label: object) -> Label | None:
    if isinstance(label, np.datetime64):
        label = pd.Timestamp(label)
    if label is pd.NaT:
        return None
    if isinstance(label, pd.Period) and label.freqstr.startswith("W"):
        label = label.asfreq("D", "end")
    if isinstance(label, dt.date):
        return Label("D", label.year, label.month, label.day)
    if isinstance(label, str) and not label.isascii():  # folding would make 2019² into 20192
        label = re.sub(r"(?<=\d\d)[⁰¹²³⁴-⁹]+[)⁾]?\s*$", "*", label)
    return _from_text(text) if len(text := fold(label)) <= 50 else None


@lru_cache(maxsize=4096)
def _from_text(text: str) -> Label | None:
    noted = NOTE.search(text)
    text = in_latin(_CLOCK.sub("", text[: noted.start()] if noted else text)).replace(" de ", " ")
    fiscal = _fiscal_year(text)
    for pattern in _PATTERNS[:-1] if noted else _PATTERNS:  # the last one is a counter
        if (found := re.fullmatch(pattern, text)) and (parts := _assemble(found.groupdict())):
            return parts._replace(fiscal=True) if fiscal and parts.kind == "M" else parts
    return fiscal


def _fiscal_year(text: str) -> Label | None:
    """Two years in a row, as in 1990-91, or a short one that is marked, as in FY91."""
    if span := _SPAN.fullmatch(text):
        whole = month_number(span["name"]) - 1 == month_number(span["last"]) > 0
        text = f"{span['y']}-{span['end']}" if whole else ""
    if not (found := _FISCAL.fullmatch(text)):
        return None
    year, end = _in_full(int(found["y"])), found["end"]
    if end and len(found["y"]) == 2 and len(end) != 2:
        return None
    follows = str(year + 1).endswith(end) if end else found["mark"]
    return Label("Y", year, fiscal=True) if follows else None


def _in_full(year: int) -> int:
    return year if year >= 100 else year + (2000 if year < 40 else 1900)


def _assemble(found: dict[str, str]) -> Label | None:
    if "count" in found:
        return Label("Y", int(found["count"]))
    year = _in_full(int(found["y"]))
    parts = Label("Y", year, century_assumed=len(found["y"]) == 2)
    if "part" in found:
        return parts._replace(kind="part", part=found["part"])
    if "week" in found:
        return _end_of_week(year, int(found["week"]))
    if "half" in found:
        return parts._replace(kind="Q", month=6 * int(found["half"]) - 5)
    if "last" in found:  # a quarter, as in Jan-Mar
        first, last = month_number(found["name"]), month_number(found["last"])
        return parts._replace(kind="Q", month=first) if first % 3 == 1 == last - first - 1 else None
    if "either" in found:
        parts = parts._replace(kind="?", month=int(found["m"]), day=int(found["either"]))
        return parts if is_valid(parts) or is_valid(in_order(parts, "dmy")) else None
    if "q" in found:
        parts = parts._replace(kind="Q", month=3 * int(found["q"]) - 2)
    elif "name" in found:
        parts = parts._replace(kind="M", month=month_number(found["name"]))
    elif "m" in found:
        parts = parts._replace(kind="M", month=int(found["m"]))
    if found.get("d"):
        parts = parts._replace(kind="D", day=int(found["d"]))
    return parts if is_valid(parts) else None


def _end_of_week(year: int, week: int) -> Label | None:
    try:
        sunday = dt.date.fromisocalendar(year, week, 7)
    except ValueError:
        return None
    return Label("D", sunday.year, sunday.month, sunday.day)


def is_valid(parts: Label) -> bool:
    return (
        1 <= parts.year <= 9999 and 1 <= parts.month <= 12 and 1 <= parts.day <= month_length(parts)
    )


def month_length(parts: Label) -> int:
    return calendar.monthrange(parts.year, parts.month)[1]


def in_order(parts: Label, order: str) -> Label:
    if parts.kind != "?":
        return parts
    if order == "dmy":
        return parts._replace(kind="D", month=parts.day, day=parts.month)
    return parts._replace(kind="D")
