"""What the experiments on the theory have in common."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from synthcycle.core.panels import Panels
from synthcycle.core.vectors import Flags, Floats
from synthcycle.fitting.conventions import TEXT
from synthcycle.fitting.spec import WEIGHT_SETS, Spec
from synthcycle.simulation.designs import MIDDLE_PARAMETERS, UNITS, Design, build
from synthcycle.simulation.draws import Draws

#: The filters of the theorem's own example, of the paper's simulation and of its applications.
ONE_STEP, SIMULATED, APPLIED = Spec(h=1, p=1), Spec(h=2, p=2), Spec(h=4, p=2)
PLAIN, ON_CHANGES = Spec(method="sc"), Spec(method="sc_diff")
#: The paper's three models, each with its middle parameter.
MODELS = {f"model_{model}": (model, value) for model, value in MIDDLE_PARAMETERS.items()}


class Cell(NamedTuple):
    """The labels of a row, but for its experiment, length of history and statistic."""

    design: str
    method: str
    weights: str
    #: The filter. Both are 0 for a method that has none.
    h: int
    p: int
    #: "pre" or "post" treatment.
    window: str
    #: Periods after the last untreated one, or 0 for the whole window.
    ahead: int


class Measure(NamedTuple):
    """A statistic is mean(numerator) / mean(denominator), or its root if its name says rms."""

    cell: Cell
    statistic: str
    numerator: Floats | Flags
    denominator: Floats | None = None


def cell(design: str, spec: Spec, window: str = "post", ahead: int = 0) -> Cell:
    h, p = (spec.h, spec.p) if spec.filters else (0, 0)
    return Cell(design, spec.method, spec.weights, h, p, window, ahead)


def models(
    draws: Draws,
    t0: int,
    horizon: int,
    stream: str = "",
    designs: Mapping[str, tuple[int, str]] = MODELS,
) -> Iterator[tuple[str, Panels]]:
    shocks = draws.shocks(UNITS, t0 + horizon, stream)
    for name, (model, parameter) in designs.items():
        yield name, Panels(build(Design(model, parameter, t0, UNITS), TEXT, shocks), t0, horizon)


def each_weight_set(spec: Spec) -> list[Spec]:
    return [replace(spec, weights=weights) for weights in WEIGHT_SETS]


def misses(panels: Panels, spec: Spec) -> Floats:
    """Counterfactual less outcome, (batch, step). Step 0 is the last untreated period."""
    steps = panels.horizon + 1
    return panels.estimate(spec).path[:, -steps:] - panels.window[:, 0, -steps:]


def accuracy(where: Cell, miss: Floats) -> Iterator[Measure]:
    yield Measure(where, "bias", miss)
    yield Measure(where, "rms_error", miss**2)


def contest(where: Cell, sbc_squares: Floats, sc_squares: Floats) -> Iterator[Measure]:
    """A few replications can make most of a mean square, so the share of wins goes with it."""
    yield Measure(where, "mse_ratio", sbc_squares, sc_squares)
    yield Measure(where, "beats_sc", sbc_squares < sc_squares)
