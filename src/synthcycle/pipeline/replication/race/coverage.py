"""How often the intervals hold the true effect on the race's panels, their width and their power.

Widths are in percent: of the observed outcome for a fit in levels, and 100 times the width in logs
for a fit in logs.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from synthcycle.core.conformal import HalfWidths
from synthcycle.core.kernels import compiling
from synthcycle.core.vectors import Floats
from synthcycle.inference.backtest import block_counts
from synthcycle.inference.history import Source
from synthcycle.inference.rolling import Errors
from synthcycle.inference.scoring import Score, scores
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.replication.race.coverage_replay import Refits, Replay

LEVEL = 0.9
#: `coverage_horizons` has the donors' errors by themselves.
ERRORS: tuple[Errors, ...] = ("auto", "own", "pooled")
METHODS = ("sbc", "combined", "combined_ridge", "mean_change", "sc_diff")
#: A group takes four times the refits, so the two blends are measured by one of them.
GROUP_METHODS = ("sbc", "combined", "mean_change", "sc_diff")
HISTORIES = {"all": None, "short": protocol.SHORT_HISTORY}
#: Planted effects, in percent.
EFFECTS = (2, 5, 10)
#: The years by which each member of a placebo group is treated later than the first.
DELAYS = {"same": (0, 0, 0, 0), "staggered": (0, 1, 2, 3)}

#: For each origin that has an interval: `_measures`.
_ByOrigin = dict[int, Floats]
_block_counts = cache(block_counts)


def single_units(
    panel: protocol.Panel, origin_step: int = 1, methods: Sequence[str] = METHODS
) -> pd.DataFrame:
    """A row for each method, scale, history, choice of errors and kind of interval.

    Errors that give no interval at any origin have no row. For the panel on which the intervals
    were designed, the subset `every_second_origin` holds the cases that were used for that.
    """
    cases, rows = Cases.of(panel, origin_step), []
    subsets = {"all": cases.origins}
    if not panel.held_out:
        subsets["every_second_origin"] = cases.origins[::2]
    specs = [cases.spec(method) for method in methods]
    refits = {
        (log, history): Refits(cases, specs, log, HISTORIES[history])
        for log, history in product((True, False), HISTORIES)
    }
    for method, (log, history) in product(methods, refits):
        measured = _single_units(Replay(refits[log, history], cases.spec(method)))
        for ((errors, kind), found), subset in product(measured.items(), subsets):
            key = {"panel": panel.name, "subset": subset, "method": method, "log": log}
            key |= {"history": history, "errors": errors, "interval": kind}
            kept = {origin: found[origin] for origin in subsets[subset] if origin in found}
            rows += [key | _summary(cases, kept)] if kept else []
    return pd.DataFrame(rows)


def groups(
    panel: protocol.Panel, origin_step: int = 1, methods: Sequence[str] = GROUP_METHODS
) -> pd.DataFrame:
    """The same for `pool`, in logs, on groups of units that are neighbours in the panel."""
    cases, rows = Cases.of(panel, origin_step), []
    specs, members = [cases.spec(method) for method in methods], len(DELAYS["same"])
    refits = {name: Refits(cases, specs, True, years, members) for name, years in HISTORIES.items()}
    for method, history in product(methods, HISTORIES):
        replay = Replay(refits[history], cases.spec(method))
        for dates, years in DELAYS.items():
            with compiling(True):  # as the other refits are, however few the cases
                found = dict(_groups(replay, [each * cases.per_year for each in years]))
            key = {"panel": panel.name, "method": method, "history": history, "dates": dates}
            rows += [key | _summary(cases, found)] if found else []
    return pd.DataFrame(rows)


def _single_units(replay: Replay) -> dict[tuple[Errors, str], _ByOrigin]:
    """By choice of errors and kind of interval."""
    cases, log = replay.cases, replay.log
    halves: dict[tuple[int, Source], HalfWidths] = {}
    chosen: dict[Errors, list[tuple[int, Source]]] = defaultdict(list)
    for errors, origin in product(ERRORS, cases.origins):
        if source := replay.history(origin).source(LEVEL, errors):
            chosen[errors].append((origin, source))
            if (origin, source) not in halves:
                halves[origin, source] = replay.half_widths(origin, source, LEVEL)
    found = {}
    for errors, keys in chosen.items():  # all origins are scored at once
        origins = [origin for origin, _ in keys]
        half = HalfWidths(*map(np.concatenate, zip(*(halves[key] for key in keys), strict=True)))
        gap = np.concatenate([replay.gap(origin) for origin in origins])
        observed = np.concatenate([cases.values[:, each : each + cases.h] for each in origins])
        for kind, score in scores(gap, half, log).items():
            size = observed.mean(axis=1, keepdims=True) if kind == "mean" else observed
            measures = np.split(_measures(score, None if log else size), len(origins), axis=1)
            found[errors, kind] = dict(zip(origins, measures, strict=True))
    return found


def _groups(replay: Replay, delays: list[int]) -> Iterator[tuple[int, Floats]]:
    origins = replay.cases.origins
    for origin in range(origins.start, origins[-1] - max(delays) + 1, origins.step):
        if replay.history(origin).source(LEVEL, "auto"):
            half = replay.group_half_widths(origin, delays, LEVEL)
            yield origin, _measures(Score(replay.group_gap(origin, delays), half, together=False))


def _measures(score: Score, observed: Floats | None = None) -> Floats:
    """(measure, case): covered, width, and each of `EFFECTS` found. In logs unless `observed`."""
    shares = np.array(EFFECTS) / 100
    if observed is None:
        found = [score.found(np.log1p(share), np.log1p(-share)) for share in shares]
    else:
        score = score._replace(gap=score.gap / observed, half=score.half / observed)
        found = [score.found(share, -share) for share in shares]
    return np.array([score.covered, 100 * score.width, *found])


def _summary(cases: Cases, found: _ByOrigin) -> dict[str, float]:
    covered, width, *power = np.stack(list(found.values()), axis=-1)  # each (unit, origin)
    year = dict(zip(cases.origins, cases.years, strict=True))
    lower, upper = coverage_range(covered.mean(axis=0), [year[origin] for origin in found])
    return {
        "level": LEVEL,
        "cases": covered.size,
        "coverage": covered.mean(),
        "coverage_lower": lower,
        "coverage_upper": upper,
        "lowest_coverage": covered.mean(axis=1).min(),
        "width": width.mean(),
        "median_width": np.median(width),
        **{f"power_{effect}": each.mean() for effect, each in zip(EFFECTS, power, strict=True)},
    }


def coverage_range(
    covered: Floats, years: list[int], block_years: int = protocol.BLOCK_YEARS, fewest: int = 2
) -> Floats:
    """From each origin's coverage. Origins overlap and units share shocks, so blocks are drawn.

    With fewer than the `fewest` blocks there is no range.
    """
    block = math.ceil(block_years * len(years) / (years[-1] - years[0] + 1))
    if len(years) < fewest * block:
        return np.full(2, np.nan)
    draws = _block_counts(len(years), block)[1:] @ covered / len(years)
    return np.quantile(draws, [(1 - protocol.LEVEL) / 2, (1 + protocol.LEVEL) / 2])
