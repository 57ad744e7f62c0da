"""The list of result tables in docs/results.md."""

from pathlib import Path

import synthcycle
from synthcycle.pipeline.publishing import markdown
from synthcycle.pipeline.replication.layouts import LAYOUTS

_PACKAGE = Path(synthcycle.__file__).parent


def lines() -> list[str]:
    rows = [
        [
            f"`{name}.csv`",
            layout.about,
            ", ".join(layout.keys),
            ", ".join(layout.values),
            _link(layout.function),
        ]
        for name, layout in LAYOUTS.items()
    ]
    return markdown.table(["File", "Content", "A row for each", "Values", "Computed by"], rows)


def _link(function: str) -> str:
    """To the module of `package.module.function` or `package.module.Class.method`."""
    *path, name = function.split(".")
    module = "/".join(part for part in path if part.islower())
    file = f"{module}/__init__.py" if (_PACKAGE / module).is_dir() else f"{module}.py"
    return f"[`{path[-1]}.{name}`](../src/synthcycle/{file})"
