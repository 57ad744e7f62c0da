"""Limits on size, far above real use, so that a wrong file is refused before it fills memory."""

from synthcycle.errors import DataError, SpecificationError

MAX_FILE_BYTES = 256 * 2**20
"""A file, the files of a folder together, or an archive or workbook once unpacked."""
MAX_TABLE_CELLS = 20_000_000
"""Rows times columns of a file's table, the columns that are not used included."""
MAX_CELLS = 5_000_000
"""Periods times units of a panel."""
MAX_UNITS = 10_000
MAX_PERIODS = 50_000
MAX_FAULTS = 10_000
"""Cells that cannot be read, in a file whose other cells a fit may still use."""

MAX_DONORS = 2_000
MAX_FIT_PERIODS = 10_000
MAX_LAGS = 104
MAX_HORIZON = 1_000
MAX_FILTERED_CELLS = 50_000_000
"""Units times periods times horizon, for methods that run a filter for each period ahead."""


def check_size(periods: int, units: int) -> None:
    """Refuse a panel that is beyond the limits."""
    _check(periods, MAX_PERIODS, "periods", "Check the time column, or keep fewer periods")
    _check(units, MAX_UNITS, "units", "Check the unit column, or keep fewer units")
    _check(
        periods * units,
        MAX_CELLS,
        f"cells ({periods:,} periods by {units:,} units)",
        "Keep fewer units or periods",
    )


def check_fit(periods: int, donors: int, lags: int, horizon: int, filters: int) -> None:
    """Refuse a fit that is beyond the limits. It runs the Hamilton filter `filters` times."""
    cells = periods * (donors + 1) * filters
    for count, limit, what, option, cure in (
        (donors, MAX_DONORS, "donors", "donors", "Name fewer with donors or exclude"),
        (periods, MAX_FIT_PERIODS, "periods", "first", "Narrow the sample with first and last"),
        (lags, MAX_LAGS, "lags", "p", "Set a smaller p"),
        (horizon, MAX_HORIZON, "periods ahead", "horizon", "Set a shorter horizon"),
        (
            cells,
            MAX_FILTERED_CELLS,
            "values to filter",
            "horizon",
            "Set a shorter horizon, or fewer donors",
        ),
    ):
        if count > limit:
            raise SpecificationError(
                f"The fit has {count:,} {what}; the limit is {limit:,}. {cure}.", option=option
            )


def check_bytes(size: int) -> None:
    """Refuse a file that is beyond the limit."""
    _check(size, MAX_FILE_BYTES, "bytes", "Save only the rows and columns that you need")


def check_table(cells: int) -> None:
    """Refuse a table that is beyond the limit."""
    _check(cells, MAX_TABLE_CELLS, "cells", "Save only the rows and columns that you need")


def _check(count: int, limit: int, what: str, cure: str) -> None:
    if count > limit:
        raise DataError(f"The data has {count:,} {what}; the limit is {limit:,}. {cure}.")
