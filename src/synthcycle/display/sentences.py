"""What a fit and its checks found, in words. The command line and the page share them."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from synthcycle import diagnostics
from synthcycle.common import advice, text
from synthcycle.common.names import listing
from synthcycle.diagnostics.case import STEADY
from synthcycle.display import balance
from synthcycle.errors import SynthcycleError, SynthcycleWarning
from synthcycle.fitting.fitted import Fitted
from synthcycle.inference.intervals import Intervals
from synthcycle.inference.robustness import same_sign

_NO_INTERVAL = "There is no interval to say whether that is noise."


def unit(fit: Fitted) -> str:
    """What follows an effect."""
    return "%" if fit.sample.log else ""


def answer(fit: Fitted, intervals: Intervals | None, outcome: str | None = None) -> str:
    """The mean effect, and whether it can be told from none."""
    first, last = map(fit.sample.label, fit.post_periods[[0, -1]])
    when = f"In {first}" if first == last else f"From {first} to {last}"
    subject = f"{outcome} in {fit.treated}" if outcome else f"the outcome of {fit.treated}"
    size = f"{text.number(abs(fit.att))}{unit(fit)} {'below' if fit.att < 0 else 'above'}"
    average = "" if first == last else " on average"
    finding = f"{when}, {subject} was{average} {size} its estimated path without the treatment."
    if intervals is None:
        return f"{finding} {_NO_INTERVAL}"
    lower, upper = intervals.att
    return f"{finding} {_verdict(intervals.level, lower, upper, unit(fit))}"


def cumulative(fit: Fitted, intervals: Intervals | None) -> str:
    """The sum of the gaps over the horizon, which is in the outcome's units for a log fit too."""
    found = f"{text.number(fit.cumulative_effect.iloc[-1])} in the outcome's units"
    if intervals is None:
        return found
    _, lower, upper = intervals.cumulative.iloc[-1]
    return f"{found} ({text.level(intervals.level)} interval: {text.span(lower, upper)})"


def pooled_answer(table: pd.DataFrame, outcome: str | None = None) -> str:
    """The mean of the rows of `pool`, which like a fit's is over the whole horizon."""
    mean, percent = table.attrs["att"], "%" if table.attrs["in_percent"] else ""
    when = "In the first period" if len(table) == 1 else f"Over the first {len(table)} periods"
    finding = (
        f"{when} after treatment, the mean effect{f' on {outcome}' if outcome else ''} in the "
        f"{text.count(table['units'].max(), 'treated unit')} is "
        f"{text.number(mean['effect'])}{percent}."
    )
    if pd.isna(mean["lower"]):
        return f"{finding} {_NO_INTERVAL}"
    return f"{finding} {_verdict(table.attrs['level'], mean['lower'], mean['upper'], percent)}"


def pooled_basis(table: pd.DataFrame) -> str:
    """Where the intervals come from, and how the mean is made if the units' horizons differ."""
    if table["units"].nunique() == 1:
        return str(table.attrs["basis"])
    return (
        f"{table.attrs['basis']} Later periods have fewer units. The mean counts each period "
        "alike, so it is not the mean of the units' own mean effects."
    )


def pooled_alarm(fits: Iterable[Fitted]) -> str:
    """The units whose estimates cannot be relied on, or nothing."""
    if not (units := [fit.treated for fit in fits if fit.alarms]):
        return ""
    return (
        f"Do not rely on the pooled effect: it takes in the counterfactual of {listing(units)}, "
        "which fails a basic check. The warnings on each unit give the cause and the cure."
    )


def _verdict(level: float, lower: float, upper: float, unit: str) -> str:
    zero = "includes zero, so it may be noise" if lower <= 0 <= upper else "excludes zero"
    span = text.span(lower, upper, unit)
    return f"The {text.level(level)} interval for this effect, {span}, {zero}."


def sample(fit: Fitted) -> str:
    first, last_pre = map(fit.sample.label, (fit.sample.periods[0], fit.last_pre))
    donors = text.count(len(fit.sample.donors), "donor")
    return f"{first} to {last_pre} ({fit.sample.t0} periods), {donors}"


def options(fit: Fitted) -> str:
    """The options that the method uses."""
    spec, uses = fit.spec, fit.spec.uses
    lacks_intercept = spec.weights == "unrestricted" and not spec.intercept
    applies = {
        "one-sided HP filter": "filter" in uses and spec.filter == "hp",
        f"h = {spec.h}": "h" in uses,
        f"p = {spec.p}": "p" in uses,
        f"donor window {spec.donor_window}": "donor_window" in uses,
        f"{text.WEIGHT_NAMES[spec.weights]} weights": "weights" in uses,
        "no intercept": "intercept" in uses and lacks_intercept,
        "period scaling": "period_scaling" in uses and spec.period_scaling,
        f"season length {spec.season_length}": "season_length" in uses and spec.season_length > 1,
        balance.options(fit): fit.sample.predictors_of(spec),
        "logs": fit.sample.log,
    }
    return ", ".join(option for option in applies if applies[option]) or "none"


def left_out(fit: Fitted) -> str:
    """The post-treatment data that lies past the horizon, and how to take it in; or nothing."""
    sample, spec, count = fit.sample, fit.spec, fit.sample.periods_left_out
    if not count:
        return ""
    last = sample.label(sample.periods[sample.end + count - 1])
    fact = (
        f"The horizon of {sample.horizon} leaves out {text.count(count, 'later period')}, to {last}"
    )
    longest, whole = fit.longest_horizon, sample.horizon + count
    if longest == whole:
        return f"{fact}; {_typed(horizon=whole)} takes all in."
    other = _steadier(fit, whole)
    if longest > sample.horizon and not other:
        return f"{fact}; {_typed(horizon=longest)} takes {longest - sample.horizon} in."
    if "h" in spec.uses and longest >= spec.h:
        return f"{fact}. This method's theory stops at h = {spec.h}.{other}"
    return f"{fact}. This method is not reliable that far ahead.{other}"


def better_method(fit: Fitted) -> str:
    """`Fit.advice`, with its method spelled as by `_typed`; or nothing."""
    setting = r"(?:method='|--method |`method: )(\w+)['`]?"
    return re.sub(setting, lambda match: _typed(method=match[1]), fit.advice or "")


def _steadier(fit: Fitted, horizon: int) -> str:
    """A method without a recursion that reaches this horizon with the fit's options, or nothing."""
    for name in STEADY:
        with suppress(SynthcycleError):
            spec = replace(fit.spec, method=name)  # refused if the method lacks an option
            if name != fit.spec.method and replace(fit.sample, horizon=horizon).allows(spec):
                sound = diagnostics.no_worse(fit.sample, spec, than=fit.spec)
                if sound and diagnostics.longest_horizon(fit.sample, spec) == horizon:
                    return f" To take them all in, use {_typed(method=name, horizon=horizon)}."
    return ""


def _typed(**settings: str | int) -> str:
    """The command line prints the library's summary to the letter, so that has both spellings."""

    def spelled(caller: advice.Caller, between: str) -> str:
        with advice.addressed_to(caller):
            return between.join(advice.setting(*each) for each in settings.items())

    if advice.caller() == "config":
        return spelled("config", " and ")
    return f"{spelled('python', ', ')} ({spelled('shell', ' ')})"


def shared_notes(fits: Sequence[Fitted]) -> list[tuple[str, str]]:
    """The warnings of several fits of one unit, each cause once, as (method, note).

    A check that fails for several methods is worded by the first, and names the others.
    """
    causes: dict[str, list[tuple[Fitted, SynthcycleWarning]]] = {}
    for fit in fits:
        for caution in fit.cautions():
            causes.setdefault(caution.check or str(caution), []).append((fit, caution))
    notes = []
    for found in causes.values():
        first, caution = found[0]
        label, *others = dict.fromkeys(fit.spec.entry.label for fit, _ in found)
        also = f" The same check fails for {text.series_of(others)}." if others else ""
        note = f"{label}: {caution}{also}" if caution.check else str(caution)
        notes.append((first.spec.method, note))
    return notes


def placebo_in_time(fit: Fitted, table: pd.DataFrame) -> str:
    larger = (table["att"].abs() >= abs(fit.att)).sum()
    return (
        f"Placebo in time: the mean effect is {_range(fit, table)} at "
        f"{text.count(len(table), 'earlier date')}, and at least as large in size as the estimate "
        f"at {larger} of them.{balance.dates_left_out(table)}"
    )


def leave_one_out(fit: Fitted, table: pd.DataFrame) -> str:
    most = (table["att"] - fit.att).abs().idxmax()
    cause = f", and moves most without {most}" if table["att"].nunique() > 1 else ""
    return f"Leave one out: the mean effect is {_range(fit, table)}{cause}."


def specification_curve(fit: Fitted, table: pd.DataFrame) -> str:
    return (
        f"Specification curve: the mean effect is {_range(fit, table)} in "
        f"{text.count(len(table), 'specification')}, and {text.percent(same_sign(table))} keep "
        "its sign."
    )


def _range(fit: Fitted, table: pd.DataFrame) -> str:
    return text.span(table["att"].min(), table["att"].max(), unit(fit))
