"""The figures that the prose quotes and no other result table holds, since templates do no sums.

Each function gives a value by case, which a template reads as `derived.FUNCTION.CASE`. A case of
several labels joins them with "_". A case that did not run is absent.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

import pandas as pd

from synthcycle import methods
from synthcycle.pipeline.documents.table import Results
from synthcycle.pipeline.tables import where

Cases: TypeAlias = "pd.Series | Mapping[Any, Any]"
Quantity: TypeAlias = Callable[[Results], Cases]

_QUANTITIES: list[Quantity] = []
_CODED = {"convention": "authors", "date": "event", "method": "sbc", "weights": "nonnegative"}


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


def _count(chosen: pd.Series) -> Cases:
    return {"count": chosen.sum(), "of": len(chosen)}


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
    own = (vectors["study"] == "germany").sum()
    compared = {"compared": len(vectors), "agree": vectors["agrees"].sum()}
    return compared | {"own_data": own, "substitute_data": len(vectors) - own}


@_quoted
def window_factor(results: Results) -> Cases:
    """The largest size of SBC's mean effect over the smallest, among the donors' windows."""
    fits = {"date": "event", "weights": "nonnegative", "period_scaling": False}
    sizes = where(results["donor_windows"], **fits).set_index("study")["att"].abs().groupby("study")
    return sizes.max() / sizes.min()


@_quoted
def gap_before_event(results: Results) -> Cases:
    """The gap in the last untreated period as a share of the mean effect, with the code."""
    gaps = where(results["findings"], convention="authors").set_index("study")["last_gap_percent"]
    return gaps / _coded_effects(results)


@_quoted
def percent_of_counterfactual(results: Results) -> Cases:
    """SBC's mean effect with the authors' code, in percent of the counterfactual."""
    effects = _coded_effects(results)
    return 100 * effects / (100 - effects)


def _coded_effects(results: Results) -> pd.Series:
    return where(results["fits"], **_CODED).set_index("study")["att_percent"].astype(float)


@_quoted
def hong_kong_intervals(results: Results) -> Cases:
    """Hong Kong's intervals that exclude zero, among the added methods and among all shown."""
    fits = where(results["effect_intervals"], study="hong_kong")
    original, text = fits["method"].isin(methods.PAPER), fits["convention"] == "text"
    excludes = (fits["upper"] < 0) | (fits["lower"] > 0)
    return {"added": excludes[text & ~original].sum(), **_count(excludes[text | original])}


@_quoted
def placebo_wins(results: Results) -> Cases:
    """The share of placebo dates at which SBC beats SC, over all studies and choices."""
    summary = results["contest_summary"]
    return {"all": summary["sbc_wins"].sum() / summary["dates"].sum()} if len(summary) else {}


@_quoted
def twin_placebo_wins(results: Results) -> Cases:
    """Placebos on other data that SBC wins, counting each dataset under both conventions."""
    twins = results["twins"].dropna(subset="sbc_placebo_percent")
    twins = twins[twins["study"] != twins["twin_of"]]
    return _count(twins["sbc_placebo_percent"] < twins["sc_placebo_percent"])


@_quoted
def sbc_beats_sc(results: Results) -> Cases:
    """The share of a panel's cases in which SC is not closer than SBC, in levels."""
    race = where(results["horse_race"], subset="all", method="sc", log=False)
    return 1 - race.set_index("panel")["beats_sbc"]


@_quoted
def two_worst_units(results: Results) -> Cases:
    """Their share of SC's squared error in levels, by panel."""
    units = where(results["horse_race_units"], method="sc", log=False, rank=[1, 2])
    return units.groupby("panel")["share"].sum()


@_quoted
def code_over_text(results: Results) -> Cases:
    """SBC's RMSE with the authors' code over that under the text: its range over the panels."""
    coded, written = (
        where(results["horse_race_conventions"], convention=name).set_index("panel")["rmse"]
        for name in ("authors", "text")
    )
    return (coded / written).astype(float).agg(["min", "max"])
