"""The figures of a study's own paper, from its result tables."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from synthcycle import methods
from synthcycle.common import text
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.studies.prose import effect_unit
from synthcycle.pipeline.tables import wide
from synthcycle.plots import checks, donors, grids, paths, style

#: The donors that a figure has room for.
MOST_DONORS = 12
#: A value is off the scale if it lies this many spans of the middle 80% beyond that.
FAR = 1.5
_NOTE: dict[str, Any] = {"loc": "right", "fontsize": "small", "style": "italic"}


def cut_far_values(ax: Axes, values: pd.Series, kept: pd.Series, axis: str = "x") -> None:
    """End an axis short of wild values, which would flatten the rest, and say so on it.

    Zero and the values in `kept` stay in view.
    """
    low, high = values.quantile(0.1, "higher"), values.quantile(0.9, "lower")
    low, high = min(low, kept.min(), 0), max(high, kept.max(), 0)
    near = values.between(low - FAR * (high - low), high + FAR * (high - low))
    if near.all() or low == high:
        return
    low, high = min(low, values[near].min()), max(high, values[near].max())
    ax.set(**{f"{axis}lim": (low - 0.07 * (high - low), high + 0.07 * (high - low))})
    far = values[~near]
    furthest = text.number(far.iloc[far.abs().argmax()])
    note = f"{len(far)} off the scale, {'at' if len(far) == 1 else 'as far as'} {furthest}"
    ax.set_title(note, **_NOTE)


def cut_wide_band(ax: Axes, shown: pd.DataFrame, band: pd.DataFrame | None) -> None:
    """End the axis short of a band that would flatten what else is `shown`, and say so on it."""
    low, high = shown.min(axis=None), shown.max(axis=None)
    least, most = low - (high - low), high + (high - low)
    if band is not None and low < high and not band.stack().between(least, most).all():
        bottom, top = ax.get_ylim()
        ax.set_ylim(max(bottom, least), min(top, most))
        ax.set_title("The band runs off the scale", **_NOTE)


def draw_curve(curve: pd.DataFrame, top: Axes, bottom: Axes, label: str) -> None:
    top.sharex(bottom)
    top.tick_params(labelbottom=False)
    checks.specification_curve(curve, [top, bottom], label)
    cut_far_values(top, curve["att"], curve["att"][curve["baseline"]])


class Figures:
    """Has a method for each figure. It reads `summary`, and the tables that `READS` names."""

    READS: Mapping[str, tuple[str, ...]] = {
        "counterfactual": ("estimates",),
        "effect": ("estimates",),
        "weights": ("weights",),
        "placebo_space": ("placebo_space", "placebo_gaps"),
        "placebo_time": ("placebo_time",),
        "specification_curve": ("specification_curve",),
    }

    def __init__(
        self, results: Mapping[str, pd.DataFrame], study: StudySettings, label: str
    ) -> None:
        self.results, self.method, self.label = results, study.method, label or "Outcome"
        self.unit = effect_unit(label, study.log)

    @property
    def about(self) -> pd.Series:
        return self.results["summary"].iloc[0]

    def counterfactual(self) -> Figure:
        figure, (ax,) = grids.grid(1, 1, 2.5)
        path, band = self.results["estimates"].set_index("period"), None
        if (bounds := self._bounds("counterfactual_")) is not None:
            band = f"{text.level(self.about['level'])} band for all periods at once", bounds
        fitted = {self.method: path["counterfactual"].dropna()}
        paths.levels(path["observed"], fitted, self.about["last_pre"], ax, self.label, band)
        cut_wide_band(ax, path[["observed", "counterfactual"]], bounds)
        return self._finished(figure, ax, "Counterfactual")

    def effect(self) -> Figure:
        figure, (ax,) = grids.grid(1, 1, 2.5)
        about, bounds = self.about, self._bounds("")
        gaps = {self.method: self.results["estimates"].set_index("period")["effect"].dropna()}
        band = None if bounds is None else (about["level"], bounds)
        mean = None if bounds is None else (about["att"], about)
        label = f"Effect{self.unit}"
        paths.effects(gaps, about["last_pre"], ax, label, band, self._bounds("joint_"), mean)
        cut_wide_band(
            ax, self.results["estimates"][["effect", "lower", "upper"]], self._bounds("joint_")
        )
        return self._finished(figure, ax, "Gap to the counterfactual")

    def weights(self) -> Figure:
        used = self.results["weights"].query("weight != 0").head(MOST_DONORS)
        figure, (ax,) = grids.grid(1, 1, 0.55 + 0.15 * max(len(used), 2))
        donors.weights(used.set_index("donor")["weight"].to_frame(self.method), ax)
        ax.bar_label(ax.containers[0], [text.number(x, 3) for x in used["weight"]], padding=3)  # type: ignore[arg-type]
        ax.margins(x=0.1)
        ax.legend().remove()
        return figure

    def placebo_space(self) -> Figure:
        figure = Figure(figsize=(style.WIDTH, 2.5))
        left, right = figure.subplots(1, 2, width_ratios=[3, 2])
        gaps = wide(self.results["placebo_gaps"], "unit", "gap")
        paths.placebo_gaps(gaps, self.about["last_pre"], left, f"Gap{self.unit}")
        extremes = gaps.apply(lambda gap: gap.iloc[gap.abs().argmax()])
        cut_far_values(left, extremes, gaps.iloc[:, 0], "y")
        ratios = self.results["placebo_space"].set_index("unit")["ratio"]
        shown = pd.concat([ratios.iloc[:1], ratios.iloc[1:].nlargest(MOST_DONORS)])
        donors.placebo_ratios(shown, right)
        ranking = "Their ranking" if len(shown) == len(ratios) else "The largest ratios"
        grids.letter([left, right], ["Each unit treated", ranking])
        grids.plain_years([left])
        return figure

    def placebo_time(self) -> Figure:
        figure, (ax,) = grids.grid(1, 1, 1.9)
        effects, att = self.results["placebo_time"].set_index("last_pre")["att"], self.about["att"]
        checks.placebo_dates({self.method: effects}, None, ax, f"Mean effect{self.unit}", att)
        cut_far_values(ax, effects, pd.Series([att]), "y")
        return self._finished(figure, ax, "At a placebo date")

    def specification_curve(self) -> Figure:
        curve = self.results["specification_curve"]
        counts = curve[["h", "p", "weights", "log"]].nunique()
        lower = max(0.16 * counts[counts > 1].sum(), 0.9)
        figure = Figure(figsize=(style.WIDTH, 1.6 + lower))
        top, bottom = figure.subplots(2, height_ratios=[0.9, lower])
        draw_curve(curve, top, bottom, f"Mean effect{self.unit}")
        bottom.set_ylabel("")
        grids.letter([top, bottom], ["In order", "By choice"])
        return figure

    def _bounds(self, prefix: str) -> pd.DataFrame | None:
        path = self.results["estimates"].set_index("period")
        bounds = pd.DataFrame({end: path[prefix + end] for end in ("lower", "upper")}).dropna()
        return bounds if len(bounds) else None

    def _finished(self, figure: Figure, ax: Axes, name: str) -> Figure:
        """The paper has one method, so the legend says what its line is."""
        for line in ax.lines:
            if line.get_label() == methods.get(self.method).label:
                line.set_label(name)
        grids.plain_years([ax])
        grids.shared_legend(figure, [ax])
        return figure
