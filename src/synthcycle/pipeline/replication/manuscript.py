"""What the paper's template is given, and which exhibits it has used."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from synthcycle.common.files import read_json
from synthcycle.pipeline.replication.exhibits import captions
from synthcycle.pipeline.running.settings import StudySettings


def values(
    every: Path | None, studies: Sequence[StudySettings], drawn: Iterable[Path]
) -> Mapping[str, Any]:
    """Those in the file `every`, if the template needs them, or else the studies' settings."""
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


def exhibits(values: Mapping[str, Any], paper: Path, own: str | None) -> Iterator[list[str]]:
    """A header, then each table and figure of the paper, with what computes and holds it."""
    yield ["exhibit", "name", "original", "rule", "script", "output"]
    for kind in "table", "figure":
        names = re.findall(rf"\\label{{{kind}:([\w-]+)}}", paper.read_text(encoding="utf-8"))
        for number, name in enumerate(names, 1):
            if exhibit := values[f"{kind}s"].get(name):
                label, rule = kind.title() + ("" if own else f" R{number}"), exhibit["rule"]
                script = f"workflow/scripts/{rule}.py"
                yield [label, name, exhibit["original"], rule, script, exhibit["file"]]
