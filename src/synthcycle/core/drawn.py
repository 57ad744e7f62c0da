"""Placebo panels that are drawn from one stock of series."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synthcycle.core.kernels import compiles, compiling
from synthcycle.core.options import Options
from synthcycle.core.panels import Filtered, Panels
from synthcycle.core.vectors import Floats


class Drawn(Panels):
    """The panels `series[chosen]`, from (series, period) values and (batch, unit) choices.

    A series is filtered once as a treated unit and once as a donor, however many panels hold it.
    Panels that hold the same series, in any order, share what is computed across units.
    """

    def __init__(self, series: Floats, chosen: NDArray[np.intp], t0: int, horizon: int) -> None:
        super().__init__(series[chosen], t0, horizon)
        self._series, self._chosen = series, chosen

    def across_units(self, compute: Callable[..., Floats], *arguments: Any) -> Floats:
        members = np.ascontiguousarray(np.sort(self._chosen, axis=1))
        keys = members.view(f"V{members[0].nbytes}").ravel()
        _, distinct, place = np.unique(keys, return_index=True, return_inverse=True)
        return compute(self._series[members[distinct], : self.t0], *arguments)[place]

    def _filter(self, options: Options) -> Filtered:
        in_both_roles = Panels(np.stack([self._series] * 2, axis=1), self.t0, self.horizon)
        with compiling(compiles(len(self.values))):
            start, cycles, trend = in_both_roles.filtered(options)
        treated = self._chosen[:, 0]
        drawn = cycles[:, 1].take(self._chosen, axis=0)
        drawn[:, 0] = cycles[treated, 0]
        return Filtered(start, drawn, trend[treated])
