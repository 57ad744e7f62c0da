"""How often a fit's own checks fail on the race's cases, and whether those fits are the worse."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from synthcycle import diagnostics, methods
from synthcycle.core.kernels import compiling
from synthcycle.core.vectors import Flags, Floats
from synthcycle.fitting.sample import Sample
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.replication.race.ranges import Resamples

#: Stands for a warning from any check.
ANY = "any"
#: The checks with a row of their own. The others count in `ANY` alone.
LISTED = (
    "unique_weights", "inexact_fit", "donor_range", "horizon", "treated_varies", "cycle_scale",
    "aggregate_donors", "filter_observations", "weight_observations", "collinear_donors",
    "forecast_lags", "possible_counterfactual", "gap_before_treatment",
)  # fmt: skip


class Examined(NamedTuple):
    """One method's fits in logs on one panel. Cases run over units, and within them origins."""

    failed: Flags  # (check, case), with `ANY` first
    errors: Floats  # (case,): the RMSE over the horizon, in percent of the observed value
    years: Floats  # (case,)


def run(
    panels: Iterable[str] = protocol.PANEL_NAMES, origin_step: int = 1
) -> Iterator[pd.DataFrame]:
    """For the default method, a row for each check and panel, and for all panels together."""
    found = {
        panel.name: examine(Cases.of(panel, origin_step), methods.DEFAULT)
        for panel in protocol.panels(panels)
    }
    groups = {name: [own] for name, own in found.items()} | {protocol.ALL_PANELS: [*found.values()]}
    for name, group in groups.items():
        yield rates(group).assign(panel=name, method=methods.DEFAULT)


def examine(cases: Cases, method: str) -> Examined:
    spec, names, failed = cases.spec(method), pd.Index(cases.units), []
    orders = [[unit, *np.delete(range(len(names)), unit)] for unit in range(len(names))]
    panels = [(cases.values[order], names[order]) for order in orders]
    with compiling(True):  # the fits are small, but there are thousands
        for (levels, units), t0 in product(panels, cases.origins):
            end = t0 + cases.h
            sample = Sample(levels[:, :end], cases.periods[:end], units, t0, cases.h, log=True)
            own = diagnostics.failed(sample, spec)
            failed.append([bool(own), *(check in own for check in LISTED)])
    errors = np.sqrt(np.mean(cases.errors([spec], log=True) ** 2, axis=-1)).ravel()
    return Examined(np.array(failed).T, errors, np.tile(cases.years, len(names)))


def rates(panels: Sequence[Examined]) -> pd.DataFrame:
    """`unwarned` fits failed no check at all.

    `relative_rmse` compares the warned with the unwarned of their own panel. Pooled errors alone
    could differ just because a noisy panel gets more warnings.
    """
    failed = np.concatenate([each.failed for each in panels], axis=1)
    errors = np.concatenate([each.errors for each in panels])
    relative = np.concatenate([each.errors / _rms(each.errors[~each.failed[0]]) for each in panels])
    drawn = Resamples([each.years for each in panels])
    return pd.DataFrame({"check": [ANY, *LISTED]}).assign(
        cases=len(errors),
        warned=failed.sum(axis=1),
        **drawn.share([each.failed for each in panels]).columns("rate"),
        rmse_warned=[_rms(errors[own]) for own in failed],
        rmse_unwarned=_rms(errors[~failed[0]]),
        median_warned=[_median(errors[own]) for own in failed],
        median_unwarned=_median(errors[~failed[0]]),
        relative_rmse=[_rms(relative[own]) for own in failed],
    )


def _rms(errors: Floats) -> float:
    return float(np.sqrt(np.mean(errors**2))) if len(errors) else np.nan


def _median(errors: Floats) -> float:
    return float(np.median(errors)) if len(errors) else np.nan
