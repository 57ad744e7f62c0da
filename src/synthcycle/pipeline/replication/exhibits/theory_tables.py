"""Tables of the experiments on the paper's theory."""

from collections.abc import Iterable
from itertools import product

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import WEIGHT_NAMES, number
from synthcycle.pipeline.documents.table import Results, Table, table
from synthcycle.pipeline.replication.exhibits.simulation_cells import (
    ERRORS,
    WEIGHTS,
    Rows,
    alone,
    replications,
    with_error,
)
from synthcycle.pipeline.tables import where
from synthcycle.simulation.designs import UNITS
from synthcycle.simulation.experiments import THEOREM_SPEC
from synthcycle.simulation.theory import lemmas, limits, motive, theorem
from synthcycle.simulation.theory.measures import APPLIED, ONE_STEP

_MODELS = {f"model_{model}": f"Model {model}" for model in (1, 2, 3)}
_DRIFTS = {"no_drift": "None", "equal_drift": "0.5", "random_drift": "Random"}
_SHARED = {"shared_trend": "No hit", "shared_trend_hit": "Hit"}
#: Periods after treatment: h, the first beyond it, and later ones.
_STEPS = {"trend_hit": (1, 4, 5, 8), "long_horizon": (4, 5, 8, 16)}


def build(results: Results) -> dict[str, Table]:
    theory = results["theory"]
    return {
        "spurious": _spurious(where(theory, experiment="spurious_fit", weights="unrestricted")),
        "theory": _theory(where(theory, experiment=["unbiasedness", "consistency"])),
        "theorem": _theorem(results["simulation_theorem"]),
        "lemmas": _lemmas(where(theory, experiment="lemmas", window="pre")),
        "where_sbc_loses": _losses(where(theory, experiment=["short_history", *_STEPS])),
        "added_drift": _added_drift(where(theory, experiment="added_drift")),
    }


def _lengths(rows: pd.DataFrame) -> list[int]:
    return sorted(rows["t0"].unique())


def _headers(lengths: Iterable[int]) -> list[str]:
    return [number(t0, 0) for t0 in lengths]


def _weights(name: str) -> str:
    return WEIGHT_NAMES[name].capitalize()


def _spurious(rows: pd.DataFrame) -> Table:
    lengths = _lengths(rows)
    return table(
        "How often unrelated random walks look related, in levels and on cycles",
        ["T₀", *_headers(lengths) * 2],
        (
            [
                f"Cycles, h = {h}" if h else "Levels",
                *(with_error(own, 1, 100, statistic="significant", t0=t0) for t0 in lengths),
                *(alone(own, 2, statistic="r_squared", t0=t0) for t0 in lengths),
            ]
            for h, own in rows.groupby("h")
        ),
        over=[
            [("", 1), ("Significant coefficients (%)", len(lengths)), ("R-squared", len(lengths))]
        ],
        note=f"One of {UNITS} independent walks is regressed on the others. A sound test "
        f"would find {motive.SIGNIFICANCE:.0%} significant. Neighbouring cycles overlap when h "
        f"exceeds 1. {replications(rows)}. {ERRORS}",
        rule="simulation",
        source="theory",
    )


def _theory(found: pd.DataFrame) -> Table:
    lengths = _lengths(found)
    first = where(found, h=[0, ONE_STEP.h], ahead=1)
    faster = theorem.TREATED_DRIFTS["faster_treated"]

    def row(label: str, rows: pd.DataFrame, **wanted: object) -> list[object]:
        return [label, *(with_error(where(rows, **wanted), 2, t0=t0) for t0 in lengths)]

    def rows() -> Rows:
        for design, title in (
            ("equal_drifts", f"Bias, with every drift {theorem.DRIFT}"),
            ("faster_treated", f"Bias, with the treated unit's drift {faster}"),
        ):
            yield title
            own = where(first, design=design, statistic="bias")
            for weights, method in product(("unrestricted", "nonnegative"), methods.PAPER):
                label = f"{methods.get(method).label}, {WEIGHT_NAMES[weights]}"
                yield row(label, own, method=method, weights=weights)
        yield "Part (i): the remainder that should vanish (RMS)"
        for weights in WEIGHTS:
            yield row(_weights(weights), first, statistic="rms_remainder", weights=weights)
        last = where(found, h=APPLIED.h, ahead=APPLIED.h, statistic="rms_remainder")
        yield row(f"Unrestricted, h = {APPLIED.h}", last, weights="unrestricted")
        yield "Part (ii): the error without own shocks, which should vanish (RMS)"
        for weights in WEIGHTS:
            yield row(_weights(weights), first, design="any_loadings", weights=weights)
        yield row("Non-negative, within reach", first, design="within_reach", weights="nonnegative")

    return table(
        "Theorem 1 by simulation: SBC's bias, its remainder, and its error without own shocks",
        ["T₀", *_headers(lengths)],
        rows() if lengths else [],
        note=f"{theorem.UNITS} random walks with drift and two common factors, h periods after "
        f"treatment. The filter has h = p = {ONE_STEP.h} unless stated. RMS is root mean square. "
        "Within reach, the treated unit's loadings are the donors' mean. "
        f"{replications(found)}. {ERRORS}",
        rule="simulation",
        source="theory",
    )


def _theorem(rows: pd.DataFrame) -> Table:
    columns = [(noise, name) for noise in "10" for name in ("bias", "absolute_error")]
    return table(
        "SBC's error in the first period after treatment, on shorter histories",
        ["T₀", *["Bias", "Mean absolute error"] * 2],
        (
            [t0, *(with_error(own, 3, parameter=p, statistic=s) for p, s in columns)]
            for t0, own in rows.groupby("t0")
        ),
        over=[[("", 1), ("With own shocks", 2), ("Without", 2)]],
        note=f"{rows['units'].iloc[0]} random walks with drift and two common factors, "
        f"h = {THEOREM_SPEC.h}, unrestricted weights, {replications(rows)}. {ERRORS}",
        rule="simulation",
        source="simulation_theorem",
    )


def _lemmas(found: pd.DataFrame) -> Table:
    statistics = ["rms_cycle", "rms_filter_error"]
    found = where(found, statistic=statistics)
    lengths, largest_error = _lengths(found), (found["se"] / found["value"]).max()
    columns = list(product(statistics, lengths))
    kinds = {"integrated": "Integrated", "polynomial": "Polynomial trend"}
    return table(
        "The filter's cycle and its error, on trends within and past its order p",
        ["Series", "Order", "p", *_headers(lengths) * 2],
        (
            [name, order, p, *(alone(own, 2, statistic=s, t0=t0) for s, t0 in columns)]
            for (kind, name), order in product(kinds.items(), lemmas.ORDERS)
            for p, own in where(found, design=f"{kind}_{order}").groupby("p")
        ),
        over=[[("", 3), ("Cycle, by T₀", len(lengths)), ("Filter's error, by T₀", len(lengths))]],
        note=f"Root mean squares before treatment, h = {APPLIED.h}, {replications(found)}. By the "
        "lemmas the cycle settles and the error vanishes, up to order p. Past it there is no true "
        f"cycle. Standard errors are at most {largest_error:.0%} of a cell.",
        rule="simulation",
        source="theory",
    )


def _losses(found: pd.DataFrame) -> Table:
    found = where(found, weights="nonnegative", statistic=["mse_ratio", "beats_sc"])
    short = _lengths(where(found, experiment="short_history"))
    groups = [
        ("trend_hit", "A shared trend", _SHARED, "ahead", _STEPS["trend_hit"]),
        ("long_horizon", "A horizon past h", _MODELS, "ahead", _STEPS["long_horizon"]),
        ("short_history", "A short history", _MODELS, "t0", short),
    ]

    def rows() -> Rows:
        for experiment, title, designs, column, places in groups:
            heading = "T₀ = {}" if column == "t0" else "Period {}"
            yield title
            yield ["", *(text for x in places for text in (heading.format(x), ""))]
            for design, name in designs.items():
                own = where(found, experiment=experiment, design=design)
                cells = []
                for place in places:
                    one = own[own[column] == place]
                    cells.append(with_error(one, 2, statistic="mse_ratio"))
                    cells.append(alone(one, 0, 100, statistic="beats_sc"))
                yield [name, *cells]

    length = where(found, experiment=list(_STEPS))["t0"].max()
    return table(
        "Where SBC loses to SC: a shared trend, a long horizon and a short history",
        ["", *["Ratio", "Wins"] * len(short)],
        rows() if short else [],
        note="Ratio is SBC's mean squared error over SC's, so SC is ahead above 1. Wins is the "
        "percentage of panels where SBC is closer. The hit is a lasting fall of "
        f"{limits.HITS['shared_trend_hit']:g} standard deviations just after treatment. Periods "
        f"count from treatment, with T₀ = {length}; short histories average over h periods. "
        f"Non-negative weights, h = {APPLIED.h}, μ = φ = 0.5, {replications(found)}. {ERRORS}",
        rule="simulation",
        source="theory",
    )


def _added_drift(found: pd.DataFrame) -> Table:
    after = where(found, window="post")
    columns = list(product((2, 3), _DRIFTS))

    def rows() -> Rows:
        for t0, own in after.groupby("t0"):
            yield f"T₀ = {t0}"
            for weights in WEIGHTS:
                designs = (f"model_{model}_{drift}" for model, drift in columns)
                cells = (with_error(own, 2, design=x, weights=weights) for x in designs)
                yield [_weights(weights), *cells]

    return table(
        "SBC's mean squared error over SC's after treatment, when drift is added to Models 2 and 3",
        ["Weights", *(_DRIFTS[drift] for _, drift in columns)],
        rows(),
        over=[[("", 1), ("Drift in Model 2", len(_DRIFTS)), ("Drift in Model 3", len(_DRIFTS))]],
        note="The drifts are Model 1's, added to the same panels. Following the authors' code, "
        f"φ = 0.5, {replications(found)}. {ERRORS}",
        rule="simulation",
        source="theory",
    )
