"""Reading and writing the result tables without loss, and picking rows from them."""

import json
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

from synthcycle.common.csv_files import map_text, write_table
from synthcycle.common.text import spreadsheet_unescape
from synthcycle.periods import STYLE
from synthcycle.pipeline.layouts.layout import Layout

#: Columns that stay text even when they look like numbers, or like "NA".
_LABELS = {"study", "unit", "donor", "treated", "left_out", "header", "true_name", "dataset"}
_LABELS |= {"period", "first", "last_pre", "placebo", "parameter", "step", "replicated", "needs"}
_LABELS |= {"last", "first_win", "last_win", "ranked_above"}

#: Before 3.1, pandas misses the nearest double unless it is asked.
_PANDAS = tuple(map(int, pd.__version__.split(".")[:2]))
_EXACT: dict[str, Any] = {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}

#: As in `reading.remarks`, which is not imported: every job would then depend on the readers.
_OTHER_NAMES = "other_names"

Layouts: TypeAlias = Mapping[str, Layout]
Rows: TypeAlias = pd.DataFrame | Iterable[pd.DataFrame] | Iterable[Mapping[str, Any]]


def frame(name: str, rows: Rows, layouts: Layouts) -> pd.DataFrame:
    """Frames or records as one table with the layout's columns, even if there are none."""
    columns = layouts[name].columns
    parts = [rows] if isinstance(rows, pd.DataFrame) else [part for part in rows if len(part)]
    if not parts:
        return pd.DataFrame(columns=columns)
    whole = pd.concat(parts) if isinstance(parts[0], pd.DataFrame) else pd.DataFrame(parts)
    return whole[columns].reset_index(drop=True)


def write(outputs: Mapping[str, Path], layouts: Layouts, /, **tables: Rows) -> None:
    """Write each table to the output of the same name."""
    for name, rows in tables.items():
        write_table(outputs[name], frame(name, rows, layouts))


def read(path: Path) -> pd.DataFrame:
    table = pd.read_csv(
        path,
        dtype=dict.fromkeys(_LABELS, str),
        keep_default_na=False,
        na_values=[""],
        **_EXACT,
    )
    return map_text(table, spreadsheet_unescape)


def stack(name: str, paths: Iterable[Path], layouts: Layouts) -> pd.DataFrame:
    """Several files of one table, as one."""
    return frame(name, [read(path) for path in paths], layouts)


def write_panel(path: Path, panel: pd.DataFrame) -> None:
    """With columns for the style of the source's periods and its units' other names, if any."""
    labelled = panel.rename(index=str, columns=str).rename_axis(index="period", columns="unit")
    table = labelled.unstack().rename("outcome").reset_index()
    if STYLE in panel.attrs:
        table[STYLE] = panel.attrs[STYLE]
    if renamings := panel.attrs.get(_OTHER_NAMES):
        names = {unit: json.dumps([x.get(unit, unit) for x in renamings]) for unit in labelled}
        table[_OTHER_NAMES] = table["unit"].map(names)
    write_table(path, table)


def read_panel(path: Path) -> pd.DataFrame:
    """Periods by units, both labelled with text."""
    table = read(path)
    panel = wide(table, "unit", "outcome")
    if STYLE in table:
        panel.attrs[STYLE] = table[STYLE].iloc[0]
    if _OTHER_NAMES in table:
        names = table.groupby("unit")[_OTHER_NAMES].first().map(json.loads)
        rows = zip(*names, strict=True)
        panel.attrs[_OTHER_NAMES] = [dict(zip(names.index, row, strict=True)) for row in rows]
    return panel


def wide(table: pd.DataFrame, columns: str, values: str, index: str = "period") -> pd.DataFrame:
    """A pivot that keeps the table's order."""
    pivot = table.pivot(index=index, columns=columns, values=values)
    return pivot.loc[table[index].unique(), table[columns].unique()]


def where(table: pd.DataFrame, **wanted: object) -> pd.DataFrame:
    """The rows with these values. A list stands for any of its items."""
    rows = np.arange(len(table))
    for column, value in wanted.items():
        cells = table[column]
        if isinstance(value, str) and cells.dtype.name == "str":  # the usual case, made quick
            rows = rows[np.asarray(cells.array)[rows] == value]
        else:
            rows = rows[cells.isin(value if isinstance(value, list) else [value]).to_numpy()[rows]]
    return table.take(rows)


class Results(Mapping[str, pd.DataFrame]):
    """Result tables by name, each read when it is first asked for."""

    def __init__(self, paths: Mapping[str, Path]) -> None:
        self._paths = paths
        self._read: dict[str, pd.DataFrame] = {}

    @classmethod
    def in_folder(cls, folder: Path, names: Iterable[str]) -> Self:
        return cls({name: folder / f"{name}.csv" for name in names})

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._read:
            if name not in self._paths:
                raise KeyError(f"Table {name!r} is not among the rule's inputs.")
            self._read[name] = read(self._paths[name])
        return self._read[name]

    def __contains__(self, name: object) -> bool:
        return name in self._paths

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)
