"""How often the intervals hold the true effect on the race's panels, their width and their power.

Widths are in percent: of the observed outcome for a fit in levels, and 100 times the width in logs
for a fit in logs.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from typing import TypeVar

import numpy as np
import pandas as pd

from synthcycle.core.conformal import bound
from synthcycle.core.vectors import Floats
from synthcycle.inference.backtest import block_counts
from synthcycle.inference.rolling import Errors
from synthcycle.inference.scoring import Score, scores
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.replication.race.placebos import EachGroup, EachTreated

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
_Built = TypeVar("_Built")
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
    measured = {
        (log, history): _single_units(cases, methods, log, HISTORIES[history])
        for log, history in product((True, False), HISTORIES)
    }
    for method, (log, history), errors in product(methods, measured, ERRORS):
        for (kind, found), subset in product(
            measured[log, history][method, errors].items(), subsets
        ):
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
    measured = {name: _groups(cases, methods, years) for name, years in HISTORIES.items()}
    for method, history, dates in product(methods, HISTORIES, DELAYS):
        key = {"panel": panel.name, "method": method, "history": history, "dates": dates}
        if found := measured[history][method, dates]:
            rows.append(key | _summary(cases, found))
    return pd.DataFrame(rows)


def _single_units(
    cases: Cases, methods: Sequence[str], log: bool, years: int | None
) -> dict[tuple[str, Errors], dict[str, _ByOrigin]]:
    """By method and choice of errors, and then by kind of interval."""
    specs, h = [cases.spec(method) for method in methods], cases.h
    found: dict[tuple[str, Errors], dict[str, _ByOrigin]] = defaultdict(lambda: defaultdict(dict))
    for origins, t0, placebos in _dated(cases, log, years, lambda x: EachTreated(x, specs, h)):
        observed = placebos.values[..., t0 : t0 + h].reshape(-1, h)
        for at, method in enumerate(methods):
            gap, history = placebos.gaps(t0)[at].reshape(-1, h), placebos.history(at, t0, h)
            sources = {errors: history.source(LEVEL, errors) for errors in ERRORS}
            for source in filter(None, set(sources.values())):
                half = placebos.half_widths(at, t0, h, source, LEVEL, "constant" if log else "auto")
                for kind, score in scores(gap, half, log).items():
                    size = observed.mean(axis=1, keepdims=True) if kind == "mean" else observed
                    measures = _by_origin(origins, _measures(score, None if log else size))
                    for errors in (x for x in ERRORS if sources[x] == source):
                        found[method, errors][kind] |= measures
    return found


def _groups(
    cases: Cases, methods: Sequence[str], years: int | None
) -> dict[tuple[str, str], _ByOrigin]:
    """By method and `DELAYS`. No member is treated after the panel's last origin."""
    specs, h, members = [cases.spec(method) for method in methods], cases.h, len(DELAYS["same"])
    build = partial(
        EachGroup, specs=specs, longest=h, members=members, groups=len(cases.units) // members
    )
    later = cases.per_year * max(map(max, DELAYS.values()))
    found: dict[tuple[str, str], _ByOrigin] = defaultdict(dict)
    for origins, t0, placebos in _dated(cases, True, years, build, later):
        for (name, delays), (at, method) in product(DELAYS.items(), enumerate(methods)):
            dates = [t0 + delay * cases.per_year for delay in delays]
            kept = [x for x in origins if x + dates[-1] - t0 <= cases.origins[-1]]
            if kept and (source := placebos.history(at, t0, h).source(LEVEL, "auto")):
                gap = np.log(np.exp(placebos.member_gaps(at, dates, h)).mean(axis=0))
                half = bound(placebos.errors(at, dates, h, source), LEVEL)
                measures = _by_origin(origins, _measures(Score(gap, half, together=False)))
                found[method, name] |= {origin: measures[origin] for origin in kept}
    return found


def _dated(
    cases: Cases, log: bool, years: int | None, build: Callable[[Floats], _Built], later: int = 0
) -> Iterator[tuple[list[int], int, _Built]]:
    """`Cases.samples`, as placebos. With all of the history, the origins share their refits."""
    if years is None:
        shared = build((np.log(cases.values) if log else cases.values)[None])
        return (([origin], origin, shared) for origin in cases.origins)
    return ((origins, t0, build(x)) for origins, t0, x in cases.samples(log, years, later))


def _by_origin(origins: list[int], measures: Floats) -> _ByOrigin:
    return dict(zip(origins, np.split(measures, len(origins), axis=1), strict=True))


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
