"""The result of a fit."""

import html
import warnings
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from synthcycle import methods as registry
from synthcycle.common import csv_files
from synthcycle.common.files import StrPath, write_text
from synthcycle.common.names import as_list
from synthcycle.common.progress import Track
from synthcycle.display import balance, effort, latex, rows, summary
from synthcycle.errors import SynthcycleWarning
from synthcycle.fitting.fitted import Fitted, detached
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Method, Spec, check_choice
from synthcycle.inference import backtest, placebo, robustness, spans
from synthcycle.inference.intervals import Intervals, check_options, compute
from synthcycle.inference.rolling import Errors, Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Fit(Fitted):
    """An estimated counterfactual, as `synthcycle.fit` returns it.

    Series are indexed by the panel's own period labels. Each table is a copy, yours to change.
    `track` wraps a long loop, as `tqdm.tqdm` does. The members' examples are of this fit:

    >>> import synthcycle
    >>> donors = ["Denmark", "France", "Germany", "Norway", "Sweden", "United Kingdom"]
    >>> panel = synthcycle.load_bundled("pwt91")
    >>> fit = synthcycle.fit(panel, "Finland", 1990, donors=donors, log=True)
    >>> fit
    <Fit sbc: Finland after 1990, att=-12.6052>
    """

    def __init__(self, sample: Sample, spec: Spec) -> None:
        super().__init__(sample, spec)
        self._intervals: dict[tuple[float, Errors, Scale], Intervals] = {}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A stored fit computes its intervals anew, since another version may have chosen them."""
        super().__setstate__(state | {"_intervals": {}})

    def mean_effect(self, first: object = None, last: object = None) -> float:
        """The mean of `effect` from period `first` to `last`; by default, `att`.

        Raises:
            SpecificationError: The span does not lie within the post-treatment periods.

        >>> round(fit.mean_effect(1992, 1993), 1)
        -14.0
        """
        effects = self._effects()[-self.sample.horizon :]
        return float(effects[spans.steps(self.sample, first, last)].mean())

    @property
    def cumulative_effect(self) -> pd.Series:
        """Observed less counterfactual, summed up to each post-treatment period: a Series.

        It is in the outcome's units, with `log=True` too.

        >>> round(fit.cumulative_effect[1991])
        -2483
        """
        gaps = (self.observed - self.counterfactual).iloc[-self.sample.horizon :]
        return gaps.cumsum().rename("cumulative_effect")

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
    ) -> backtest.Backtest:
        """How well each of `methods`, or "all", forecast the treated unit before treatment.

        Returns:
            A `Backtest`, as `synthcycle.backtest` does.

        Raises:
            SpecificationError: A method cannot run on this sample, or the history is too short.

        >>> fit.backtest(["sbc", "sc"]).best
        'sc'
        """
        return backtest.on_treated(self.sample, self.spec, methods, track)

    def summary(
        self, level: float | None = None, *, errors: Errors = "auto", scale: Scale = "auto"
    ) -> str:
        """The estimate, weights and warnings as a text; with `level`, the intervals too.

        >>> print(fit.summary(0.9).splitlines()[5])
        90% interval        -24.1% to 0.611%
        """
        return summary.of_fit(self, self._asked(level, errors, scale))

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        return f'<pre style="white-space: pre-wrap">{html.escape(self.summary())}</pre>'

    def to_html(
        self,
        path: StrPath,
        *,
        level: float = 0.9,
        errors: Errors = "auto",
        scale: Scale = "auto",
        title: str | None = None,
        outcome: str | None = None,
        call: str | None = None,
        always: Collection[str] = (),
        track: Track = iter,
    ) -> None:
        """Write one page to hand on, which needs no other file and no network.

        It has the answer in a sentence, the figures, the warnings, the weights, the placebos, the
        other methods' answers and past errors, the call and the references. A check that cannot
        run is named there, with the reason.

        Args:
            level, errors, scale: As for `interval`.
            title: By default, the treated unit and its date.
            outcome: What is measured, such as "GDP per head".
            call: A command or config that made the fit, to show beside the Python call.
            always: On a large panel, the page leaves out a check that would take long, and says
                so. These run regardless: any of "placebo_in_space", "placebo_in_time",
                "leave_one_out" and "backtest".

        Raises:
            SpecificationError: `level`, `errors`, `scale` or `always` has no such value.
            OSError: The file cannot be written.

        >>> fit.to_html("finland.html", outcome="GDP per head")
        """
        from synthcycle.display import page

        check_options(level, scale, errors)
        for check in (always := as_list(always)):
            check_choice("always", check, effort.CHECKS)
        content = page.of_fit(
            self,
            lambda: self.intervals(level, errors=errors, scale=scale, track=track),
            title=title,
            outcome=outcome,
            made_by=call,
            always=always,
            track=track,
        )
        write_text(path, content)

    def to_csv(self, path: StrPath) -> None:
        """Write `to_frame()`, with text that a spreadsheet will not run as a formula.

        >>> fit.to_csv("finland.csv")
        """
        csv_files.write_table(path, self.to_frame())

    def to_latex(
        self,
        table: Literal["effect", "weights", "balance"] = "effect",
        *,
        level: float | None = None,
        errors: Errors = "auto",
        scale: Scale = "auto",
    ) -> str:
        """The post-treatment periods, the donors used or the predictors, as a booktabs `tabular`.

        With `level`, the effects come with their intervals.

        >>> print(fit.to_latex(level=0.9).splitlines()[0])
        \\begin{tabular}{lrrrrr}
        """
        check_choice("table", table, ("effect", "weights", "balance"))
        if table == "balance":
            return latex.tabular(balance.rows(self))
        if table == "weights":
            return latex.tabular(rows.weights(self))
        return latex.tabular(rows.effects(self, self._asked(level, errors, scale)), total=True)

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        level: float | None = None,
        errors: Errors = "auto",
        scale: Scale = "auto",
    ) -> "Axes":
        """Draw the outcome and its counterfactual; with `level`, the joint band. Returns the axes.

        >>> fit.plot(level=0.9).figure.savefig("finland.png")
        """
        from synthcycle.plots import paths

        return paths.of_fit(self, self._asked(level, errors, scale), ax)

    def plot_effect(
        self,
        ax: "Axes | None" = None,
        *,
        level: float | None = None,
        errors: Errors = "auto",
        scale: Scale = "auto",
    ) -> "Axes":
        """Draw the effect; with `level`, its intervals, band and mean too. Returns the axes.

        >>> fit.plot_effect(level=0.9).get_ylabel()
        'Effect (%)'
        """
        from synthcycle.plots import paths

        return paths.effects_of_fit(self, self._asked(level, errors, scale), ax)

    def plot_weights(self, ax: "Axes | None" = None) -> "Axes":
        """Draw a bar for each donor. Returns the axes.

        >>> fit.plot_weights().get_xlabel()
        'Weight'
        """
        from synthcycle.plots import donors

        return donors.weights(self.weights.to_frame(self.spec.method), ax)

    def plot_decomposition(self, axes: "Sequence[Axes] | None" = None) -> "Sequence[Axes]":
        """Draw every unit's outcome, trend and cycle before treatment. Returns the three axes.

        Raises:
            SpecificationError: The method has no single decomposition.

        >>> len(fit.plot_decomposition())
        3
        """
        from synthcycle.plots import paths

        outcome = np.log(self.outcomes) if self.sample.log else self.outcomes
        parts = [
            frame.iloc[: -self.sample.horizon] for frame in (outcome, self.trends, self.cycles)
        ]
        return paths.decomposition(parts, axes, "Log outcome" if self.sample.log else "Outcome")

    def _asked(self, level: float | None, errors: Errors, scale: Scale) -> Intervals | None:
        return None if level is None else self.intervals(level, errors=errors, scale=scale)
