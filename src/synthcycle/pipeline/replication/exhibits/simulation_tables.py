"""Tables of the Monte Carlo: here, of the other methods and the intervals in the paper's models."""

import pandas as pd

from synthcycle import methods
from synthcycle.pipeline.documents.table import Results, Table, cell, table
from synthcycle.pipeline.replication.exhibits import table1_tables, theory_tables
from synthcycle.pipeline.replication.exhibits.simulation_cells import (
    DESIGN,
    ERRORS,
    Rows,
    alone,
    by_design,
    replications,
    with_error,
)
from synthcycle.pipeline.tables import where
from synthcycle.simulation.experiments import NOMINAL_LEVEL, PAPER_SPEC, PLANTED
from synthcycle.simulation.theory import rivals

_SETTING = "Non-negative weights, following the text"
_RIVAL_DESIGNS = {
    "model_1": "Model 1",
    "model_1_random_drift": "Model 1, random drifts",
    "model_2": "Model 2",
    "model_3": "Model 3",
}
#: The middle length of the paper's Table 1.
_RIVAL_LENGTH = 100


def build(results: Results) -> dict[str, Table]:
    return {
        **table1_tables.build(results),
        **theory_tables.build(results),
        "simulation_methods": _methods(results["simulation_methods"]),
        "simulation_rivals": _rivals(results["theory"]),
        "simulation_coverage": _coverage(results),
    }


def _methods(rows: pd.DataFrame) -> Table:
    names = [name for name in methods.RELEASED if name != PAPER_SPEC.method]
    rows = rows.rename(columns={"ratio": "value"})
    return table(
        "SC's and our variants' mean squared error after treatment over SBC's, in every design",
        [*DESIGN, *(methods.get(name).label for name in names)],
        by_design(rows, lambda design: [with_error(design, 2, method=name) for name in names]),
        note=f"{_SETTING}, {replications(rows)}. {ERRORS}",
        rule="simulation",
        source="simulation_methods",
    )


def _rivals(theory: pd.DataFrame) -> Table:
    found = where(theory, experiment=["rivals", "far_rivals"], t0=_RIVAL_LENGTH)

    def against(base: str) -> Rows:
        ratios = where(found, statistic=f"mse_over_{base}")
        wins = where(found, statistic=f"beats_{base}")
        for method in ratios.groupby("method")["value"].max().sort_values().index:
            cells = []
            for design in _RIVAL_DESIGNS:
                cells.append(with_error(ratios, 2, method=method, design=design))
                cells.append(alone(wins, 0, 100, method=method, design=design))
            label = "SBC, HP filter" if method == rivals.WITH_HP else methods.get(method).label
            yield [label, *cells]

    return table(
        "Every method in the original's models",
        ["Method", *["Ratio", "Wins"] * len(_RIVAL_DESIGNS)],
        [
            f"Over {PAPER_SPEC.h} periods, against SBC",
            *against("sbc"),
            f"Over {rivals.FAR} periods, against {methods.get('sc_diff').in_words}",
            *against("sc_diff"),
        ],
        over=[[("", 1), *((name, 2) for name in _RIVAL_DESIGNS.values())]],
        note="Ratio is the method's mean squared error after treatment over the other's, and Wins "
        "the percentage of panels where it is closer. Methods are ordered by their worst ratio. "
        "SBC's theory stops at h periods. Later, persistent changes can make its trend explode. "
        f"{_SETTING}, h = p = {PAPER_SPEC.h}, μ = φ = 0.5, T₀ = {_RIVAL_LENGTH}, "
        f"{replications(found)}. {ERRORS}",
        rule="simulation",
        source="theory",
    )


def _coverage(results: Results) -> Table:
    sources = {
        "From the treated unit's own past errors": results["simulation_coverage"],
        "From every unit's past errors, pooled": results["simulation_pooled"],
    }
    every = pd.concat(rows for rows in sources.values() if len(rows))
    covered = ["coverage", "joint_coverage", "att_coverage"]

    def rows() -> Rows:
        for title, found in sources.items():
            if len(found):
                yield title
            for (model, t0), own in found.groupby(["model", "t0"]):
                coverage = (alone(own, 1, 100, statistic=name) for name in covered)
                widths = (alone(own, 1, statistic=name) for name in ("width", "att_width"))
                power = (alone(own, 0, 100, statistic=f"att_power_{size}") for size in PLANTED)
                yield [f"Model {model}", t0, *coverage, *widths, *power]

    largest_error = cell(100 * where(every, statistic=covered)["se"].max(), 1)
    return table(
        f"How often SBC's {NOMINAL_LEVEL:.0%} intervals hold the true effect in the simulation",
        ["", "T₀", "Period", "Joint", "Mean", "Period", "Mean", *map(str, PLANTED)],
        rows(),
        over=[[("", 2), ("Coverage (%)", 3), ("Width", 2), ("Power (%)", len(PLANTED))]],
        note="Intervals for one period, for all periods jointly, and for the mean effect. Power is "
        "how often the last lies above zero, given an effect of so many standard deviations of a "
        f"unit's own shock. {_SETTING}, μ = φ = 0.5, {replications(every)}. Standard errors of "
        f"coverage are at most {largest_error}.",
        rule="simulation",
        source="simulation_coverage",
    )
