"""A seasonal pattern that the method leaves in the gap, where it would pass for an effect."""

import numpy as np

from synthcycle.common.text import percent
from synthcycle.diagnostics.case import Case

#: The fewest rounds of the seasons in which a pattern can be told from chance.
FEWEST_ROUNDS = 3
#: A pattern explains this share of the gap's changes, with an F statistic above this.
SHARE, F_STATISTIC = 0.15, 8.0
#: The methods to try in its place. The first two forecast from the same season of earlier years.
_FOLLOWERS = ("panel_filter", "sbc", "sbc_direct", "sc_diff", "sc")


def applies(case: Case) -> bool:
    enough = 1 < case.spec.season_length < len(case.gaps) / FEWEST_ROUNDS
    return enough and not case.lags_seasons and not case.exact


def left_in_gap(case: Case) -> str | None:
    """An analysis of variance by season, of the gap's changes, since the gap itself may wander."""
    length, changes = case.spec.season_length, np.diff(case.gaps)
    changes, seasons = changes - changes.mean(), np.arange(len(changes)) % length
    explained = np.sum(np.bincount(seasons, changes) ** 2 / np.bincount(seasons))
    share = float(explained / (changes @ changes))
    odds = F_STATISTIC * (length - 1) / (len(changes) - length)
    if not share > max(SHARE, odds / (1 + odds)):
        return None
    return (
        f"The data is seasonal, and this fit does not follow the seasons of {case.name()}: a "
        f"pattern that repeats every {length} periods makes up {percent(share)} of the gap's "
        "changes before treatment, and will pass for an effect after it. Use seasonally adjusted "
        f"data{case.advice(', or {}, which follows the pattern', *_FOLLOWERS)}."
    )
