"""Comparing methods by their forecasts of periods that were not treated."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from synthcycle import methods
from synthcycle.common import advice, text
from synthcycle.common.names import as_list
from synthcycle.common.progress import Track
from synthcycle.core.panels import Panels
from synthcycle.core.vectors import Floats
from synthcycle.errors import SkippedCheckWarning, SpecificationError
from synthcycle.fitting.lags import shorter
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Method, Spec
from synthcycle.inference import rolling

if TYPE_CHECKING:
    from matplotlib.axes import Axes

RESAMPLES = 2000
LEVEL = 0.9
#: With fewer origins than this, the ranking is luck and no method is named the best.
LEAST_ORIGINS = 3


@dataclass(frozen=True, eq=False)
class Backtest:
    """`table` has a row for each method and `step` ahead, and one for step "all".

    `rmse` and its `ratio` to the first method's each have a 90% range (`_lower`, `_upper`).
    `rmse` is in percent if `in_percent`, and otherwise in the outcome's units. `rmse_percent` is
    in percent either way, and is missing unless the outcome is positive.
    """

    table: pd.DataFrame
    origins: int
    in_percent: bool
    #: Which methods were left out of "all", and why.
    notes: tuple[str, ...] = ()

    @property
    def rmse(self) -> pd.Series:
        """By method, over all steps, best first."""
        overall = self.table[self.table["step"] == "all"]
        return overall.set_index("method")["rmse"].sort_values(kind="stable")

    @property
    def best(self) -> str | None:
        """The method with the lowest RMSE. None from one or two origins, which cannot tell."""
        return str(self.rmse.index[0]) if self.origins >= LEAST_ORIGINS else None

    def __repr__(self) -> str:
        return f"<Backtest: {self._verdict} over {text.count(self.origins, 'origin')}>"

    def summary(self) -> str:
        """The methods, best first, with each one's RMSE as a multiple of the first method's."""
        overall = self.table[self.table["step"] == "all"].set_index("method")
        baseline, unit = overall.index[0], " (%)" if self.in_percent else ""
        rows = [["Method", f"RMSE{unit}", f"Ratio to {baseline}", f"{LEVEL:.0%} range"]]
        for method, row in overall.loc[self.rmse.index].iterrows():
            bounds = " to ".join(text.number(row[end], 2) for end in ("ratio_lower", "ratio_upper"))
            bounds = "none" if np.isnan(row["ratio_lower"]) else bounds
            rows.append([method, text.number(row["rmse"]), text.number(row["ratio"], 2), bounds])
        horizon = self.table["step"].nunique() - 1
        headline = (
            f"Backtest: {self._verdict}, forecasting up to {horizon} periods ahead from "
            f"{text.count(self.origins, 'untreated origin')}"
        )
        notes = list(self.notes)
        if self.origins < max(2 * horizon, LEAST_ORIGINS):
            few = "The forecasts overlap" if self.best else "There are too few origins"
            notes.append(
                f"{few}, so the ranking may be chance. A shorter horizon has more origins."
            )
        return text.plain([headline, "", *text.aligned(rows), *notes])

    @property
    def _verdict(self) -> str:
        return f"{self.best} did best" if self.best else "no winner"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        from synthcycle.plots import checks

        return checks.backtest(self.table, ax, "RMSE (%)" if self.in_percent else "RMSE")


def on_treated(
    sample: Sample, spec: Spec, names: Sequence[Method] | Method, track: Track = iter
) -> Backtest:
    """Refit at each origin in the second half of the pre-treatment periods.

    "all" among the `names` stands for every forecast that suits the options and the sample.
    """
    specs, notes = _field(sample, spec, as_list(names))
    notes += [
        f"The backtest fits {name} on the outcome alone, since the predictors are of later dates."
        for name in specs
        if sample.predictors_of(specs[name])
    ]
    for note in notes:
        warnings.warn(note, SkippedCheckWarning, stacklevel=3)
    return replace(race(sample, specs, track), notes=tuple(notes))


def race(sample: Sample, specs: Mapping[Method, Spec], track: Track = iter) -> Backtest:
    """The same for estimators whose options differ. The first is the baseline."""
    horizon = sample.horizon
    earliest = max(rolling.origins(sample.t0, horizon, each).start for each in specs.values())
    starts = range(earliest, sample.t0 - horizon + 1)
    if not starts:
        needed = max(
            2 * horizon, *(each.periods_needed(horizon) + horizon for each in specs.values())
        )
        raise SpecificationError(
            f"A backtest needs {needed} pre-treatment periods, and there are {sample.t0}. "
            + shorter({name for each in specs.values() for name in each.uses})
        )
    untreated = np.ascontiguousarray(sample.values[..., : sample.t0])
    in_percent = sample.log or bool(rolling.grows_with_level(untreated)[0])
    found = np.empty((len(specs), 1, len(starts), horizon))
    with rolling.compiled_if_long(len(starts) * len(sample.units), horizon, *specs.values()):
        for row, origin in enumerate(track(starts)):
            panels = Panels(untreated, origin, horizon)  # the blends reuse the other methods' fits
            found[:, :, row] = [panels.errors(each)[:, -horizon:] for each in specs.values()]
    if sample.log:
        percent = sample.to_effects(found)
    elif (untreated[0, 0, starts.start :] > 0).all():
        percent = in_percent_of(found, untreated, starts)
    else:
        percent = np.full_like(found, np.nan)
    table = compare(dict(zip(specs, percent if in_percent else found, strict=True)))
    if not in_percent:
        table[["rmse", "rmse_lower", "rmse_upper"]] *= sample.unit
    by_step = np.mean(percent**2, axis=(1, 2))
    table["rmse_percent"] = np.sqrt(np.column_stack([by_step, by_step.mean(axis=1)])).ravel()
    return Backtest(table, len(starts), in_percent)


def _field(sample: Sample, spec: Spec, names: list[Method]) -> tuple[dict[Method, Spec], list[str]]:
    """The methods to race, and a note on those of "all" that cannot run."""
    specs, notes = {}, {}
    for name in names:
        for method in methods.forecasts() if name == methods.ALL else [name]:
            try:
                each = replace(spec, method=method)
                sample.check_limits(each)
                specs[method] = each
            except SpecificationError as error:
                if method in names:
                    raise SpecificationError(
                        f"The backtest cannot run {method}. {error} With "
                        f"{advice.setting('methods', methods.ALL)} it is left out.",
                        option=error.option,
                    ) from None
                notes[method] = f"The backtest leaves out {method}. {error}"
    if not specs:
        raise SpecificationError(
            " ".join(["There is no method to backtest. Name at least one.", *notes.values()]),
            option="methods",
        )
    return specs, list(notes.values())


def in_percent_of(errors: Floats, values: Floats, starts: range) -> Floats:
    """Errors (batch, origin, step) in percent of the values that they missed."""
    targets = np.add.outer(np.array(starts), np.arange(errors.shape[-1]))
    return np.asarray(100 * errors / values[:, 0][:, targets])


def block_counts(origins: int, block: int, seed: int = 0) -> Floats:
    """How often each origin is drawn: in the sample itself, and then in each of its resamples."""
    first = np.random.default_rng(seed).integers(origins, size=(RESAMPLES, -(-origins // block)))
    draws = (first[..., None] + np.arange(block)).reshape(RESAMPLES, -1)[:, :origins] % origins
    rows = [np.bincount(draw, minlength=origins) for draw in [np.arange(origins), *draws]]
    return np.array(rows, dtype=float)


def compare(errors: Mapping[str, Floats], seed: int = 0) -> pd.DataFrame:
    """RMSE by method and step, from errors (unit, origin, step).

    Forecasts from neighbouring origins overlap, and units share their shocks. So the ranges come
    from a circular block bootstrap of origins, with all units together and blocks as long as the
    horizon. With fewer than two blocks of origins there is no range.
    """
    _, origins, horizon = next(iter(errors.values())).shape
    counts = block_counts(origins, horizon, seed)
    tails = [(1 - LEVEL) / 2, (1 + LEVEL) / 2]
    tables, baseline = [], None
    for method, found in errors.items():
        squares = np.mean(found**2, axis=0)
        rmse = np.sqrt(counts @ np.column_stack([squares, squares.mean(axis=1)]) / origins)
        baseline = rmse if baseline is None else baseline
        table = {"method": method, "step": [*map(str, range(1, horizon + 1)), "all"]}
        with np.errstate(all="ignore"):
            for name, values in ("rmse", rmse), ("ratio", rmse / baseline):
                bounds = np.quantile(values[1:], tails, axis=0)
                lower, upper = bounds if origins >= 2 * horizon else bounds * np.nan
                table |= {name: values[0], f"{name}_lower": lower, f"{name}_upper": upper}
        tables.append(pd.DataFrame(table))
    return pd.concat(tables, ignore_index=True)
