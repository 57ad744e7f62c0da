"""The values of a template that declares what it needs, and so may lack most result tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from synthcycle.common.files import read_json
from synthcycle.pipeline.replication.exhibits import captions
from synthcycle.pipeline.running.settings import StudySettings


def values(
    every: Path | None, studies: Sequence[StudySettings], drawn: Iterable[Path]
) -> Mapping[str, Any]:
    """Those in the file `every`, or else the studies' settings. Figures are those `drawn`."""
    if every:
        found = read_json(every)
    else:
        figures = captions.overview(()) | captions.comparisons()
        for study in studies:
            figures |= captions.study(study)
        settings = {study.name: asdict(study) | {"kind": study.kind} for study in studies}
        found = {"studies": settings, "tables": {}, "figures": figures}
    files = {path.as_posix() for path in drawn}
    return {**found, "figures": {x: y for x, y in found["figures"].items() if y["file"] in files}}
