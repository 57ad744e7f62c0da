"""A donor's value after treatment that looks mistyped. The fit before treatment cannot show it."""

import numpy as np

from synthcycle.common.advice import setting
from synthcycle.common.text import count, message_number, percent
from synthcycle.diagnostics.case import Case

#: A slipped decimal point multiplies or divides by ten or more. Half of that leaves room for a
#: true change in the same period, and is far beyond any recession.
FACTOR = 5.0
#: The jump must also be this many times the donor's largest before treatment: in logs, or in its
#: own units for a series that is not always positive, where any value near zero is a "factor".
BEYOND_LOGS, BEYOND_LEVELS = 2.0, 3.0


def decimal_point(case: Case) -> str | None:
    sample, t0 = case.sample, case.sample.t0
    levels = sample.levels[1:, : sample.end]
    jumps = np.diff(np.log(np.abs(levels)))
    after = jumps[:, t0 - 1 :]
    large = np.isfinite(after) & (np.abs(after) > np.log(FACTOR))
    if not large.any():
        return None
    if len(levels) > 2:  # what befalls most donors at once is no slip
        large &= np.abs(after - np.median(np.nan_to_num(after), axis=0)) > np.log(FACTOR)
    positive = (levels > 0).all(axis=1, keepdims=True)
    sizes = np.abs(np.where(positive, jumps, np.diff(levels)))
    usual = sizes[:, : t0 - 1].max(axis=1, keepdims=True)
    large &= sizes[:, t0 - 1 :] > usual * np.where(positive, BEYOND_LOGS, BEYOND_LEVELS)
    shares = np.abs(case.weights)
    found = sorted(np.flatnonzero(large.any(axis=1)).tolist(), key=lambda donor: -shares[donor])
    if not found:
        return None
    donor, *others = found
    at = t0 + int(large[donor].argmax())
    also = f" {count(len(others), 'other donor')} did the like." if others else ""
    labels = [str(label) for label in sample.donors[found]]
    or_drop = f", or use {setting('exclude', labels)}" if len(found) < len(levels) else ""
    return (
        f"The donor {case.name(donor + 1)}, with {percent(shares[donor] / shares.sum())} of the "
        f"weight, jumps from {message_number(levels[donor, at - 1])} to "
        f"{message_number(levels[donor, at])} in {case.period(at)}, as if a decimal point had "
        f"slipped.{also} A donor's error after treatment passes for an effect. Correct the "
        f"data{or_drop}."
    )
