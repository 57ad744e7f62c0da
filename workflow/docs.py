"""`make docs`: the library's reference from its docstrings, the config's tables from its schema."""

import inspect
import re
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

import synthcycle
from synthcycle.common.files import write_text
from synthcycle.pipeline.publishing import markdown
from synthcycle.pipeline.running.config import SCHEMA
from synthcycle.project import ROOT
from synthcycle.reading.options import READ_OPTIONS

OPENING = """\
# Reference

Everything that `import synthcycle` offers, as `help()` shows it. [Library](library.md) is the
guide. `make docs` writes this page from the docstrings.
"""
#: The sections of a docstring that list names, and the headings of their tables.
LISTS = {"Args": "Argument", "Raises": "Raises", "Warns": "Warns"}


def pages() -> dict[Path, str]:
    manual = ROOT / "config" / "README.md"
    keys = list(_tables(yaml.safe_load(SCHEMA.read_bytes())))
    return {
        ROOT / "docs" / "reference.md": "\n\n".join([OPENING.strip(), *_reference()]) + "\n",
        manual: markdown.with_block(manual.read_text(encoding="utf-8"), "keys", keys),
    }


def _reference() -> Iterator[str]:
    public = {name: getattr(synthcycle, name) for name in synthcycle.__all__}
    functions = {name: x for name, x in public.items() if inspect.isfunction(x)}
    members = {f"Fit.{x}": getattr(synthcycle.Fit, x) for x in dir(synthcycle.Fit) if x[0] != "_"}
    for title, entries in ("Functions", functions), ("Fit", members):
        yield f"## {title}"
        yield ", ".join(f"[`{name}`](#{name.replace('.', '').lower()})" for name in entries)
        if title == "Fit":
            yield from _text(synthcycle.Fit)
        for name, entry in entries.items():
            yield f"### `{name}`"
            if inspect.isfunction(entry):
                yield _code(_signature(name, entry), "text")  # no code, so ruff leaves it alone
            yield from _text(entry)
    yield "## Errors and warnings"
    classes = [x for x in public.values() if inspect.isclass(x) and issubclass(x, Exception)]
    rows = [
        (f"`{x.__name__}`", f"`{x.__base__.__name__}`", _cell(x.__doc__ or ""))  # type: ignore[union-attr]
        for x in sorted(classes, key=lambda x: (issubclass(x, Warning), len(x.__mro__)))
    ]
    yield "\n".join(markdown.table(["Class", "A kind of", "Meaning"], rows))


def _signature(name: str, function: Any) -> str:
    signature = inspect.signature(function)
    bare = [
        x.replace(annotation=x.empty) for x in signature.parameters.values() if x.name != "self"
    ]
    text = re.sub(r"<built-in function (\w+)>", r"\1", name + str(inspect.Signature(bare)))
    return textwrap.fill(text.replace("'", '"'), 96, subsequent_indent="    ")


def _text(entry: object) -> Iterator[str]:
    """The paragraphs of a docstring in Google's style, as Markdown."""
    for paragraph in (inspect.getdoc(entry) or "").split("\n\n"):
        heading = re.match(r"(Args|Raises|Warns|Returns|Example):\n", paragraph)
        section = heading[1] if heading else ""
        body = textwrap.dedent(paragraph[heading.end() if heading else 0 :])
        if section in LISTS:
            items = [item.split(": ", 1) for item in re.split(r"\n(?=\S)", body)]
            rows = [(_names(names.split(", ")), _cell(about)) for names, about in items]
            yield "\n".join(markdown.table([LISTS[section], "Meaning"], rows))
        elif section == "Returns":
            yield f"**Returns.** {body}"
        elif body.startswith(">>>"):
            yield _code(body, "pycon")
        else:
            yield _code(body, "text") if paragraph.startswith(" ") else body


def _tables(schema: Mapping[str, Any], path: str = "") -> Iterator[str]:
    """A table of the schema's keys, and one for each of them that has a `title`."""
    entries = schema.get("additionalProperties") or schema
    sections = {key: part for key, part in entries["properties"].items() if "title" in part}
    rows = [
        (f"`{key}`", _default(part, key in entries.get("required", [])), _meaning(key, part))
        for key, part in entries["properties"].items()
        if key not in sections
    ]
    if path:
        yield from (f"### `{path}`", "", _cell(schema["description"]), "")
    yield from (*markdown.table(["Key", "Default", "Meaning"], rows), "")
    for key, part in sections.items():
        yield from _tables(part, f"{path}.{key}".lstrip("."))


def _default(part: Mapping[str, Any], required: bool) -> str:
    if required or part.get("default") in (None, []):
        return "required" if required else ""
    text = yaml.safe_dump(part["default"], default_flow_style=True, width=1000)
    return f"`{text.splitlines()[0]}`"


def _meaning(key: str, part: Mapping[str, Any]) -> str:
    """The options of `read_panel` are described once, for the command line too."""
    if "description" not in part and key in READ_OPTIONS:
        return f"[For reading](../docs/files.md): {READ_OPTIONS[key]}"
    if "description" not in part:
        raise SystemExit(f"Give the key {key} a description in {SCHEMA.name}.")
    choices = part.get("enum") or part.get("items", {}).get("enum") or []
    return _cell(part["description"]) + (f" Choices: {_names(choices)}." if choices[1:] else "")


def _names(names: list[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", r"\|")


def _code(text: str, language: str) -> str:
    return f"```{language}\n{text}\n```"


if __name__ == "__main__":
    for path, text in pages().items():
        write_text(path, text)
