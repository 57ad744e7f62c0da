"""What is said of a file: at once as a warning, or in its panel's `attrs`, for a fit to use."""

import warnings
from collections.abc import Mapping

import pandas as pd

from synthcycle.common.names import fold
from synthcycle.errors import DataWarning

#: By unit and period, why a cell could not be read. The period "" stands for any other. Such a
#: cell holds infinity, which no fit takes for a value or for a gap.
FAULTS = "faults"
#: The units whose gaps are all absent rows, and not empty cells.
ABSENT_ROWS = "absent_rows"
#: For each other header row that names the units, their names in it.
OTHER_NAMES = "other_names"


def warn(message: str) -> None:
    warnings.warn(message, DataWarning, stacklevel=3)


def fault_at(panel: pd.DataFrame, unit: object, period: object) -> str | None:
    """Why a cell that holds infinity could not be read, if it came from a file."""
    faults: Mapping[str, str] = panel.attrs.get(FAULTS, {}).get(str(unit), {})
    return faults.get(str(period)) or next(iter(faults.values()), None)


def lacks_rows(panel: pd.DataFrame, unit: object) -> bool:
    """Whether `absent="zero"` would close the unit's gaps."""
    return str(unit) in panel.attrs.get(ABSENT_ROWS, ())


def named_like(panel: pd.DataFrame, unit: object) -> pd.DataFrame:
    """The panel under the header row that has this name, such as the codes below the names."""
    if not isinstance(panel, pd.DataFrame) or OTHER_NAMES not in panel.attrs:
        return panel
    if fold(unit) not in map(fold, panel.columns):
        for names in panel.attrs[OTHER_NAMES]:
            if fold(unit) in map(fold, names.values()):
                return renamed(panel, names)
    return panel


def renamed(panel: pd.DataFrame, names: Mapping[str, str]) -> pd.DataFrame:
    """The panel with new names for some units, and with what it remembers of them."""
    panel = panel.rename(columns=names)

    def rekeyed(by_unit: Mapping[str, object]) -> dict[str, object]:
        return {names.get(unit, unit): each for unit, each in by_unit.items()}

    if FAULTS in panel.attrs:
        panel.attrs[FAULTS] = rekeyed(panel.attrs[FAULTS])
    if OTHER_NAMES in panel.attrs:
        panel.attrs[OTHER_NAMES] = list(map(rekeyed, panel.attrs[OTHER_NAMES]))
    if ABSENT_ROWS in panel.attrs:
        panel.attrs[ABSENT_ROWS] = [names.get(unit, unit) for unit in panel.attrs[ABSENT_ROWS]]
    return panel
