"""The conclusions that the paper, the report and the README share, from paper/words/."""

import re
from collections.abc import Mapping
from typing import Any

from synthcycle.pipeline.documents import sources, templating
from synthcycle.pipeline.documents.table import Results


def paragraphs(name: str, values: Mapping[str, Any], results: Results) -> list[str]:
    """Those of the template, each as one line of plain text."""
    path = sources.WORDS / f"{name}.txt.j2"
    with templating.explained(path):
        template = templating.environment([sources.TEMPLATES], results).get_template(
            f"words/{path.name}"
        )
        text = template.render(values)
    return [" ".join(part.split()) for part in re.split(r"\n\s*\n", text) if part.strip()]


def verdict(values: Mapping[str, Any], results: Results) -> dict[str, Any]:
    """The findings, and apart from them the exhibits that each names after "Evidence:"."""
    parts = [each.partition(" Evidence: ") for each in paragraphs("verdict", values, results)]
    return {
        "verdict": [finding for finding, _, _ in parts],
        "verdict_evidence": [labels.split() for _, _, labels in parts],
    }


def with_findings(values: Mapping[str, Any], results: Results) -> dict[str, Any]:
    """The tables and figures, with what each shows put before its caption."""
    exhibits = {kind: dict(values[kind]) for kind in ("tables", "figures")}
    for paragraph in paragraphs("findings", values, results):
        label, _, finding = paragraph.partition(": ")
        kind, name = label.split()
        if exhibit := exhibits[f"{kind}s"].get(name):
            caption = f"{finding} {exhibit['caption']}"
            exhibits[f"{kind}s"][name] = exhibit | {"caption": caption}
    return exhibits
