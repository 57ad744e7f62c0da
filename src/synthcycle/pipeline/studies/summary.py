"""The message that `make studies` ends on."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from synthcycle.common.files import read_json
from synthcycle.pipeline.documents import assumptions, typeset
from synthcycle.pipeline.running import status
from synthcycle.pipeline.running.job import Files
from synthcycle.pipeline.studies import files
from synthcycle.sources.notes import passed_over


def closing_message(inputs: Files, readers: Mapping[str, str]) -> str:
    """`readers` names each study's dataset. The inputs of a study are named `KIND STUDY`."""
    found = status.records(inputs["status"])
    lines = [f"Data: {note}" for note in passed_over(found)]
    lines += [gap.text for gap in status.missing(readers, found) if gap.studies]
    for name, data in readers.items():
        if found[data]["available"]:
            if found[data]["drift"]:
                lines.append(f"{data}: {found[data]['drift']['text']}")
            own = {key.split()[0]: inputs[key] for key in inputs if key.endswith(f" {name}")}
            lines += ["", *_study(name, own)]
    return wrapped(lines).lstrip()


def _study(name: str, inputs: Mapping[str, Path]) -> Iterator[str]:
    answer = read_json(inputs["words"])["answer"] if "words" in inputs else ""
    yield f"{name}: {answer}".strip()
    for message in read_json(inputs["words"])["warnings"] if answer else []:
        yield f"Warning: {message}"
    yield from assumptions.notices(inputs["tex"].read_text(encoding="utf-8"))
    yield f"Page: {files.page(name)}"
    obstacle = typeset.obstacle(inputs["attempt"]) if "attempt" in inputs else f"{typeset.INSTALL}."
    if obstacle:
        yield f"Paper: {files.paper(name)}. No PDF was made. {obstacle} Then run again."
    else:
        yield f"Paper: {files.paper(name, 'pdf')}, from paper.tex beside it"


def wrapped(lines: Iterable[str]) -> str:
    wrapper = textwrap.TextWrapper(
        96, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )
    return "".join(f"{wrapper.fill(line)}\n" for line in lines)
