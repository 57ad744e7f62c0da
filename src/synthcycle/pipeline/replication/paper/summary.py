"""The message that a run ends on."""

from collections.abc import Mapping, Sequence
from typing import Any

from synthcycle.pipeline.documents import assumptions
from synthcycle.pipeline.documents.typeset import INSTALL
from synthcycle.pipeline.running import status
from synthcycle.pipeline.studies import files
from synthcycle.pipeline.studies.summary import wrapped
from synthcycle.sources.notes import passed_over


def closing_message(
    values: Mapping[str, Any],
    found: status.Records,
    engine: str | None,
    obstacle: str | None,
    documents: Sequence[str] = (),
) -> str:
    """`engine` is the one that made a PDF. `obstacle` is what an installed one lacked.

    `documents` are the rendered texts, whose broken assumptions are named.
    """
    lines = [*values["verdict"], ""]
    lines.append(f"Studies run: {', '.join(values['studies']) or 'none'}.")
    lines += [gap["text"] for gap in values["missing"]]
    lines += [f"Data: {note}" for note in passed_over(found)]
    lines += [data["drift"] for data in values["datasets"].values() if data["drift"]]
    for name, study in values["studies"].items():
        lines += [f"Note on {name}: {note}" for note in study["notes"]]
    lines += assumptions.notices(*documents)
    lines += ["", "Report: results/report.html"]
    own = [name for name, study in values["studies"].items() if study["kind"] == "own"]
    lines += [f"Page on {name}: {files.page(name)}, with its own paper beside it" for name in own]
    if engine:
        lines.append("Paper: paper/build/paper.pdf")
    else:
        cure = obstacle or f"{INSTALL}."
        lines.append(f"Paper: paper/build/paper.tex. No PDF was made. {cure} Then run again.")
    return wrapped(lines)
