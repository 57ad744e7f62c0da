"""Tables of the experiments on the paper's theory."""

from collections.abc import Iterable
from itertools import product

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import WEIGHT_NAMES, number
from synthcycle.pipeline.documents.table import Results, Table, cell, table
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
from synthcycle.simulation.theory import lemmas, limits, motive, theorem, var
from synthcycle.simulation.theory.measures import APPLIED, ONE_STEP

_MODELS = {f"model_{model}": f"Model {model}" for model in (1, 2, 3)}
_DRIFTS = {"no_drift": "no drift", "equal_drift": "drift 0.5", "random_drift": "random drifts"}
_SHARED = {"shared_trend": "No hit", "shared_trend_hit": "Hit"}
#: Periods after treatment: h, the first beyond it, and later ones.
_STEPS = {"trend_hit": (1, 4, 5, 8), "long_horizon": (4, 5, 8, 16)}


def build(results: Results) -> dict[str, Table]:
    theory = results["theory"]
    return {
        "spurious": _spurious(where(theory, experiment="spurious_fit")),
        "theory": _theory(
            where(theory, experiment=["unbiasedness", "given_factors", "consistency"])
        ),
        "theorem": _theorem(results["simulation_theorem"]),
        "lemmas": _lemmas(where(theory, experiment="lemmas", window="pre")),
        "conjectures": _conjectures(where(theory, experiment=["pretest", "var", "free_weights"])),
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
    #: Heading, statistic, weights, decimals and factor.
    blocks = [
        ("Significant (%)", "significant", "unrestricted", 0, 100),
        ("R-squared", "r_squared", "unrestricted", 2, 1),
        ("Good fit (%)", "half_explained", "nonnegative", 0, 100),
    ]
    shares = where(rows, statistic=["significant", "half_explained"])
    return table(
        "How often unrelated random walks look related, in levels and on cycles",
        ["T₀", *_headers(lengths) * len(blocks)],
        (
            [
                f"Cycles, h = {h}" if h else "Levels",
                *(
                    alone(own, decimals, factor, statistic=statistic, weights=weights, t0=t0)
                    for (_, statistic, weights, decimals, factor), t0 in product(blocks, lengths)
                ),
            ]
            for h, own in rows.groupby("h")
        ),
        over=[
            [("", 1), ("Unrestricted weights", 2 * len(lengths)), ("Non-negative", len(lengths))],
            [("", 1), *((heading, len(lengths)) for heading, *_ in blocks)],
        ],
        note=f"One of {UNITS} independent walks is matched to the others. A sound test would find "
        f"{motive.SIGNIFICANCE:.0%} of the weights significant, but neighbouring cycles overlap "
        "when h exceeds 1. A good fit explains over half of the variance. "
        f"{replications(rows)}. Standard errors of percentages are at most "
        f"{cell(100 * shares['se'].max(), 1)}.",
        rule="simulation",
        source="theory",
    )


def _theory(found: pd.DataFrame) -> Table:
    lengths = _lengths(found)
    first = where(found, h=[0, ONE_STEP.h], ahead=1)
    faster = theorem.TREATED_DRIFTS["faster_treated"]
    free, tied = "unrestricted", "nonnegative"

    def row(label: str, rows: pd.DataFrame, **wanted: object) -> list[object]:
        return [label, *(with_error(where(rows, **wanted), 2, t0=t0) for t0 in lengths)]

    def rows() -> Rows:
        yield "Bias on average over the factors, when the treated unit outgrows its donors"
        own = where(first, design="faster_treated", statistic="bias")
        for weights, method in product((free, tied), methods.PAPER):
            label = f"{methods.get(method).label}, {WEIGHT_NAMES[weights]}"
            yield row(label, own, method=method, weights=weights)
        yield "SBC's bias for one set of loadings"
        yield row("Mean factors, unrestricted", first, design="mean_factors", weights=free)
        for weights in free, tied:
            label = f"Recession, {WEIGHT_NAMES[weights]}"
            yield row(label, first, design="recession", weights=weights)
        yield "Part (i): the remainder that should vanish (RMS)"
        printed = where(first, statistic="rms_remainder_as_printed")
        yield row("Unrestricted, as printed", printed, weights=free)
        yield row("Unrestricted, corrected", first, statistic="rms_remainder", weights=free)
        yield row("Non-negative", printed, weights=tied)
        yield "Part (ii): the error without own shocks, which should vanish (RMS)"
        for weights in free, tied:
            yield row(_weights(weights), first, design="any_loadings", weights=weights)
        yield row("Non-negative, within reach", first, design="within_reach", weights=tied)

    return table(
        "Theorem 1 by simulation: SBC's bias, its remainder, and its error without own shocks",
        ["T₀", *_headers(lengths)],
        rows() if lengths else [],
        note=f"{theorem.UNITS} random walks with drift {theorem.DRIFT} ({faster} for a faster "
        "treated unit) and two common factors, in the first period after treatment, with h = p = "
        f"{ONE_STEP.h}. A recession sets one factor to its lowest value there. As printed, the "
        "theorem multiplies the treated unit's shock by the sum of the weights; corrected, it "
        "counts once. The two agree when weights sum to one. Within reach, the treated unit's "
        "loadings are the donors' mean. RMS is root mean square. "
        f"{replications(found)}. {ERRORS}",
        rule="simulation",
        source="theory",
    )


def _conjectures(found: pd.DataFrame) -> Table:
    lengths = _lengths(found)

    def row(label: str, designs: Iterable[str], **wanted: object) -> list[object]:
        own = where(found, **{"weights": "unrestricted"} | wanted)
        return [label, *(alone(own, 2, design=x, t0=t0) for x, t0 in product(designs, lengths))]

    def rows() -> Rows:
        yield "A pretest for cointegration, in the three models"
        yield row("Share found cointegrated", _MODELS, statistic="cointegration_found")
        for label, base in ("the right choice's", "right_choice"), ("SBC's", "sbc"):
            over = {"method": "pretest", "statistic": f"mse_over_{base}"}
            yield row(f"MSE over {label}", _MODELS, **over)
        yield row("The same, non-negative", _MODELS, **over, weights="nonnegative")
        yield "The weights' distance from the simplex, in the three models"
        for label, method in ("In levels", "sc"), ("On cycles", "sbc"):
            yield row(label, _MODELS, statistic="distance", method=method)
        yield "SBC in a VAR that (1) is diagonal, (2) has spillovers, (3) is cointegrated"
        yield row("RMSE", var.DESIGNS, statistic="rms_error", method="sbc")
        yield row("MSE over SC's", var.DESIGNS, statistic="mse_ratio")

    shown = where(found, weights="unrestricted")
    shown = shown[shown["statistic"] != "cointegration_found"]
    return table(
        "Three claims that the original argues for, but does not test",
        ["T₀", *_headers(lengths) * len(_MODELS)],
        rows() if lengths else [],
        over=[[("", 1), *((f"Design {at + 1}", len(lengths)) for at in range(len(_MODELS)))]],
        note="Weights are unrestricted unless stated, and h = p = 2. The pretest is Engle and "
        "Granger's at 5%. It chooses between SC in levels, which is the right choice in Model 3 "
        "alone, and SC on changes. The simplex holds the non-negative weights that sum to one. "
        f"{replications(found)}. With unrestricted weights, standard errors of errors and "
        f"distances are at most {(shown['se'] / shown['value']).max():.0%} of a cell.",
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
        f"count from treatment, with T₀ = {length}, and past h the counterfactual stands in for "
        "the trend's lags. Short histories average over h periods. "
        f"Non-negative weights, h = {APPLIED.h}, μ = φ = 0.5, {replications(found)}. {ERRORS}",
        rule="simulation",
        source="theory",
    )


def _added_drift(found: pd.DataFrame) -> Table:
    after, lengths = where(found, window="post"), _lengths(found)
    columns = list(product(WEIGHTS, lengths))

    def rows() -> Rows:
        for model, (drift, name) in product((2, 3), _DRIFTS.items()):
            own = where(after, design=f"model_{model}_{drift}")
            yield [
                f"Model {model}, {name}",
                *(alone(own, 2, weights=w, t0=t0) for w, t0 in columns),
            ]

    return table(
        "SBC's mean squared error over SC's after treatment, when drift is added to Models 2 and 3",
        ["T₀", *_headers(lengths) * len(WEIGHTS)],
        rows() if lengths else [],
        over=[[("", 1), *((_weights(weights), len(lengths)) for weights in WEIGHTS)]],
        note="The drifts are Model 1's, added to the same panels. Following the authors' code, "
        f"φ = 0.5, {replications(found)}. Standard errors are at most "
        f"{cell(after['se'].max(), 2)}.",
        rule="simulation",
        source="theory",
    )
