"""Bounds on a new forecast error, from the order statistics of past ones."""

import math
from typing import NamedTuple

import numpy as np

from synthcycle.core.vectors import Floats


class HalfWidths(NamedTuple):
    """NaN where the errors are too few for the level."""

    periods: Floats  # (batch, step): each period by itself
    joint: Floats  # (batch, step): all periods at once
    mean: Floats  # (batch, 1): the mean over the periods


def rank(level: float, count: int) -> int:
    """Which of `count` sorted absolute errors bounds a new one with probability `level`."""
    return max(math.ceil(level * (count + 1) - 1e-9), 1)


def supports(level: float, count: int) -> bool:
    """Whether so many errors give a bound at this level."""
    return rank(level, count) <= count


def needed(level: float) -> int:
    """The fewest errors that give a bound at this level."""
    return max(math.ceil(level / (1 - level) - 1e-9), 1)


def bound(past: Floats, level: float) -> Floats:
    """The bound (batch, step) from errors (batch, case, step); NaN where they are too few.

    A case that lacks a step has NaN there, in every member of the batch.
    """
    ordered = np.sort(np.abs(past), axis=1)  # NaN comes last
    found = np.full((len(past), past.shape[-1]), np.nan)
    for step, count in enumerate(np.sum(~np.isnan(past[0]), axis=0)):
        if supports(level, count):
            found[:, step] = ordered[:, rank(level, count) - 1, step]
    return found


def half_widths(past: Floats, level: float) -> HalfWidths:
    """All three kinds, from errors (batch, case, step). The joint band is never the narrower."""
    return with_periods(bound(past, level), past[:, ~np.isnan(past[0, :, -1])], level)


def with_periods(periods: Floats, paths: Floats, level: float) -> HalfWidths:
    """The same from the `periods`' bounds, and the `paths` of errors that have every step."""
    mean = bound(paths.mean(axis=-1, keepdims=True), level)
    return HalfWidths(periods, np.maximum(_joint(paths, level), periods), mean)


def _joint(paths: Floats, level: float) -> Floats:
    """A multiple of each step's root mean square that holds whole paths of errors.

    A new path has no part in that root mean square. So each past path is measured against that of
    the others, or it would look smaller than a new one.
    """
    squares = paths**2
    count, total = squares.shape[1], squares.sum(axis=1, keepdims=True)
    others = (total - squares) / max(count - 1, 1)
    others = np.where(others > 0, others, squares)  # a step's only error is its own measure
    ratios = np.divide(squares, others, out=np.zeros_like(squares), where=others > 0)
    largest = np.sqrt(ratios.max(axis=-1, keepdims=True))
    return np.asarray(bound(largest, level) * np.sqrt(total[:, 0] / max(count, 1)))
