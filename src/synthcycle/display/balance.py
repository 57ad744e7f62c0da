"""A fit's predictors in words: the balance table, and the keywords that give them again."""

from collections.abc import Sequence

import pandas as pd

from synthcycle.common import text
from synthcycle.errors import SpecificationError
from synthcycle.fitting.fitted import Fitted
from synthcycle.fitting.predictors import Column

#: A page has no past error for a fit on predictors.
NO_PAST_ERROR = "The fit on predictors has no past error, since they come from later dates."


def rows(fit: Fitted) -> list[list[str]]:
    """The table as text, the header first."""
    if (table := fit.balance) is None:
        raise SpecificationError("There is no balance table, since this fit has no predictors.")
    found = [["Predictor", "Treated", "Synthetic", "Donors' mean", "Importance"]]
    for name, *values, share in table.itertuples():
        gap = min(abs(values[0] - values[2]) * 10, max(map(abs, values)))
        shown = "<0.001" if 0 < share < 0.0005 else text.number(share, 3)  # it still counts
        found.append([str(name), *text.resolved(values, gap), shown])
    return found


def options(fit: Fitted) -> str:
    """How many predictors there are, and where their importances come from; or nothing."""
    if not (matching := fit.sample.predictors_of(fit.spec)):
        return ""
    how = "chosen on a training period" if matching.training else "chosen to fit the outcome"
    how = how if matching.importance is None else "given"
    return f"{text.count(len(matching.names), 'predictor')} with importances {how}"


def dates_left_out(placebos: pd.DataFrame) -> str:
    """What to add to the sentence on a placebo in time."""
    if not (count := placebos.attrs.get("without_predictors")):
        return ""
    return f" It leaves out {text.count(count, 'date')} with no earlier value of some predictor."


def keywords(fit: Fitted) -> dict[str, str]:
    """Python expressions. Predictors that are not a file's are written out."""
    if not (matching := fit.sample.predictors_of(fit.spec)):
        return {}
    found = {"predictors": _table(fit, matching.columns, matching.names.tolist())}
    if matching.importance is not None:
        found["importance"] = repr(matching.importance.tolist())
    if matching.training:  # under the names of those that they stand in for
        found["training"] = _table(fit, matching.training, matching.names.tolist())
    given = dict(matching.sources)
    if ("predictors" in given) != ("training" in given) and matching.training:
        return found | {"validation": given["validation"]}
    return found | given


def _table(fit: Fitted, columns: Sequence[Column], names: Sequence[object]) -> str:
    lines = [f"            {column.means.tolist()},\n" for column in columns]
    return (
        f"pd.DataFrame(\n        [\n{''.join(lines)}        ],\n"
        f"        index={list(map(str, names))},\n"
        f"        columns={list(map(str, fit.sample.units))},\n    )"
    )
