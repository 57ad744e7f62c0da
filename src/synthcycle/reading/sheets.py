"""Which part of a file holds the panel: a sheet, a member of an archive or an R object."""

import warnings
from collections.abc import Callable
from itertools import chain, islice

from synthcycle.common import advice
from synthcycle.common.names import listing, match_name
from synthcycle.errors import DataError, DataWarning
from synthcycle.reading.columns import has_periods
from synthcycle.reading.forms import plain_table
from synthcycle.reading.numbers import looks_numeric
from synthcycle.reading.remarks import warn
from synthcycle.reading.rows import NoTableError, Rows
from synthcycle.reading.table import Table

#: A part with fewer numbers than this is taken for notes, and passed over in silence.
_FEW_NUMBERS = 6


def choose(names: list[str], load: Callable[[str], Rows | Table], wanted: str | None) -> Table:
    """The part that was asked for, or else the only one with periods."""
    if wanted is not None:
        return plain_table(load(match_name(wanted, names, what="sheet")))
    if len(names) == 1:
        return plain_table(load(names[0]))
    tables, failures, numeric = {}, {}, []
    for name in names:
        try:
            with warnings.catch_warnings(
                record=True, action="always", category=DataWarning
            ) as said:
                if _has_numbers(source := load(name)):
                    numeric.append(name)
                if has_periods(table := plain_table(source)):
                    tables[name] = table, said
        except NoTableError:
            continue
        except DataError as error:
            failures[name] = f" In {listing([name])}: {error}"
    if len(tables) != 1 or failures:
        choices = listing(tables if tables and not failures else names)
        raise DataError(
            f"It is not clear where the panel is. Set {advice.option('sheet')} to one of {choices}."
            + next(iter(failures.values()), ""),
            option="sheet",
        )
    used, (table, said) = tables.popitem()
    for warning in said:  # those about the parts that were passed over are of no concern
        warnings.warn(warning.message, stacklevel=2)
    if others := [name for name in numeric if name != used]:
        warn(
            f"The panel was read from {listing([used])}. There are numbers in {listing(others)} "
            f"too, but no periods were found there. If that is the data, "
            f"set {advice.option('sheet')} to it."
        )
    return table


def _has_numbers(source: Rows | Table) -> bool:
    if isinstance(source, Rows):
        cells = chain.from_iterable(source.cells[:200])
    else:  # the first column is a frame's index
        cells = chain.from_iterable(column[:200].tolist() for column in source.columns[1:])
    return len(list(islice(filter(looks_numeric, cells), _FEW_NUMBERS))) == _FEW_NUMBERS
