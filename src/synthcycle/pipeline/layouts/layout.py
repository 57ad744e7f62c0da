"""What is said of each result table, and the columns that several share."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Layout:
    about: str
    rule: str
    #: Where the numbers are computed, as `module.function` within synthcycle.
    function: str
    #: Together they identify a row.
    keys: list[str]
    values: list[str]

    @property
    def columns(self) -> list[str]:
        return [*self.keys, *self.values]


ERRORS = ["rmse", "rmse_lower", "rmse_upper", "ratio", "ratio_lower", "ratio_upper"]
