"""The backtest that the config describes: accuracy in levels, and the coverage of intervals."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from synthcycle import methods
from synthcycle.errors import ConfigError, DataError, SpecificationError
from synthcycle.inference import rolling
from synthcycle.inference.backtest import compare, in_percent_of
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.replication.race.placebos import EachTreated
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
    return {"backtest": list(accuracy(chosen)), "backtest_coverage": list(coverage(chosen.cases))}


def accuracy(chosen: Design) -> Iterator[pd.DataFrame]:
    cases, names = chosen.cases, methods.RELEASED
    errors = dict(zip(names, cases.errors([cases.spec(name) for name in names]), strict=True))
    for (name, origins), baseline in product(chosen.origins.items(), BASELINES):
        rows = np.array(origins) - cases.origins.start
        table = compare({method: errors[method][:, rows] for method in (baseline, *errors)})
        yield table.assign(origins=name, baseline=baseline, cases=len(cases.units) * len(rows))


def coverage(cases: Cases) -> Iterator[pd.DataFrame]:
    """How often the interval held the true effect of zero, on each scale of past errors."""
    h = cases.h
    placebos = EachTreated(cases.values[None], [cases.spec(method) for method in BASELINES], h)
    for at, method in enumerate(BASELINES):
        usable = [t0 for t0 in cases.origins if placebos.history(at, t0, h).source(LEVEL, "own")]
        if not usable:
            continue
        missed = np.abs(np.stack([placebos.gaps(t0)[at, 0] for t0 in usable], axis=1))
        for scale in rolling.SCALES:
            halves = [placebos.half_widths(at, t0, h, "own", LEVEL, scale) for t0 in usable]
            half = np.stack([each.periods for each in halves], axis=1)
            # The root mean square of a hit is the root of the coverage, and so is its range.
            table = compare({method: (missed <= half).astype(float)})
            for end in "", "_lower", "_upper":
                table[f"coverage{end}"] = table[f"rmse{end}"] ** 2
            origins = range(usable[0], usable[-1] + 1)
            widths = in_percent_of(2 * half, cases.values[:, None], origins).mean((0, 1))
            yield table.assign(
                scale=scale,
                level=LEVEL,
                cases=half[..., 0].size,
                width_percent=[*widths, widths.mean()],
            )
