"""The result tables, as one claim sees them under one convention."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from synthcycle.pipeline.tables import where, wide


class NotRunError(Exception):
    """The results that a claim needs are absent."""


class Event(NamedTuple):
    """What makes a study the paper's, whatever the config calls it."""

    treated: str
    last_pre: str
    placebo: str


class Evidence:
    def __init__(self, results: Mapping[str, pd.DataFrame], study: str, convention: str) -> None:
        self.results, self.study, self.convention = results, study, convention
        #: The tables that were read, in order.
        self.used: dict[str, None] = {}

    def under(self, convention: str) -> "Evidence":
        return Evidence(self.results, self.study, convention)

    def rows(self, table: str, **wanted: object) -> pd.DataFrame:
        """Rows of this study and convention. Every value asked for must be there."""
        own = {"study": self.study, "convention": self.convention}
        scope = {key: value for key, value in own.items() if key in self.results[table]}
        found = where(self.results[table], **scope | wanted)
        lists = {key: value for key, value in wanted.items() if isinstance(value, list)}
        if found.empty or any(set(value) - set(found[key]) for key, value in lists.items()):
            ran = self.study == "simulation" or self.study in set(self.results["studies"]["study"])
            raise NotRunError(
                f"The config leaves out part of what this needs from results/{table}.csv."
                if ran
                else f"Study {self.study} did not run."
            )
        if table != "studies":
            self.used[table] = None
        return found

    @property
    def about(self) -> pd.Series:
        return self.rows("studies").iloc[0]

    def require(self, event: Event) -> None:
        if tuple(self.about[list(event._fields)]) != event:
            raise NotRunError(
                f"Study {self.study} is not the paper's, which treats {event.treated} after "
                f"{event.last_pre}, with a placebo after {event.placebo}."
            )

    def fit(self, method: str, weights: str = "nonnegative", date: str = "event") -> pd.Series:
        return self.rows("fits", method=method, weights=weights, date=date).iloc[0]

    def effects(self, method: str, post: bool = True) -> pd.Series:
        labels = {"last_pre": self.about["last_pre"], "method": method, "weights": "nonnegative"}
        return self.rows("estimates", post=post, **labels)["effect"]

    def weights(self, weights: str = "nonnegative") -> pd.DataFrame:
        """Donors by `sc`, `trend` and `sbc`."""
        labels = {"last_pre": self.about["last_pre"], "weights": weights}
        rows = self.rows("weights", method=["sc", "trend", "sbc"], **labels)
        return wide(rows, "method", "weight", index="donor")

    def series(self, part: str, **wanted: object) -> pd.DataFrame:
        """The `outcome`, `trend` or `cycle`: periods by units, the treated one first."""
        return wide(self.rows("decomposition", **wanted), "unit", part)

    def correlations(self, part: str) -> pd.Series:
        """Of each donor's `trend` or `cycle` with the treated unit's, before treatment."""
        series = self.series(part, post=False)
        return series.iloc[:, 1:].corrwith(series.iloc[:, 0])
