"""Tables of the studies' estimates, and of how far to trust them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import product
from typing import Any

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import CONVENTION_NAMES, WEIGHT_NAMES, level, percent
from synthcycle.fitting.spec import DONOR_WINDOWS
from synthcycle.pipeline.documents.table import Results, Table, cell, out_of, table
from synthcycle.pipeline.replication.layouts.studies import BOTH, OBSERVED_LAGS
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.tables import where

Studies = Mapping[str, StudySettings]

_CONVENTIONS = [(CONVENTION_NAMES[name].capitalize(), 2) for name in BOTH]
_ERROR = "An error is the RMSE, in percent of the observed mean."


def build(results: Results, studies: Studies) -> dict[str, Table]:
    """`studies` are those that ran."""
    originals = {name: study for name, study in studies.items() if study.kind == "original"}
    others = {name: study for name, study in studies.items() if name not in originals}
    return {
        "estimates": _estimates(results, studies),
        "windows": _windows(results, originals),
        "windows_elsewhere": _windows(results, others),
        "switches": _switches(results, studies),
        "contest": _contest(results["contest_summary"], studies),
        "long_placebos": _long_placebos(results, originals),
        "findings": _findings(results, studies),
        "methods_on_studies": _side_by_side(results, originals),
        "study_methods": _every_method(results, studies),
    }


def by_study(
    rows: pd.DataFrame, studies: Studies, cells: Callable[[pd.DataFrame], Iterable[list[str]]]
) -> Iterator[list[str] | str]:
    """Each study's title, and under it the rows that `cells` makes of its results."""
    for name, study in studies.items():
        if len(own := where(rows, study=name)):
            yield study.title
            yield from cells(own)


def _units(studies: Studies) -> str:
    logs = ", or in percent for a study in logs" if any(x.log for x in studies.values()) else ""
    return (
        "An effect is observed less counterfactual, in the outcome's units (dollars a head in the "
        f"original's studies){logs}."
    )


def _decimals(results: Results, studies: Studies) -> int:
    """One precision for a column of effects: three digits for each study's largest."""
    sizes = where(results["fits"], study=list(studies)).groupby("study")["att"]
    largest = [cell(effects.abs().max()) for _, effects in sizes]
    return max((len(text.partition(".")[2]) for text in largest), default=0)


def _only(rows: pd.DataFrame, column: str, **wanted: object) -> Any:
    """The value of the one row, or NaN if the analysis was not run."""
    return where(rows, **wanted)[column].max()


def _estimates(results: Results, studies: Studies) -> Table:
    columns = [("event", "att", _decimals(results, studies)), ("placebo", "post_rmse_percent", 1)]

    def cells(fits: pd.DataFrame) -> Iterator[list[str]]:
        for weights, own in fits.groupby("weights", sort=False):
            yield [WEIGHT_NAMES[weights]] + [
                cell(_only(own, column, date=date, convention=name, method=method), decimals)
                for (date, column, decimals), name, method in product(columns, BOTH, methods.PAPER)
            ]

    return table(
        "Mean effects, and errors at the placebo date.",
        ["Weights", *["SBC", "SC"] * 4],
        by_study(results["fits"], studies, cells),
        over=[
            [("", 1), ("Mean effect", 4), ("Placebo error (%)", 4)],
            [("", 1), *_CONVENTIONS * 2],
        ],
        note=f"{_units(studies)} {_ERROR}",
        rule="collect",
        source="fits",
    )


def _windows(results: Results, studies: Studies) -> Table:
    halves = [("event", "att", _decimals(results, studies)), ("placebo", "post_rmse_percent", 1)]

    def cells(windows: pd.DataFrame) -> Iterator[list[str]]:
        for (study, weights), own in windows.groupby(["study", "weights"], sort=False):
            coded = where(results["fits"], study=study, weights=weights, convention="authors")
            row = [WEIGHT_NAMES[weights]]
            for date, column, decimals in halves:
                values = [_only(own, column, date=date, donor_window=x) for x in DONOR_WINDOWS]
                values += [_only(coded, column, date=date, method=x) for x in methods.PAPER]
                row += [cell(value, decimals) for value in values]
            yield row

    return table(
        "The mean effect, and the error at the placebo date, with the donors' filter fitted up to "
        "the last untreated period, h periods past it, or to the end of the sample.",
        ["Weights", *["T₀", "T₀ + h", "End", "SBC", "SC"] * 2],
        by_study(where(results["donor_windows"], period_scaling=False), studies, cells),
        over=[
            [("", 1), ("Mean effect", 5), ("Placebo error (%)", 5)],
            [("", 1), *[("SBC, filter fitted to", 3), ("Authors' code", 2)] * 2],
        ],
        note=f"{_units(studies)} {_ERROR} The first three columns of each half follow the text in "
        "all but the window, so the first is the text's estimator.",
        rule="switches",
        source="donor_windows",
    )


def _switches(results: Results, studies: Studies) -> Table:
    steps = {"text": "Text", "donor_window": "+ window", "period_scaling": "+ scaling"}
    if (results["switches"]["weights"] == "unrestricted").any():
        steps["sbc_intercept"] = "+ intercept"
    columns = [*product(["sbc"], steps), ("sc", "text"), ("sc", "period_scaling")]
    decimals = _decimals(results, studies)

    def cells(switches: pd.DataFrame) -> Iterator[list[str]]:
        groups = switches.set_index("step").groupby(["weights", "date"], sort=False)
        for (weights, date), own in groups:
            effects = (cell(own.loc[step, method], decimals) for method, step in columns)
            yield [WEIGHT_NAMES[weights], date, *effects]

    return table(
        "From the text's estimator to that of the authors' code, one choice at a time.",
        ["Weights", "Date", *(steps[step] for _, step in columns)],
        by_study(results["switches"], studies, cells),
        over=[[("", 2), ("SBC", len(steps)), ("SC", 2)]],
        left=2,
        note="Mean effects. Each column keeps the choices to its left, so a method's last column "
        "is the authors' code. At the placebo date the true effect is zero.",
        rule="switches",
        source="switches",
    )


def _contest(summary: pd.DataFrame, studies: Studies) -> Table:
    def cells(own: pd.DataFrame) -> Iterator[list[str]]:
        for row in own.itertuples():
            yield [
                WEIGHT_NAMES[row.weights],
                CONVENTION_NAMES[row.convention],
                out_of(row.sbc_wins, row.dates),
                out_of(row.later_wins, row.later_dates),
                cell(row.median_ratio, 2),
                cell(row.chosen_ratio, 2),
                cell(row.chosen_rank, 0),
            ]

    return table(
        "SBC against SC at every placebo date.",
        ["Weights", "Convention", "All dates", "Later half", "Median ratio", "Ratio", "Rank"],
        by_study(summary, studies, cells),
        over=[[("", 2), ("SBC has the smaller error", 2), ("", 1), ("The study's own date", 2)]],
        left=2,
        note="A ratio is SBC's RMSE over SC's. Rank 1 is the date that favours SBC most.",
        rule="contest",
        source="contest_summary",
    )


def _long_placebos(results: Results, studies: Studies) -> Table:
    names = {"sbc": "SBC", OBSERVED_LAGS: "Observed lags", "sc": "SC"}

    def cells(errors: pd.DataFrame) -> Iterator[list[str]]:
        for weights, own in errors.groupby("weights", sort=False):
            yield [WEIGHT_NAMES[weights], cell(own["periods"].iloc[0], 0)] + [
                cell(_only(own, "rmse_percent", convention=name, method=method), 1)
                for name, method in product(BOTH, names)
            ]

    return table(
        "The placebos' errors when they are carried on to the event.",
        ["Weights", "Years", *[*names.values()] * len(BOTH)],
        by_study(results["long_placebos"], studies, cells),
        over=[[("", 2), *((name, len(names)) for name, _ in _CONVENTIONS)]],
        note=f"{_ERROR} Past h years, where the original's theory and scripts stop, SBC's "
        "counterfactual stands in for its trend's lags. With observed lags it reads the treated "
        "unit instead, which SC does not, and no study of a real treatment could.",
        rule="long_placebos",
        source="long_placebos",
    )


def _findings(results: Results, studies: Studies) -> Table:
    decimals = _decimals(results, studies)

    def cells(own: pd.DataFrame) -> Iterator[list[str]]:
        for row in own.itertuples():
            yield [
                CONVENTION_NAMES[row.convention],
                *(cell(x, decimals) for x in (row.att, row.att_lower, row.att_upper)),
                out_of(row.rank, row.units),
                *(cell(x, 2) for x in (row.p_value, row.smallest_p_value)),
                out_of(row.larger_placebos, row.dates),
                percent(row.same_sign),
                *(cell(x, decimals) for x in (row.lowest_without, row.highest_without)),
            ]

    checks = ["Rank", "p", "Least p", "Larger", "Same sign", "Lowest", "Highest"]
    spans = [("Interval", 2), ("Other units", 3), ("Dates", 1), ("Choices", 1)]
    return table(
        "Does the effect stand out, and does it keep its sign?",
        ["Convention", "Effect", "From", "To", *checks],
        by_study(results["findings"], studies, cells),
        over=[[("", 2), *spans, ("Donor left out", 2)]],
        note=f"{_levels(results['findings']['att_level'])} The rank is that of the treated unit's "
        "ratio of errors after and before treatment, with each donor treated in turn; the least p "
        "is that of ranking first. Larger counts the earlier dates whose mean gap is at least as "
        "large, in percent if the outcome is positive. Same sign is the share of the specification "
        "curve. Under the authors' code the donors' filter at earlier dates ends h periods on, "
        "whatever it does at the event.",
        rule="collect",
        source="findings",
    )


def _levels(levels: pd.Series) -> str:
    found = sorted(set(levels.dropna()), reverse=True)
    if not found:
        return "No history is long enough for an interval."
    lower = ", or lower where a study asks for that or is too short" if len(found) > 1 else ""
    return f"Intervals are at the {level(found[0])} level{lower}."


def _effect_and_error(results: Results, **fit: str) -> list[str]:
    """One method's effect in percent, with its interval, and its past error."""
    own = where(results["effect_intervals"], **fit)
    att, lower, upper = (cell(own[f"{x}_percent"].max(), 1) for x in ("att", "lower", "upper"))
    error = _only(results["study_backtest"], "rmse_percent", step="all", **fit)
    return [
        att,
        f"{lower} to {upper}" if own["level"].notna().any() else cell(None),
        cell(error, 1),
    ]


def _methods_note(results: Results, studies: Studies) -> str:
    fits = where(results["effect_intervals"], study=list(studies))
    others = set(fits["weights"].dropna()) - {"nonnegative"}
    unless = " unless a study asks for others" if others else ""
    return (
        f"Percentages are of the observed value. {_levels(fits['level'])} The past error is the "
        "RMSE of the method's forecasts from each date in the second half of the study's untreated "
        f"periods. Weights are non-negative{unless}, and fits follow the text unless marked."
    )


def _side_by_side(results: Results, studies: Studies) -> Table:
    coded = [(f"{methods.get(x).label}, authors' code", x, "authors") for x in methods.PAPER]
    plain = [(methods.get(name).label, name, "text") for name in methods.forecasts()]

    def cells(method: str, convention: str) -> Iterator[str]:
        for name in studies:
            yield from _effect_and_error(results, study=name, method=method, convention=convention)

    return table(
        "Every method's mean effect in the original's studies, and its past error, in percent.",
        ["Method", *["Effect", "Interval", "Error"] * len(studies)],
        [[label, *cells(*fit)] for label, *fit in coded + plain] if studies else [],
        over=[[("", 1), *((study.title, 3) for study in studies.values())]],
        note=_methods_note(results, studies),
        rule="robustness",
        source="effect_intervals",
    )


def _every_method(results: Results, studies: Studies) -> Table:
    decimals = _decimals(results, studies)

    def cells(own: pd.DataFrame) -> Iterator[list[str]]:
        for row in own.itertuples():
            fit = {"study": row.study, "method": row.method, "convention": row.convention}
            logs = where(results["effects_in_logs"], **fit)
            att, lower, upper = (cell(logs[x].max(), 1) for x in ("att", "lower", "upper"))
            bounds = f"{lower} to {upper}" if logs["level"].notna().any() else cell(None)
            found = _effect_and_error(results, **fit)
            yield [methods.get(row.method).label, cell(row.att, decimals), *found, att, bounds]

    return table(
        "Every method on every study. An effect in logs is in percent of the counterfactual.",
        ["Method", "Own units", "Percent", "Interval", "error (%)", "Percent", "Interval"],
        by_study(where(results["effect_intervals"], convention="text"), studies, cells),
        over=[[("", 1), ("Mean effect", 3), ("Past", 1), ("Refitted in logs", 2)]],
        note=_methods_note(results, studies),
        rule="robustness",
        source="effect_intervals",
    )
