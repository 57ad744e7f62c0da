"""SBC's placebo error over SC's at every date, in a panel for each study and weight set."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from synthcycle.common.text import CONVENTION_NAMES, WEIGHT_NAMES
from synthcycle.pipeline.replication.figures import compared
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.tables import where
from synthcycle.plots import grids, style

_LOOKS: dict[str, dict[str, Any]] = {
    "authors": {"color": style.BLUE, "linewidth": 1.5, "markersize": 2.5, "zorder": 3},
    "text": {"color": style.SKY, "linestyle": "none", "markersize": 3.5, "markerfacecolor": "w"},
}


def draw(contest: pd.DataFrame, studies: Sequence[StudySettings]) -> Figure:
    shown = compared.studies_shown(studies)
    contest = where(contest, study=[study.name for study in shown])
    contest = contest.assign(ratio=_ratios(contest))
    limits = _limits(contest["ratio"])
    rows = max(len(study.weights) for study in shown)
    figure = Figure(figsize=(style.WIDTH, 0.8 + 1.55 * rows))
    cells = figure.add_gridspec(rows, len(shown))
    axes, titles = [], []
    for row, (column, study) in product(range(rows), enumerate(shown)):
        if row >= len(study.weights):
            continue
        axes.append(ax := figure.add_subplot(cells[row, column]))
        weights = f"{WEIGHT_NAMES[study.weights[row]]} weights"
        title = grids.wrapped(study.title, style.WIDTH / len(shown) - 0.35)
        titles.append(f"The same, {weights}" if row else f"{title},\n{weights}")
        dates = where(contest, study=study.name, weights=study.weights[row])
        if dates.empty:
            grids.say(ax, "The sample is too short for a placebo.")
        elif dates["ratio"].isna().all():
            grids.say(ax, "At every date one of the errors is zero.")
        else:
            _panel(ax, dates, limits, narrow=len(shown) == compared.MOST_STUDIES)
    grids.letter(axes, titles)
    grids.shared_legend(figure, axes)
    if contest["ratio"].notna().any():
        axes[0].set_ylabel("SBC's RMSE over SC's")
        figure.supxlabel("Last period before the placebo", size="medium")
    return figure


def _ratios(contest: pd.DataFrame) -> pd.Series:
    """Empty where an error is zero, which a log scale cannot show."""
    errors = contest[["sbc_rmse", "sc_rmse"]].astype(float)
    errors = errors.where(errors > 0)
    return errors["sbc_rmse"] / errors["sc_rmse"]


def _limits(ratios: pd.Series) -> tuple[float, float]:
    """One scale for all panels, with room on both sides of 1."""
    shown = [0.12, 8, *ratios.dropna()]
    return min(shown) / 1.3, max(shown) * 1.3


def _panel(ax: Axes, dates: pd.DataFrame, limits: tuple[float, float], narrow: bool) -> None:
    ax.set(yscale="log", ylim=limits)
    ax.axhline(1, color="0.3", linewidth=0.6, zorder=1)
    for convention, own in dates.groupby("convention", sort=False):
        name = CONVENTION_NAMES[str(convention)].capitalize()
        at, chosen = style.years(own["last_pre"]), own["chosen"].to_numpy(dtype=bool)
        ax.plot(at, own["ratio"], marker="o", label=name, **_LOOKS[str(convention)])
    if chosen.any():
        # Not a line, so that the legend has it after the two that are.
        label = "The study's placebo date"
        ax.vlines(at[chosen], *limits, color="0.4", linewidth=0.6, zorder=0.5, label=label)
    ax.axhspan(limits[0], 1, color="0.93", linewidth=0, zorder=0, label="SBC has the smaller error")
    ax.yaxis.set_major_locator(LogLocator(numticks=6))
    ax.yaxis.set_major_formatter(lambda ratio, _: np.format_float_positional(ratio, 9, trim="-"))
    ax.yaxis.set_minor_locator(NullLocator())
    style.time_axis(ax, at, narrow)
    ax.set_xlabel("")
