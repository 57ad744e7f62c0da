"""Tables in Markdown, and the blocks of the docs that a release rewrites."""

import re
from collections.abc import Iterable, Mapping, Sequence

from synthcycle.errors import SynthcycleError
from synthcycle.pipeline.documents.table import Table

#: What stands for a table that the config leaves out.
ABSENT = "This run has no table"
_TABLES = re.compile(r"(<!-- tables: ([\w\s-]+?) -->\n)(.*?)(<!-- /tables -->|\Z)", re.DOTALL)


def table(head: Sequence[str], body: Iterable[Sequence[str]], left: int | None = None) -> list[str]:
    """Cells that are Markdown already. The columns after the first `left` are aligned right."""
    rules = ["---" if left is None or at < left else "---:" for at in range(len(head))]
    return [f"| {' | '.join(row)} |" for row in (head, rules, *body)]


def exhibit(model: Table) -> str:
    """A table of the paper, with its caption, its note and the file that holds its numbers."""
    # Markdown has one row of headings, so those that span columns are repeated in each.
    levels = [[text for text, span in row for _ in range(span)] for row in model["over"]]
    columns = zip(*levels, model["header"], strict=True)
    head = [_escaped("\n".join(filter(None, column))) for column in columns]
    body = [
        [f"**{_escaped(row)}**", *[""] * (len(head) - 1)]
        if isinstance(row, str)
        else list(map(_escaped, row))
        for row in model["rows"]
    ]
    grid = table(head, body, None if model["widths"] else model["left"])
    note = f"{_escaped(model['note'])} From `{model['file']}`.".lstrip()
    return "\n\n".join([_escaped(model["caption"]), "\n".join(grid), note])


def with_tables(page: str, tables: Mapping[str, Table]) -> str:
    """Fill each block from `<!-- tables: NAME NAME -->` to `<!-- /tables -->`."""

    def filled(block: re.Match[str]) -> str:
        start, names, old, end = block.groups()
        if not end or "<!-- tables:" in old:
            raise SynthcycleError(f"{start.strip()} is not closed. Add <!-- /tables --> after it.")
        shown = (exhibit(tables[x]) if x in tables else f"{ABSENT} `{x}`." for x in names.split())
        return start + "".join(f"{text}\n\n" for text in shown) + end

    return _TABLES.sub(filled, page)


def with_block(page: str, name: str, lines: Iterable[str]) -> str:
    """Fill the block from `<!-- NAME -->` to `<!-- /NAME -->`."""
    block = re.compile(rf"(?<=<!-- {name} -->\n).*?(?=<!-- /{name} -->)", re.DOTALL)
    text, count = block.subn(lambda _: "\n".join([*lines, ""]), page)
    if not count:
        raise SynthcycleError(f"Its <!-- {name} --> markers are lost. Put them back.")
    return text


def _escaped(text: str) -> str:
    return re.sub(r"[\\|*<$~]|(?<!\w)_|\](?=\()", r"\\\g<0>", text).replace("\n", "<br>")
