"""Ways of writing periods that a whole column shows and one label alone does not.

2012.5 is July in a column of fractions, and May in one that runs from 2012.1 to 2012.12. A panel
remembers its file's style, so that a period typed as the file spells it is that period.
"""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Literal

import numpy as np

from synthcycle.common.names import fold
from synthcycle.periods.spelling import Label, take_apart

#: Fractions of a year; months as 2012.01 to 2012.12; quarters as 201201 to 201204; weeks as
#: 201201 to 201252; a spreadsheet's day numbers; a date's order.
Style = Literal["fractions", "hundredths", "quarters", "weeks", "serials", "dmy", "mdy"]
#: The key of a panel's `attrs` that holds it.
STYLE = "period_style"
_WEEK = re.compile(r"((?:19|20)\d\d)(\d\d)(?:\.0+)?")


def as_numbered(labels: list[Label], per_year: int) -> list[Label] | None:
    """Read 1990.2 or 1990:2 as the second quarter or month."""
    return _at_steps(labels, [int(one.part or 0) - 1 for one in labels], per_year)


def as_fractions(labels: list[Label], per_year: int) -> list[Label] | None:
    """Read 1990.25 as the period that starts a quarter of the way through 1990."""
    exact = [float(f"0.{one.part}0") * per_year for one in labels]
    steps = [round(step) for step in exact]
    close = np.allclose(exact, steps, rtol=0, atol=0.05)
    return _at_steps(labels, steps, per_year) if close else None


def as_hundredths(labels: list[Label]) -> list[Label] | None:
    """Read 1990.01 as January, and 1990.1 as an October that has lost its zero."""
    return as_numbered([one._replace(part=one.part.ljust(2, "0")) for one in labels], 12)


def _at_steps(labels: list[Label], steps: list[int], per_year: int) -> list[Label] | None:
    if any(one.kind not in ("Y", "part") for one in labels):
        return None
    if not all(0 <= step < per_year for step in steps):
        return None
    return [
        Label("Q" if per_year == 4 else "M", one.year, 1 + step * 12 // per_year)
        for one, step in zip(labels, steps, strict=True)
    ]


def as_quarters(labels: list[Label], texts: Iterable[object]) -> list[Label] | None:
    """Read 199002 or 1990-2, which alone is February, as the second quarter. 1990-02 is a month."""
    if not all(re.fullmatch(r"\d{4}[-/0][1-4]", fold(text)) for text in texts):
        return None
    return [Label("Q", one.year, 3 * one.month - 2) for one in labels]


def are_weeks(texts: Iterable[object]) -> bool:
    """Whether labels such as 202012 are weeks: a year's 13th "month" may be its average."""
    found = [_WEEK.fullmatch(fold(text)) for text in texts]
    numbers = {int(each[2]) for each in found if each}
    return (
        all(found) and min(numbers, default=13) <= 12 and sum(number > 12 for number in numbers) > 1
    )


def as_weeks(texts: Iterable[object]) -> list[Label] | None:
    """Read 202013 as the thirteenth week of 2020, and 202002 as the second."""
    weeks = []
    for text in texts:
        found = _WEEK.fullmatch(fold(text))
        if not found or (week := take_apart(f"{found[1]}W{found[2]}")) is None:
            return None
        weeks.append(week)
    return weeks


def as_serials(labels: list[Label]) -> list[Label] | None:
    """Read 32874 as a spreadsheet does: 1 January 1990."""
    if not all(one.kind == "Y" and 3000 < one.year < 10**5 for one in labels):
        return None
    dates = [dt.date(1899, 12, 30) + dt.timedelta(one.year) for one in labels]
    return [Label("D", date.year, date.month, date.day) for date in dates]


def as_packed_quarters(labels: list[Label]) -> list[Label] | None:
    """Read 19902 as the second quarter of 1990."""
    if not all(one.kind == "Y" and 15000 < one.year < 22000 for one in labels):
        return None
    years = [Label("Y", one.year // 10) for one in labels]
    return _at_steps(years, [one.year % 10 - 1 for one in labels], 4)
