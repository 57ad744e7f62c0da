"""One answer for several treated units."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from synthcycle.common.names import as_list
from synthcycle.common.progress import Track
from synthcycle.errors import SpecificationError
from synthcycle.fitting.result import Fit
from synthcycle.inference import pooling
from synthcycle.inference.rolling import Errors, Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def pool(
    fits: Mapping[Hashable, Fit] | Iterable[Fit],
    level: float = 0.9,
    *,
    weights: Mapping[Any, float] | pd.Series | None = None,
    errors: Errors = "auto",
    scale: Scale = "auto",
    track: Track = iter,
) -> pd.DataFrame:
    """The mean effect of several treated units, by periods since treatment.

    The interval rests on errors of the group's mean, so it allows for shared donors and
    shared dates.

    Args:
        fits: What `fit_many` returned, or a list of its fits.
        weights: Each treated unit's weight, such as its population. By default all count alike.
        level, errors, scale, track: As for `Fit.interval`.

    Returns:
        A DataFrame indexed by `since` (1 is the first treated period), with the mean `effect`,
        its `lower` and `upper` bounds, and the number of `units` that reach that far.
        `attrs["att"]` has the mean of the rows, as `effect`, `lower` and `upper`. `plot_pool`
        draws the table.

    Raises:
        SpecificationError: The fits differ in their panel or options, a unit is a donor after its
            treatment, or a unit has no positive weight.

    Warns:
        SynthcycleWarning: The errors are too few for some bounds, which are then NaN.

    Example:
        >>> import synthcycle
        >>> panel = synthcycle.load_bundled("pwt91")
        >>> fits = synthcycle.fit_many(panel, {"Finland": 1990, "Korea": 1997}, log=True)
        >>> synthcycle.pool(fits).loc[1].round(1).to_dict()
        {'effect': -14.5, 'lower': -22.9, 'upper': -5.1, 'units': 2.0}
    """
    members = list(fits.values()) if isinstance(fits, Mapping) else as_list(fits)
    if not all(isinstance(member, Fit) for member in members):
        raise SpecificationError("pool takes fits. Give the result of fit_many().", option="fits")
    fitted = [(member.sample, member.spec) for member in members]
    return pooling.pool(fitted, level, scale=scale, errors=errors, track=track, weights=weights)


def plot_pool(table: pd.DataFrame, ax: "Axes | None" = None) -> "Axes":
    """Draw the table of `pool`: the mean effect with its intervals. Returns the axes.

    >>> import synthcycle
    >>> panel = synthcycle.load_bundled("pwt91")
    >>> fits = synthcycle.fit_many(panel, {"Finland": 1990, "Korea": 1997}, log=True)
    >>> synthcycle.plot_pool(synthcycle.pool(fits)).get_xlabel()
    'Periods since treatment'
    """
    from synthcycle.plots import paths

    return paths.pooled(table, ax)
