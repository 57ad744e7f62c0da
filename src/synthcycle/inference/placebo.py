"""Placebo treatments: other units at the same date, and the same unit at earlier dates."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from synthcycle.common.names import listing
from synthcycle.common.progress import Track
from synthcycle.common.text import effect_label
from synthcycle.core.predictors import Matched
from synthcycle.core.vectors import Floats
from synthcycle.errors import SpecificationError
from synthcycle.fitting.lags import shorter
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec
from synthcycle.inference import in_turn, rolling

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class SpacePlacebo:
    """Each unit's gap to its counterfactual. The treated unit comes first throughout."""

    gaps: pd.DataFrame  # periods x units
    table: pd.DataFrame  # by unit: pre_rmspe, post_rmspe, ratio
    last_pre: object
    in_percent: bool = False

    @property
    def ratios(self) -> pd.Series:
        return self.table["ratio"]

    @property
    def p_value(self) -> float:
        """The share of units, the treated one included, whose ratio is at least the treated's."""
        return (1 + len(self.ranked_above)) / len(self.table)

    @property
    def smallest_p_value(self) -> float:
        """The p-value if the treated unit ranked first: no result can give a smaller one."""
        return 1 / len(self.table)

    @property
    def ranked_above(self) -> list[Hashable]:
        """The donors whose ratio is at least the treated unit's, largest first."""
        donors = self.ratios.iloc[1:].sort_values(ascending=False, kind="stable")
        return list(donors.index[donors >= self.ratios.iloc[0]])

    @property
    def exact_fits(self) -> list[Hashable]:
        """The units with no error before treatment, whose ratios therefore mean nothing."""
        return list(self.table.index[self.table["pre_rmspe"] == 0])

    @property
    def informative(self) -> bool:
        """False if the treated unit fits exactly, or a tenth of all units do."""
        exact = self.exact_fits
        return self.table.index[0] not in exact and 10 * len(exact) < len(self.table)

    def summary(self) -> str:
        """The p-value, the smallest that it could have been, and the units that rank above."""
        above, treated = self.ranked_above, listing(self.table.index[:1])
        found = (
            f"p = {self.p_value:.3f}; with {len(self.table)} units the smallest possible is "
            f"{self.smallest_p_value:.3f}."
        )
        if not self.informative:
            return (
                "The test is uninformative: the fit before treatment is exact for "
                f"{len(self.exact_fits)} of {len(self.table)} units, whose ratios are then "
                f"infinite. Use fewer donors, or a longer history. For the record, {found}"
            )
        ranking = f"Ranked above {treated}: {listing(above)}."
        return f"{found} {ranking if above else f'{treated} ranks first.'}"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        from synthcycle.plots import paths

        return paths.placebo_gaps(self.gaps, self.last_pre, ax, effect_label(self.in_percent))


def each_treated(values: Floats, units: range) -> Floats:
    """A batch in which each of `units` of the (unit, period) values comes first in turn."""
    return values[in_turn.rotations(len(values))[units]]


def in_space(sample: Sample, spec: Spec, track: Track = iter) -> SpacePlacebo:
    donors, horizon = len(sample.donors), sample.horizon
    if donors < 2:
        raise SpecificationError("A placebo in space needs two donors or more. Add donors.")
    placebos = in_turn.errors(sample, spec, 1 + in_turn.rotations(donors), track)
    errors = np.concatenate([sample.panels.errors(spec), placebos])
    errors[np.abs(errors) < 1e-11 * np.abs(sample.values[0, :, : sample.t0]).max(1)[:, None]] = 0.0
    pre, post = _rms(errors[:, :-horizon]), _rms(errors[:, -horizon:])
    ratio = np.divide(post, pre, out=np.where(post > 0, np.inf, 0.0), where=pre > 0)
    scale = 100 if sample.log else sample.unit
    units = sample.units.copy(deep=True).rename("unit")
    return SpacePlacebo(
        pd.DataFrame(
            sample.to_effects(errors).T,
            sample.last_periods(errors.shape[1]),
            units,
        ),
        pd.DataFrame({"pre_rmspe": scale * pre, "post_rmspe": scale * post, "ratio": ratio}, units),
        sample.periods[sample.t0 - 1],
        sample.log,
    )


def in_time(sample: Sample, spec: Spec, track: Track = iter) -> pd.DataFrame:
    horizon = sample.horizon
    starts = range(spec.periods_needed(horizon), sample.t0 - horizon + 1)
    if not starts:
        raise SpecificationError(
            f"A placebo in time needs {starts.start + horizon} pre-treatment periods, and there "
            f"are {sample.t0}. {shorter(spec.uses)}"
        )
    if matching := sample.predictors_of(spec):
        known = matching.earlier(starts)
        each = (Matched(sample.values[0], t0, horizon, known[t0]) for t0 in track(list(known)))
        used, errors = list(known), np.array([x.errors(spec)[0, -horizon:] for x in each])
    else:
        used, errors = list(starts), rolling.errors(sample.values, starts, horizon, spec, track)[0]
    effects = sample.to_effects(errors)
    dates = sample.periods[np.array(used) - 1].rename("last_pre")
    rmse = _rms(effects / sample.unit) * sample.unit
    table = pd.DataFrame({"att": effects.mean(axis=1), "rmse": rmse}, dates)
    if len(used) < len(starts):
        table.attrs["without_predictors"] = len(starts) - len(used)
    return table


def _rms(errors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.mean(errors**2, axis=-1)))
