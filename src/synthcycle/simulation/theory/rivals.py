"""Every method on the same panels of the paper's three models, with the paper's filter."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from synthcycle import methods
from synthcycle.core.panels import Panels
from synthcycle.fitting.spec import Spec
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.experiments import PAPER_SPEC, post_mse
from synthcycle.simulation.theory.measures import MODELS, ON_CHANGES, Measure, cell, models

#: Random drifts are the one design in which units grow at different rates.
DESIGNS = {**MODELS, "model_1_random_drift": (1, "random")}
#: In `method`: SBC with the one-sided Hodrick-Prescott filter.
WITH_HP = "sbc_hp"
#: About as far as published studies look.
FAR = 20
#: The methods that are quick at that horizon.
_FAR_METHODS = ("sbc", WITH_HP, "sc", "sc_diff", "drift", "panel_filter", "combined_panel")


def against_sbc(draws: Draws, t0: int) -> Iterator[Measure]:
    for design, panels in models(draws, t0, PAPER_SPEC.h, designs=DESIGNS):
        yield from _against("sbc", design, panels, _specs(*methods.forecasts(), WITH_HP))


def far_ahead(draws: Draws, t0: int) -> Iterator[Measure]:
    """Against SC on changes, since SBC's mean square there can be that of a few explosions."""
    for design, panels in models(draws, t0, FAR, "far_rivals", DESIGNS):
        yield from _against(ON_CHANGES.method, design, panels, _specs(*_FAR_METHODS))


def _specs(*names: str) -> dict[str, Spec]:
    return {
        name: Spec(filter="hp") if name == WITH_HP else replace(PAPER_SPEC, method=name)
        for name in names
    }


def _against(
    base: str, design: str, panels: Panels, specs: Mapping[str, Spec]
) -> Iterator[Measure]:
    baseline = post_mse(panels, specs[base])
    for name, spec in specs.items():
        squares, where = post_mse(panels, spec), cell(design, spec)._replace(method=name)
        yield Measure(where, "rms_error", squares)
        if name != base:
            yield Measure(where, f"mse_over_{base}", squares, baseline)
            yield Measure(where, f"beats_{base}", squares < baseline)
