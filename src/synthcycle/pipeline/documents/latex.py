"""Injecting values into LaTeX templates."""

import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from synthcycle.common import text
from synthcycle.common.files import write_text
from synthcycle.pipeline.documents import sources, templating
from synthcycle.pipeline.documents.table import Results


def write_paper(
    values: Mapping[str, Any], own: str | None, target: Path, results: Results | None = None
) -> None:
    template = sources.paper_template(own)
    render(
        environment(values, template.parent, target.parent, results or {}), template, values, target
    )


def render(
    found: jinja2.Environment, template: Path, values: Mapping[str, Any], target: Path
) -> None:
    with templating.explained(template):
        content = found.get_template(template.name).render(values)
    target.with_suffix(".pdf").unlink(missing_ok=True)  # it would show other numbers
    write_text(target, content)


def reference(kind: str, name: str) -> Markup:
    """Such as "Table 3"."""
    return Markup(rf"{kind.title()}~\ref{{{kind}:{name}}}")


def write_tables(values: Mapping[str, Any], folder: Path) -> None:
    """Each table in a file of its own, for a journal that wants them so."""
    rendered: Any = environment(values, sources.TEMPLATES, folder, {}).globals["table"]
    for name in values["tables"]:
        write_text(folder / f"{name}.tex", rendered(name))


def environment(
    values: Mapping[str, Any], folder: Path, build: Path, results: Results
) -> jinja2.Environment:
    found = templating.environment([folder, sources.TEMPLATES], results, _escaped)
    found.filters["level"] = text.level
    found.tests["plain_url"] = re.compile(r"https?://[\w./:?=&@-]+", re.ASCII).fullmatch

    def known(kind: str, name: str) -> Any:
        if name not in values[f"{kind}s"]:
            raise jinja2.UndefinedError(
                f"there is no {kind} {name!r} in this run, or in what the template `needs`"
            )
        return values[f"{kind}s"][name]

    def exhibit(kind: str) -> Callable[..., Markup]:
        def shown(name: str, place: str = "htbp", caption: str | None = None) -> Markup:
            parts = known(kind, name) | {"name": Markup(name), "place": Markup(place)}
            parts["caption"] = caption or parts["caption"]
            parts["path"] = Markup(Path(os.path.relpath(parts["file"], build)).as_posix())
            return Markup(found.get_template(f"parts/{kind}.tex.j2").render(parts))

        return shown

    def checked_reference(kind: str) -> Callable[[str], Markup]:
        return lambda name: known(kind, name) and reference(kind, name)

    for kind in "table", "figure":
        found.globals |= {kind: exhibit(kind), f"{kind}_ref": checked_reference(kind)}
    return found


def _escaped(value: Any) -> Markup:
    if isinstance(value, Markup):
        return value
    return Markup(text.latex_escape(templating.defined(value)))
