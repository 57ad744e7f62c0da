"""Whether drift matters in Models 2 and 3, which section 4 says in a footnote that it hardly does.

Model 1's drifts are added to the same panels. The convention is the authors', as in Table 1.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from synthcycle.core.panels import Panels
from synthcycle.fitting.conventions import AUTHORS
from synthcycle.simulation.designs import MIDDLE_PARAMETERS, UNITS, Design, build
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.experiments import PAPER_SPEC, table1
from synthcycle.simulation.theory.measures import Cell, Measure


def added_drift(draws: Draws, t0: int) -> Iterator[Measure]:
    h, p = PAPER_SPEC.h, PAPER_SPEC.p
    shocks, time = draws.shocks(UNITS, t0 + h), np.arange(1.0, t0 + h + 1)
    trends = {"no_drift": 0 * time, "equal_drift": 0.5 * time, "random_drift": shocks.drifts * time}
    models = {
        model: build(Design(model, MIDDLE_PARAMETERS[model], t0, UNITS), AUTHORS, shocks)
        for model in (2, 3)
    }
    for model, drift in product(models, trends):
        for labels, sbc, sc in table1(Panels(models[model] + trends[drift], t0, h), AUTHORS):
            where = Cell(
                f"model_{model}_{drift}", "sbc", labels["weights"], h, p, labels["window"], 0
            )
            yield Measure(where, "mse_ratio", sbc, sc)
