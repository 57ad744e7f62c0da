"""What a command found, and its three forms: text, JSON, and a folder of files."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.cli import run_folder, terminal
from synthcycle.common import csv_files, text
from synthcycle.common.files import write_text
from synthcycle.common.progress import bar

PAGE = "report.html"


@dataclass(frozen=True)
class Section:
    """One result. `tables`, `latex` and `figures` are keyed by the stem of their file's name.

    What goes only to a file is a function, so that it costs nothing unless files are wanted.
    """

    text: str | Callable[[], str]
    data: Mapping[str, Any]
    tables: Mapping[str, Callable[[], pd.DataFrame]] = field(default_factory=dict)
    latex: Mapping[str, Callable[[], str]] = field(default_factory=dict)
    #: Each draws a new figure.
    figures: Mapping[str, Callable[[], object]] = field(default_factory=dict)
    page: Callable[[], str] | None = None


def deliver(
    reports: Mapping[str, Sequence[Section]],
    together: Sequence[Section] = (),
    *,
    as_json: bool,
    out: Path | None,
    source: Path,
) -> None:
    """Print each treated unit's sections, and those of all units `together`; then write them.

    The files take far longer than the numbers, and are written even if the pipe has closed.
    """
    files: dict[str, Callable[[Path], object]] = {}
    if out:
        for number, (unit, sections) in enumerate(reports.items(), 1):
            files |= _files(sections, f"{folder_name(number, unit)}/" if together else "")
        files |= _files(together) if together else {}
        run_folder.check(out, files, source)
    closed = None
    try:
        if as_json:
            found = [_data(sections) for sections in reports.values()]
            print(_json({"fits": found} | _data(together) if together else found[0]), flush=True)
        else:
            parts = [_text(each) for each in [*reports.values(), together] if each]
            print("\n\n\n".join(parts), flush=True)
    except OSError as error:
        closed = error
    if out:
        run_folder.replace(out, files, source, bar("Writing"))
        page = f". Open {out / PAGE}" if PAGE in files else ""
        terminal.say(f"Wrote plots and tables to {out}{page}")
    if closed:
        raise closed


def folder_name(number: int, unit: object) -> str:
    """The folder of one of several treated units."""
    return f"{number}_{text.slug(unit)}"


def _text(sections: Sequence[Section]) -> str:
    parts = (each.text if isinstance(each.text, str) else each.text() for each in sections)
    return terminal.printable("\n\n".join(filter(None, parts)))


def _data(sections: Sequence[Section]) -> dict[str, Any]:
    return {key: value for section in sections for key, value in section.data.items()}


def _json(value: object) -> str:
    return json.dumps(_jsonable(value), indent=2, allow_nan=False)


def _jsonable(value: Any) -> Any:
    """A Series becomes an object, a DataFrame a list of rows, and NaN or infinity null."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    if isinstance(value, pd.Series):
        value = dict(zip(value.index.tolist(), value.tolist(), strict=True))
    if isinstance(value, Mapping):
        return {str(key): _jsonable(item) for key, item in value.items()}
    if isinstance(value, list | pd.Index):
        return [_jsonable(item) for item in value]
    if isinstance(value, np.generic):
        return _jsonable(value.item())
    return value if value is None or isinstance(value, int | str) else str(value)


def _files(sections: Sequence[Section], prefix: str = "") -> dict[str, Callable[[Path], object]]:
    """What writes each file. A later section's file takes the place of an earlier one's."""
    files: dict[str, Callable[[Path], object]] = {
        "summary.txt": lambda path: write_text(path, _text(sections) + "\n"),
        "result.json": lambda path: write_text(path, _json(_data(sections)) + "\n"),
    }
    for section in sections:
        for stem, table in section.tables.items():
            files[f"{stem}.csv"] = partial(_write_table, table)
        for stem, typeset in section.latex.items():
            files[f"{stem}.tex"] = partial(_write_made, typeset)
        for stem, draw in section.figures.items():
            files[f"{stem}.pdf"] = partial(_draw, draw)
            files[f"{stem}.png"] = _save_drawn
        if section.page:
            files[PAGE] = partial(_write_made, section.page)
    return {prefix + name: write for name, write in files.items()}


def _write_table(table: Callable[[], pd.DataFrame], path: Path) -> None:
    csv_files.write_table(path, table())


def _write_made(content: Callable[[], str], path: Path) -> None:
    write_text(path, content())


def _draw(draw: Callable[[], object], path: Path) -> None:
    """Save a new figure, and leave it open for `_save_drawn`."""
    import matplotlib.pyplot as plt

    from synthcycle.plots import style

    plt.switch_backend("agg")
    with style.journal():
        draw()
        style.save(plt.gcf(), path)


def _save_drawn(path: Path) -> None:
    import matplotlib.pyplot as plt

    from synthcycle.plots import style

    with style.journal():
        style.save(plt.gcf(), path)
    plt.close()
