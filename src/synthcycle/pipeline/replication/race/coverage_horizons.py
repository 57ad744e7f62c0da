"""Each kind of errors at 4, 10 and 20 years, on the race's panels, for fits in logs.

Widths are 100 times the width in logs.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import get_args

import numpy as np
import pandas as pd

from synthcycle.core.conformal import HalfWidths
from synthcycle.core.vectors import Floats
from synthcycle.inference.history import Source
from synthcycle.inference.rolling import Errors
from synthcycle.inference.scoring import scores
from synthcycle.pipeline.replication.race import horizon_protocol, protocol
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.replication.race.coverage import LEVEL, coverage_range
from synthcycle.pipeline.replication.race.placebos import EachTreated

METHODS = ("sbc", "sc", "sc_diff", "combined_panel")
CHOICES: tuple[Errors, ...] = (*get_args(Source), "auto")


def on_panel(
    panel: protocol.Panel, origin_step: int = 1, methods: Sequence[str] = METHODS
) -> pd.DataFrame:
    """A row for each horizon, method and choice of errors, over the cases that have an interval."""
    cases, years = Cases.of(panel, origin_step), horizon_protocol.YEARS
    specs = [cases.spec(method) for method in methods]
    placebos = EachTreated(np.log(cases.whole)[None], specs, max(years) * cases.per_year)
    found: dict[tuple[int, str, Errors], dict[int, Floats]] = defaultdict(dict)
    for origin, year in zip(cases.origins, cases.years, strict=True):
        for span in (x for x in years if origin + x * cases.per_year <= cases.whole.shape[1]):
            for method, errors, each in measured(placebos, origin, span * cases.per_year, log=True):
                found[span, method, errors][year] = each
    rows = []
    for key in ((x, method, errors) for x in years for method in methods for errors in CHOICES):
        if by_year := found.get(key):
            measures = np.concatenate(list(by_year.values()), axis=1)
            covered = measures[0].mean(axis=1)
            bounds = coverage_range(covered, list(by_year), key[0], horizon_protocol.FEWEST_BLOCKS)
            labels = {"panel": panel.name, "years": key[0], "method": key[1], "errors": key[2]}
            rows.append(labels | summary(measures, bounds, 100))
    return pd.DataFrame(rows)


def measured(
    placebos: EachTreated, t0: int, horizon: int, log: bool = False
) -> Iterator[tuple[str, Errors, Floats]]:
    """Each method and choice of errors that gives an interval, with its `measures`."""
    batch, units, _ = placebos.values.shape
    for at, spec in enumerate(placebos.specs):
        history, found = placebos.history(at, t0, horizon), {}
        gap = placebos.gaps(t0)[at, ..., :horizon].reshape(-1, horizon)
        for errors in CHOICES:
            if source := history.source(LEVEL, errors):
                if source not in found:
                    half = placebos.half_widths(at, t0, horizon, source, LEVEL)
                    found[source] = measures(gap, half, source, log).reshape(-1, batch, units)
                yield spec.method, errors, found[source]


def measures(gap: Floats, half: HalfWidths, source: Source, log: bool = False) -> Floats:
    """(measure, case), in the order in which `summary` reads them."""
    kinds = scores(gap, half, log)
    last = np.abs(gap[:, -1]) <= half.periods[:, -1]
    covered = [kinds[kind].covered for kind in ("mean", "periods", "joint")]
    return np.array([*covered, last, kinds["mean"].width, np.full(len(gap), source == "donors")])


def summary(found: Floats, bounds: Floats, factor: float = 1) -> dict[str, float]:
    """From (measure, date or replication, unit) `measures`, and the range of their coverage."""
    mean, periods, joint, last, width, from_donors = found
    return {
        "level": LEVEL,
        "cases": mean.size,
        "coverage": mean.mean(),
        "coverage_lower": bounds[0],
        "coverage_upper": bounds[1],
        "lowest_coverage": mean.mean(axis=0).min(),
        "period_coverage": periods.mean(),
        "last_coverage": last.mean(),
        "joint_coverage": joint.mean(),
        "width": factor * width.mean(),
        "median_width": factor * np.median(width),
        "from_donors": from_donors.mean(),
    }
