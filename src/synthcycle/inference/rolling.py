"""Forecast errors from refits at earlier origins, and how their size follows the series."""

import math
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import Literal

import numpy as np

from synthcycle.core.conformal import bound, rank
from synthcycle.core.kernels import compiling
from synthcycle.core.panels import Panels
from synthcycle.core.vectors import Flags, Floats
from synthcycle.fitting.spec import Spec

__all__ = ["rank"]  # a released name of this module

Scale = Literal["auto", "constant", "level"]
SCALES: tuple[Scale, ...] = ("auto", "constant", "level")
Errors = Literal["auto", "own", "pooled", "donors"]
ERRORS: tuple[Errors, ...] = ("auto", "own", "pooled", "donors")

#: Series matched plus lags fitted, from which loading the compiled kernels saves time.
_COMPILED_FROM = 30_000


def origins(t0: int, horizon: int, spec: Spec) -> range:
    """Lengths of the training samples: from half of the pre-treatment periods on."""
    return range(max(math.ceil(t0 / 2), spec.periods_needed(horizon)), t0)


def complete_origins(t0: int, horizon: int, spec: Spec) -> range:
    """The origins whose whole horizon is untreated."""
    return range(origins(t0, horizon, spec).start, t0 - horizon + 1)


def errors(
    values: Floats,
    starts: range,
    horizon: int,
    spec: Spec,
    track: Callable[[range], Iterable[int]] = iter,
) -> Floats:
    """Errors (batch, origin, step) on untreated `values`; NaN where a step lies past their end."""
    values = np.ascontiguousarray(values)
    found = np.full((len(values), len(starts), horizon), np.nan)
    for row, origin in enumerate(track(starts)):
        steps = min(horizon, values.shape[-1] - origin)
        found[:, row, :steps] = Panels(values, origin, steps).errors(spec)[:, -steps:]
    return found


def compiled_if_long(series: int, horizon: int, *specs: Spec) -> AbstractContextManager[None]:
    """Run compiled if the refits, which read so many `series` in all, would take seconds."""
    lags = max(spec.entry.filter_runs(horizon) * spec.p for spec in specs)
    return compiling(True) if series * (len(specs) + lags) >= _COMPILED_FROM else nullcontext()


def proportional(values: Floats, scale: Scale) -> Flags:
    """For each panel, whether its errors are taken to be proportional to its level."""
    return grows_with_level(values) if scale == "auto" else np.full(len(values), scale == "level")


def own(values: Floats, starts: range, past: Floats, scale: Scale = "auto") -> Floats:
    """Unit 0's `past` errors, as large as they would be in a forecast from the end of `values`.

    On the `level` scale each counts in proportion to the series' value at its origin.
    """
    size = np.where(proportional(values, scale)[:, None], values[:, 0], 1.0)
    return np.asarray(relative(past, starts, size) * size[:, -1:, None])


def relative(past: Floats, starts: range, size: Floats) -> Floats:
    """Errors (..., origin, step) over the `size` (..., period) of the series at their origin."""
    return past / size[..., np.array(starts, dtype=int) - 1, None]


def half_widths(
    values: Floats, starts: range, past: Floats, level: float, scale: Scale = "auto"
) -> Floats:
    """Half-widths (batch, step) from unit 0's own errors; NaN where they are too few."""
    return bound(own(values, starts, past, scale), level)


def grows_with_level(values: Floats) -> Flags:
    """Whether a panel's changes look proportional to its level, rather than of constant size.

    Compares the Gaussian likelihood of a random walk with drift in levels and in logs, summed
    over the units. A panel with a value at or below zero has no logs.
    """
    verdict = values.min(axis=(1, 2)) > 0
    positive = values[verdict]
    logs = np.log(positive)
    with np.errstate(divide="ignore", invalid="ignore"):
        gain = np.log(np.diff(positive).std(axis=-1) / np.diff(logs).std(axis=-1))
    gain -= logs[..., 1:].mean(axis=-1)
    verdict[verdict] = np.where(np.isfinite(gain), gain, 0.0).sum(axis=1) > 0
    return verdict
