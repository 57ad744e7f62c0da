"""What a command found, and its three forms: text, JSON, and a folder of files."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.cli import terminal
from synthcycle.common import csv_files, text
from synthcycle.common.files import write_text
from synthcycle.common.progress import bar
from synthcycle.errors import SpecificationError

PAGE = "report.html"


@dataclass(frozen=True)
class Section:
    """One result. `tables`, `latex` and `figures` are keyed by the stem of their file's name."""

    text: str
    data: Mapping[str, Any]
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    latex: Mapping[str, str] = field(default_factory=dict)
    #: Each draws a new figure, so that Matplotlib is loaded only when figures are wanted.
    figures: Mapping[str, Callable[[], object]] = field(default_factory=dict)
    #: Writes report.html to the path that it is given.
    page: Callable[[Path], None] | None = None


def deliver(
    reports: Mapping[str, Sequence[Section]],
    together: Sequence[Section] = (),
    *,
    as_json: bool,
    out: Path | None,
    source: Path,
) -> None:
    """Write and print each treated unit's sections, and then those of all units `together`.

    Files come first: the pipe may close.
    """
    if out:
        for number, (unit, sections) in enumerate(reports.items(), 1):
            folder = out / folder_name(number, unit) if len(reports) > 1 else out
            _write(folder, sections, source)
        if together:
            _write(out, together, source)
        page = f". Open {out / PAGE}" if any(each.page for each in sections) else ""
        terminal.say(f"Wrote plots and tables to {out}{page}")
    if as_json:
        found = [_data(sections) for sections in reports.values()]
        print(_json({"fits": found} | _data(together) if len(found) > 1 else found[0]))
    else:
        print("\n\n\n".join(_text(each) for each in [*reports.values(), together] if each))


def folder_name(number: int, unit: object) -> str:
    """The folder of one of several treated units."""
    return f"{number}_{text.slug(unit)}"


def _text(sections: Sequence[Section]) -> str:
    return terminal.printable("\n\n".join(section.text for section in sections if section.text))


def _data(sections: Sequence[Section]) -> dict[str, Any]:
    return {key: value for section in sections for key, value in section.data.items()}


def _json(value: object) -> str:
    return json.dumps(_jsonable(value), indent=2, allow_nan=False)


def _jsonable(value: Any) -> Any:
    """A Series becomes an object, a DataFrame a list of rows, and NaN or infinity null."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    if isinstance(value, Mapping | pd.Series):
        return {str(key): _jsonable(item) for key, item in value.items()}
    if isinstance(value, list | pd.Index):
        return [_jsonable(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int | str) else str(value)


def _write(folder: Path, sections: Sequence[Section], source: Path) -> None:
    tables = {f"{stem}.csv": table for each in sections for stem, table in each.tables.items()}
    texts = {f"{stem}.tex": table for each in sections for stem, table in each.latex.items()}
    texts |= {"summary.txt": _text(sections) + "\n", "result.json": _json(_data(sections)) + "\n"}
    for target in folder, *(folder / name for name in [*tables, *texts, PAGE]):
        if target.exists() and source.exists() and target.samefile(source):
            raise SpecificationError(f"{target} is the data being read. Choose another --out.")
    for name, table in tables.items():
        csv_files.write_table(folder / name, table)
    for name, content in texts.items():
        write_text(folder / name, content)
    _draw(folder, {stem: draw for each in sections for stem, draw in each.figures.items()})
    for section in sections:
        if section.page:
            section.page(folder / PAGE)


def _draw(folder: Path, figures: Mapping[str, Callable[[], object]]) -> None:
    import matplotlib.pyplot as plt

    from synthcycle.plots import style

    plt.switch_backend("agg")
    with style.journal():
        for stem, draw in bar("Drawing")(figures.items()):
            draw()
            style.save(plt.gcf(), folder / f"{stem}.pdf", folder / f"{stem}.png")
            plt.close()
