"""Donor weights that match the treated unit's series."""

from contextlib import nullcontext, suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from synthcycle.core import exact_fit, simplex
from synthcycle.core.kernels import compiles, compiling, kernel
from synthcycle.core.linalg import (
    RANK_TOLERANCE,
    SMALLEST_SQUARES,
    binary_unit,
    minimum_norm,
    solve_normal,
    sum_to_one,
)
from synthcycle.core.options import Options, WeightSet
from synthcycle.core.vectors import Flags, Floats, add_scaled, cross_products, subtract
from synthcycle.errors import SolverError


class Weights(NamedTuple):
    values: Floats  # (batch, donor)
    intercept: Floats  # (batch,)
    unique: Flags  # (batch,)


class Matching:
    """The match of unit 0 to the others, on the first `periods` of (batch, unit, period) series.

    The cross products are formed once, and serve every weight set.
    """

    def __init__(self, series: Floats, periods: int, *, period_scaling: bool) -> None:
        self.unit = np.ones(len(series))  # what each panel is divided by
        self._measure(series, periods, period_scaling)
        squares = np.einsum("bii->b", self.gram)
        safe = (squares > SMALLEST_SQUARES) & (squares < 1 / SMALLEST_SQUARES)
        if not safe.all():
            self.unit[~safe] = binary_unit(self.series[~safe], axis=(1, 2))
            self._measure(self.series / self.unit[:, None, None], periods, period_scaling)

    def _measure(self, series: Floats, periods: int, period_scaling: bool) -> None:
        self.series = series[..., :periods]
        self.precision = np.ones((len(series), periods))  # each period's weight in the fit
        self.gram = np.empty((len(series), series.shape[1], series.shape[1]))
        _moments(series, bool(period_scaling), self.precision, self.gram, np.empty((2, periods)))

    @cached_property
    def _plain(self) -> dict[tuple[object, ...], Weights]:
        """The weights found without a penalty. Not set in `__init__`, which older pickles skip."""
        return {}

    def solve(self, options: Options, shrinkage: float = 0.0) -> Weights:
        """The weights, with an intercept if they are unrestricted and the options ask for one.

        `shrinkage` adds a ridge penalty: the sum of squared weights, times `shrinkage`, the
        number of donors, and the mean squared residual of the fit without the penalty.
        """
        key = options.weights, options.intercept, options.solver
        if key not in self._plain:  # several methods make the same match
            self._plain[key] = self._solve(options, None)
        weights = self._plain[key]
        if shrinkage:
            fitted = np.vecmat(weights.values, self.series[:, 1:]) + weights.intercept[:, None]
            noise = np.mean(self.precision * (self.series[:, 0] - fitted) ** 2, axis=1)
            weights = self._solve(options, shrinkage * weights.values.shape[1] * noise)
        return Weights(weights.values, weights.intercept * self.unit, weights.unique)

    def penalised(self, options: Options, penalty: Floats) -> Weights:
        """The weights, with each panel's `penalty` on the sum of their squares."""
        weights = self._solve(options, penalty / self.unit / self.unit)
        return weights._replace(intercept=weights.intercept * self.unit)

    def _solve(self, options: Options, penalty: Floats | None) -> Weights:
        weight_set, solver, gram = options.weights, options.solver, self.gram
        batch, units, _ = self.series.shape
        if penalty is not None:
            gram = gram + penalty[:, None, None] * np.diag(np.arange(units) > 0)
        means, mass = np.zeros((batch, units)), np.zeros(batch)
        if options.intercept and weight_set == "unrestricted":
            mass = self.precision.sum(axis=1)
            means = np.vecdot(self.series, self.precision[:, None]) / mass[:, None]

        values, unique = _from_gram(gram, means, mass, weight_set)
        found = unique.copy()
        if not found.all() and (weight_set, solver) == ("nonnegative", "exact") and compiles(batch):
            close = ~found
            if penalty is not None:  # that of an exact fit is rounding error
                close &= penalty < RANK_TOLERANCE**2 * np.einsum("bii->b", gram)
            with compiling(True):  # interpreted, these short cuts would be the slower way
                values[close], unique[close], found[close] = self._close_fits(close)
        for member in range(batch) if solver == "cvxpy" else np.flatnonzero(~found):
            scale = np.sqrt(self.precision[member, :, None])
            data = (self.series[member].T - means[member]) * scale
            if penalty is not None:
                data = np.vstack([data, np.sqrt(penalty[member]) * np.eye(units)[1:]])
            if not unique[member]:
                magnitudes = np.abs(self.series[member].T * scale).max(axis=0)
                # For cvxpy this only tells whether the weights are unique.
                with suppress(SolverError) if solver == "cvxpy" else nullcontext():
                    values[member], unique[member] = _from_data(data, weight_set, magnitudes)
            if solver == "cvxpy":
                from synthcycle.core import convex  # slow to import

                values[member] = convex.solve(data[:, 0], data[:, 1:], weight_set)
        return Weights(values, means[:, 0] - np.vecdot(values, means[:, 1:]), unique)

    def _close_fits(self, members: Flags) -> tuple[Floats, Flags, Flags]:
        """Non-negative weights where donors outnumber periods: values, unique, and found.

        A constant added to the gaps' cross products changes no weight, and keeps a close fit well
        posed. What still fails is as a rule an exact fit.
        """
        gram = self.gram[members]
        squares = np.einsum("bii->bi", gram) - 2 * gram[:, 0] + gram[:, :1, 0]
        gram[:, 1:, 1:] += squares[:, 1:].min(axis=1)[:, None, None]
        values, unique = _from_gram(
            gram, np.zeros(gram.shape[:2]), np.zeros(len(gram)), "nonnegative"
        )
        found, rest = unique.copy(), self.series[members][~unique]
        values[~unique], found[~unique] = exact_fit.shortest_at_any_rank(rest[:, 1:] - rest[:, :1])
        return values, unique, found


def _from_gram(
    gram: Floats, means: Floats, mass: Floats, weight_set: WeightSet
) -> tuple[Floats, Flags]:
    """The weights from the cross products, and whether they can be trusted."""
    batch, units = means.shape
    values, trusted = np.zeros((batch, units - 1)), np.empty(batch, dtype=bool)
    constraints = weight_set != "unrestricted", weight_set == "nonnegative"
    scratch = np.empty((units, units)), simplex.workspace(units - 1)
    _from_moments(gram, means, mass, *constraints, values, trusted, *scratch)
    return values, trusted


def _from_data(data: Floats, weight_set: WeightSet, magnitudes: Floats) -> tuple[Floats, bool]:
    if weight_set == "unrestricted":
        return minimum_norm(data[:, 1:], data[:, 0], magnitudes[1:])
    solve = simplex.solve_one if weight_set == "nonnegative" else sum_to_one
    return solve(data[:, 1:] - data[:, :1], np.maximum(magnitudes[1:], magnitudes[0]))


@kernel
def _from_moments(
    grams: Floats,
    means: Floats,
    mass: Floats,
    sums_to_one: bool,
    nonnegative: bool,
    values: Floats,
    trusted: Flags,
    scratch: Floats,
    work: Floats,
) -> None:
    donors = values.shape[1]
    system, magnitude = scratch[:donors], scratch[donors]
    for member in range(len(grams)):
        gram, mean, weights = grams[member], means[member], values[member]
        for i in range(donors):
            magnitude[i] = gram[i + 1, i + 1] + gram[0, 0]
            row, products = system[i, :donors], gram[i + 1]
            if sums_to_one:  # the gaps to the treated unit: G v = 1 gives a multiple of the weights
                subtract(products[1:], products[0] - gram[0, 0], row)
                add_scaled(row, -1.0, gram[0, 1:])
                system[i, donors] = 1.0
            else:
                total = mass[member] * mean[i + 1]
                subtract(products[1:], 0.0, row)
                add_scaled(row, -total, mean[1:])
                system[i, donors] = products[0] - total * mean[0]
        if nonnegative:
            trusted[member] = simplex.sweep(system, magnitude, weights, work)
        else:
            trusted[member] = solve_normal(system, magnitude, weights)
        if sums_to_one:
            total = 0.0
            for j in range(donors):
                total += weights[j]
            for j in range(donors):
                weights[j] /= total


@kernel
def _moments(series: Floats, scaled: bool, precisions: Floats, grams: Floats, sums: Floats) -> None:
    """Cross products, with each period weighted by one over its variance across units if `scaled`.

    A period in which all units agree has no variance, and counts as the most dispersed one does.
    """
    units, periods = series.shape[1], precisions.shape[1]
    mean, variance = sums[0], sums[1]
    for member in range(len(series)):
        treated, precision = series[member, 0], precisions[member]
        if scaled:
            for t in range(periods):
                mean[t] = variance[t] = 0.0
            for unit in range(1, units):
                donor = series[member, unit]
                for t in range(periods):
                    gap = donor[t] - treated[t]
                    mean[t] += gap
                    variance[t] += gap * gap
            widest = 0.0
            for t in range(periods):
                variance[t] -= mean[t] * mean[t] / units
                widest = max(widest, variance[t])
            for t in range(periods if widest > 0 else 0):
                agree = variance[t] <= 1e-24 * max(widest, treated[t] * treated[t])
                precision[t] = 1.0 if agree else widest / variance[t]
        cross_products(series[member], precision, grams[member])
