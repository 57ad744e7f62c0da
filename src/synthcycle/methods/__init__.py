"""The table of methods: all that validation, help, plots and the pipeline know of an estimator.

>>> from synthcycle import methods
>>> methods.get("sc").label, methods.get("sc").has_decomposition
('SC', False)
"""

from synthcycle.core.options import check_choice
from synthcycle.errors import SpecificationError
from synthcycle.methods.entry import Entry
from synthcycle.methods.table import ENTRIES

DEFAULT = "sbc"
#: The two methods that the paper compares.
PAPER = ("sbc", "sc")
#: What a backtest races unless it is told otherwise. Adding to it could change a user's `best`.
RELEASED = ("sbc", "sc", "sbc_direct", "sc_diff", "combined", "combined_ridge", "drift")
#: Stands for every forecast in a list of methods.
ALL = "all"

_entries = {entry.name: entry for entry in ENTRIES}


def get(name: str) -> Entry:
    """The entry of a method. An unknown name is a `SpecificationError` that lists the known."""
    try:
        return _entries[name]
    except (KeyError, TypeError):
        if name is None:
            raise SpecificationError(
                "method is None, as is the `best` of a backtest with too few origins to name a "
                "winner. Backtest a shorter horizon, or name a method, such as 'sc_diff'.",
                option="method",
            ) from None
        check_choice("method", name, names())
        raise


def names() -> tuple[str, ...]:
    return tuple(_entries)


def forecasts() -> tuple[str, ...]:
    """The methods that forecast the counterfactual."""
    return tuple(name for name, entry in _entries.items() if entry.is_forecast)


def register(entry: Entry) -> None:
    """Add a method, for the rest of this process."""
    if entry.name in (*_entries, ALL):
        raise SpecificationError(
            f"The name {entry.name!r} is taken. Give the method another.", option="method"
        )
    _entries[entry.name] = entry


def unregister(name: str) -> None:
    """Remove a method that `register` added."""
    del _entries[get(name).name]


def markdown_table() -> str:
    """The table of definitions in docs/methods.md."""
    rows = [
        f"| `{name}` | {entry.definition} | {entry.credit or 'This package'} |"
        for name, entry in _entries.items()
    ]
    return "\n".join(["| Method | Counterfactual | Source |", "|---|---|---|", *rows]) + "\n"
