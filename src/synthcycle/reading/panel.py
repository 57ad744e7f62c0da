"""Reading a panel from a file, a folder or a frame."""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from synthcycle import periods as calendar
from synthcycle.common import advice
from synthcycle.common.files import StrPath
from synthcycle.common.names import as_list, fold, listing, match_name, tidy
from synthcycle.errors import DataError, SpecificationError
from synthcycle.limits import check_bytes, check_size
from synthcycle.reading import origin, remarks
from synthcycle.reading.assemble import assemble
from synthcycle.reading.doubts import warn_of_doubts, warn_of_mixed_measures
from synthcycle.reading.formats import is_data_file, load_table
from synthcycle.reading.forms import plain_table
from synthcycle.reading.frequencies import one_frequency
from synthcycle.reading.layout import Block, find_block
from synthcycle.reading.options import Options, conditions
from synthcycle.reading.stacks import one_series, select
from synthcycle.reading.table import Table, from_frame
from synthcycle.reading.treatment import last_untreated, read_switches


@dataclass(frozen=True)
class Reading:
    """A panel, the block that it came from unless that is a folder, and its 0/1 treatment."""

    panel: pd.DataFrame
    block: Block | None = None
    switches: pd.DataFrame | None = None

    def treatment_dates(
        self, exclude: Iterable[Hashable] = (), first: object = None, last: object = None
    ) -> dict[Hashable, object]:
        if self.switches is None:
            raise SpecificationError("Name the treatment column.", option="treatment")
        left_out = [
            match_name(name, self.panel.columns, what="excluded unit", option="exclude")
            for name in as_list(exclude)
        ]
        return last_untreated(self.switches.drop(columns=left_out), self.panel, first, last)

    def column_naming(self, name: object) -> str | None:
        """The column that has a unit of this name, if the panel's units go by other names."""
        block = self.block
        if block is None or block.unit is None or fold(name) in map(fold, self.panel.columns):
            return None
        table, units = block.table, block.table.codes(block.unit)
        twins = (at for at in block.others if np.array_equal(table.codes(at), units))
        found = (at for at in twins if fold(name) in map(fold, pd.unique(table.texts(at))))
        return next((table.header[at] for at in found if table.header[at]), None)


def read_panel(
    path: StrPath | pd.DataFrame,
    unit: str | None = None,
    time: str | None = None,
    outcome: str | None = None,
    *,
    where: Mapping[str, object] | None = None,
    frequency: str | None = None,
    layout: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    absent: str | None = None,
    defer_faults: bool = False,
) -> pd.DataFrame:
    """Read a panel as float64 periods x units, sorted by period, with NaN in its gaps.

    `path` is a CSV, TSV, Excel, Stata, SPSS, SAS, R or Parquet file, a zip or gzip of one, a folder
    with one series a file, or a DataFrame; long or wide. The other arguments are needed only where
    the data leaves them open, and the error then says so. `READ_OPTIONS` describes each. `where`
    chooses among stacked series, as in {"unit": "EUR_HAB"}; a list of values keeps any of them.

    With `defer_faults`, a value that is listed twice or is no number is a warning, as on the
    command line. Its cell holds infinity, and only a fit that uses it is refused.

    Returns:
        A DataFrame with a row for each period and a column for each unit, as `fit` takes it.

    Raises:
        DataError: The data cannot be read.
        SpecificationError: An option does not fit the data.

    Example:
        >>> import pandas as pd
        >>> import synthcycle
        >>> long = pd.DataFrame({"country": ["Chile", "Peru"] * 2, "year": [1990] * 2 + [1991] * 2})
        >>> long["gdp"] = [5.0, 3.0, 5.5, 3.1]
        >>> panel = synthcycle.read_panel(long, unit="country", time="year", outcome="gdp")
        >>> panel.loc[1991].to_dict()
        {'Chile': 5.5, 'Peru': 3.1}
    """
    return read(**locals()).panel


def read_treatment(
    path: StrPath | pd.DataFrame,
    treatment: str,
    *,
    exclude: Iterable[Hashable] = (),
    first: object = None,
    last: object = None,
    **options: Any,
) -> dict[Hashable, object]:
    """Read the treated units and their dates from a long table, as `fit_many` takes them.

    Args:
        path: As for `read_panel`.
        treatment: A column that is 1 where a unit is treated and 0 elsewhere. Or one that holds
            each unit's first treated period, and 0 or nothing for never.
        exclude: Units that are not looked at. Give them to `fit_many` too.
        first, last: The sample, as for `fit`. A treatment outside it does not count.
        **options: Those of `read_panel`.

    Returns:
        A dict of each treated unit's last untreated period, or None if it is treated throughout.

    Raises:
        DataError: A unit's treatment switches off again, or the column dates no treatment.
    """
    return read(path, treatment=treatment, **options).treatment_dates(exclude, first, last)


def read(path: StrPath | pd.DataFrame, *, where: object = None, **others: Any) -> Reading:
    """Read a panel, with the fields of `Options`."""
    options = Options(where=conditions(where), **others)
    reading = _read(path, options)
    needed = replace(options, defer_faults=remarks.FAULTS in reading.panel.attrs)
    origin.record(reading.panel, reading.block, path, needed)
    return reading


def _read(path: StrPath | pd.DataFrame, options: Options) -> Reading:
    if isinstance(path, pd.DataFrame):
        return _read_table(plain_table(from_frame(path)), options)
    if not isinstance(path, str | os.PathLike):
        raise SpecificationError(f"Expected a path or a DataFrame, not {type(path).__name__}.")
    if os.path.isdir(source := Path(os.path.expanduser(path))):  # noqa: PTH111, PTH112
        return _read_folder(source, options)
    with _about(source):
        table = load_table(source, options)
        from_fred = [fold(name) for name in table.header[:-1]] == ["observation_date"]
        return _read_table(table, options, _stem(source) if from_fred else None)


@contextmanager
def _about(path: Path) -> Iterator[None]:
    try:
        yield
    except (DataError, SpecificationError) as error:
        error.args = (f"{path}: {error}",)
        raise


def _stem(path: Path) -> str:
    return tidy(Path(path.name.removesuffix(".gz")).stem)


def _read_table(table: Table, options: Options, name: str | None = None) -> Reading:
    """Read a table; `name` is the unit's, if the table is a single series."""
    table, options = one_series(select(table, options), options)
    naming = next((x for x in table.other_names if fold(options.unit) in map(fold, x.values())), {})
    if naming:
        options = replace(options, unit=None)
    block = one_frequency(find_block(table, options), options.frequency)
    if block.layout == "wide" and options.outcome is not None and name is None:
        raise SpecificationError(
            f"The table was taken to be wide, with a column per unit, "
            f"so leave {advice.option('outcome')} unset. "
            f"If it is long, set {advice.option('unit')} too."
        )
    panel, observed = assemble(block, options)
    warn_of_mixed_measures(block, observed)
    if name is not None and block.layout == "wide" and len(block.columns) == 1:
        panel = remarks.renamed(panel, {panel.columns[0]: name})
    elif naming:
        panel = remarks.renamed(panel, naming)
    elif table.other_names:
        panel.attrs[remarks.OTHER_NAMES] = list(table.other_names)
    switches = None if options.treatment is None else read_switches(block, options)
    warn_of_doubts(panel, block.layout)
    return Reading(panel.rename_axis(index="period", columns="unit"), block, switches)


def _read_folder(folder: Path, options: Options) -> Reading:
    with _about(folder):
        try:
            files = [f for f in sorted(folder.iterdir()) if is_data_file(f.name) and not f.is_dir()]
            check_bytes(sum(file.stat().st_size for file in files))
        except OSError as error:
            raise DataError(f"The folder cannot be read ({error}).") from error
        if not files:
            raise DataError(
                "The folder holds no CSV, TSV, Excel, Stata, SPSS, SAS, R or Parquet file."
            )
        check_size(1, len(files))
    panels: list[pd.DataFrame] = []
    switches: list[pd.DataFrame] = []
    origins: dict[str, str] = {}
    periods: set[object] = set()
    unread: dict[str, dict[str, str]] = {}
    for file in files:
        try:
            with _about(file):
                reading = _read_table(load_table(file, options), options, _stem(file))
        except DataError as error:
            unread[_stem(file)] = {"": str(error)}
            if not options.defer_faults or 2 * len(unread) >= len(files):
                raise
            continue
        with _about(file):
            panel = reading.panel
            if panels and len({calendar.as_counted(x.index).dtype for x in (panel, panels[0])}) > 1:
                raise DataError(
                    f"Its periods, such as {panel.index[0]}, have another frequency than those of "
                    f"{next(iter(origins.values()))}, such as {panels[0].index[0]}. Keep one "
                    f"frequency a folder, or set {advice.option('frequency')} to one that all have."
                )
            for name in panel.columns:
                if origins.setdefault(name, file.name) != file.name:
                    raise DataError(
                        f"{listing([name])} is listed twice, here and in {origins[name]}. "
                        f"Remove one; or if it is a variable, "
                        f"set {advice.option('outcome')} to the one to use."
                    )
            periods.update(panel.index)
            check_size(len(periods), len(origins))
        panels.append(panel)
        if reading.switches is not None:
            switches.append(reading.switches)
    panel = _joined(panels, 0.0 if options.absent else np.nan)
    for unit, fault in unread.items():
        if unit in panel or len(origins) > len(panels):  # that file may have held any units
            raise DataError(fault[""])
        panel[unit] = np.inf
        message = f"{fault['']} A fit that uses {listing([unit])} stops."
        remarks.warn(message)
    for each in panels:
        unread |= each.attrs.get(remarks.FAULTS, {})
    if unread:
        panel.attrs[remarks.FAULTS] = unread
    return Reading(panel, switches=_joined(switches, np.nan) if switches else None)


def _joined(frames: list[pd.DataFrame], absent: float) -> pd.DataFrame:
    counted = [frame.set_axis(calendar.as_counted(frame.index)) for frame in frames]
    index = counted[0].index.append([frame.index for frame in counted[1:]]).unique().sort_values()
    joined = pd.concat([frame.reindex(index, fill_value=absent) for frame in counted], axis=1)
    labels = (label for frame in frames for label in frame.index)
    return joined.set_axis(calendar.as_spelled(index, labels))
