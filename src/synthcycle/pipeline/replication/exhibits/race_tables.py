"""Tables of the horse race."""

from collections.abc import Callable, Iterator

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import WEIGHT_NAMES, level, series_of
from synthcycle.pipeline.documents.table import Results, Table, cell, table, with_range
from synthcycle.pipeline.replication.exhibits import horizon_tables
from synthcycle.pipeline.replication.race import protocol, words
from synthcycle.pipeline.replication.race.warning_rates import ANY
from synthcycle.pipeline.replication.race.words import ERROR
from synthcycle.pipeline.tables import where

_SBC, _SC = methods.PAPER
_RANGES = (
    f"Brackets hold {level(protocol.LEVEL)} ranges, from resampling blocks of "
    f"{protocol.BLOCK_YEARS} years with all units together."
)
#: Groups of columns, each with the heading of its subsets.
_SUBSETS = {
    "": {"all": "All"},
    "Donors' range": {"inside": "Inside", "outside": "Outside"},
    "Years ahead": {f"step_{step}": str(step) for step in range(1, 5)},
    "Origins": {"early": "Early", "late": "Late"},
    "History": {"short_history": f"{protocol.SHORT_HISTORY} years"},
}

Rows = Iterator[list[str] | str]


def build(results: Results) -> dict[str, Table]:
    race, units = results["horse_race"], results["horse_race_units"]
    if race.empty:
        return {}
    panel, order = words.headline(race)
    joined = where(race, panel=panel)
    single = where(race, panel=list(protocol.PANEL_NAMES))
    built = {
        "race_duel": _duel(where(single, log=False), where(units, method=_SC, log=False, rank=1)),
        "horse_race": _ranking(where(joined, subset="all"), order),
        "race_sensitivity": _without_each(results["horse_race_sensitivity"]),
        "race_panels": _panels(where(single, subset="all"), order),
        "race_subsets": _subsets(joined, order),
        "race_units": _units(where(units, rank=1), order),
        "race_variants": _variants(results),
        "race_warnings": _warnings(where(results["horse_race_warnings"], check=ANY)),
    }
    return {name: x for name, x in built.items() if x["rows"]} | horizon_tables.build(results)


def _duel(race: pd.DataFrame, worst: pd.DataFrame) -> Table:
    def rows() -> Rows:
        for unit in worst.itertuples():
            own = where(race, panel=unit.panel).set_index(["subset", "method"])
            sbc, sc = own.loc["all", _SBC], own.loc["all", _SC]
            yield [
                words.SHORT_TITLES[unit.panel],
                cell(sc["cases"], 0),
                *(cell(each[column], 1) for column in ("rmse", "median") for each in (sbc, sc)),
                _share(sc["beats_sbc"]),
                _share(own["beats_sbc"].get(("inside", _SC))),
                f"{unit.unit}, {_share(unit.share)}%",
            ]

    return table(
        "SBC against SC on real data, at dates when nothing was done",
        ["Panel", "Cases", *["SBC", "SC"] * 2, "All", "Inside", "SC's worst unit"],
        rows(),
        over=[[("", 2), ("RMSE (%)", 2), ("Median (%)", 2), ("SC wins (%)", 2), ("", 1)]],
        note=f"In levels. {ERROR} Inside counts the cases whose unit lay within its donors' range "
        "in every period up to the origin. The worst unit is given with its share of SC's squared "
        "error.",
        rule="horse_race",
        source="horse_race",
    )


def _ranking(race: pd.DataFrame, order: list[str]) -> Table:
    found = race.set_index(["method", "log"])

    def cells(method: str) -> Iterator[str]:
        for log in words.SCALES:
            row = found.loc[method, log]
            yield from (with_range(row, "to_best", 2), cell(row["median"], 1), _wins(method, row))

    tied = [
        f"{methods.get(row.method).in_words} in {words.SCALES[row.log]}"
        for row in where(race, may_be_best=True).sort_values("to_best").itertuples()
    ]
    return table(
        "Every method in the horse race, lowest RMSE first",
        ["Method", *["Over the best", "Median", "Wins"] * 2],
        ([words.method_name(method), *cells(method)] for method in order),
        over=[[("", 1), *((f"In {scale}", 3) for scale in words.SCALES.values())]],
        note=f"{_cases(race)} {ERROR} The RMSE over the best is a geometric mean over the panels. "
        "Median is the median case's error, and wins the percent of cases that beat SBC on the "
        f"same scale. {_RANGES} Not to be told apart from the best: {series_of(tied)}.",
        rule="horse_race",
        source="horse_race",
    )


def _without_each(choices: pd.DataFrame) -> Table:
    def named(rows: pd.DataFrame) -> str:
        return series_of(
            f"{words.label(x.method)} in {words.SCALES[x.log]}" for x in rows.itertuples()
        )

    return table(
        "The four-year race's rule, without one held-out panel",
        ["Left out", "Best", "Chosen", *(f"In {scale}" for scale in words.SCALES.values())],
        (
            [
                words.SHORT_TITLES[str(panel)],
                named(where(own, rank=1)),
                named(where(own, recommended=True)),
                *(where(own, method=_SBC, log=log)["rank"].item() for log in words.SCALES),
            ]
            for panel, own in choices.groupby("left_out", sort=False)
        ),
        left=3,
        over=[[("", 3), ("SBC's rank", 2)]],
        note="This check was added after the race.",
        rule="horse_race",
        source="horse_race_sensitivity",
    )


def _panels(race: pd.DataFrame, order: list[str]) -> Table:
    panels = race["panel"].unique()

    def cells(own: pd.DataFrame) -> Iterator[str]:
        for _, row in own.iterrows():
            yield from (cell(row["rmse"], 1), cell(row["median"], 1), _wins(row["method"], row))

    return table(
        "The horse race, panel by panel",
        ["Method", *["R", "M", "W"] * len(panels)],
        _by_scale(race, order, cells),
        over=[[("", 1), *((words.SHORT_TITLES[panel], 3) for panel in panels)]],
        note=f"{ERROR} R is the RMSE over all cases, M the median case's error, and W the percent "
        "of cases that beat SBC on the same scale.",
        rule="horse_race",
        source="horse_race",
    )


def _variants(results: Results) -> Table:
    readings = {"text": "text, Step 1", "lemma_2": "text, Lemma 2", "authors": "authors' code"}
    conventions, weights = results["horse_race_conventions"], results["horse_race_weights"]
    groups = {f"SBC, {name}": where(conventions, convention=key) for key, name in readings.items()}
    for (method, key), own in weights.groupby(["method", "weights"], sort=False):
        if (method, key) != (_SBC, "nonnegative"):
            groups[f"{methods.get(method).label}, {WEIGHT_NAMES[key]}"] = own
    panels = conventions["panel"].unique()
    return table(
        "SBC and SC in the horse race, under other readings and other weights",
        ["Estimator", *["RMSE", "Median"] * len(panels)],
        (
            [name, *(cell(x, 1) for x in own[["rmse", "median"]].to_numpy().ravel())]
            for name, own in groups.items()
        ),
        over=[[("", 1), *((words.SHORT_TITLES[panel], 2) for panel in panels)]],
        note=f"In levels. {ERROR} The first three rows have non-negative weights, and the others "
        "follow the text's Step 1.",
        rule="horse_race",
        source="horse_race_conventions",
    )


def _subsets(race: pd.DataFrame, order: list[str]) -> Table:
    headings = {name: title for group in _SUBSETS.values() for name, title in group.items()}

    def cells(own: pd.DataFrame) -> Iterator[str]:
        ratios = own.set_index("subset")["to_best"]
        return (cell(ratios.get(name), 2) for name in headings)

    return table(
        "The horse race by kind of case: RMSE over the best of each column",
        ["Method", *headings.values()],
        _by_scale(race, order, cells),
        over=[[("", 1), *((title, len(group)) for title, group in _SUBSETS.items())]],
        note=f"{_cases(race)} Each figure is a geometric mean over the panels; years ahead are for "
        f"annual panels. Early origins are those up to {protocol.LAST_EARLY_YEAR}. The last column "
        f"refits every case on its last {protocol.SHORT_HISTORY} years.",
        rule="horse_race",
        source="horse_race",
    )


def _units(units: pd.DataFrame, order: list[str]) -> Table:
    def cells(own: pd.DataFrame) -> Iterator[str]:
        return (f"{row.unit} {_share(row.share)}" for row in own.itertuples())

    return table(
        "The unit with the largest share of each method's squared error, and that share in percent",
        ["Method", *(words.SHORT_TITLES[panel] for panel in units["panel"].unique())],
        _by_scale(units, order, cells),
        rule="horse_race",
        source="horse_race_units",
    )


def _warnings(rates: pd.DataFrame) -> Table:
    errors = ["rmse_warned", "rmse_unwarned", "median_warned", "median_unwarned"]
    return table(
        "How often a fit is warned of, and its error with and without a warning",
        ["Panel", "Cases", "Warned (%)", *["Warned", "Not"] * 2],
        (
            [
                words.SHORT_TITLES[row["panel"]],
                cell(row["cases"], 0),
                with_range(row, "rate", 1, 100),
                *(cell(row[column], 1) for column in errors),
            ]
            for row in rates.to_dict("records")
        ),
        over=[[("", 3), ("RMSE (%)", 2), ("Median (%)", 2)]],
        note=f"{methods.get(methods.DEFAULT).label} in logs. {ERROR} {_RANGES}",
        rule="horse_race_warnings",
        source="horse_race_warnings",
    )


def _by_scale(
    found: pd.DataFrame, order: list[str], cells: Callable[[pd.DataFrame], Iterator[str]]
) -> Rows:
    """A group of rows for each scale, and in it the `cells` of each method."""
    for log, scale in words.SCALES.items():
        yield f"In {scale}"
        for method in order:
            yield [methods.get(method).label, *cells(where(found, method=method, log=log))]


def _cases(race: pd.DataFrame) -> str:
    return f"{protocol.TITLES[race['panel'].iloc[0]]}: {race['cases'].max():,} cases."


def _share(share: float | None) -> str:
    return cell(None if share is None else 100 * share, 0)


def _wins(method: str, row: pd.Series) -> str:
    return "" if method == _SBC else _share(row["beats_sbc"])
