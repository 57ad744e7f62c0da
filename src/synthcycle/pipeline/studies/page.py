"""A study's page to hand on: that of `Fit.to_html`, for the study's own method."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import yaml

import synthcycle.display.page  # noqa: F401  (`to_html` loads it; named here, it counts as the job's code)
from synthcycle.fitting.result import Fit
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.studies import estimator


def write(
    path: Path, study: StudySettings, panel: pd.DataFrame, label: str, entries: Mapping[str, object]
) -> None:
    """`entries` is the study's part of the config. The level is that of its result tables."""
    fit = Fit(*estimator.own(study, panel))
    config = yaml.safe_dump(dict(entries), sort_keys=False, allow_unicode=True)
    fit.to_html(
        path,
        level=estimator.level(study, fit, study.errors) or study.level,
        errors=study.errors,
        scale=study.scale,
        title=None if study.title == study.name else study.title,
        outcome=label or None,
        call=f"# config/config.yaml\n{config}",
    )
