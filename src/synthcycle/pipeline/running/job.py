"""What a workflow script is told: the files and parameters of its rule, by their names there."""

import argparse
import gc
import json
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from synthcycle.common import advice
from synthcycle.errors import SynthcycleError
from synthcycle.pipeline.running import settings

#: In a job's parameters, the key that names the class of a settings object.
_CLASS = "settings class"


class Files(Mapping[str, Path]):
    """A rule's inputs or outputs. `files[name]` is one file, and `files.all(name)` a list."""

    def __init__(self, named: Mapping[str, str | list[str]]) -> None:
        self._named = named

    def all(self, name: str) -> list[Path]:
        given = self._named[name]
        return [Path(given)] if isinstance(given, str) else [Path(path) for path in given]

    def __getitem__(self, name: str) -> Path:
        (path,) = self.all(name)
        return path

    def __iter__(self) -> Iterator[str]:
        return iter(self._named)

    def __len__(self) -> int:
        return len(self._named)


@dataclass(frozen=True)
class Job:
    input: Files
    output: Files
    params: SimpleNamespace


def encode(params: Mapping[str, Any]) -> str:
    """Parameters as JSON, from which `started` makes the same typed settings again."""

    def plain(value: Any) -> dict[str, Any]:
        if not is_dataclass(value):
            raise TypeError(f"A job cannot be given a {type(value).__name__}.")
        return {_CLASS: type(value).__name__, **vars(value)}

    return json.dumps(params, default=plain)


def _typed(fields: dict[str, Any]) -> Any:
    return getattr(settings, fields.pop(_CLASS))(**fields) if _CLASS in fields else fields


def _tune() -> None:
    """Settings of the process that change no result."""
    gc.freeze()  # the collector need not search the imported libraries again and again
    gc.set_threshold(50_000)  # nor those that are imported later, such as Numba
    gc.enable()
    if pandas := sys.modules.get("pandas"):
        pandas.set_option("mode.string_storage", "python")  # Arrow is slower on small tables


@contextmanager
def started() -> Iterator[Job]:
    """Read the command line, and end on a message rather than a traceback if the job cannot run."""
    parser = argparse.ArgumentParser(description="A workflow job. Snakemake supplies the JSON.")
    for name in "--input", "--output", "--params":
        parser.add_argument(name, required=True)
    given = parser.parse_args()
    params = SimpleNamespace(**json.loads(given.params, object_hook=_typed))
    _tune()
    try:
        with advice.addressed_to("config"):
            yield Job(Files(json.loads(given.input)), Files(json.loads(given.output)), params)
    except SynthcycleError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(f"Error: {error}. Check the disk's free space and permissions, then run again.")
    gc.freeze()  # the collector need not tidy up a process that is about to end
