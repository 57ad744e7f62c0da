"""The donors' errors: each is treated at the treated unit's date, and its error scaled to it.

They need no earlier forecast. The treated unit is never a donor to a donor.
"""

import numpy as np

from synthcycle.common import text
from synthcycle.common.names import listing
from synthcycle.common.progress import Track
from synthcycle.core.vectors import Floats
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec
from synthcycle.inference import borrowed_errors, in_turn, rolling
from synthcycle.inference.in_turn import Orders

#: The most donors that are treated in turn, and the placebo groups that even a few donors form.
MOST_DONORS, LEAST_GROUPS = 199, 49
#: A donor is named if its errors are so many times those of every other.
OUTLYING = 3


def case_count(donors: int, members: int = 1) -> int:
    """How many donors, or placebo groups of them, are treated. Each needs a donor of its own."""
    if donors < 2:
        return 0
    if members == 1:
        return min(donors, MOST_DONORS)
    return min(max(donors, LEAST_GROUPS), MOST_DONORS, borrowed_errors.affordable(members))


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


def alone(sample: Sample, scale: rolling.Scale) -> Orders:
    """The positions (case, 1) of the donors that stand in for one treated unit."""
    spread = borrowed_errors.sizes(sample.values[..., : sample.t0], scale)[0]
    return 1 + stand_ins(spread[0, 1:])


def errors(
    sample: Sample,
    spec: Spec,
    scale: rolling.Scale,
    treated: Orders,
    member: int = 0,
    track: Track = iter,
) -> Floats:
    """Errors (case, step), as large as the treated unit's would be.

    `treated` has the positions in this sample of each placebo group, whose `member` is fitted.
    """
    size = borrowed_errors.sizes(sample.values[..., : sample.t0], scale)[1][0, :, -1]
    chosen = orders(treated, member, len(sample.units))
    found = in_turn.errors(sample, spec, chosen, track)[:, -sample.horizon :]
    return np.asarray(found * size[0] / size[chosen[:, :1]])


def outlier(sample: Sample, treated: Orders, past: Floats) -> str | None:
    """A sentence on a donor whose errors dwarf all the others'."""
    sizes = np.abs(past).mean(axis=1)
    second, first = np.argsort(sizes)[-2:]
    if not sizes[first] > OUTLYING * sizes[second] > 0:
        return None
    return (
        f"The errors of {listing([sample.units[treated[first, 0]]])} are "
        f"{text.number(sizes[first] / sizes[second], 0)} times those of any other donor, which "
        "can widen the bounds greatly: the method may not suit that donor."
    )
