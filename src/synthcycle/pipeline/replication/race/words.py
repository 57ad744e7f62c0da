"""What the figure, the tables and the docs call the parts of the race."""

import pandas as pd

from synthcycle import methods
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.replication.race.horizon_protocol import SBC_HP
from synthcycle.pipeline.tables import where

SCALES = {True: "logs", False: "levels"}
ERROR = "A case's error is its RMSE over the horizon, in percent of the observed value."
#: For the heads of columns. A panel that is not here keeps its title.
SHORT_TITLES = protocol.TITLES | {
    "rich_gdp": "GDP, rich",
    "poorer_gdp": "GDP, poorer",
    "rich_consumption": "Consumption",
    "rich_employment": "Employment",
    "us_jobs": "US sector jobs",
    "us_jobs_adjusted": "Jobs, adjusted",
    "state_income": "State income",
    "rich_fertility": "Fertility",
}
GROUP_TITLES = {"": "Unseen panels", "design_": "Design panels"}


def label(method: str) -> str:
    return "SBC, HP filter" if method == SBC_HP else methods.get(method).label


def method_name(method: str) -> str:
    entry = methods.get(method)
    words = entry.in_words.removeprefix("the ").removeprefix("a ").replace("'", "\u2019")
    name = words[0].upper() + words[1:]
    return f"{name} ({entry.label})" if method in methods.PAPER else name


def headline(horse_race: pd.DataFrame) -> tuple[str, list[str]]:
    """The panel to lead with, and its methods, best first: the held-out one, if there is one."""
    held_out = (horse_race["panel"] == protocol.HELD_OUT).any()
    panel = protocol.HELD_OUT if held_out else protocol.ALL_PANELS
    ranked = where(horse_race, panel=panel, subset="all").sort_values("to_best", kind="stable")
    return panel, ranked["method"].unique().tolist()
