"""Tables as rows of text, the header first. The summary, the LaTeX and the page share them."""

from collections.abc import Sequence

import pandas as pd

from synthcycle.common import text
from synthcycle.fitting.fitted import Fitted
from synthcycle.fitting.spans import steps
from synthcycle.inference.intervals import Intervals

Rows = list[list[str]]


def effects(fit: Fitted, intervals: Intervals | None = None) -> Rows:
    """Each post-treatment period, and then the mean."""
    horizon = fit.sample.horizon
    observed, counterfactual, effect = (
        series.to_numpy()[-horizon:] for series in (fit.observed, fit.counterfactual, fit.effect)
    )
    levels = text.resolved([*observed, *counterfactual], abs(observed - counterfactual).mean())
    columns = [
        ["Period", *map(fit.sample.label, fit.post_periods), "Mean"],
        ["Observed", *levels[:horizon], ""],
        ["Counterfactual", *levels[horizon:], ""],
        [text.effect_label(fit.sample.log), *map(text.number, [*effect, fit.att])],
    ]
    if intervals is not None:
        level = text.level(intervals.level)
        spans = _spans(pd.concat([intervals.periods, intervals.att.to_frame().T, intervals.joint]))
        columns += [
            [f"{level} interval", *spans[: horizon + 1]],
            [f"{level} joint band", *spans[horizon + 1 :], ""],
        ]
    return _transposed(columns)


def mean_over(fit: Fitted, intervals: Intervals | None, first: object, last: object) -> pd.Series:
    """`Intervals.over`, or only its `effect` if there are no intervals."""
    if intervals is not None:
        return intervals.over(first, last)
    effects = fit.effect.iloc[-fit.sample.horizon :].iloc[steps(fit.sample, first, last)]
    found = pd.Series({"effect": effects.mean()})
    found.attrs = {"first": effects.index[0], "last": effects.index[-1]}
    return found


def spans(fit: Fitted, found: Sequence[pd.Series]) -> Rows:
    """The mean effect over each span, as `mean_over` gives it."""
    columns = [
        ["Periods", *(periods(each.attrs["first"], each.attrs["last"]) for each in found)],
        [
            text.effect_label(fit.sample.log, "Mean effect"),
            *(text.number(x["effect"]) for x in found),
        ],
    ]
    if level := found[0].attrs.get("level"):
        columns.append([f"{text.level(level)} interval", *_spans(pd.DataFrame(list(found)))])
    return _transposed(columns)


def periods(first: object, last: object) -> str:
    """Such as "1991 to 1994", or "1991"."""
    return " to ".join(dict.fromkeys(map(text.period_label, (first, last))))


def used_weights(fit: Fitted) -> pd.Series:
    """The weights that are not zero, the largest in size first."""
    weights = fit.weights
    return weights[weights != 0].sort_values(key=abs, ascending=False, kind="stable")


def weights(fit: Fitted) -> Rows:
    used = used_weights(fit).items()
    return [["Donor", "Weight"], *([str(name), text.number(w, 3)] for name, w in used)]


def pooled(table: pd.DataFrame) -> Rows:
    """The table of `pool`, and then the mean of its rows."""
    whole = pd.concat([table, pd.DataFrame([table.attrs["att"]])])
    return _transposed(
        [
            ["Periods since treatment", *map(str, table.index), "Mean"],
            [text.effect_label(table.attrs["in_percent"]), *map(text.number, whole["effect"])],
            [f"{text.level(table.attrs['level'])} interval", *_spans(whole)],
            ["Units", *map(str, table["units"]), ""],
        ]
    )


def _spans(bounds: pd.DataFrame) -> list[str]:
    """Intervals whose ends have the same decimals, enough to show their usual width."""
    known = bounds[["lower", "upper"]].dropna()
    if known.empty:
        return ["none"] * len(bounds)
    width = (known["upper"] - known["lower"]).median()
    ends = iter(text.resolved(known.to_numpy().ravel(), width))
    return [
        "none" if pd.isna(lower) else f"{next(ends)} to {next(ends)}" for lower in bounds["lower"]
    ]


def _transposed(columns: Rows) -> Rows:
    return [list(row) for row in zip(*columns, strict=True)]
