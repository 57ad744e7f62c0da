"""The donors' errors: each is treated at the treated unit's date, and its error scaled to it.

They need no earlier forecast. The treated unit is never a donor to a donor.
"""

import numpy as np

from synthcycle.common.progress import Track
from synthcycle.core.vectors import Floats
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec
from synthcycle.inference import borrowed_errors, in_turn, rolling
from synthcycle.inference.in_turn import Orders

#: Limits on the refits: the donors that stand in for one unit, and the placebo groups for several.
MOST_DONORS, MOST_GROUPS = 199, 99


def case_count(donors: int, members: int = 1) -> int:
    """How many donors, or placebo groups of them, are treated. Each needs a donor of its own."""
    if donors < 2:
        return 0
    if members == 1:
        return min(donors, MOST_DONORS)
    return min(MOST_GROUPS, borrowed_errors.affordable(members))


def stand_ins(spread: Floats, members: int = 1) -> Orders:
    """The donors (case, member) that take the members' places, given each donor's `spread`.

    At most half of the donors are treated at once. Beyond that, neighbouring members share a
    stand-in, so that their errors cannot cancel.
    """
    donors, ranked = len(spread), np.argsort(spread)
    count = case_count(donors, members)
    if members == 1:
        return ranked[borrowed_errors.evenly(count, donors), None]
    places = np.arange(members) * min(members, donors // 2) // members
    return ranked[borrowed_errors.shuffles(count, donors)[:, places]]


def orders(treated: Orders, member: int, units: int) -> Orders:
    """For each placebo group of `treated` (case, member): one member, then the donors left.

    Positions count from the real treated unit, which has no part.
    """
    left = np.ones((len(treated), units), dtype=bool)
    left[:, 0] = left[np.arange(len(treated))[:, None], treated] = False
    return np.column_stack([treated[:, member], left.nonzero()[1].reshape(len(treated), -1)])


def errors(
    sample: Sample,
    spec: Spec,
    scale: rolling.Scale,
    treated: Orders | None = None,
    member: int = 0,
    track: Track = iter,
) -> Floats:
    """Errors (case, step), as large as the treated unit's would be.

    By default each donor is treated alone. For a `member` of a group, `treated` has the positions
    in this sample of each placebo group.
    """
    spread, size = borrowed_errors.sizes(sample.values[..., : sample.t0], scale)
    treated = 1 + stand_ins(spread[0, 1:]) if treated is None else treated
    chosen = orders(treated, member, len(sample.units))
    found = in_turn.errors(sample, spec, chosen, track)[:, -sample.horizon :]
    return np.asarray(found * size[0, 0, -1] / size[0, chosen[:, :1], -1])
