"""The explorer's sentences."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from synthcycle.common.text import (
    CONVENTION_NAMES,
    WEIGHT_NAMES,
    count,
    number,
    ordinal,
    series_of,
    span,
)
from synthcycle.methods import Entry

Row = Mapping[Any, Any]


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What one fit finds over the periods that follow its date."""

    entry: Entry
    convention: str
    weights: str
    periods: list[str]
    at_event: bool
    mean: float
    mean_percent: float
    rmse_percent: float
    #: Its row of effect_intervals.csv, if it has one.
    interval: Row | None

    @property
    def bounds(self) -> Row | None:
        return self.interval if self.interval and pd.notna(self.interval["lower"]) else None


def method_name(entry: Entry) -> str:
    """Its label, which the plots use, and its name in words where that says more."""
    return f"{entry.label}: {entry.words}" if entry.words else entry.label


def answer(study: Row, outcome: Outcome) -> str:
    first, last = outcome.periods[0], outcome.periods[-1]
    when = f"in {first}" if first == last else f"from {first} to {last}"
    size = number(outcome.mean) + _unit(study["log"])
    if not study["log"] and pd.notna(outcome.mean_percent):
        size += f", or {_percent(outcome.mean_percent)} of the observed value"
    what = "effect on" if outcome.at_event else "placebo gap for"
    fit = f"Under the {CONVENTION_NAMES[outcome.convention]}, by {outcome.entry.in_words}"
    if outcome.entry.honours("weights"):
        fit += f" with {WEIGHT_NAMES[outcome.weights]} weights"
    return f"{fit}, the mean {what} {study['treated']} {when} is {size}."


def caveat(study: Row, outcome: Outcome) -> str:
    """How far to trust the answer."""
    if not outcome.at_event:
        return "The event had not yet happened, so the gap is the method's error."
    if bounds := outcome.bounds:
        zero = "includes" if bounds["lower"] <= 0 <= bounds["upper"] else "excludes"
        level = f"{100 * bounds['level']:.3g}%"
        return f"Its {level} interval, {_span(study, bounds)}, {zero} zero."
    if outcome.interval:
        return "The history is too short for an interval."
    return f"Intervals were computed with {WEIGHT_NAMES[study['weights'][0]]} weights only."


def summary(study: Row, outcome: Outcome) -> list[str]:
    """The method's cells in the table of all methods. A placebo has an error, not an interval."""
    if not outcome.at_event:
        last = _percent(outcome.rmse_percent)
    elif bounds := outcome.bounds:
        ends = " to ".join(_percent(bounds[f"{end}_percent"]) for end in ("lower", "upper"))
        last = f"{ends} ({100 * bounds['level']:.3g}%)"
    else:
        last = "none"
    return [_percent(outcome.mean_percent), last]


def largest_weights(weights: pd.Series) -> str:
    largest = weights[weights.abs().nlargest(4).index]
    shown = largest[largest.abs() >= 0.005]
    if weights.nunique() == 1 or shown.empty:
        return ""
    listed = series_of(f"{donor} {number(weight, 2)}" for donor, weight in shown.items())
    return f"Largest weights: {listed}."


def contest(found: Row) -> str:
    dates = count(found["dates"], "placebo date")
    return f"SBC has a smaller error than SC at {found['sbc_wins']} of {dates}."


def closer(row: Row) -> str:
    """Which of the original's two methods forecasts better from a placebo date."""
    (least, winner), (most, loser) = sorted((row[f"{x.lower()}_rmse"], x) for x in ("SBC", "SC"))
    if least == most:
        return "At this date SBC and SC are equally close."
    times = (
        f"{number(most / least, 2 if most < 1.1 * least else 1)} times as large" if least else ""
    )
    return (
        f"At this date {winner} is closer than {loser}, whose root mean squared error is "
        f"{times or 'not zero'}."
    )


def contest_date(row: Row, dates: int, log: bool) -> str:
    sbc, sc = (
        f"{number(row[f'{name}_rmse'])}%"
        if log
        else f"{number(row[f'{name}_rmse'])} ({_percent(row[f'{name}_rmse_percent'])})"
        for name in ("sbc", "sc")
    )
    errors = f"After {row['last_pre']}, SBC's root mean squared error is {sbc} and SC's is {sc}."
    if pd.isna(row["rank"]):
        return errors
    return (
        f"{errors} From SBC's best date against SC to its worst, this one ranks "
        f"{ordinal(row['rank'])} of {dates}."
    )


def _span(study: Row, bounds: Row) -> str:
    return span(bounds["lower"], bounds["upper"], _unit(study["log"]))


def _unit(log: bool) -> str:
    return "%" if log else ""


def _percent(value: float) -> str:
    return number(value, 1) + _unit(pd.notna(value))
