"""From a column of labels to a canonical index. The labels settle each other's doubts."""

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing
from synthcycle.errors import DataError, DataWarning, SpecificationError
from synthcycle.limits import check_size
from synthcycle.periods import fiscal, styles
from synthcycle.periods.grid import frequency, spacing
from synthcycle.periods.languages import ERA
from synthcycle.periods.spelling import (
    SPELLINGS,
    Label,
    frequency_of,
    in_order,
    is_valid,
    month_length,
)
from synthcycle.periods.styles import Style


def parse_periods(labels: Iterable[Any], *, date_order: str | None = None) -> pd.Index:
    """The canonical period of each label, at the coarsest frequency that their spacing allows.

    `date_order` is "dmy" or "mdy", for dates such as 01/02/1990 that the other labels leave open.
    """
    return parse_with_style(labels, date_order=date_order)[0]


def parse_with_style(
    labels: Iterable[Any], *, date_order: str | None = None
) -> tuple[pd.Index, Style | None]:
    """The periods, and the style of their labels if one alone would not show it."""
    if date_order is not None and fold(date_order) not in ("dmy", "mdy"):
        raise SpecificationError(f"date_order must be 'dmy' or 'mdy', not {date_order!r}.")
    if _plain_years(labels):
        return pd.Index(np.asarray(labels, dtype="int64")), None
    codes, distinct = pd.Series(list(labels), dtype=object).factorize(use_na_sentinel=False)
    check_size(len(distinct), 1)
    parsed = []
    for label, parts in zip(distinct, fiscal.settle(list(distinct)), strict=True):
        if parts is None:
            raise DataError(f"{listing([label])} is not a period. Write it like {SPELLINGS}.")
        parsed.append(parts)
    if any(parts.century_assumed for parts in parsed):
        years = [parts.year for parts in parsed]
        message = f"Two-digit years were read as {min(years)} to {max(years)}."
        warnings.warn(f"{message} If that is wrong, write them in full.", DataWarning, stacklevel=2)
    parsed, style = _settle_numbers(parsed, list(distinct))
    index, order = _settle_dates(parsed, list(distinct), date_order and fold(date_order))
    return index[codes], style or order


def spelled_frequencies(labels: list[Any]) -> list[str | None]:
    """Annual, quarterly or monthly, for each label that says so, as a date does not."""
    return list(map(frequency_of, fiscal.settle(labels)))


def _plain_years(labels: Iterable[Any]) -> bool:
    """Whether these are integers too small to be day numbers or dates such as 199001."""
    if not isinstance(labels, pd.Index) or labels.empty:
        return False
    values = labels.to_numpy()
    return values.dtype.kind == "i" and values.min() >= 0 and values.max() <= 3000


def _settle_numbers(labels: list[Label], texts: list[Any]) -> tuple[list[Label], Style | None]:
    """Tell day numbers, quarters and weeks from counters, and settle what follows a point."""
    if any(one.kind == "part" for one in labels):
        return _settle_parts(labels)
    in_eras = [text for text in texts if isinstance(text, str) and ERA.match(text)]
    if in_eras and (bare := [x for one, x in zip(labels, texts, strict=True) if one.year < 200]):
        raise DataError(f"The year {listing(bare[:1])} has no era. Write it like {in_eras[0]}.")
    days = styles.as_serials(labels) if len(labels) >= 3 else None
    if days and all(one.day in (1, month_length(one)) for one in days):
        return days, "serials"
    quarters = styles.as_packed_quarters(labels)
    if quarters and len({one.year for one in quarters}) > 1:  # counters would not skip 20125
        return quarters, None
    if styles.are_weeks(texts) and (weeks := styles.as_weeks(texts)):
        return weeks, "weeks"
    four_a_year = len({one.month for one in labels}) == 4 and len({one.year for one in labels}) > 2
    if four_a_year and (quarters := styles.as_quarters(labels, texts)):
        warnings.warn(
            f"Periods such as {listing(texts[:1])} were read as quarters, since no year goes past "
            "4. If they are January to April, write them like 1990M1.",
            DataWarning,
            stacklevel=2,
        )
        return quarters, "quarters"
    return labels, None


def _settle_parts(labels: list[Label]) -> tuple[list[Label], Style | None]:
    """Read 1990:2, 1990.2 and 1990.25 as quarters if all of them can be, or else as months."""
    parts = {one.part for one in labels}
    if parts & {"01", "09"} and "1" in parts and (settled := styles.as_hundredths(labels)):
        return settled, "hundredths"
    for per_year in (4, 12):
        if settled := styles.as_numbered(labels, per_year):
            return settled, None
        if settled := styles.as_fractions(labels, per_year):
            return settled, "fractions"
    example = next(one for one in labels if one.kind == "part")
    raise DataError(f"'{example.year}.{example.part}' is not a period. Write it like {SPELLINGS}.")


def _settle_dates(
    labels: list[Label], texts: list[Any], order: str | None
) -> tuple[pd.Index, Style | None]:
    """Choose between day first and month first, where the dates themselves decide it."""
    if not any(one.kind == "?" for one in labels):
        return _index(labels, texts), None
    orders: list[Style] = ["dmy", "mdy"]
    readings = {
        each: [in_order(one, each) for one in labels] for each in orders if order in (None, each)
    }
    indexes = {
        each: _index(reading, texts)
        for each, reading in readings.items()
        if all(map(is_valid, reading))
    }
    if not indexes:
        wrong = [
            [t for t, one in zip(texts, r, strict=True) if not is_valid(one)]
            for r in readings.values()
        ]
        cure = (
            f"Check {advice.option('date_order')}"
            if order
            else "Write every date in the same order"
        )
        raise DataError(f"Day and month do not fit in {listing(w[0] for w in wrong)}. {cure}.")
    if len(indexes) == 1:
        each, index = indexes.popitem()
        return index, each
    if indexes["dmy"].equals(indexes["mdy"]):
        return indexes["dmy"], None
    regular = [each for each, index in indexes.items() if frequency(index) != "other"]
    if len(regular) == 1 and len({one.year for one in labels}) > 1:
        return indexes[regular[0]], regular[0]
    unclear = [t for t, a, b in zip(texts, *readings.values(), strict=True) if a != b]
    raise DataError(
        f"The date {listing(unclear[:1])} may have the day or the month first. "
        f"Set {advice.option('date_order')} to 'dmy' or 'mdy'."
    )


def _index(labels: list[Label], texts: list[Any]) -> pd.Index:
    examples = {one.kind: text for one, text in zip(labels, texts, strict=True)}
    years = pd.Index([one.year for one in labels], dtype="int64")
    if set(examples) <= {"Y"}:
        return years
    months = np.array([12 * (one.year - 1970) + one.month - 1 for one in labels])
    count = len({(one.year, one.month, one.day) for one in labels})
    by_month = len(set(months)) == count or all(one.day in (1, month_length(one)) for one in labels)
    gaps = np.diff(np.unique(months))
    yearly = by_month and years.nunique() == len(gaps) + 1 and (gaps >= 11).all()
    if len(set(examples) - {"D"}) > 1 or ("Y" in examples and not yearly):
        raise DataError(f"The periods mix frequencies: {listing(examples.values())}. Keep one.")
    if yearly and (len(gaps) or "D" in examples):
        return years
    if not by_month:
        days = (months.astype("M8[M]").astype("M8[D]") + [one.day - 1 for one in labels]).view("i8")
        return pd.PeriodIndex.from_ordinals(days, freq="D")
    if "Q" in examples or spacing(months) % 3 == 0:
        return pd.PeriodIndex.from_ordinals(months // 3, freq="Q")
    return pd.PeriodIndex.from_ordinals(months, freq="M")
