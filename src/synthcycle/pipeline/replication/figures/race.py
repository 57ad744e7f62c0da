"""The horse race in two figures."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator, PercentFormatter

from synthcycle import methods
from synthcycle.pipeline.replication.race import horizon_protocol, protocol, words
from synthcycle.pipeline.tables import where
from synthcycle.plots import style


class _Scale(NamedTuple):
    log: bool
    label: str
    offset: float  # from the middle of the method's row
    marker: str
    colour: str
    fill: str


_SCALES = (
    _Scale(True, "Fitted in logs", -0.2, "o", "black", "black"),
    _Scale(False, "Fitted in levels", 0.2, "s", style.VERMILION, "white"),
)
_TITLES = {
    "to_best": "(a) RMSE, as a\nmultiple of the best",
    "median": "(b) Error in the\nmedian case, %",
    "beats_sbc": "(c) Cases in which\nit beats SBC",
}
_SIZE = (16 / 2.54, 9.8 / 2.54)
#: A larger multiple is drawn as an arrow at the edge.
_WIDEST = 3.3


def horse_race(table: pd.DataFrame) -> Figure:
    """Three measures of each method, best first: on the held-out panels, if the race has any."""
    panel, order = words.headline(table)
    rows = where(table, panel=panel, subset="all")

    figure = Figure(figsize=_SIZE)
    axes = figure.subplots(1, len(_TITLES), sharey=True, width_ratios=[1.25, 1, 1])
    for ax, (measure, title) in zip(axes, _TITLES.items(), strict=True):
        _draw(ax, rows, order, measure)
        ax.set_title(title, fontsize=9)
    relative, _, wins = axes
    relative.set_xscale("log")
    ticks = [tick for tick in (1, 1.5, 2, 3, 5, 10, 30, 100) if tick <= relative.get_xlim()[1]]
    relative.set_xticks(ticks, map(str, ticks))
    relative.xaxis.set_minor_locator(NullLocator())
    wins.margins(x=0.12)
    wins.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    for ax, level in (relative, 1), (wins, 0.5):
        ax.axvline(level, color="0.4", linewidth=0.5, zorder=1)

    relative.set_ylim(len(order) - 0.5, -0.5)
    relative.set_yticks(range(len(order)), map(words.method_name, order))
    for method, label in zip(order, relative.get_yticklabels(), strict=True):
        label.set_fontweight("bold" if method in methods.PAPER else "normal")
    figure.legend(
        [Line2D([], [], linewidth=0.8, **_look(scale)) for scale in _SCALES],
        [scale.label for scale in _SCALES],
        title=f"{protocol.TITLES[panel]}: {rows['cases'].iloc[0]:,} cases",
        title_fontsize=8.5,
        alignment="left",
        loc="upper left",
        ncols=2,
        columnspacing=1,
        handletextpad=0.5,
        frameon=False,
        borderaxespad=0,
    )
    return figure


def _draw(ax: Axes, rows: pd.DataFrame, order: list[str], measure: str) -> None:
    _rule_rows(ax, len(order))
    if measure == "beats_sbc":
        rows = rows[rows["method"] != methods.PAPER[0]]  # it does not race itself
    for scale in _SCALES:
        own = where(rows, log=scale.log).set_index("method").reindex(order)
        places = np.arange(len(order)) + scale.offset
        ends = own[f"{measure}_lower"], own[f"{measure}_upper"]
        ax.hlines(places, *ends, color=scale.colour, linewidth=0.8)
        ax.plot(own[measure], places, linestyle="none", **_look(scale))


def by_horizon(choice: pd.DataFrame) -> Figure:
    """Each method in logs against the best published one, with a panel for each horizon."""
    figure, rows = Figure(figsize=(style.WIDTH, 3.6)), where(choice, log=True)
    if rows.empty:
        figure.text(0.5, 0.5, "None of the annual design panels ran.", ha="center")
        return figure
    order = rows.groupby("method")["to_best"].prod().sort_values(kind="stable").index
    axes = figure.subplots(1, rows["years"].nunique(), sharex=True, sharey=True, squeeze=False)[0]
    for ax, (years, found) in zip(axes, rows.groupby("years"), strict=True):
        own = found.set_index("method").loc[order]
        _rule_rows(ax, len(order))
        ax.axvline(1, color="0.4", linewidth=0.5, zorder=1)
        ax.axvline(horizon_protocol.GOAL, color="0.4", linewidth=0.6, linestyle=":", zorder=1)
        for (prefix, title), look in zip(words.GROUP_TITLES.items(), _SCALES, strict=True):
            ratio, places = own[f"{prefix}to_published"], np.arange(len(order)) + look.offset
            if not prefix:
                ends = own["to_published_lower"], own["to_published_upper"]
                ax.hlines(places, *ends, color=look.colour, linewidth=0.8)
            beyond, dots = ratio > _WIDEST, _look(look) | {"linestyle": "none"}
            ax.plot(ratio[~beyond], places[~beyond], label=title, **dots)
            ax.plot(ratio[beyond].clip(upper=_WIDEST), places[beyond], **dots | {"marker": ">"})
        ax.set_title(f"{years} years")
    axes[0].set(xscale="log", xlim=(0.78, 1.08 * _WIDEST), ylim=(len(order) - 0.5, -0.5))
    axes[0].set_xticks([0.8, 1, 1.5, 2, 3], ["0.8", "1", "1.5", "2", "3"])
    axes[0].xaxis.set_minor_locator(NullLocator())
    axes[0].set_yticks(range(len(order)), map(words.label, order))
    for method, label in zip(order, axes[0].get_yticklabels(), strict=True):
        label.set_fontweight("bold" if method in horizon_protocol.PUBLISHED else "normal")
    figure.supxlabel("RMSE, as a multiple of the best published method's", size="medium", x=0.57)
    handles = axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside upper right", ncols=2, frameon=False)
    return figure


def _rule_rows(ax: Axes, count: int) -> None:
    for place in range(0, count, 2):
        ax.axhspan(place - 0.5, place + 0.5, color="0.94", linewidth=0, zorder=0)
    ax.spines["left"].set_visible(False)
    ax.tick_params(axis="y", length=0)
    ax.tick_params(labelsize=8.5)


def _look(scale: _Scale) -> dict[str, Any]:
    return {"marker": scale.marker, "color": scale.colour, "mfc": scale.fill, "ms": 3.4, "mew": 0.8}
