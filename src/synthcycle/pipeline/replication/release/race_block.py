"""The measured figures of docs/race.md, as lines of Markdown."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import level, number, percent, series_of
from synthcycle.pipeline.publishing import markdown
from synthcycle.pipeline.replication.race import protocol, words
from synthcycle.pipeline.replication.race.alarms import ANY
from synthcycle.pipeline.tables import where

#: The largest share of ordinary fits that should get a warning.
WARNING_TARGET = 0.1

_SBC, _SC = methods.PAPER
_SUBSETS = {
    "inside": "Inside the donors' range",
    "outside": "Outside it",
    "step_1": "One year ahead",
    "step_4": "Four years ahead",
    "early": f"Origins to {protocol.LAST_EARLY_YEAR}",
    "late": "Later origins",
    "short_history": f"{protocol.SHORT_HISTORY} years of history",
}


def lines(results: Mapping[str, pd.DataFrame]) -> list[str]:
    race, choice = results["horse_race"], results["horse_race_choice"]
    in_logs = where(choice, log=True)["method"].tolist()
    sections = {
        "The ranking": _ranking(race, choice),
        "Without one panel": _without_each(results["horse_race_sensitivity"]),
        "Panel by panel": _by_panel(race, choice),
        "By kind of case": _by_subset(race, in_logs),
        "SBC against SC": _sbc_against_sc(race, results["horse_race_units"]),
        "How often a fit is warned of": _warnings(results["horse_race_warnings"]),
    }
    return markdown.sections(sections)


def _ranking(race: pd.DataFrame, choice: pd.DataFrame) -> list[str]:
    rows = where(race, panel=protocol.HELD_OUT, subset="all").set_index(["method", "log"])
    head = ["Rank", "Method", "Multiple of the best RMSE", "Median case, %", "Beats SBC"]
    body = [
        [
            str(ranked.rank),
            _runner(ranked),
            _ranged(own, "to_best"),
            number(own["median"], 2),
            "" if ranked.method == _SBC else percent(own["beats_sbc"]),
        ]
        for ranked in choice.itertuples()
        for own in [rows.loc[ranked.method, ranked.log]]
    ]
    return [
        f"On the {rows['cases'].iloc[0]:,} held-out cases, with {level(protocol.LEVEL)} ranges. "
        f"Not to be told apart from the best: {_runners(where(choice, may_be_best=True))}. "
        f"**The rule recommends {_runners(where(choice, recommended=True))}.**",
        "",
        *markdown.table(head, body),
    ]


def _without_each(table: pd.DataFrame) -> list[str]:
    body = [
        [
            protocol.TITLES[str(panel)],
            _runners(where(own, rank=1)),
            _runners(where(own, recommended=True)),
            ", ".join(
                f"{row.rank} in {words.SCALES[row.log]}"
                for row in where(own, method=_SBC).itertuples()
            ),
        ]
        for panel, own in table.groupby("left_out", sort=False)
    ]
    return [
        "The same rule on the other held-out panels. This check was added after the race.",
        "",
        *markdown.table(["Left out", "Best", "Recommended", "SBC's rank"], body),
    ]


def _by_panel(race: pd.DataFrame, choice: pd.DataFrame) -> list[str]:
    rows = where(race, panel=list(protocol.PANEL_NAMES), subset="all")
    cases = rows.groupby("panel", sort=False)["cases"].first()
    body = [
        [_runner(each), *_marked(where(rows, method=each.method, log=each.log), "rmse")]
        for each in choice.itertuples()
    ]
    head = ["Method", *(protocol.TITLES[panel] for panel in cases.index)]
    return [
        "RMSE in percent. Bold cannot be told apart from the best of its column.",
        "",
        *markdown.table(head, [["Cases", *(f"{count:,}" for count in cases)], *body]),
    ]


def _by_subset(race: pd.DataFrame, order: list[str]) -> list[str]:
    rows = where(race, panel=protocol.HELD_OUT, log=True).set_index("subset")
    shown = [name for name in _SUBSETS if name in rows.index]
    body = [[f"`{x}`", *_marked(where(rows, method=x).loc[shown], "to_best")] for x in order]
    return [
        "Fits in logs on the held-out panels: the RMSE as a multiple of the best of its column, "
        "in logs or levels. Bold cannot be told apart from that best.",
        "",
        *markdown.table(["Method", *(_SUBSETS[name] for name in shown)], body),
    ]


def _sbc_against_sc(race: pd.DataFrame, units: pd.DataFrame) -> list[str]:
    head = ["Panel", "RMSE, %", "Median case, %", "SC wins", "RMSE inside the donors' range, %"]
    head += ["SC wins there", "Shares of SBC's squared error", "Of SC's"]
    body = []
    for panel in units["panel"].unique():
        every, inside = (
            where(race, panel=panel, subset=subset, log=False).set_index("method").loc[[_SBC, _SC]]
            for subset in ("all", "inside")
        )
        worst = where(units, panel=panel, log=False, rank=[1, 2])
        body.append(
            [
                protocol.TITLES[panel],
                _pair(every["rmse"]),
                _pair(every["median"]),
                percent(every["beats_sbc"][_SC]),
                _pair(inside["rmse"]),
                percent(inside["beats_sbc"][_SC]),
                *(_shares(where(worst, method=method)) for method in (_SBC, _SC)),
            ]
        )
    return ["In levels, as in the paper. Each pair is SBC / SC.", "", *markdown.table(head, body)]


def _warnings(table: pd.DataFrame) -> list[str]:
    head = ["Method", "Panel", "Warned", "RMSE, %", "Median case, %"]
    body = [
        [
            f"`{row.method}`",
            protocol.TITLES[row.panel],
            _bold(percent(row.rate, 1), row.rate > WARNING_TARGET),
            _pair([row.rmse_warned, row.rmse_unwarned]),
            _pair([row.median_warned, row.median_unwarned]),
        ]
        for row in where(table, check=ANY).itertuples()
    ]
    return [
        "Fits in logs that fail any check of `fit.diagnostics()`. Each pair is with a warning / "
        f"without. Bold is above the target of {percent(WARNING_TARGET)}.",
        "",
        *markdown.table(head, body),
    ]


def _runner(row: Any) -> str:
    return f"`{row.method}` in {words.SCALES[row.log]}"


def _runners(rows: pd.DataFrame) -> str:
    return series_of(map(_runner, rows.itertuples()))


def _ranged(row: pd.Series, name: str) -> str:
    value, lower, upper = (number(row[name + end], 2) for end in ("", "_lower", "_upper"))
    return value if lower == upper else f"{value} ({lower} to {upper})"


def _marked(rows: pd.DataFrame, column: str) -> list[str]:
    return [_bold(number(row[column], 2), row["may_be_best"]) for _, row in rows.iterrows()]


def _bold(text: str, chosen: bool) -> str:
    return f"**{text}**" if chosen else text


def _pair(values: Iterable[float]) -> str:
    return " / ".join(number(value, 1) for value in values)


def _shares(units: pd.DataFrame) -> str:
    return ", ".join(f"{row.unit} {percent(row.share)}" for row in units.itertuples())
