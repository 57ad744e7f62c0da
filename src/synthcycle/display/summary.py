"""A fit, or several pooled, as text for a terminal."""

from collections.abc import Collection

import pandas as pd

from synthcycle.common import text
from synthcycle.display import balance, rows, sentences
from synthcycle.fitting.fitted import Fitted
from synthcycle.inference.intervals import Intervals

MOST_DONORS = 12


def of_fit(
    fit: Fitted, intervals: Intervals | None = None, *, notes: bool = True, advice: bool = True
) -> text.Text:
    unit = sentences.unit(fit)
    facts = {
        "Sample": sentences.sample(fit),
        "Options": sentences.options(fit),
        "Pre-treatment RMSE": text.number(fit.pre_rmse) + unit,
        "Mean effect (ATT)": text.number(fit.att) + unit,
    }
    if intervals is not None:
        lower, upper = intervals.att
        facts[f"{text.level(intervals.level)} interval"] = text.span(lower, upper, unit)
    if fit.sample.horizon > 1:
        facts["Cumulative effect"] = sentences.cumulative(fit, intervals)
    lines = [
        *(f"WARNING: {alarm}\n" for alarm in fit.alarms),
        f"{fit.spec.entry.label} estimate for {fit.treated}, treated after "
        f"{fit.sample.label(fit.last_pre)}",
        *(f"{name:<19} {value}" for name, value in facts.items()),
        "",
        *text.aligned(rows.effects(fit, intervals)),
    ]
    if intervals is not None:
        lines.append(f"The joint band holds all periods at once. {intervals.basis}")
    if left_out := sentences.left_out(fit):
        lines.append(left_out)
    header, *donors = rows.weights(fit)
    if donors:
        lines += ["", *text.aligned([header, *donors[:MOST_DONORS]])]
    if len(donors) > MOST_DONORS:
        lines.append(f"and {len(donors) - MOST_DONORS} more")
    if fit.balance is not None:
        lines += ["", *text.aligned(balance.rows(fit))]
    if notes:
        lines += [f"\nNote: {note}" for note in fit.notes if note not in fit.alarms]
    if advice and (better := sentences.better_method(fit)):
        lines.append(f"\nAdvice: {better}")
    return text.plain(lines)


def of_pool(table: pd.DataFrame, fits: Collection[Fitted]) -> text.Text:
    mean = "weighted mean" if table.attrs["weighted"] else "mean"
    label, units = next(iter(fits)).spec.entry.label, text.count(len(fits), "treated unit")
    lines = [f"Pooled effect: the {mean} of {units}, by {label}", *text.aligned(rows.pooled(table))]
    if alarm := sentences.pooled_alarm(fits):
        lines.insert(0, f"WARNING: {alarm}\n")
    return text.plain([*lines, sentences.pooled_basis(table)])
