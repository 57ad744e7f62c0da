"""The numbers of a fit, with the panel's own labels."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from synthcycle import methods
from synthcycle.core.estimators import trends
from synthcycle.core.predictors import Matched
from synthcycle.core.vectors import Floats
from synthcycle.diagnostics import GRAVE, Finding, cautions, examine, longest_horizon, remark
from synthcycle.errors import SpecificationError, SynthcycleWarning
from synthcycle.fitting import spans
from synthcycle.fitting.sample import Sample, season_length
from synthcycle.fitting.spec import Spec
from synthcycle.periods import parse_periods

Labelled = TypeVar("Labelled", pd.Series, pd.DataFrame)


def detached(table: Labelled) -> Labelled:
    """A copy that shares no memory with a fit. Pandas' own copy would share the labels."""
    copy = table.copy()
    copy.index = table.index.copy(deep=True)
    if isinstance(copy, pd.DataFrame):
        copy.columns = table.columns.copy(deep=True)
    return copy


class Fitted:
    """The estimate alone. `Assessed` adds intervals and placebos, and `Fit` tables and plots."""

    def __init__(self, sample: Sample, spec: Spec) -> None:
        self.sample, self.spec = sample, spec
        self._estimate = sample.panels.estimate(spec)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        vars(self.sample).pop("panels", None)  # cached work, in the form of the storing version
        if "season_length" not in vars(self.spec):  # pickled before there was one
            labels = parse_periods(self.sample.periods)
            self.spec = replace(self.spec, season_length=season_length(labels))

    def __repr__(self) -> str:
        return f"<Fit {self.spec.method}: {self.treated} after {self.last_pre}, att={self.att:.6g}>"

    @property
    def treated(self) -> Hashable:
        """The treated unit, as the panel spells it.

        >>> fit.treated
        'Finland'
        """
        return self.sample.treated

    @property
    def last_pre(self) -> Hashable:
        """The last untreated period, as the panel labels it.

        >>> print(fit.last_pre)
        1990
        """
        return self.sample.periods[self.sample.t0 - 1]

    @property
    def post_periods(self) -> pd.Index:
        """An Index of the periods whose effect is estimated.

        >>> fit.post_periods.tolist()
        [1991, 1992, 1993, 1994]
        """
        return self.sample.last_periods(self.sample.horizon)

    @property
    def weights(self) -> pd.Series:
        """A Series by donor. For a method that blends several fits, the mean over them.

        >>> fit.weights.idxmax(), f"{fit.weights.sum():.3f}"
        ('France', '1.000')
        """
        donors = self.sample.donors.copy(deep=True)
        return pd.Series(self._estimate.weights.values[0], donors, name="weight", copy=True)

    @property
    def importance(self) -> pd.Series | None:
        """The importances used, a Series by predictor that sums to one. None without predictors.

        >>> fit.importance is None
        True
        """
        return None if (table := self.balance) is None else table["importance"]

    @property
    def balance(self) -> pd.DataFrame | None:
        """How well the predictors are matched, a DataFrame by predictor. None without them.

        Its columns are `treated`, `synthetic` (the weighted donors), `donor_mean` and `importance`.

        >>> fit.balance is None
        True
        """
        matching, panels = self.sample.predictors_of(self.spec), self.sample.panels
        if matching is None or not isinstance(panels, Matched):
            return None
        treated, donors = panels.targets.values[0], panels.targets.values[1:]
        columns = {
            "treated": treated,
            "synthetic": self._estimate.weights.values[0] @ donors,
            "donor_mean": donors.mean(axis=0),
            "importance": panels.importance,
        }
        return pd.DataFrame(columns, matching.names, copy=True)

    @property
    def intercept(self) -> float:
        """The constant added to the weighted donors, or zero; for `drift`, the mean change.

        >>> fit.intercept
        0.0
        """
        return float(self._estimate.weights.intercept[0] * self.sample.unit)

    @property
    def observed(self) -> pd.Series:
        """The treated unit's outcome: a Series over the periods of `counterfactual`.

        >>> round(fit.observed[1991])
        25999
        """
        levels = self.sample.levels[0, self._estimate.start : self.sample.end]
        return self._series(levels, "observed")

    @property
    def counterfactual(self) -> pd.Series:
        """The outcome without the treatment: a Series by period, fitted earlier ones included.

        It is in the outcome's units, with `log=True` too.

        >>> round(fit.counterfactual[1991])
        28482
        """
        return self._series(self.sample.to_levels(self._estimate.path[0]), "counterfactual")

    @property
    def effect(self) -> pd.Series:
        """Observed less counterfactual, a Series; with `log=True`, in percent of the latter.

        >>> fit.effect[fit.post_periods].round(1).tolist()
        [-8.7, -13.4, -14.6, -13.8]
        """
        return self._series(self._effects(), "effect")

    @property
    def att(self) -> float:
        """The mean of `effect` over the post-treatment periods.

        >>> round(fit.att, 1)
        -12.6
        """
        return float(self._effects()[-self.sample.horizon :].mean())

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

    @property
    def pre_rmse(self) -> float:
        """The root mean square of `effect` over the fitted pre-treatment periods.

        >>> round(fit.pre_rmse, 1)
        3.2
        """
        residuals = self._effects()[: -self.sample.horizon] / self.sample.unit
        return float(np.sqrt(np.mean(residuals**2)) * self.sample.unit)

    @property
    def trends(self) -> pd.DataFrame:
        """Every unit's trend: a DataFrame of periods by units, in logs if the fit is.

        The treated unit comes first, and ends in forecasts. Raises `SpecificationError` for a
        method with no single decomposition, as do `trend`, `cycles` and `cycle`.

        >>> fit.trends.columns[:2].tolist()
        ['Finland', 'Denmark']
        """
        self._check_decomposition()
        return self._frame(trends(self.sample.panels, self.spec.options)[0] * self.sample.unit)

    @property
    def cycles(self) -> pd.DataFrame:
        """Every unit's outcome less its trend, as `trends`. NaN for the treated after `last_pre`.

        >>> fit.cycles.loc[1991].isna().tolist()[:2]
        [True, False]
        """
        self._check_decomposition()
        return self._frame(self.sample.panels.filtered(self.spec).cycles[0] * self.sample.unit)

    @property
    def trend(self) -> pd.Series:
        """The treated unit's column of `trends`, a Series.

        >>> print(fit.trend.index[-1])
        1994
        """
        return self.trends.iloc[:, 0].rename("trend")

    @property
    def cycle(self) -> pd.Series:
        """The treated unit's column of `cycles`, a Series that ends at `last_pre`.

        >>> print(fit.cycle.index[-1])
        1990
        """
        return self.cycles.iloc[: -self.sample.horizon, 0].rename("cycle")

    def diagnostics(self) -> pd.DataFrame:
        """The fit's checks of itself. Each failure was also a warning, and is in `notes`.

        Returns:
            A DataFrame with a row for each check that applies to the method: its name (`check`),
            whether it passed (`ok`), and a `message`, which for a failure gives cause and cure.

        >>> checks = fit.diagnostics().set_index("check")
        >>> print(checks["ok"].all(), checks.at["cycle_scale", "message"])
        True The treated unit fluctuates on the scale of its donors.
        """
        rows = [(finding.check, finding.ok, finding.message) for finding in self._findings]
        return pd.DataFrame(rows, columns=["check", "ok", "message"])

    def cautions(self) -> list[SynthcycleWarning]:
        """The fit's warnings, as a list of objects whose class says what each is about.

        >>> fit.cautions()
        []
        """
        return cautions(self.sample, self._findings)

    @property
    def notes(self) -> list[str]:
        """The fit's warnings, as a list of texts.

        >>> fit.notes
        []
        """
        return [str(caution) for caution in self.cautions()]

    @property
    def alarms(self) -> list[str]:
        """Those of the `notes` that mean the estimate is no answer, as when a forecast explodes.

        >>> fit.alarms
        []
        """
        return [each.message for each in self._findings if not each.ok and each.check in GRAVE]

    @cached_property
    def advice(self) -> str | None:
        """A better method for a short annual horizon, if the race of docs/race.md found one.

        It is no warning. At a long horizon it is one, and is in `notes` instead.

        >>> fit.advice[:34]
        'SBC forecasts poorly over 4 years.'
        """
        return remark(self.sample, self.spec)

    @cached_property
    def longest_horizon(self) -> int:
        """The longest horizon found to fail no further check. For SBC it is not raised past h.

        >>> fit.longest_horizon >= len(fit.post_periods)
        True
        """
        return longest_horizon(self.sample, self.spec)

    def to_frame(self) -> pd.DataFrame:
        """A DataFrame with a row for each period, fitted pre-treatment periods included.

        >>> fit.to_frame().columns.tolist()
        ['treated', 'method', 'period', 'post', 'observed', 'counterfactual', 'effect']
        """
        frame = pd.concat([self.observed, self.counterfactual, self.effect], axis=1).reset_index()
        frame.insert(1, "post", frame.index >= len(frame) - self.sample.horizon)
        frame.insert(0, "method", self.spec.method)
        frame.insert(0, "treated", self.treated)
        return frame

    @property
    def outcomes(self) -> pd.DataFrame:
        """The data used, to the end of the horizon: a DataFrame of periods by units.

        >>> fit.outcomes.shape
        (35, 7)
        """
        return self._frame(self.sample.levels[:, : self.sample.end])

    @cached_property
    def _findings(self) -> list[Finding]:
        return examine(self.sample, self.spec)

    def _effects(self) -> Floats:
        return self.sample.to_effects(self.sample.panels.errors(self.spec)[0])

    def _series(self, values: Floats, name: str) -> pd.Series:
        return pd.Series(values, self.sample.last_periods(len(values)), name=name, copy=True)

    def _frame(self, values: Floats) -> pd.DataFrame:
        units = self.sample.units.copy(deep=True).rename("unit")
        return pd.DataFrame(values.T, self.sample.last_periods(values.shape[1]), units, copy=True)

    def _check_decomposition(self) -> None:
        if not self.spec.entry.has_decomposition:
            raise SpecificationError(
                f"Method {self.spec.method!r} has no single trend and cycle. Fit method "
                f"{methods.DEFAULT!r}.",
                option="method",
            )
