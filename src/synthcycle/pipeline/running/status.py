"""The record of which datasets are at hand, and what follows from it for the studies."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from synthcycle.common.files import read_json
from synthcycle.pipeline.running.settings import PublishedStudySettings, StudySettings
from synthcycle.sources import local

STATUS = Path("results/data.json")

Records = Mapping[str, Mapping[str, Any]]
Study = TypeVar("Study", StudySettings, PublishedStudySettings)


def token(datasets: Mapping[str, Any]) -> tuple[int, bool]:
    """A number that changes when the datasets must be looked for again, and whether it has.

    That is when a local file has changed, or when a dataset is missing and could be downloaded.
    """
    try:
        last = read_json(STATUS)
        missing = not all(record["available"] for record in last["datasets"].values())
        stale = last["signature"] != local.signature(datasets) or (missing and not local.offline())
        return last["token"] + stale, stale
    except (OSError, ValueError, KeyError):
        return 0, True


def records(path: Path = STATUS) -> Records:
    return dict(read_json(path)["datasets"])


def runnable(studies: Mapping[str, Study], found: Records) -> list[Study]:
    return [study for study in studies.values() if found[study.data]["available"]]


class Gap(NamedTuple):
    """A dataset that is not at hand, the studies that it stops, and how to supply it."""

    dataset: str
    studies: list[str]
    remedy: str

    @property
    def text(self) -> str:
        stopped = ", ".join(self.studies) or "the diagnosis that reads it"
        return f"Dataset {self.dataset} is missing, so this did not run: {stopped}. {self.remedy}"


def missing(readers: Mapping[str, str], found: Records) -> list[Gap]:
    """`readers` names each study's dataset."""
    return [
        Gap(dataset, [name for name, data in readers.items() if data == dataset], record["remedy"])
        for dataset, record in found.items()
        if not record["available"]
    ]
