"""What a run was made from."""

import platform
from collections.abc import Iterable, Mapping
from importlib.metadata import distributions
from typing import Any

from synthcycle import __version__
from synthcycle.pipeline.publishing import git
from synthcycle.pipeline.running import status
from synthcycle.pipeline.running.settings import Config

#: The version of the result files' format.
FORMAT = 1


def build(
    config: Config,
    found: status.Records,
    tables: Iterable[str],
    commit: str | None,
    engine: str | None,
) -> dict[str, Any]:
    ran = [study.name for study in status.runnable(config.studies, found)]
    published = [study.name for study in status.runnable(config.published_studies, found)]
    return {
        "format": FORMAT,
        "synthcycle": __version__,
        "commit": commit,
        "uncommitted_changes": git.changed_files(),
        "seeds": {"simulation": config.simulation.seed, "backtest_bootstrap": 0},
        "studies_run": ran,
        "studies_not_run": [name for name in config.record["studies"] if name not in ran],
        "published_studies_run": published,
        "published_studies_not_run": [
            name for name in config.record["published_studies"] or {} if name not in published
        ],
        "datasets": found,
        "tables": list(tables),
        "config": config.record,
        "python": platform.python_version(),
        "platform": platform.platform(),
        "tex_engine": engine,
        "packages": dict(
            sorted((each.name, each.version) for each in distributions() if each.name)
        ),
    }


def not_run(manifest: Mapping[str, Any]) -> list[str]:
    """The studies that did not run, and the datasets that were missing."""
    missing = [name for name, record in manifest["datasets"].items() if not record["available"]]
    studies = [*manifest["studies_not_run"], *manifest.get("published_studies_not_run", [])]
    return [*studies, *(f"dataset {name}" for name in missing)]
