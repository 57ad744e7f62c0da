"""The backtest that the config describes: accuracy in levels, and the coverage of intervals."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from synthcycle import methods
from synthcycle.core.kernels import compiling
from synthcycle.core.vectors import Floats
from synthcycle.errors import ConfigError, DataError, SpecificationError
from synthcycle.fitting.spec import Spec
from synthcycle.inference import rolling
from synthcycle.inference.backtest import compare, in_percent_of
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.running.settings import BacktestSettings, Config
from synthcycle.pipeline.tables import Rows

LEVEL = 0.9
#: The paper's method and ours: the baselines of ratios, and those whose intervals are checked.
BASELINES = ("sbc", "combined")


@dataclass(frozen=True)
class Design:
    """The cases, and the last origin of the half on which our methods were developed."""

    cases: Cases
    split: int

    @property
    def origins(self) -> dict[str, range]:
        every = self.cases.origins
        return {
            "all": every,
            "development": range(every.start, self.split + 1),
            "holdout": range(self.split + 1, every.stop),
        }


def design(panel: pd.DataFrame, settings: BacktestSettings) -> Design:
    """Check the settings against the panel, without fitting anything."""
    try:
        cases, development = (
            Cases.between(panel, settings.units, settings.first_origin, last)
            for last in (settings.last_origin, settings.last_development_origin)
        )
    except (DataError, SpecificationError) as error:
        raise ConfigError(f"backtest: {error}") from error
    split = development.origins[-1]
    if split >= cases.origins[-1]:
        raise ConfigError(
            "backtest needs its three origins in order. Set last_development_origin before "
            "last_origin."
        )
    return Design(cases, split)


def mistakes(config: Config, dataset: str, panel: pd.DataFrame) -> Iterator[str]:
    """For the check before a run: what is wrong with the backtest, if this is its panel."""
    if config.backtest and config.backtest.data == dataset:
        try:
            design(panel, config.backtest)
        except ConfigError as error:
            yield str(error)


def run(panel: pd.DataFrame, settings: BacktestSettings) -> dict[str, Rows]:
    chosen = design(panel, settings)
    with compiling(True):  # the batches are small, but there are thousands
        covered = list(coverage(chosen.cases))
    return {"backtest": list(accuracy(chosen)), "backtest_coverage": covered}


def accuracy(chosen: Design) -> Iterator[pd.DataFrame]:
    cases, names = chosen.cases, methods.RELEASED
    errors = dict(zip(names, cases.errors([cases.spec(name) for name in names]), strict=True))
    for (name, origins), baseline in product(chosen.origins.items(), BASELINES):
        rows = np.array(origins) - cases.origins.start
        table = compare({method: errors[method][:, rows] for method in (baseline, *errors)})
        yield table.assign(origins=name, baseline=baseline, cases=len(cases.units) * len(rows))


def coverage(cases: Cases) -> Iterator[pd.DataFrame]:
    """How often the interval held the true effect of zero, on each scale of past errors."""
    values, h = cases.batch(), cases.h
    for method in BASELINES:
        spec = cases.spec(method)
        usable = [t0 for t0 in cases.origins if _supports_level(t0, h, spec)]
        if not usable:
            continue
        history = range(rolling.origins(usable[0], h, spec).start, usable[-1] + 1)
        errors = rolling.errors(values, history, h, spec)
        missed = np.abs(errors[:, usable[0] - history.start :])
        for scale in rolling.SCALES:
            half = np.stack(
                [_half_width(values, spec, errors, history, t, scale) for t in usable], 1
            )
            # The root mean square of a hit is the root of the coverage, and so is its range.
            table = compare({method: (missed <= half).astype(float)})
            for end in "", "_lower", "_upper":
                table[f"coverage{end}"] = table[f"rmse{end}"] ** 2
            widths = in_percent_of(2 * half, values, range(usable[0], usable[-1] + 1)).mean((0, 1))
            yield table.assign(
                scale=scale,
                level=LEVEL,
                cases=half[..., 0].size,
                width_percent=[*widths, widths.mean()],
            )


def _supports_level(t0: int, horizon: int, spec: Spec) -> bool:
    count = len(rolling.origins(t0, horizon, spec)) - horizon + 1
    return rolling.rank(LEVEL, count) <= count


def _half_width(
    values: Floats, spec: Spec, errors: Floats, history: range, t0: int, scale: rolling.Scale
) -> Floats:
    """What `Fit.interval` gives at origin `t0`: from the errors that were known by then."""
    starts = rolling.origins(t0, spec.h, spec)
    known = np.add.outer(np.array(starts), np.arange(spec.h)) < t0
    past = np.where(known, errors[:, np.array(starts) - history.start], np.nan)
    return rolling.half_widths(values[..., :t0], starts, past, LEVEL, scale)
