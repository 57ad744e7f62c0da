"""Every method on the same panels of the paper's three models, with the paper's filter."""

from collections.abc import Iterator
from dataclasses import replace

from synthcycle import methods
from synthcycle.core.panels import Panels
from synthcycle.fitting.conventions import TEXT
from synthcycle.simulation.designs import MIDDLE_PARAMETERS, UNITS, Design, build
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.experiments import PAPER_SPEC, post_mse
from synthcycle.simulation.theory.measures import Measure, cell

#: Random drifts are the one design in which units grow at different rates.
DESIGNS = {
    **{f"model_{model}": (model, value) for model, value in MIDDLE_PARAMETERS.items()},
    "model_1_random_drift": (1, "random"),
}


def against_sbc(draws: Draws, t0: int) -> Iterator[Measure]:
    shocks = draws.shocks(UNITS, t0 + PAPER_SPEC.h)
    for design, (model, parameter) in DESIGNS.items():
        panels = Panels(build(Design(model, parameter, t0, UNITS), TEXT, shocks), t0, PAPER_SPEC.h)
        baseline = post_mse(panels, PAPER_SPEC)
        for method in methods.forecasts():
            spec = replace(PAPER_SPEC, method=method)
            squares, where = post_mse(panels, spec), cell(design, spec)
            yield Measure(where, "rms_error", squares)
            if spec != PAPER_SPEC:
                yield Measure(where, "mse_over_sbc", squares, baseline)
                yield Measure(where, "beats_sbc", squares < baseline)
