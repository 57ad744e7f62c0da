"""The experiments on the paper's theory, and those on where SBC loses."""

from collections.abc import Callable, Mapping
from statistics import NormalDist
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from synthcycle.common.text import number
from synthcycle.pipeline.tables import where
from synthcycle.plots import style
from synthcycle.simulation.theory.measures import APPLIED, MODELS, ONE_STEP

SIZE = (style.WIDTH, 2.3)
#: Half of a 95% bar, in standard errors.
_BAR = NormalDist().inv_cdf(0.975)
_LOOKS = [(style.BLUE, "-", "o"), (style.VERMILION, "--", "s"), (style.GREEN, ":", "^")]

Panel = Callable[[pd.DataFrame, Axes], None]


def draw(theory: pd.DataFrame) -> Figure:
    return _side_by_side(theory, _motive, _bias, _remainder)


def limits(theory: pd.DataFrame) -> Figure:
    ratios = where(theory, statistic="mse_ratio", weights="nonnegative")
    figure = _side_by_side(ratios, _short_history, _long_horizon, _trend_hit, sharey=True)
    first = figure.axes[0]
    first.set(yscale="log", ylabel="MSE, SBC over SC")
    _ticks(first.yaxis, [0.1, 0.3, 1, 3])
    first.set_ylim(first.get_ylim())
    for ax in figure.axes:
        ax.axhspan(1, first.get_ylim()[1], color="0.93", linewidth=0, zorder=-1)
        ax.minorticks_off()
    return figure


def _side_by_side(theory: pd.DataFrame, *panels: Panel, sharey: bool = False) -> Figure:
    figure = Figure(figsize=SIZE)
    for panel, ax in zip(panels, figure.subplots(1, len(panels), sharey=sharey), strict=True):
        panel(theory, ax)
    return figure


def _motive(theory: pd.DataFrame, ax: Axes) -> None:
    rows = where(theory, experiment="spurious_fit", statistic="half_explained")
    rows = rows.assign(value=100 * rows["value"], se=100 * rows["se"])
    lines = {
        "Levels, unrestricted": where(rows, h=0, weights="unrestricted"),
        "Levels, non-negative": where(rows, h=0, weights="nonnegative"),
        "Cycles, non-negative": where(rows, h=APPLIED.h, weights="nonnegative"),
    }
    _lines(ax, lines, (0.6, 0.72))
    ax.set(title="(a) The spurious fit", ylabel="Panels with a good fit (%)", ylim=(-3, 103))


def _bias(theory: pd.DataFrame, ax: Axes) -> None:
    rows = where(theory, experiment="given_factors", weights="unrestricted")
    names = {"recession": "Given a recession", "mean_factors": "On average"}
    style.zero_line(ax)
    _lines(ax, {name: where(rows, design=design) for design, name in names.items()}, (0.6, 0.5))
    ax.set(title="(b) The bias", ylabel="Bias")


def _remainder(theory: pd.DataFrame, ax: Axes) -> None:
    rows = where(theory, experiment="unbiasedness", weights="unrestricted", h=ONE_STEP.h)
    names = {"rms_remainder_as_printed": "As printed", "rms_remainder": "Corrected"}
    _lines(ax, {name: where(rows, statistic=x) for x, name in names.items()}, (0.7, 0.55))
    ax.set(title="(c) The remainder", ylabel="Root mean square", ylim=(0, None))


def _by_model(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    return {f"Model {model}": where(rows, design=name) for name, (model, _) in MODELS.items()}


def _short_history(ratios: pd.DataFrame, ax: Axes) -> None:
    _lines(ax, _by_model(where(ratios, experiment="short_history")), (0.3, 0.2))
    ax.set(title="(a) A short history")


def _long_horizon(ratios: pd.DataFrame, ax: Axes) -> None:
    _lines(ax, _by_model(where(ratios, experiment="long_horizon")), (0.75, 0.2), "ahead")
    ax.set(title="(b) A long horizon")


def _trend_hit(ratios: pd.DataFrame, ax: Axes) -> None:
    names = {"shared_trend_hit": "Hit", "shared_trend": "No hit"}
    _lines(ax, {name: where(ratios, design=x) for x, name in names.items()}, (0.75, 0.2), "ahead")
    ax.set(title="(c) A shared trend")


def _lines(
    ax: Axes, lines: Mapping[str, pd.DataFrame], legend: tuple[float, float], x: str = "t0"
) -> None:
    """`legend` is the place of its centre, in shares of the panel."""
    for (name, rows), (colour, dashes, marker) in zip(lines.items(), _LOOKS, strict=False):
        own = rows.sort_values(x)
        look: dict[str, Any] = {"color": colour, "linestyle": dashes, "marker": marker}
        look |= {"linewidth": 1.1, "elinewidth": 0.5, "markersize": 3}
        ax.errorbar(own[x], own["value"], _BAR * own["se"], label=name, **look)
    if x == "t0":
        ax.set(xscale="log", xlabel="Periods before treatment")
    else:
        ax.set(xlabel="Periods after treatment")
        ax.axvline(APPLIED.h + 0.5, color="0.4", linewidth=0.6, zorder=0)
    places = list(own[x])
    _ticks(ax.xaxis, places[::2] if places[-1] >= 1000 else places)  # long labels would touch
    ax.minorticks_off()
    style.legend(ax, loc="center", bbox_to_anchor=legend, labelspacing=0.2, fontsize=8)


def _ticks(axis: Any, values: list[float]) -> None:
    axis.set_ticks(values, [number(value, 1 if value % 1 else 0) for value in values])
