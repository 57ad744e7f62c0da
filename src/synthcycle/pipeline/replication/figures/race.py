"""The horse race in one figure."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator, PercentFormatter

from synthcycle import methods
from synthcycle.pipeline.replication.race import protocol, words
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
    for place in range(0, len(order), 2):
        ax.axhspan(place - 0.5, place + 0.5, color="0.94", linewidth=0, zorder=0)
    if measure == "beats_sbc":
        rows = rows[rows["method"] != methods.PAPER[0]]  # it does not race itself
    for scale in _SCALES:
        own = where(rows, log=scale.log).set_index("method").reindex(order)
        places = np.arange(len(order)) + scale.offset
        ends = own[f"{measure}_lower"], own[f"{measure}_upper"]
        ax.hlines(places, *ends, color=scale.colour, linewidth=0.8)
        ax.plot(own[measure], places, linestyle="none", **_look(scale))
    ax.spines["left"].set_visible(False)
    ax.tick_params(axis="y", length=0)
    ax.tick_params(labelsize=8.5)


def _look(scale: _Scale) -> dict[str, Any]:
    return {"marker": scale.marker, "color": scale.colour, "mfc": scale.fill, "ms": 3.4, "mew": 0.8}
