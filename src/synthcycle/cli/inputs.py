"""The arguments that `fit` and `backtest` share: the data, the donors and the estimator."""

import os
import warnings
from argparse import SUPPRESS, Action, ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from synthcycle.bundled import bundled_names, bundled_path
from synthcycle.cli import destinations, terminal
from synthcycle.cli.name_lists import split_names
from synthcycle.common.advice import flag, quoted
from synthcycle.common.names import listing
from synthcycle.errors import DataError, DataWarning, SpecificationError
from synthcycle.fitting.spec import DONOR_WINDOWS, FILTERS, SOLVERS, WEIGHT_SETS
from synthcycle.reading import READ_OPTIONS, remarks
from synthcycle.reading.panel import Reading, read


class _OneOutcome(Action):
    """Argparse would keep the last of several, in silence."""

    def __call__(self, _: object, found: Namespace, value: object, __: object = None) -> None:
        if found.outcome is not None:
            raise SpecificationError(
                f"--outcome is given twice: {listing([found.outcome, value])}. A fit has one "
                "outcome. Run the command once for each.",
                option="outcome",
            )
        found.outcome = value


_NAMES = {"nargs": "+", "action": "extend", "type": terminal.typed, "metavar": "NAME"}
_READ_SETTINGS: dict[str, dict[str, Any]] = {
    "where": {"action": "append", "metavar": "COLUMN=VALUE"},
    "outcome": {"action": _OneOutcome},
}
_COUNT = {"type": int, "metavar": "N"}
_SWITCH = {"action": BooleanOptionalAction}

#: Keywords of `fit` and `backtest`, as flags. The defaults are the library's own.
OPTIONS: dict[str, tuple[dict[str, Any], str]] = {
    "donors": (_NAMES, "untreated units, apart or joined by commas (default: all the others)"),
    "exclude": (_NAMES, "units to leave out of the donors"),
    "filter": (
        {"choices": FILTERS},
        "sbc's; hp is one-sided, and has no h or p (default: hamilton)",
    ),
    "h": (_COUNT, "the filter's horizon (default: 4 years, 8 quarters or 24 months)"),
    "p": (_COUNT, "the filter's lags (default: 2 years, 4 quarters or 12 months)"),
    "horizon": (_COUNT, "periods to forecast (default: h, or as many as the data has)"),
    "weights": ({"choices": WEIGHT_SETS}, "the first two sum to one (default: nonnegative)"),
    "donor_window": (
        {"choices": DONOR_WINDOWS},
        "sample for the donors' filter: up to --last-pre (the default), h periods more, or all",
    ),
    "period_scaling": (
        _SWITCH,
        "divide each period by its standard deviation across units, as R's Synth does "
        "(default: off)",
    ),
    "intercept": (_SWITCH, "give unrestricted weights an intercept (default: on)"),
    "log": (_SWITCH, "fit the outcome's logarithm, with effects in percent (default: off)"),
    "first": ({"metavar": "PERIOD"}, "first period used (default: the treated unit's first)"),
    "last": ({"metavar": "PERIOD"}, "last period used"),
    "drop_incomplete": (_SWITCH, "drop donors with a gap in the window used (default: off)"),
    "season_length": (_COUNT, "periods in a year, or in a week of days (default: from the dates)"),
    "solver": ({"choices": SOLVERS}, "for the weights (default: exact)"),
}


def add_treated(parser: ArgumentParser, about: str, *, or_treatment: bool = False) -> None:
    """Add --treated, which is required unless --treatment is offered in its place."""
    add = parser.add_argument
    add(
        "--treated",
        type=terminal.typed,
        action="append",
        required=not or_treatment,
        metavar="NAME",
        help=about,
    )
    if or_treatment:
        add(
            "--treatment",
            type=terminal.typed,
            metavar="COLUMN",
            help="in place of --treated and --last-pre, a column of a long file that is 1 where a "
            "unit is treated and 0 elsewhere, or holds its first treated period and 0 for never",
        )


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        type=destinations.user_path,
        metavar="FILE",
        help="a CSV, TSV, Excel, Stata, SPSS, SAS, R or Parquet file, long or wide; a folder with "
        f"one series a file; or a bundled dataset: {', '.join(bundled_names())}",
    )
    add = parser.add_argument_group("reading the file").add_argument
    for name, about in READ_OPTIONS.items():
        add(flag(name), type=terminal.typed, help=about, **_READ_SETTINGS.get(name, {}))
    add = parser.add_argument_group("sample and estimator").add_argument
    for name, (settings, about) in OPTIONS.items():
        add(flag(name), default=SUPPRESS, help=about, **settings)
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print only JSON; messages go to stderr")
    add(
        "--out",
        type=destinations.user_path,
        metavar="DIR",
        help="also write report.html, plots (PDF, PNG) and tables (CSV, LaTeX) to this folder",
    )


def load(arguments: Namespace) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The panel, and the keywords to estimate it with."""
    if arguments.out:
        destinations.check_folder(arguments.out)
    arguments.file, given = _source(arguments.file), vars(arguments)
    arguments.reading = read(arguments.file, treatment=given.get("treatment"), **read_as(arguments))
    if arguments.treated:  # a file with codes below its names goes by either
        named = remarks.named_like(arguments.reading.panel, arguments.treated[0])
        arguments.reading = replace(arguments.reading, panel=named)
    _check_naming(arguments.reading, arguments.treated or [])
    panel = arguments.reading.panel
    options = {name: given[name] for name in OPTIONS if name in given}
    for name in {"donors", "exclude"} & set(options):
        options[name] = split_names(options[name], panel.columns)
    return panel, options


def treatment_dates(arguments: Namespace) -> dict[Hashable, object]:
    """The treated units and their last untreated periods, by --treatment. Call `load` first."""
    reading: Reading = arguments.reading
    excluded = split_names(getattr(arguments, "exclude", []), reading.panel.columns)
    first, last = (getattr(arguments, name, None) for name in ("first", "last"))
    return reading.treatment_dates(excluded, first, last)


def other_outcome(arguments: Namespace, name: str) -> pd.DataFrame:
    """The panel in the file `name`, or else that column of the file that `load` read."""
    if (path := destinations.user_path(name)).is_file():
        return read(path).panel
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # said already
        return read(arguments.file, **read_as(arguments) | {"outcome": name}).panel


def read_as(arguments: Namespace) -> dict[str, Any]:
    given = {name: getattr(arguments, name) for name in READ_OPTIONS}
    return given | {"where": _where(arguments.where), "defer_faults": True}


def _where(conditions: list[str] | None) -> dict[str, list[str]]:
    where: dict[str, list[str]] = {}
    for condition in conditions or []:
        column, equals, value = condition.partition("=")
        if not equals or not column.strip():
            raise SpecificationError(
                f"--where takes COLUMN=VALUE, not {listing([condition])}. If either has a space, "
                'put quotation marks around both: "Subject Descriptor=Output".',
                option="where",
            )
        where.setdefault(column.strip(), []).append(value)
    return where


def _check_naming(reading: Reading, treated: list[str]) -> None:
    """Point to the right column if the units go by their codes and were typed by name."""
    for name in treated:
        if column := reading.column_naming(name):
            raise SpecificationError(
                f"The units were read as {listing(reading.panel.columns, 3)}, and "
                f"{listing([name])} is in another column. To name them by that one, add"
                f"\n  --unit {quoted(column)}",
                option="unit",
            )


def _source(path: Path) -> Path:
    """A file comes before a bundled dataset of the same name, and that before a folder."""
    if str(path) in bundled_names() and not path.is_file():
        return bundled_path(str(path))
    if not os.path.lexists(path):
        raise DataError(
            f"{path}: There is no such file or folder. Check the path, or name a bundled "
            f"dataset: {', '.join(bundled_names())}."
        )
    return path
