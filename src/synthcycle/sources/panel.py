"""A dataset's canonical panel, its fingerprint, and the distance between two releases."""

import hashlib
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from synthcycle.bundled import load_bundled
from synthcycle.errors import DataError
from synthcycle.periods import STYLE, resolve_period
from synthcycle.reading import READ_OPTIONS, read_panel, remarks
from synthcycle.sources.local import (
    LATEST,
    Dataset,
    fred_release,
    fred_series,
    is_own,
    release_name,
)

DIGITS = 5

# Published numbers often end in a 5, exactly where rounding tips over, and there the last bit of
# a float would decide. A factor between 1 + 1e-7 and 1 + 9e-7 moves the tipping points off every
# six-digit number by more than single precision errs. Changing it changes every pin.
SKEW = 1 + 8.7e-7


def fingerprint(panel: pd.DataFrame) -> str:
    """A hash of every observation's unit, period and value to five significant digits."""
    periods = [str(period) for period in panel.index]
    cells = sorted(
        f"{unit}\t{period}\t{value * SKEW + 0.0:.{DIGITS - 1}e}"  # adding 0.0 turns -0.0 into 0.0
        for unit, values in panel.items()
        for period, value in zip(periods, values.astype(float), strict=True)
        if not math.isnan(value)
    )
    return hashlib.sha256("\n".join(cells).encode()).hexdigest()[:16]


def load(dataset: Dataset, record: Mapping[str, Any]) -> pd.DataFrame:
    """The panel that `acquire` found for a dataset: renamed, selected and cut."""
    if not record["available"]:
        raise DataError(f"The dataset is not available. {record['remedy']}")
    panel = read_dataset(dataset, Path(record["path"]))
    if (found := fingerprint(panel)) != record["fingerprint"]:
        raise DataError(
            f"{record['path']} has changed since it was checked: its fingerprint is {found}, "
            f"not {record['fingerprint']}. Run the pipeline again."
        )
    return panel


def read_dataset(dataset: Dataset, path: Path) -> pd.DataFrame:
    """The canonical panel in one copy of a dataset."""
    releases = {release_name(dataset, release).name for release in (fred_release(dataset), LATEST)}
    if dataset.get("bundled"):
        panel = _renamed(load_bundled(dataset["bundled"]), dataset, path)
    elif path.name in releases:
        panel = read_panel(path, layout="wide", decimal=".")
    else:
        options = {key: dataset[key] for key in READ_OPTIONS if key in dataset}
        panel = read_panel(path, **options, defer_faults=is_own(dataset))
        panel = _renamed(panel, dataset, path)
    if series := fred_series(dataset):
        columns = [code if code in panel else unit for unit, code in series.items()]
        if missing := [column for column in columns if column not in panel]:
            raise DataError(f"{path} has no series for {', '.join(missing)}.")
        panel = panel[columns].set_axis(list(series), axis="columns")
    first, last = (
        None
        if dataset.get(edge) is None
        else resolve_period(dataset[edge], panel.index, edge=edge, style=panel.attrs.get(STYLE))
        for edge in ("first", "last")
    )
    panel = panel.loc[first:last]
    if panel.isna().all(axis=None):
        raise DataError(f"{path} has no values between `first` and `last`.")
    return panel


def _renamed(panel: pd.DataFrame, dataset: Dataset, path: Path) -> pd.DataFrame:
    names = {str(old): str(new) for old, new in dataset.get("rename", {}).items()}
    if names and not dataset.get("fred"):  # a file with codes below its names goes by either
        panel = remarks.named_like(panel, next(iter(names)))
    unknown = [old for old, new in names.items() if old not in panel and new not in panel]
    if unknown and not dataset.get("fred"):
        raise DataError(f"{path} has no unit {unknown[0]!r}. Correct it under `rename`.")
    panel = remarks.renamed(panel, names)
    if panel.columns.has_duplicates:
        name = panel.columns[panel.columns.duplicated()][0]
        raise DataError(f"`rename` gives two units of {path} the name {name!r}.")
    return panel


def drift(latest: pd.DataFrame, pinned: pd.DataFrame | None) -> dict[str, Any]:
    """How far today's release has moved. `max` and `mean` are absolute relative changes."""
    blank = {"compared": 0, "max": None, "mean": None, "unit": None, "period": None}
    if pinned is None:
        return blank | {"text": "No pinned copy was at hand to compare today's release with."}
    change = (latest / pinned.replace(0, np.nan) - 1).abs().unstack().dropna()
    if change.empty:
        return blank | {"text": "Today's release has no observation in common with the pinned one."}
    unit, period = change.idxmax()
    return {
        "compared": len(change),
        "max": float(change.max()),
        "mean": float(change.mean()),
        "unit": str(unit),
        "period": str(period),
        "text": f"Today's release differs from the pinned one by {change.mean():.2%} on average "
        f"over {len(change)} values, and by {change.max():.2%} at most ({unit}, {period}).",
    }
