"""Synthetic business cycle estimators, and a replication of Shi, Xi and Xie (2025)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from synthcycle import moved
from synthcycle.errors import (
    ConfigError,
    DataError,
    DataWarning,
    DownloadError,
    ExactFitWarning,
    FragileEstimateWarning,
    HorizonWarning,
    NonUniqueWeightsWarning,
    OutsideRangeWarning,
    SkippedCheckWarning,
    SolverError,
    SpecificationError,
    SynthcycleError,
    SynthcycleWarning,
)

if TYPE_CHECKING:
    from synthcycle.bundled import load_bundled
    from synthcycle.fitting.estimation import backtest, fit
    from synthcycle.fitting.groups import plot_pool, pool
    from synthcycle.fitting.predictor_spans import read_predictors
    from synthcycle.fitting.result import Fit
    from synthcycle.fitting.staggered import fit_many
    from synthcycle.reading import read_panel, read_treatment

__version__ = "0.2.0"
__all__ = [
    "ConfigError",
    "DataError",
    "DataWarning",
    "DownloadError",
    "ExactFitWarning",
    "Fit",
    "FragileEstimateWarning",
    "HorizonWarning",
    "NonUniqueWeightsWarning",
    "OutsideRangeWarning",
    "SkippedCheckWarning",
    "SolverError",
    "SpecificationError",
    "SynthcycleError",
    "SynthcycleWarning",
    "backtest",
    "fit",
    "fit_many",
    "load_bundled",
    "plot_pool",
    "pool",
    "read_panel",
    "read_predictors",
    "read_treatment",
]

# Loaded on first use, so that the Snakefile and the simulation do not wait for pandas.
_HOMES = {
    "Fit": "fitting.result",
    "backtest": "fitting.estimation",
    "fit": "fitting.estimation",
    "fit_many": "fitting.staggered",
    "load_bundled": "bundled",
    "plot_pool": "fitting.groups",
    "pool": "fitting.groups",
    "read_panel": "reading",
    "read_predictors": "fitting.predictor_spans",
    "read_treatment": "reading",
}


def __getattr__(name: str) -> Any:
    if name in moved.MODULES:
        return import_module(f"synthcycle.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'synthcycle' has no attribute {name!r}")
    return getattr(import_module(f"synthcycle.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__


moved.forward()
