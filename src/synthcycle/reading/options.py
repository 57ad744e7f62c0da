"""The options that settle what a file leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from synthcycle.common.names import as_list, listing, tidy
from synthcycle.errors import SpecificationError

READ_OPTIONS: dict[str, str] = {
    "unit": "column that names the units (default: detected)",
    "time": "column that holds the periods (default: detected)",
    "outcome": "column or series that holds the outcome (default: the only one)",
    "where": "keep only the rows with this value in this column, to choose one of several series; "
    "repeat it for more columns or values",
    "frequency": "annual, quarterly or monthly, in a file that holds several "
    "(default: the one with the most values), or whose units each have their own dates",
    "layout": "long, wide (a column per unit) or across (a column per period) (default: detected)",
    "sheet": "sheet of a workbook, file in a zip archive or object in an R file "
    "(default: the only one with data)",
    "encoding": "encoding of a text file, such as cp1250 (default: detected)",
    "decimal": "decimal mark, '.' or ',' (default: detected)",
    "date_order": "dmy or mdy, for dates such as 01/02/1990 (default: detected)",
    "absent": "zero, to read a period in which a unit has no row as 0 (default: a gap)",
}

_CHOICES = {
    "layout": ("long", "wide", "across"),
    "frequency": ("annual", "quarterly", "monthly"),
    "decimal": (".", ","),
    "date_order": ("dmy", "mdy"),
    "absent": ("zero",),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    unit: str | None = None
    time: str | None = None
    outcome: str | None = None
    treatment: str | None = None
    where: Mapping[str, list[str]] = field(default_factory=dict)
    frequency: str | None = None
    layout: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    absent: str | None = None
    #: Whether a fault in one unit or period is an error only in a fit that uses it.
    defer_faults: bool = False

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise SpecificationError(
                    f"Set {name} to one of {listing(choices)}, not {value!r}.", option=name
                )


def conditions(where: object) -> dict[str, list[str]]:
    """`where` as each column's name and the texts that it may hold."""
    if where is None:
        return {}
    if not isinstance(where, Mapping) or not all(map(as_list, where.values())):
        raise SpecificationError(
            f"Give where as columns and their values, such as {{'unit': 'EUR'}}, not {where!r}.",
            option="where",
        )
    return {tidy(name): list(map(tidy, as_list(values))) for name, values in where.items()}
