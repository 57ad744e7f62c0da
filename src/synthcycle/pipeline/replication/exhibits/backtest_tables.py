"""Tables of the backtest that the config describes."""

from collections.abc import Iterator

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import percent
from synthcycle.inference.backtest import LEVEL as RANGE_LEVEL
from synthcycle.pipeline.documents.table import Results, Table, cell, table, with_range
from synthcycle.pipeline.tables import where

_RANGES = (
    f"Brackets hold {RANGE_LEVEL:.0%} ranges from a block bootstrap of origins, which keeps "
    "overlapping windows and the units of one year together."
)


def build(results: Results) -> dict[str, Table]:
    return {
        "backtest": _backtest(results["backtest"]),
        "backtest_holdout": _holdout(results["backtest"]),
        "backtest_coverage": _coverage(results["backtest_coverage"]),
    }


def _backtest(backtest: pd.DataFrame) -> Table:
    rows = where(backtest, origins="all", baseline="sbc")
    steps = [step for step in rows["step"].unique() if step != "all"]

    def cells(own: pd.DataFrame) -> list[str]:
        overall = own.loc["all"]
        by_step = [cell(own.loc[step, "rmse"], 2) for step in steps]
        return [*by_step, with_range(overall, "rmse", 2), with_range(overall, "ratio", 2)]

    groups = rows.set_index("step").groupby("method", sort=False)
    return table(
        "Backtest on real data: RMSE in percent of the observed value",
        ["Method", *steps, "All", "Over SBC's"],
        ([methods.get(method).label, *cells(own)] for method, own in groups),
        over=[[("", 1), ("Periods ahead", len(steps)), ("", 2)]],
        note="In levels, with non-negative weights and the text convention. A few units can make "
        "most of an RMSE: read it with the median case and the share of wins, which "
        f"results/horse_race.csv has for the rich economies. {_RANGES}",
        rule="backtest",
        source="backtest",
    )


def _holdout(backtest: pd.DataFrame) -> Table:
    rows = where(backtest, baseline="combined", step="all", origins=["development", "holdout"])

    def cells(own: pd.DataFrame) -> Iterator[str]:
        for half in own.to_dict("records"):
            yield from (cell(half["rmse"], 2), with_range(half, "ratio", 2))

    return table(
        "The backtest on the origins used for development, and on those held out",
        ["Method", *["RMSE (%)", "Over combined's"] * 2],
        (
            [methods.get(method).label, *cells(own)]
            for method, own in rows.groupby("method", sort=False)
        ),
        over=[[("", 1), ("Development", 2), ("Held out", 2)]],
        note=_RANGES,
        rule="backtest",
        source="backtest",
    )


def _coverage(coverage: pd.DataFrame) -> Table:
    return table(
        f"Coverage of {percent(coverage['level'].max())} prediction intervals in the backtest",
        ["Method", "Scale of errors", "Cases", "Coverage (%)", "Mean width (%)"],
        (
            [
                methods.get(row["method"]).label,
                row["scale"],
                row["cases"],
                with_range(row, "coverage", 1, 100),
                cell(row["width_percent"], 1),
            ]
            for row in where(coverage, step="all").to_dict("records")
        ),
        left=2,
        note="Past errors count as they are (constant), in proportion to the outcome (level), or "
        f"as the data suggests (auto, the default). {_RANGES}",
        rule="backtest",
        source="backtest_coverage",
    )
