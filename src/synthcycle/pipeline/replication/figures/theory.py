"""The experiments on the paper's theory, in one figure."""

from statistics import NormalDist
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from synthcycle import methods
from synthcycle.common.text import WEIGHT_NAMES, number
from synthcycle.pipeline.tables import where
from synthcycle.plots import style
from synthcycle.simulation.theory.measures import APPLIED, ONE_STEP, PLAIN

#: 16 by 9 cm, in inches.
SIZE = (16 / 2.54, 9 / 2.54)
#: Half of a 95% bar, in standard errors.
_BAR = NormalDist().inv_cdf(0.975)
_WEIGHTS: dict[str, dict[str, Any]] = {
    "nonnegative": {"linestyle": "-", "marker": "o"},
    "signed": {"linestyle": "--", "marker": "s"},
    "unrestricted": {"linestyle": ":", "marker": "^"},
}
_LINE: dict[str, Any] = {"linewidth": 1, "markersize": 3, "markeredgewidth": 0.7}
_HISTORY = "Periods before treatment"


def draw(theory: pd.DataFrame) -> Figure:
    figure = Figure(figsize=SIZE)
    panels = (_motive, _bias, _remainder, _consistency, _trend_hit, _short_history)
    for panel, ax in zip(panels, figure.subplots(2, 3).flat, strict=True):
        panel(theory, ax)
        ax.tick_params(labelsize=8)
        ax.minorticks_off()
    handles = [
        Line2D([], [], color="black", label=f"{WEIGHT_NAMES[name]} weights", **look, **_LINE)
        for name, look in _WEIGHTS.items()
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=3, frameon=False)
    return figure


def _motive(theory: pd.DataFrame, ax: Axes) -> None:
    rows = where(theory, experiment="spurious_fit", statistic="significant")
    rows = rows.assign(value=100 * rows["value"], se=100 * rows["se"])
    for h, own in rows.groupby("h"):
        _lines(ax, own)
        _name(ax, own, f"h = {h}" if h else "levels", (4, -2), "left")
    ax.set(title="(a) Unrelated random walks", ylabel="Significant donors (%)", ylim=(0, None))
    ax.set_xlim(right=1.7 * rows["t0"].max())


def _bias(theory: pd.DataFrame, ax: Axes) -> None:
    rows = where(theory, experiment="unbiasedness", design="faster_treated", statistic="bias")
    rows = where(rows, h=[0, ONE_STEP.h], ahead=1)
    ax.set_yscale("symlog", linthresh=1)
    style.zero_line(ax)
    _lines(ax, rows)
    for spec, above in (ONE_STEP, 5), (PLAIN, -6):
        own = where(rows, method=spec.method, weights="nonnegative")
        _name(
            ax,
            own.nsmallest(len(own) - 1, "t0"),
            methods.get(spec.method).label,
            (-5, above),
            "right",
        )
    _ticks(ax.yaxis, [-1000, -100, -10, -1, 0, 1])
    ax.set(title="(b) Treated unit grows faster", ylabel="Bias")


def _remainder(theory: pd.DataFrame, ax: Axes) -> None:
    _lines(ax, where(theory, experiment="unbiasedness", statistic="rms_remainder", h=ONE_STEP.h))
    ax.set(title="(c) Theorem 1(i)", ylabel="Remainder (RMS)", ylim=(0, None))


def _consistency(theory: pd.DataFrame, ax: Axes) -> None:
    _lines(ax, where(theory, experiment="consistency", design="any_loadings", h=ONE_STEP.h))
    ax.set(title="(d) Theorem 1(ii)", ylabel="Error (RMS)")


def _trend_hit(theory: pd.DataFrame, ax: Axes) -> None:
    rows = where(theory, experiment="trend_hit", design="shared_trend_hit", statistic="mse_ratio")
    _lines(ax, rows, "ahead")
    _ratio_axis(ax, [1, 2, 5, 10, 20])
    ax.axvline(APPLIED.h + 0.5, color="0.4", linewidth=0.6, zorder=0)
    ax.set(title="(e) A shared trend is hit", xlabel="Periods after treatment")


def _short_history(theory: pd.DataFrame, ax: Axes) -> None:
    _lines(ax, where(theory, experiment="short_history", design="model_1", statistic="mse_ratio"))
    _ratio_axis(ax, [0.5, 1, 2, 4])
    ax.set(title="(f) A short history")


def _lines(ax: Axes, rows: pd.DataFrame, x: str = "t0") -> None:
    """One line for each method and weight set. SC's markers are hollow, to show in grey."""
    for (method, weights), own in rows.sort_values(x).groupby(["method", "weights"]):
        colour = methods.get(method).colour
        face = "white" if method == PLAIN.method else colour
        look = {"color": colour, "markerfacecolor": face, **_WEIGHTS[weights], **_LINE}
        ax.errorbar(own[x], own["value"], _BAR * own["se"], elinewidth=0.5, **look)
    if x == "t0":
        ax.set(xscale="log", xlabel=_HISTORY)
    _ticks(ax.xaxis, sorted(rows[x].unique()))


def _name(ax: Axes, line: pd.DataFrame, text: str, offset: tuple[int, int], align: str) -> None:
    """Write beside a line's last point. The offset is in points."""
    last = line.loc[line["t0"].idxmax()]
    place: dict[str, Any] = {"xytext": offset, "textcoords": "offset points", "ha": align}
    ax.annotate(text, (last["t0"], last["value"]), fontsize=8, **place)


def _ratio_axis(ax: Axes, ticks: list[float]) -> None:
    ax.set(yscale="log", ylabel="MSE, SBC over SC")
    ax.axhline(1, color="black", linewidth=0.6, zorder=1)
    _ticks(ax.yaxis, ticks)


def _ticks(axis: Any, values: list[float]) -> None:
    axis.set_ticks(values, [number(value, 1 if value % 1 else 0) for value in values])
