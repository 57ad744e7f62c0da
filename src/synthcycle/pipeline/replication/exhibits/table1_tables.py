"""The paper's Table 1 beside ours, and the variants that explain where they differ."""

from collections.abc import Iterator

import pandas as pd

from synthcycle.common.text import CONVENTION_NAMES, WEIGHT_NAMES
from synthcycle.pipeline.documents.table import Results, Table, cell, table
from synthcycle.pipeline.replication.checks.published import ROUNDING, allowance, is_disputed
from synthcycle.pipeline.replication.exhibits.simulation_cells import (
    DESIGN,
    WEIGHTS,
    by_design,
    replications,
)
from synthcycle.pipeline.tables import where
from synthcycle.simulation.runner import FEW_UNITS, UNITS

_COLUMNS = [(weights, window) for weights in WEIGHTS for window in ("pre", "post")]
_ERRORS = "Standard errors are in parentheses, in thousandths."
_DRIFTS = {
    "authors": "As stated",
    "zero_drift": "All 0",
    "equal_drift": "All 0.5",
    "random_drift": "All random",
}


def build(results: Results) -> dict[str, Table]:
    return {
        "table1_authors": _table1(results, "authors"),
        "table1_text": _table1(results, "text"),
        "unit_loadings": _unit_loadings(results),
        "three_cells": _three_cells(results),
        "five_units": _five_units(results["simulation"]),
    }


def _ratio(rows: pd.DataFrame, **wanted: object) -> str:
    row = where(rows, **wanted).iloc[0]
    ratio = cell(row["ratio"], 3)
    if row.get("matched") in (False,):  # a length that is not in print has no verdict
        ratio = f"[{ratio}]"
    return f"{ratio} ({cell(1000 * row['se'], 0)})"


def _printed(rows: pd.DataFrame, **wanted: object) -> str:
    return cell(where(rows, **wanted)["published"].iloc[0], 2)


def _misses(results: Results) -> str:
    errors = allowance(results["simulation"]["replications"].iloc[0])
    return (
        f"Square brackets mark a miss: a ratio further from print than {ROUNDING} plus "
        f"{errors:.2f} standard errors."
    )


def _weight_sets(span: int) -> list[tuple[str, int]]:
    return [("", 2), *((WEIGHT_NAMES[weights].capitalize(), span) for weights in WEIGHTS)]


def _table1(results: Results, convention: str) -> Table:
    own = where(results["simulation"], convention=convention, units=UNITS)
    keys = ["convention", "model", "parameter", "t0", "weights", "window"]
    rows = own.merge(results["table1"][[*keys, "published", "matched"]], "left")

    def cells(design: pd.DataFrame) -> list[str]:
        parts = (_ratio, _printed)
        return [part(design, weights=w, window=x) for w, x in _COLUMNS for part in parts]

    return table(
        "SBC's mean squared error over SC's, beside print, following the "
        f"{CONVENTION_NAMES[convention]}",
        [*DESIGN, *["Ours", "Print"] * 6],
        by_design(rows, cells),
        over=[_weight_sets(4), [("", 2), *[("Before", 2), ("After", 2)] * 3]],
        note=f"Before and after treatment, over {replications(own)}. {_ERRORS} {_misses(results)}",
        rule="table1",
        source="table1",
        original="Table 1",
    )


def _unit_loadings(results: Results) -> Table:
    cells = results["table1"]

    def compared(design: pd.DataFrame) -> Iterator[str]:
        for window in "pre", "post":
            yield _printed(design, window=window)
            for convention in "authors", "unit_loadings":
                yield _ratio(design, convention=convention, window=window)

    return table(
        "Model 2 with non-negative weights, as stated and with every loading set to one",
        [*DESIGN, *["Print", "As stated", "Unit loadings"] * 2],
        by_design(cells[is_disputed(cells)], lambda design: list(compared(design))),
        over=[[("", 2), ("Before treatment", 3), ("After treatment", 3)]],
        note=f"Following the authors' code. {_ERRORS} {_misses(results)}",
        rule="table1",
        source="table1",
    )


def _three_cells(results: Results) -> Table:
    cells = where(results["table1"], model=1, convention=list(_DRIFTS))

    def compared(design: pd.DataFrame) -> list[str]:
        return [_printed(design), *(_ratio(design, convention=name) for name in _DRIFTS)]

    rows = list(by_design(where(cells, weights="unrestricted", window="pre"), compared))
    if rows:
        rows.append("Cells of Model 1 that match, before and after treatment")
        for weights in WEIGHTS:
            matched = (where(cells, weights=weights, convention=x)["matched"] for x in _DRIFTS)
            counts = (f"{own.sum()} of {len(own)}" for own in matched)
            rows.append([WEIGHT_NAMES[weights].capitalize(), "", "", *counts])
    return table(
        "Model 1 with unrestricted weights before treatment, as stated and with one drift in "
        "every row",
        ["μ", "T₀", "Print", *_DRIFTS.values()],
        rows,
        note="SBC's mean squared error over SC's, following the authors' code. "
        f"{_ERRORS} {_misses(results)}",
        rule="table1",
        source="table1",
    )


def _five_units(simulation: pd.DataFrame) -> Table:
    rows = where(simulation, units=FEW_UNITS)
    return table(
        f"SBC's mean squared error over SC's, with {FEW_UNITS} units",
        [*DESIGN, *["Before", "After"] * 3],
        by_design(rows, lambda design: [_ratio(design, weights=w, window=x) for w, x in _COLUMNS]),
        over=[_weight_sets(2)],
        note=f"Following the authors' code, {replications(rows)}. {_ERRORS}",
        rule="simulation",
        source="simulation",
    )
