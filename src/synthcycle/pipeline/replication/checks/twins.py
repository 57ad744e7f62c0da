"""A study beside its twins on other data, over the post-treatment periods that they share."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from synthcycle import methods
from synthcycle.pipeline.percentages import gap_percent
from synthcycle.pipeline.replication.layouts.studies import BOTH
from synthcycle.pipeline.replication.studies.fits import summary
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.running.settings import StudySettings


def on_each_dataset(studies: Iterable[StudySettings]) -> list[StudySettings]:
    """Each study on its `data`, and again on each of its `other_data`."""
    return [replace(study, data=data) for study in studies for data in study.datasets]


def compare(studies: Iterable[Study]) -> Iterator[dict[str, Any]]:
    families: dict[str, list[Study]] = {}
    for study in studies:
        families.setdefault(study.settings.twin_of or study.name, []).append(study)
    for original, family in families.items():
        if len(family) > 1 or family[0].name != original:
            periods = min(study.main[0].horizon for study in family)
            for convention, study in product(BOTH, family):
                yield {"twin_of": original} | _row(study, convention, periods)


def _row(study: Study, convention: str, periods: int) -> dict[str, Any]:
    sample = study.main[0]
    first, last = sample.levels[0, [0, sample.t0 - 1]]
    growth = 100 * ((last / first) ** (1 / (sample.t0 - 1)) - 1) if min(first, last) > 0 else np.nan
    row: dict[str, Any] = {"study": study.name, "dataset": study.settings.data}
    row |= {"convention": convention, "periods": periods, "growth_percent": growth}
    for method in methods.PAPER:
        path = study.fit(convention, method).to_frame().query("post")
        row[f"{method}_percent"] = gap_percent(path.head(periods))
        placebo = summary(study.fit(convention, method, date="placebo")) if study.placebo else {}
        row[f"{method}_placebo_percent"] = placebo.get("post_rmse_percent")
    return row
