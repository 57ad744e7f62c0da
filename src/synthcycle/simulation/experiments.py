"""What is measured on the simulated panels."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from synthcycle import methods
from synthcycle.core import conformal
from synthcycle.core.hamilton import first_fitted
from synthcycle.core.kernels import compiling
from synthcycle.core.panels import Panels
from synthcycle.core.vectors import Floats
from synthcycle.fitting.conventions import Convention
from synthcycle.fitting.spec import WEIGHT_SETS, Spec
from synthcycle.inference import borrowed_errors, rolling, scoring
from synthcycle.simulation.tally import Labels

PAPER_SPEC = Spec(h=2, p=2)
#: With h = 1 the cycle's idiosyncratic part is independent over time, as the theorem assumes.
THEOREM_SPEC = Spec(h=1, p=2, weights="unrestricted", intercept=False)
NOMINAL_LEVEL = 0.9
#: Lasting effects, in standard deviations of a unit's own shocks.
PLANTED = (2, 5, 10)

Measures = Iterator[tuple[Labels, Floats, Floats | None]]


class Experiment(NamedTuple):
    measure: Callable[[Panels, Convention], Measures]
    horizon: int
    value: str  # the name of the result column


def _mse(errors: Floats) -> Floats:
    return np.vecdot(errors, errors) / errors.shape[-1]


def post_mse(panels: Panels, spec: Spec) -> Floats:
    post = panels.horizon
    return _mse(panels.window[:, 0, -post:] - panels.estimate(spec).path[:, -post:])


@cache
def _table1_specs(convention: Convention) -> list[Spec]:
    return [
        convention.apply(replace(PAPER_SPEC, weights=weights, method=method))
        for weights in WEIGHT_SETS
        for method in methods.PAPER
    ]


def table1(panels: Panels, convention: Convention) -> Measures:
    """SBC's mean squared error over SC's, before and after treatment."""
    post = panels.horizon
    start = 0 if convention.sc_mse_window == "all" else first_fitted(PAPER_SPEC.h, PAPER_SPEC.p)
    specs = _table1_specs(convention)
    for weights, sbc_spec, sc_spec in zip(WEIGHT_SETS, specs[::2], specs[1::2], strict=True):
        sbc, sc = panels.errors(sbc_spec), panels.errors(sc_spec)
        yield {"weights": weights, "window": "pre"}, _mse(sbc[:, :-post]), _mse(sc[:, start:-post])
        yield {"weights": weights, "window": "post"}, _mse(sbc[:, -post:]), _mse(sc[:, -post:])


def _methods(panels: Panels, convention: Convention) -> Measures:
    """Post-treatment mean squared error over SBC's. `theory.rivals` adds the costlier methods."""
    baseline = post_mse(panels, convention.apply(PAPER_SPEC))
    for method in methods.RELEASED:
        spec = convention.apply(replace(PAPER_SPEC, method=method))
        yield {"method": method}, post_mse(panels, spec), baseline


def supports_interval(t0: int) -> bool:
    """Whether a history of this length has enough past errors for the nominal level."""
    origins = rolling.complete_origins(t0, PAPER_SPEC.h, PAPER_SPEC)
    return conformal.supports(NOMINAL_LEVEL, len(origins))


def _coverage(panels: Panels, convention: Convention) -> Measures:
    """SBC's intervals from the treated unit's own past errors."""
    spec, horizon = convention.apply(PAPER_SPEC), panels.horizon
    untreated = panels.values[..., : panels.t0]
    starts = rolling.origins(panels.t0, horizon, spec)
    past = rolling.own(untreated, starts, rolling.errors(untreated, starts, horizon, spec))
    for statistic, found in _interval_scores(panels.errors(spec)[:, -horizon:], past).items():
        yield {"level": NOMINAL_LEVEL, "statistic": statistic}, found, None


def _pooled(panels: Panels, convention: Convention) -> Measures:
    """SBC's intervals from pooled errors.

    The refits are costly, and the same whichever unit is treated. So a replication treats in turn
    each unit of the first half, which every model draws alike, and counts their mean.
    """
    spec, t0, horizon = convention.apply(PAPER_SPEC), panels.t0, panels.horizon
    untreated = panels.values[..., :t0]
    with compiling(True):  # even a few replications make thousands of refits
        past = borrowed_errors.errors(untreated, horizon, spec)[:, 0]
    size = borrowed_errors.sizes(untreated, "auto")[1][..., -1, None, None]
    scores = []
    for unit in range(untreated.shape[1] // 2):
        gaps = Panels(np.roll(panels.values, -unit, axis=1), t0, horizon).errors(spec)
        scores.append(_interval_scores(gaps[:, -horizon:], past * size[:, unit] / size[:, 0]))
    for statistic in scores[0]:
        found = np.mean([score[statistic] for score in scores], axis=0)
        yield {"level": NOMINAL_LEVEL, "statistic": statistic}, found, None


def _interval_scores(gaps: Floats, past: Floats) -> dict[str, Floats]:
    """Whether each kind of interval holds the true effect of zero, its width, and its power.

    An effect changes no width, so planting one only moves the gaps.
    """
    kinds = scoring.scores(gaps, conformal.half_widths(past, NOMINAL_LEVEL))
    found: dict[str, Floats] = {}
    for kind, prefix in ("periods", ""), ("joint", "joint_"), ("mean", "att_"):
        found |= {f"{prefix}coverage": kinds[kind].covered, f"{prefix}width": kinds[kind].width}
    gap, half, _ = kinds["mean"]
    return found | {f"att_power_{x}": (gap + x > half)[:, 0].astype(float) for x in PLANTED}


def _theorem(panels: Panels, convention: Convention) -> Measures:
    """The bias and the size of SBC's error in the first post-treatment period."""
    error = -panels.errors(THEOREM_SPEC)[:, -1]
    yield {"statistic": "bias"}, error, None
    yield {"statistic": "absolute_error"}, np.abs(error), None


EXPERIMENTS = {
    "table1": Experiment(table1, PAPER_SPEC.h, "ratio"),
    "methods": Experiment(_methods, PAPER_SPEC.h, "ratio"),
    "coverage": Experiment(_coverage, PAPER_SPEC.h, "value"),
    "pooled": Experiment(_pooled, PAPER_SPEC.h, "value"),
    "theorem": Experiment(_theorem, THEOREM_SPEC.h, "value"),
}
