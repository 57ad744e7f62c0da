"""The figures of one study."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from synthcycle.common.text import WEIGHT_NAMES
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.studies.figures import draw_curve
from synthcycle.pipeline.studies.prose import effect_unit
from synthcycle.pipeline.tables import where, wide
from synthcycle.plots import checks, donors, grids, paths, style


class StudyFigures:
    """Has a method for each of `catalogue.STUDY_FIGURES`."""

    def __init__(
        self, results: Mapping[str, pd.DataFrame], settings: StudySettings, label: str
    ) -> None:
        self.results, self.settings = results, settings
        self.about = results["studies"].iloc[0]
        self.weight_sets, self.method = settings.weights, settings.method
        self.label, self.unit = label or "Outcome", effect_unit(label, settings.log)

    def rows(self, table: str, **wanted: object) -> pd.DataFrame:
        return where(self.results[table], convention=self.settings.convention, **wanted)

    def decomposition(self) -> Figure:
        figure, axes = grids.grid(1, 3, 2.0)
        rows = self.rows("decomposition")
        parts = [
            wide(rows, "unit", part).dropna(how="all") for part in ("outcome", "trend", "cycle")
        ]
        label = f"Log of {self.label}" if self.settings.log else self.label
        paths.decomposition(parts, axes, label)
        for ax, part in zip(axes, parts, strict=True):
            style.treatment_line(ax, part.index, self.about["last_pre"])
            style.time_axis(ax, style.years(part.index), narrow=True, labels=part.index)
        grids.plain_years(axes)
        grids.shared_legend(figure, axes)
        return figure

    def estimate(self) -> Figure:
        return self._paths(self.about["last_pre"])

    def placebo(self) -> Figure:
        if pd.isna(self.about["placebo"]):
            figure, (ax,) = grids.grid(1, 1, 1)
            self._explain(ax, "placebo")
            return figure
        return self._paths(self.about["placebo"])

    def _paths(self, last_pre: str) -> Figure:
        """A row for each weight set: the paths, and their gaps to the data."""
        rows = len(self.weight_sets)
        figure, axes = grids.grid(rows, 2, 0.4 + 1.6 * rows)
        methods = list(dict.fromkeys(["sbc", "sc", self.method]))
        titles = []
        for weights, left, right in zip(self.weight_sets, axes[::2], axes[1::2], strict=True):
            labels = {"last_pre": last_pre, "weights": weights}
            fits = {
                m: self.rows("estimates", method=m, **labels).set_index("period") for m in methods
            }
            fitted = {method: fit["counterfactual"] for method, fit in fits.items()}
            paths.levels(fits["sc"]["observed"], fitted, last_pre, left, self.label)
            gaps = {method: fit["effect"] for method, fit in fits.items()}
            paths.effects(gaps, last_pre, right, f"Gap{self.unit}")
            titles += [f"{part}, {WEIGHT_NAMES[weights]} weights" for part in ("Paths", "Gaps")]
        grids.letter(axes, titles)
        grids.plain_years(axes)
        grids.shared_legend(figure, axes)
        return figure

    def weights(self) -> Figure:
        count = min(self.about["donors"], donors.MOST_ROWS)
        figure, axes = grids.grid(1, len(self.weight_sets), 0.95 + 0.145 * max(count, 9))
        for weights, ax in zip(self.weight_sets, axes, strict=True):
            rows = self.rows("weights", last_pre=self.about["last_pre"], weights=weights)
            donors.weights(wide(rows, "method", "weight", "donor")[["sc", "trend", "sbc"]], ax)
        grids.shared_legend(figure, axes)
        grids.letter(
            axes, [f"{WEIGHT_NAMES[key].capitalize()} weights" for key in self.weight_sets]
        )
        return figure

    def placebo_tests(self) -> Figure:
        figure = Figure(figsize=(style.WIDTH, 3.8))
        gaps, ratios, dates = figure.subplot_mosaic("ab;cb", width_ratios=[3, 2]).values()
        if len(space := self.rows("placebo_space")):
            table = wide(self.rows("placebo_gaps"), "unit", "gap")
            paths.placebo_gaps(table, self.about["last_pre"], gaps, f"Gap{self.unit}")
            grids.plain_years([gaps])
            donors.placebo_ratios(space.set_index("unit")["ratio"], ratios)
        else:
            self._explain(gaps, "placebo in space")
            ratios.set_axis_off()
        if len(earlier := self.rows("placebo_time")):
            relative = earlier["att_percent"].notna().all()
            column, unit = ("att_percent", " (%)") if relative else ("att", self.unit)
            groups = earlier.set_index("last_pre").groupby("method", sort=False)[column]
            effects = {str(method): effect for method, effect in groups}
            label, att = f"Mean gap{unit}", self._att(column)
            checks.placebo_dates(effects, self.about["placebo"], dates, label, att)
            style.legend(dates, ncols=4, loc="upper center", bbox_to_anchor=(0.45, -0.36))
        else:
            self._explain(dates, "placebo in time")
        grids.letter(
            [gaps, ratios, dates], ["Each unit treated", "Their ranking", "Every earlier date"]
        )
        return figure

    def robustness(self) -> Figure:
        figure = Figure(figsize=(style.WIDTH, 4.1))
        mosaic = figure.subplot_mosaic("ac;bc", width_ratios=[5, 2], height_ratios=[1, 2.6])
        top, side, bottom = mosaic.values()
        label = f"Mean effect{self.unit}"
        draw_curve(self.rows("specification_curve"), top, bottom, label)
        if len(without := self.rows("leave_one_out")):
            table = without.set_index("left_out")
            donors.leave_one_out(table, self._att(), side, label.replace(" (", "\n(", 1))
        else:
            self._explain(side, "leave one out")
        grids.letter([top, bottom, side], ["Specification curve", "By choice", "Donor left out"])
        return figure

    def interval(self) -> Figure:
        figure, (ax,) = grids.grid(1, 1, 2.2)
        bounds = self.rows("intervals").set_index("period")
        if bounds.empty:
            self._explain(ax, "intervals")
            return figure
        last_pre, level = self.about["last_pre"], bounds["level"].iloc[0]
        fit = self.rows("estimates", last_pre=last_pre, method=self.method)
        effect = where(fit, weights=self.weight_sets[0]).set_index("period")["effect"]
        joint = self.rows("joint_bands").set_index("period")
        mean = self.rows("effect_intervals", method=self.method).iloc[0]
        paths.effects(
            {self.method: effect},
            last_pre,
            ax,
            f"Effect{self.unit}",
            (level, bounds),
            joint,
            (mean["att"], mean),
        )
        # A short history can support a lower level for one kind of interval than for another.
        (bars, band, *_), (diamond,) = ax.collections, ax.containers
        bars.set_label(f"{100 * level:.3g}% interval for each period")
        band.set_label(f"{100 * joint['level'].iloc[0]:.3g}% joint band")
        diamond.set_label(f"Mean effect, {100 * mean['level']:.3g}% interval")
        grids.plain_years([ax])
        grids.shared_legend(figure, [ax])
        return figure

    def _att(self, column: str = "att") -> float:
        fit = self.rows("fits", date="event", method=self.method, weights=self.weight_sets[0])
        return float(fit[column].item())

    def _explain(self, ax: Axes, topic: str) -> None:
        """In place of an analysis that could not be run, the reason."""
        grids.say(ax, " ".join(where(self.results["notes"], topic=topic)["note"].head(1)))
