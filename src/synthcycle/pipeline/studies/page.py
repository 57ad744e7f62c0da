"""A study's page to hand on: that of `Fit.to_html`, for the study's own method."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import yaml

import synthcycle.display.page  # noqa: F401  (`to_html` loads it; named here, it counts as the job's code)
from synthcycle.fitting.result import Fit
from synthcycle.pipeline import tables
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.studies import estimator, predictors

_COLUMNS = "unit='unit', time='period', outcome='outcome'"


def write(
    path: Path,
    study: StudySettings,
    inputs: Mapping[str, Path],
    label: str,
    entries: Mapping[str, object],
) -> None:
    """`entries` is the study's part of the config. The level is that of its result tables."""
    panel = inputs["panel"]
    sample, spec = estimator.own(study, tables.read_panel(panel), predictors.read(inputs))
    reading = f"synthcycle.read_panel({panel.as_posix()!r}, {_COLUMNS})"
    fit = Fit(replace(sample, source=reading), spec)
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
