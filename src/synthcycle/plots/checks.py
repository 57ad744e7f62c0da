"""Placebo dates, specification curves and backtests."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from synthcycle.common.text import WEIGHT_NAMES
from synthcycle.plots import style

_DONOR_WINDOWS = {
    "pre": "Donors' filter: to the event",
    "horizon": "Donors' filter: h periods on",
    "full": "Donors' filter: all periods",
}
#: A value of each choice of a specification curve, in words.
_CHOICES: dict[str, Callable[[Any], str]] = {
    "h": lambda h: f"Filter's horizon h = {h}",
    "p": lambda p: f"Filter's lags p = {p}",
    "weights": lambda weights: f"{WEIGHT_NAMES[weights].capitalize()} weights",
    "donor_window": lambda window: _DONOR_WINDOWS[window],
    "period_scaling": lambda scaled: "Periods scaled" if scaled else "Periods not scaled",
    "log": lambda log: "In logs" if log else "In levels",
}


def placebo_dates(
    effects: Mapping[str, pd.Series],
    marked: object = None,
    ax: Axes | None = None,
    label: str = "Mean effect",
    att: float | None = None,
) -> Axes:
    """Each method's mean effect by placebo date, with lines at the `marked` date and at `att`."""
    ax = style.axes_or_new(ax)
    style.zero_line(ax)
    if att is not None:
        ax.axhline(att, color=style.GREY, linestyle="--", linewidth=1, label="At the event")
    for method, effect in effects.items():
        positions = style.years(effect.index)
        ax.plot(positions, effect, **style.method_line(method), **style.method_marker(method))
    if marked in effect.index:
        style.treatment_line(ax, effect.index, marked)
    style.time_axis(ax, positions, labels=effect.index)
    ax.set_xlabel("Last period before the placebo")
    style.value_axis(ax, label)
    style.legend(ax)
    return ax


def specification_curve(
    curve: pd.DataFrame, axes: Sequence[Axes] | None = None, label: str = "Mean effect"
) -> Sequence[Axes]:
    """The ordered effects on the first axes, and their spread under each choice on the second.

    The effect runs along the horizontal axis of both.
    """
    if axes is None:
        import matplotlib.pyplot as plt

        figure = plt.figure(figsize=(style.WIDTH, 5), layout="constrained")
        axes = list(figure.subplots(2, sharex=True, height_ratios=[1, 2.2]))
    top, bottom = axes
    curve = curve.sort_values("att", kind="stable")
    rank, main = np.arange(1, len(curve) + 1), curve["baseline"].to_numpy(dtype=bool)
    top.plot(curve["att"], rank, color=style.BLUE, linewidth=1.5, drawstyle="steps-post")
    top.plot(curve["att"][main], rank[main], "D", color="black", ms=4, label="Main estimate")
    top.locator_params(axis="y", integer=True, nbins=3, min_n_ticks=1)
    top.set_ylabel("Specifications,\nin order of effect", linespacing=1.1)
    style.legend(top, handletextpad=0)
    _spreads(bottom, curve)
    for ax in axes:
        ax.axvline(0, color="black", linewidth=0.6, zorder=0)
        for att in curve["att"][main]:
            ax.axvline(att, color=style.GREY, linestyle="--", linewidth=1, zorder=0)
    style.value_axis(bottom, label, "x")
    return axes


def _spreads(ax: Axes, curve: pd.DataFrame) -> None:
    """A row for each value of each choice: the effects' range, middle half and median."""
    places: list[float] = []
    names, spreads, main = [], [], []
    varied = [choice for choice in _CHOICES if curve[choice].nunique() > 1]
    for group, choice in enumerate(varied):
        for value, rows in curve.groupby(choice):
            places.append(len(places) + 0.5 * group)
            names.append(_CHOICES[choice](value))
            spreads.append(np.quantile(rows["att"], [0, 0.25, 0.5, 0.75, 1]))
            main.append(rows["baseline"].any())
    ax.set_yticks(places, names, fontsize="small")
    if not places:
        ax.text(0.5, 0.5, "No choice can be varied.", ha="center", transform=ax.transAxes)
        return
    least, low, median, high, most = np.transpose(spreads)
    ax.hlines(places, least, most, style.BLUE, linewidth=0.7)
    ax.hlines(places, low, high, style.SKY, linewidth=4.5)
    fills = ["black" if chosen else "white" for chosen in main]
    ax.scatter(median, places, 14, fills, edgecolors="black", linewidths=0.7, zorder=3)
    ax.set_ylim(places[-1] + 0.8, -0.8)
    ax.tick_params(axis="y", length=0)
    ax.set_ylabel(
        "Range, middle half and median\n(black: as in the main estimate)", linespacing=1.1
    )


def backtest(table: pd.DataFrame, ax: Axes | None = None, label: str = "RMSE") -> Axes:
    """Each method's error by the number of periods ahead."""
    ax = style.axes_or_new(ax)
    for method, rows in table[table["step"] != "all"].groupby("method", sort=False):
        look = style.method_line(str(method)) | style.method_marker(str(method))
        ax.plot(rows["step"].astype(int), rows["rmse"], **look)
    ax.locator_params(axis="x", integer=True)
    ax.set_xlabel("Periods ahead")
    ax.set_ylim(bottom=0)
    style.value_axis(ax, label)
    style.legend(ax, ncols=2)
    return ax
