"""The one-sided Hodrick-Prescott filter: each period's trend rests on the data up to it."""

import numpy as np

from synthcycle.core.vectors import Floats

#: Position of the first period with a cycle: a line fits the two before it exactly.
FIRST_FITTED = 2
#: For annual data. Ravn and Uhlig (2002) scale it by the fourth power of the frequency, which
#: gives the usual 1,600 for quarters.
PENALTY = 6.25


def trends(series: Floats, season_length: int, horizon: int) -> Floats:
    """The trend of (..., period) series from `FIRST_FITTED`, and then `horizon` steps of its line.

    The last point of the two-sided trend is the Kalman filter's estimate of a level whose slope is
    a random walk. The variances are in units of the cycle's.
    """
    shock = 1 / (PENALTY * season_length**4)
    level, slope = series[..., 1], series[..., 1] - series[..., 0]
    of_level, shared, of_slope = 1.0, 1.0, 2.0
    found = []
    for t in range(FIRST_FITTED, series.shape[-1]):
        of_slope += shock
        of_level, shared = of_level + 2 * shared + of_slope, shared + of_slope
        total = of_level + 1
        of_level, shared, of_slope = of_level / total, shared / total, of_slope - shared**2 / total
        surprise = series[..., t] - level - slope
        level, slope = level + slope + of_level * surprise, slope + shared * surprise
        found.append(level)
    ahead = level[..., None] + slope[..., None] * np.arange(1, horizon + 1)
    return np.concatenate([np.stack(found, axis=-1), ahead], axis=-1)
