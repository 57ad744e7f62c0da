"""The figures that the prose quotes and no other result table holds, since templates do no sums.

Each function gives a value by case, which a template reads as `derived.FUNCTION.CASE`. A case of
several labels joins them with "_". A case that did not run is absent.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

import pandas as pd

from synthcycle import methods
from synthcycle.pipeline.documents.table import Results
from synthcycle.pipeline.replication.race.horizon_protocol import GROUPS
from synthcycle.pipeline.tables import where

Cases: TypeAlias = "pd.Series | Mapping[Any, Any]"
Quantity: TypeAlias = Callable[[Results], Cases]

_QUANTITIES: list[Quantity] = []


def table(results: Results) -> Iterator[dict[str, object]]:
    for quantity in _QUANTITIES:
        for case, value in quantity(results).items():
            if pd.notna(value):
                label = "_".join(map(str, case)) if isinstance(case, tuple) else case
                row = {"name": quantity.__name__, "case": label, "value": float(value)}
                yield row | {"about": quantity.__doc__}


def _quoted(quantity: Quantity) -> Quantity:
    _QUANTITIES.append(quantity)
    return quantity


@_quoted
def cells_matched(results: Results) -> Cases:
    """Printed cells of Table 1 that we match, by convention."""
    return results["table1"].groupby("convention")["matched"].sum()


@_quoted
def model2_cells(results: Results) -> Cases:
    """Of Model 2's cells with non-negative weights: those matched, and those below print."""
    cells = where(results["table1"], model=2, weights="nonnegative")
    stated = where(cells, convention="authors")
    below = (stated["ratio"] < stated["published"]).sum()
    return {**cells.groupby("convention")["matched"].sum(), "below_print": below}


@_quoted
def model1_cells(results: Results) -> Cases:
    """Of Model 1's cells with unrestricted weights: those missed, and the largest difference."""
    cells = where(results["table1"], convention="authors", model=1, weights="unrestricted")
    largest = (cells["ratio"] - cells["published"]).abs().max()
    return {"missed": len(cells) - cells["matched"].sum(), "largest_difference": largest}


@_quoted
def verdicts(results: Results) -> Cases:
    """Claims with each verdict, leaving aside descriptions of the data."""
    tested = results["scorecard"].query("kind != 'description'")["verdict"]
    names = ("reproduced", "conditional", "not_reproduced", "not_run")
    return {name: (tested == name).sum() for name in names} | {"all": len(tested)}


@_quoted
def weight_vectors(results: Results) -> Cases:
    """Those compared with the authors' scripts, those that agree, and whose data they rest on."""
    vectors = where(results["reference"], kind="weights")
    compared = {"compared": len(vectors), "agree": vectors["agrees"].sum()}
    return compared | {"substitute_data": (vectors["study"] != "germany").sum()}


@_quoted
def window_factor(results: Results) -> Cases:
    """The largest size of SBC's mean effect over the smallest, among the donors' windows."""
    fits = {"date": "event", "weights": "nonnegative", "period_scaling": False}
    sizes = where(results["donor_windows"], **fits).set_index("study")["att"].abs().groupby("study")
    return sizes.max() / sizes.min()


@_quoted
def hong_kong_intervals(results: Results) -> Cases:
    """Hong Kong's intervals that exclude zero, among those shown."""
    fits = where(results["effect_intervals"], study="hong_kong")
    original, text = fits["method"].isin(methods.PAPER), fits["convention"] == "text"
    excludes = (fits["upper"] < 0) | (fits["lower"] > 0)
    return {"count": excludes[text | original].sum(), "of": (text | original).sum()}


@_quoted
def placebo_wins(results: Results) -> Cases:
    """The share of placebo dates at which SBC beats SC, over all studies and choices."""
    summary = results["contest_summary"]
    return {"all": summary["sbc_wins"].sum() / summary["dates"].sum()} if len(summary) else {}


@_quoted
def two_worst_units(results: Results) -> Cases:
    """Their share of SC's squared error in levels, by panel."""
    units = where(results["horse_race_units"], method="sc", log=False, rank=[1, 2])
    return units.groupby("panel")["share"].sum()


@_quoted
def annual_cases(results: Results) -> Cases:
    """Placebo forecasts on the annual panels, by the horizon in years."""
    panels = [panel for group in GROUPS.values() for panel in group]
    race = where(results["horse_race_horizons"], panel=panels, method="sc", log=True)
    return race.groupby(race["years"].astype(str))["cases"].sum()


@_quoted
def gain_over_published(results: Results) -> Cases:
    """The recommended method's mean cut in RMSE on the unseen panels, and without two units."""
    advised = where(results["horse_race_horizon_choice"], log=True, recommended=True)
    columns = {"mean": "to_published", "trimmed": "to_published_trimmed"}
    return {case: 1 - advised[column].mean() for case, column in columns.items()}


@_quoted
def negative_by_window(results: Results) -> Cases:
    """The share of the German specifications with a negative effect, by the donors' window."""
    curve = where(results["specification_curve"], study="germany", convention="authors")
    return (curve["att"] < 0).groupby(curve["donor_window"]).mean()
