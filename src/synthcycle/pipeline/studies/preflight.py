"""A check of the config against the data that is already here, before any job starts."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import pandas as pd

from synthcycle.errors import ConfigError, DataError, SpecificationError
from synthcycle.pipeline.running.config import refuse
from synthcycle.pipeline.running.settings import Config, StudySettings
from synthcycle.pipeline.studies import estimator, predictor_columns
from synthcycle.sources import local
from synthcycle.sources.panel import fingerprint, read_dataset

#: The mistakes of another reader of a dataset, given the config, the dataset's name and its panel.
Check = Callable[[Config, str, pd.DataFrame], Iterable[str]]


def check(config: Config, *others: Check) -> None:
    """Try all that reads data which needs no download, and report every mistake at once."""
    mistakes = []
    for name, dataset in config.sources.items():
        own = [study for study in config.studies.values() if name in study.datasets]
        paths = [place.path for place in local.places(dataset, local.RAW) if place.path.exists()]
        certain = bool(dataset.get("bundled")) or local.is_own(dataset)
        if certain and not paths:
            keys = ", ".join(f"studies.{settings.name}.data" for settings in own)
            mistakes.append(
                f"{keys or name}: there is no file {dataset['file']}. Correct the path."
            )
        if not paths:
            continue
        try:
            panel = read_dataset(dataset, paths[0]).rename(index=str, columns=str)
        except (DataError, SpecificationError) as error:  # the download stage deals with a bad copy
            mistakes += [f"datasets.{name}: {error}"] if certain else []
            continue
        if certain or dataset.get("fingerprint") == fingerprint(panel):
            failures = list(_failures(panel, [x for x in own if x.data == name], dataset, paths[0]))
            mistakes += failures or [x for other in others for x in other(config, name, panel)]
    refuse(mistakes)


def _failures(
    panel: pd.DataFrame, studies: list[StudySettings], dataset: local.Dataset, path: Path
) -> Iterator[str]:
    for study in studies:
        try:
            with estimator.named_by_key(study):
                columns = predictor_columns.read(dataset, path, study.predictors + study.training)
            estimator.own(study, panel, columns)
        except ConfigError as error:
            yield str(error)
