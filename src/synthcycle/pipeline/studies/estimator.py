"""From a study's entry in the config to its sample and estimator."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import pandas as pd

from synthcycle.common import advice
from synthcycle.errors import ConfigError, DataError, SpecificationError
from synthcycle.fitting import estimation
from synthcycle.fitting.conventions import CONVENTIONS, Convention
from synthcycle.fitting.result import Fit
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec
from synthcycle.inference.intervals import Intervals, highest_level
from synthcycle.inference.rolling import Errors
from synthcycle.pipeline import tables
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.studies import predictors

#: The keys of a study that `synthcycle.fit` takes as they are.
_PASSED_ON = (
    *("treated", "last_pre", "donors", "exclude", "first", "last", "horizon", "log"),
    *("drop_incomplete", "h", "p", "season_length", "solver"),
)


@contextmanager
def named_by_key(study: StudySettings, key: str | None = None) -> Iterator[None]:
    """A mistake is named by its key in the config: `key`, or else the option that it is about."""
    try:
        with advice.addressed_to("config"):
            yield
    except (DataError, SpecificationError) as error:
        key = key or error.option
        place = f"studies.{study.name}.{key}" if key else f"studies.{study.name}"
        raise ConfigError(f"{place}: {error}", option=key) from error


def at_the_event(study: StudySettings, switches: Convention) -> Convention:
    if switches.donor_window == "horizon":
        return replace(switches, donor_window=study.authors_donor_window)
    return switches


def set_up(
    study: StudySettings, panel: pd.DataFrame, spec: Spec, **instead: Any
) -> tuple[Sample, Spec]:
    """The method and switches of `spec`, on the study's sample and with its lags."""
    options: dict[str, Any] = asdict(spec) | {key: getattr(study, key) for key in _PASSED_ON}
    return estimation.set_up(panel, **options | instead)


def own(
    study: StudySettings, panel: pd.DataFrame, columns: predictors.Columns | None = None
) -> tuple[Sample, Spec]:
    """The study's own method, with its first weight set. Its predictors need their `columns`."""
    with named_by_key(study):
        spec = Spec(study.method, weights=study.weights[0], filter=study.filter)
        if not study.predictors:  # the conventions are about matching on periods
            spec = at_the_event(study, CONVENTIONS[study.convention]).apply(spec)
        return set_up(study, panel, spec, **predictors.keywords(study, columns or {}))


def own_fit(study: StudySettings, inputs: Mapping[str, Path]) -> Fit:
    """That fit, from a job's `panel` and `predictors`."""
    return Fit(*own(study, tables.read_panel(inputs["panel"]), predictors.read(inputs)))


def level(study: StudySettings, fit: Fit, errors: Errors) -> float:
    """The study's level, or else the highest that the history supports. Zero if there is none."""
    return min(study.level, highest_level(fit.sample, fit.spec, errors))


def intervals(study: StudySettings, fit: Fit) -> Intervals | None:
    """At that level, if there is one."""
    if not (supported := level(study, fit, study.errors)):
        return None
    with named_by_key(study):
        return fit.intervals(supported, errors=study.errors, scale=study.scale)
