"""Series over time: outcomes, counterfactuals and gaps."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from synthcycle.common import text
from synthcycle.core.vectors import Floats
from synthcycle.fitting.fitted import Fitted
from synthcycle.inference.intervals import Intervals
from synthcycle.plots import style

_PERIOD_GREY, _JOINT_GREY = "#B0B0B0", "#E2E2E2"


def of_fit(
    fit: Fitted, intervals: Intervals | None, ax: Axes | None = None, label: str = "Outcome"
) -> Axes:
    """A fit's `levels`, with the joint band if there are intervals."""
    band = None
    if intervals is not None:
        name = f"{text.level(intervals.level)} band for all periods at once"
        band = name, intervals.counterfactual
    fitted = {fit.spec.method: fit.counterfactual}
    return levels(fit.outcomes.iloc[:, 0], fitted, fit.last_pre, ax, label, band)


def effects_of_fit(fit: Fitted, intervals: Intervals | None, ax: Axes | None = None) -> Axes:
    """A fit's `effects`, with every kind of interval if there are any."""
    gaps, label = {fit.spec.method: fit.effect}, text.effect_label(fit.sample.log)
    if intervals is None:
        return effects(gaps, fit.last_pre, ax, label)
    band, mean = (intervals.level, intervals.periods), (fit.att, intervals.att)
    return effects(gaps, fit.last_pre, ax, label, band, intervals.joint, mean)


def levels(
    observed: pd.Series,
    fitted: Mapping[str, pd.Series],
    last_pre: object,
    ax: Axes | None = None,
    label: str = "Outcome",
    band: tuple[str, pd.DataFrame] | None = None,
) -> Axes:
    """The observed series, each method's counterfactual, and a band as its name and bounds."""
    ax = style.axes_or_new(ax)
    ax.plot(style.years(observed.index), observed, color="black", linewidth=1.2, label="Observed")
    for method, path in fitted.items():
        ax.plot(style.years(path.index), path, **style.method_line(method))
    if band is not None:
        name, bounds = band
        _band(ax, _positions(observed.index, bounds), bounds, name)
    return _finish(ax, observed.index, last_pre, label)


def effects(
    gaps: Mapping[str, pd.Series],
    last_pre: object,
    ax: Axes | None = None,
    label: str = "Effect",
    band: tuple[float, pd.DataFrame] | None = None,
    joint: pd.DataFrame | None = None,
    mean: tuple[float, pd.Series] | None = None,
) -> Axes:
    """Each method's effect, and intervals for it.

    `band` is the level and the bounds of each period's interval, `joint` the bounds of the band
    for all periods, and `mean` the mean effect and its bounds, drawn after the last period.
    """
    ax = style.axes_or_new(ax)
    style.zero_line(ax)
    for method, gap in gaps.items():
        ax.plot(style.years(gap.index), gap, **style.method_line(method))
    longest = max((gap.index for gap in gaps.values()), key=len)
    level = "" if band is None else f"{text.level(band[0])} "
    if band is not None:
        _bars(ax, _positions(longest, band[1]), band[1], f"{level}prediction interval")
    if joint is not None:
        _band(ax, _positions(longest, joint), joint, f"{level}band for all periods at once")
    if mean is not None:
        _mean(ax, style.years(longest), *mean, f"Mean effect, with its {level}interval")
    return _finish(ax, longest, last_pre, label)


def pooled(table: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """The table of `pool`: the mean effect by periods since treatment, with its interval."""
    ax = style.axes_or_new(ax)
    style.zero_line(ax)
    since, units = table.index.to_numpy(dtype=float), table["units"]
    count = f"{units.max()}" if units.min() == units.max() else f"{units.max()} to {units.min()}"
    name = f"Mean of {count} treated units" if units.max() > 1 else "The treated unit"
    ax.plot(since, table["effect"], color=style.BLUE, marker="o", markersize=4, label=name)
    if table["lower"].notna().any():
        level = f"{text.level(table.attrs['level'])} " if "level" in table.attrs else ""
        _bars(ax, since, table, f"{level}prediction interval")
    # A step in the mean may only be a unit that has left it.
    for row in np.flatnonzero(np.diff(units)) + 1:
        ahead = table["effect"].iloc[row : row + 2]
        offset = 5, (-13 if ahead.iloc[-1] > ahead.iloc[0] else 5)  # clear of the line
        point = since[row], ahead.iloc[0]
        ax.annotate(f"n = {units.iloc[row]}", point, offset, textcoords="offset points")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlabel="Periods since treatment", xlim=(since[0] - 0.5, since[-1] + 0.5))
    style.value_axis(ax, text.effect_label(table.attrs.get("in_percent", False)))
    style.legend(ax)
    return ax


def placebo_gaps(
    gaps: pd.DataFrame, last_pre: object, ax: Axes | None = None, label: str = "Effect"
) -> Axes:
    ax = style.axes_or_new(ax)
    style.zero_line(ax)
    _treated_among_donors(ax, gaps)
    low, high = ax.get_ylim()
    ax.set_ylim(low - 0.2 * (high - low), high)  # room for the legend
    _finish(ax, gaps.index, last_pre, label)
    style.legend(ax, ncols=2, loc="lower left", borderaxespad=0, columnspacing=1)
    return ax


def decomposition(
    parts: Sequence[pd.DataFrame], axes: Sequence[Axes] | None = None, label: str = "Outcome"
) -> Sequence[Axes]:
    """Outcomes, trends and cycles, each periods x units with the treated unit first."""
    if axes is None:
        import matplotlib.pyplot as plt

        axes = list(plt.subplots(1, 3, figsize=(9, 3), layout="constrained")[1])
    for ax, frame, title in zip(
        axes, parts, ("(a) Outcome", "(b) Trend", "(c) Cycle"), strict=True
    ):
        _treated_among_donors(ax, frame)
        ax.set_title(title)
        style.time_axis(ax, style.years(frame.index), labels=frame.index)
        style.value_axis(ax, label if ax is axes[0] else "")
    style.legend(axes[0])
    return axes


def _positions(periods: pd.Index, bounds: pd.DataFrame) -> Floats:
    return style.years(periods)[periods.get_indexer(bounds.index)]


def _bars(ax: Axes, at: Floats, bounds: pd.DataFrame, name: str) -> None:
    width = min(4, 40 / len(at))  # many bars must not merge into a band
    ax.vlines(at, bounds["lower"], bounds["upper"], _PERIOD_GREY, lw=width, zorder=0, label=name)


def _band(ax: Axes, at: Floats, bounds: pd.DataFrame, name: str) -> None:
    lower, upper = bounds["lower"], bounds["upper"]
    if len(at) == 1:  # an area needs two periods
        ax.vlines(at, lower, upper, _JOINT_GREY, lw=9, zorder=-1, label=name)
    else:
        ax.fill_between(at, lower, upper, color=_JOINT_GREY, lw=0, zorder=-1, label=name)


def _mean(ax: Axes, positions: Floats, mean: float, bounds: pd.Series, name: str) -> None:
    at = positions[-1] + 0.04 * np.ptp(positions)
    arms = np.abs([[mean - bounds["lower"]], [bounds["upper"] - mean]])
    ax.errorbar(at, mean, arms, fmt="D", color="black", markersize=4, lw=1, capsize=3, label=name)


def _treated_among_donors(ax: Axes, frame: pd.DataFrame) -> None:
    positions, values = style.years(frame.index), frame.to_numpy()
    # The space keeps a name that starts with an underscore in the legend.
    name = " " + style.literal(frame.columns[0])
    ax.plot(positions, values[:, 0], color="black", linewidth=1.8, label=name, zorder=3)
    ax.plot(positions, values[:, 1:], color=style.GREY, linewidth=0.6)[0].set_label(" Donors")


def _finish(ax: Axes, periods: pd.Index, last_pre: object, label: str) -> Axes:
    style.treatment_line(ax, periods, last_pre)
    style.time_axis(ax, style.years(periods), labels=periods)
    style.value_axis(ax, label)
    style.legend(ax)
    return ax
