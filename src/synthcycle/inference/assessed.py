"""How far a fit can be trusted: its intervals, placebos, robustness checks and backtest."""

import warnings
from collections.abc import Sequence
from typing import Any

import pandas as pd

from synthcycle import methods as registry
from synthcycle.common.progress import Track
from synthcycle.errors import SynthcycleWarning
from synthcycle.fitting.fitted import Fitted, detached
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Method, Spec, check_choice
from synthcycle.inference import placebo, robustness
from synthcycle.inference.backtest import Backtest, on_treated
from synthcycle.inference.intervals import Intervals, check_options, compute
from synthcycle.inference.rolling import Errors, Scale


class Assessed(Fitted):
    """The estimate with all that refits it. `Fit` adds text, files and plots."""

    def __init__(self, sample: Sample, spec: Spec) -> None:
        super().__init__(sample, spec)
        self._intervals: dict[tuple[float, Errors, Scale], Intervals] = {}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A stored fit computes its intervals anew, since another version may have chosen them."""
        super().__setstate__(state | {"_intervals": {}})

    def interval(
        self,
        level: float = 0.9,
        *,
        joint: bool = False,
        errors: Errors = "auto",
        scale: Scale = "auto",
        track: Track = iter,
    ) -> pd.DataFrame:
        """Bounds of the effect in each post-treatment period, from errors where nothing was done.

        Args:
            level: The chance that a period's bounds hold its effect.
            joint: Give a band that holds the effects of all periods at once.
            errors: The treated unit's `own` past errors; every unit's, `pooled` and scaled to it,
                which need less history; or the `donors`' at the same date, which need none.
                `auto` takes past errors if enough of them do not overlap, and else the donors'.
            scale: Whether errors are of `constant` size, or in proportion to the outcome's
                `level`. `auto` asks the data.

        Returns:
            A DataFrame of `lower` and `upper` by period, in the units of `effect`. Its
            `attrs` say which `errors` were used, and at what `level`.

        Raises:
            SpecificationError: The errors are too few. The message says which level and which
                horizon they support.

        Warns:
            SynthcycleWarning: `auto` had too few errors, and gave the highest
                level that it could. Or the errors asked for are likely to give narrow bounds.

        >>> fit.interval(0.9, joint=True).loc[1991].round(1).to_dict()
        {'lower': -26.0, 'upper': 12.7}
        """
        check_choice("joint", joint, (False, True))
        found = self.intervals(level, errors=errors, scale=scale, track=track)
        return detached(found.joint if joint else found.periods)

    def att_interval(
        self,
        level: float = 0.9,
        *,
        first: object = None,
        last: object = None,
        errors: Errors = "auto",
        scale: Scale = "auto",
        track: Track = iter,
    ) -> pd.Series:
        """Bounds of the mean effect. It takes and raises what `interval` does.

        Args:
            first, last: The span of the mean, as for `mean_effect`. By default, the horizon.

        Returns:
            A Series of `lower` and `upper`, in the units of `att`.

        >>> fit.att_interval(0.9).round(1).to_dict()
        {'lower': -24.1, 'upper': 0.6}
        """
        found = self.intervals(level, errors=errors, scale=scale, track=track)
        if first is None and last is None:
            return found.att
        return found.over(first, last).drop("effect").rename("att")

    def cumulative_interval(
        self,
        level: float = 0.9,
        *,
        errors: Errors = "auto",
        scale: Scale = "auto",
        track: Track = iter,
    ) -> pd.DataFrame:
        """Bounds of `cumulative_effect`. It takes and raises what `interval` does.

        Returns:
            A DataFrame of `effect`, `lower` and `upper` by period, in the outcome's units. Each
            row's interval is for the sum up to that period alone.

        >>> print(fit.cumulative_interval(0.9).loc[1994, "lower"] < fit.cumulative_effect[1994])
        True
        """
        return self.intervals(level, errors=errors, scale=scale, track=track).cumulative

    def intervals(
        self,
        level: float = 0.9,
        *,
        errors: Errors = "auto",
        scale: Scale = "auto",
        track: Track = iter,
    ) -> Intervals:
        """Every interval at once. It takes and raises what `interval` does.

        Returns:
            An object with the bounds of the `periods`, the `joint` band, the `att`, the mean
            `over(first, last)`, the `cumulative` effect and the `counterfactual`; their `level`,
            and a sentence on their `basis`.

        >>> print(fit.intervals(0.9).basis)
        From the treated unit's own errors in 12 earlier forecasts.
        """
        check_options(level, scale, errors)
        key = level, errors, scale
        if key not in self._intervals:
            self._intervals[key] = compute(
                self.sample, self.spec, level, scale=scale, errors=errors, track=track
            )
        for note in self._intervals[key].notes:
            warnings.warn(note, SynthcycleWarning, stacklevel=2)
        return self._intervals[key]

    def placebo_in_space(self, *, track: Track = iter) -> placebo.SpacePlacebo:
        """Treat each donor in turn, with the treated unit left out.

        Returns:
            An object with the `p_value`, the `smallest_p_value` possible, the units
            `ranked_above` the treated one, `ratios`, `table`, `gaps`, `summary()` and `plot()`.

        Raises:
            SpecificationError: There is only one donor.

        >>> print(fit.placebo_in_space().summary())
        p = 0.143; with 7 units the smallest possible is 0.143. 'Finland' ranks first.
        """
        return placebo.in_space(self.sample, self.spec, track)

    def placebo_in_time(self, *, track: Track = iter) -> pd.DataFrame:
        """Refit at every earlier date whose horizon ends before the treatment.

        Returns:
            A DataFrame of `att` and `rmse` by `last_pre`.

        Raises:
            SpecificationError: The history has no such date.

        >>> fit.placebo_in_time().loc[1986].round(1).to_dict()
        {'att': -1.0, 'rmse': 1.3}
        """
        return detached(placebo.in_time(self.sample, self.spec, track))

    def leave_one_out(self, *, track: Track = iter) -> pd.DataFrame:
        """Refit without each donor.

        Returns:
            A DataFrame by donor: its `weight` in this fit, and the `att` without it.

        Raises:
            SpecificationError: There is only one donor.

        >>> fit.leave_one_out().loc["Sweden"].round(1).to_dict()
        {'weight': 0.3, 'att': -14.8}
        """
        return detached(robustness.leave_one_out(self.sample, self.spec, track))

    def specification_curve(self, *, track: Track = iter) -> pd.DataFrame:
        """Refit over h, p, weight set, donor window, period scaling and logs.

        Returns:
            A DataFrame with those choices and the `att`, in its order. `baseline` marks this fit.

        >>> curve = fit.specification_curve()
        >>> print(len(curve), (curve["att"] < 0).sum())
        432 432
        """
        return robustness.specification_curve(self.sample, self.spec, track)

    def backtest(
        self, methods: Sequence[Method] = registry.RELEASED, *, track: Track = iter
    ) -> Backtest:
        """How well each of `methods`, or "all", forecast the treated unit before treatment.

        Returns:
            A `Backtest`, as `synthcycle.backtest` does.

        Raises:
            SpecificationError: A method cannot run on this sample, or the history is too short.

        >>> fit.backtest(["sbc", "sc"]).best
        'sc'
        """
        return on_treated(self.sample, self.spec, methods, track)
