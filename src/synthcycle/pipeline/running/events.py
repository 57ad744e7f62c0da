"""What a run tells the program that follows it, as lines of JSON in a file."""

import json
import os
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from enum import StrEnum, auto
from pathlib import Path
from typing import BinaryIO

#: Names the file. Without it, as under a plain `snakemake`, nothing is told.
VARIABLE = "SYNTHCYCLE_EVENTS"


class Kind(StrEnum):
    STARTED = auto()
    FINISHED = auto()
    FAILED = auto()
    PLANNED = auto()  # the number of jobs, which grows once the data is known
    UP_TO_DATE = auto()
    ERROR = auto()  # one of Snakemake's own, or a mistake in the config


@dataclass(frozen=True)
class Job:
    number: int
    name: str
    stage: str
    logs: list[str]
    #: The files that it makes, if it was asked for by name.
    products: list[str]
    asked_for: bool


@dataclass(frozen=True)
class Event:
    kind: Kind
    job: Job | None = None
    total: int = 0
    text: str = ""
    #: The rules that were asked for.
    targets: list[str] = field(default_factory=list)
    snakemake_logs: list[str] = field(default_factory=list)


def destination() -> Path | None:
    """Where to write. The jobs of the run do not inherit it."""
    name = os.environ.pop(VARIABLE, None)
    return Path(name) if name else None


def write(path: Path, event: Event) -> None:
    with path.open("a") as file:
        file.write(json.dumps(asdict(event)) + "\n")


def read(file: BinaryIO) -> Iterator[Event]:
    """The events written since the last call. A line that is not complete waits for the next."""
    while (line := file.readline()).endswith(b"\n"):
        fields = json.loads(line)
        job = Job(**fields["job"]) if fields["job"] else None
        yield Event(**fields | {"kind": Kind(fields["kind"]), "job": job})
    file.seek(-len(line), os.SEEK_CUR)
