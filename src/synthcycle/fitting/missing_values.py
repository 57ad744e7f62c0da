"""The error for a value that a fit needs and cannot use, with the advice that mends it."""

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import listing
from synthcycle.core.vectors import Floats
from synthcycle.errors import DataError
from synthcycle.reading import remarks


def absent_as_zero(panel: pd.DataFrame | None, unit: object) -> str:
    """The cure for a unit whose gaps are rows that its file lacks; or nothing."""
    if panel is None or not remarks.lacks_rows(panel, unit):
        return ""
    return f" If a period with no row means 0, read it so with {advice.setting('absent', 'zero')}."


def gap_error(
    levels: Floats,
    bad: np.ndarray,
    units: pd.Index,
    names: pd.Index,
    panel: pd.DataFrame | None = None,
) -> DataError:
    """The error for the first `bad` cell of (unit, period). The treated unit is first."""
    unit, period = np.argwhere(bad)[0]
    value, incomplete = levels[unit, period], np.asarray(bad.any(axis=1))
    can_drop = not incomplete[0] and not incomplete[1:].all()
    if (
        panel is not None
        and np.isinf(value)
        and (fault := remarks.fault_at(panel, units[unit], names[period]))
    ):
        unread = (bad & np.isinf(levels[:, : bad.shape[1]])).any(axis=1)
        labels = [str(name) for name in units[unread]]
        way_out = f" To fit without {listing(labels)}, use {advice.setting('exclude', labels)}."
        return DataError(fault + (way_out if can_drop else ""))
    problem = "has no number" if np.isnan(value) else f"is {value:g}"
    if no_logarithm := np.isfinite(value):
        problem += ", which has no logarithm,"
    fact = f"{listing([units[unit]])} {problem} in {names[period]}"
    if others := [name for name in units[incomplete] if name != units[unit]]:
        fact += f" ({'also unusable' if no_logarithm else 'also incomplete'}: {listing(others)})"

    levels_instead = f"Fit the levels instead: leave out {advice.setting('log', True)}"
    cures = [levels_instead if no_logarithm else "Supply the value"]
    if can_drop:
        cures.append(f"drop incomplete donors with {advice.setting('drop_incomplete', True)}")
    if not no_logarithm:
        cures.append(advice.narrow_the_window())
    window = f"The fit reads {names[0]} to {names[bad.shape[1] - 1]}."
    zeros = absent_as_zero(panel, units[unit]) if np.isnan(value) else ""
    return DataError(f"{fact}. {window} {', or '.join(cures)}.{zeros}")
