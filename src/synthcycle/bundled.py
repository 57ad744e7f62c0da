"""The datasets that ship with synthcycle (credit: data/bundled/README.md)."""

from pathlib import Path
from typing import TYPE_CHECKING

from synthcycle.errors import DataError
from synthcycle.project import ROOT

if TYPE_CHECKING:
    import pandas as pd

FOLDER = ROOT / "data" / "bundled"
#: What each dataset measures, as it reads within a sentence.
OUTCOMES = {
    "fertility": "births per woman",
    "pwt56_current": "GDP per capita at current prices",
    "pwt56_real": "GDP per capita",
    "pwt91": "GDP per capita",
    "pwt91_consumption": "consumption per capita",
    "pwt91_employment": "employment per 100 people",
    "pwt91_poorer": "GDP per capita",
    "us_sector_jobs": "employment (thousands)",
    "us_sector_jobs_adjusted": "seasonally adjusted employment (thousands)",
    "us_state_income": "personal income per capita at current prices",
}


def bundled_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.csv"))


def bundled_path(name: str) -> Path:
    names = bundled_names()
    if name not in names:
        raise DataError(f"There is no bundled dataset {name!r}. Choose from: {', '.join(names)}.")
    return FOLDER / f"{name}.csv"


def load_bundled(name: str = "pwt91") -> "pd.DataFrame":
    """A panel of periods by units.

    GDP per capita is in `pwt91`, `pwt91_poorer`, `pwt56_real` and `pwt56_current`. Other outcomes
    are in `pwt91_consumption`, `pwt91_employment`, `us_state_income`, `fertility`, and the
    quarterly `us_sector_jobs` and `us_sector_jobs_adjusted`. Raises `DataError` for any other name.

    >>> import synthcycle
    >>> synthcycle.load_bundled("pwt91").shape
    (58, 32)
    """
    import pandas as pd  # not at the top: the Snakefile looks up paths here on every start

    panel = pd.read_csv(bundled_path(name), index_col=0).astype(float)
    if panel.index.name == "quarter":
        panel.index = pd.PeriodIndex(panel.index, freq="Q")
    return panel
