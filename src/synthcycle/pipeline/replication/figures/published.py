"""Published studies' mean effects under each method, in a panel for each study."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from synthcycle import methods
from synthcycle.plots import grids, style

_COLUMNS = 2


def draw(effects: pd.DataFrame) -> Figure:
    """In logs, but for a study whose outcome has none. Fits on predictors have their own panel."""
    plain, matched = effects[effects["importances"].isna()], effects.dropna(subset="importances")
    plain = plain[plain["log"] == plain.groupby("study")["log"].transform("max")]
    panels = [
        (grids.wrapped(rows["title"].iloc[0] + suffix, 2.3), rows)
        for fits, suffix in ((plain, ""), (matched, ", predictors"))
        for _, rows in fits.groupby("study", sort=False)
    ]
    height = max(1, math.ceil(len(panels) / _COLUMNS))
    figure, axes = grids.grid(height, _COLUMNS, 1.4 * height)
    for ax in axes[len(panels) :]:
        ax.set_axis_off()
    if not panels:
        grids.say(axes[0], "No published study's data was at hand.")
    for ax, (_, rows) in zip(axes, panels, strict=False):
        _panel(ax, rows)
    grids.letter(axes[: len(panels)], [title for title, _ in panels])
    return figure


def _panel(ax: Axes, rows: pd.DataFrame) -> None:
    ax.axvline(0, color="black", linewidth=0.6, zorder=1)
    # One very wide interval must not squeeze the others.
    sound = rows.loc[~rows["alarm"].astype(bool), ["att", "lower", "upper"]].astype(float)
    reach = 2 * sound.abs().max(axis=1).median()
    ends = np.append(sound[["lower", "upper"]].clip(-reach, reach), [0, *sound["att"]])
    low, high = np.nanmin(ends), np.nanmax(ends)
    margin = 0.06 * (high - low) or 1
    names = []
    for place, row in enumerate(rows.to_dict("records")):
        plain = pd.isna(row["importances"])
        entry = methods.get(row["method"] if plain else "sc")
        date = "Placebo" if row["date"] == "placebo" else "Event"
        names.append(entry.label if plain else f"{date}, {row['importances']}")
        if row["alarm"]:
            text = ax.text(0.02, place, "Alarm: no estimate", va="center", size=8.5, style="italic")
            text.set(transform=ax.get_yaxis_transform(), color=entry.colour)
            continue
        bounds = np.clip([row["lower"], row["upper"]], low, high)
        ax.plot(bounds, [place, place], color=entry.colour, linewidth=1.3)
        for end, drawn, arrow in zip((row["lower"], row["upper"]), bounds, "<>", strict=True):
            if abs(end) > abs(drawn):
                ax.plot(drawn, place, marker=arrow, color=entry.colour, markersize=4)
        face = entry.colour if row["excludes_zero"] else "white"
        ax.plot(row["att"], place, "o", color=entry.colour, markerfacecolor=face, markersize=5)
    ax.set_yticks(range(len(names)), names)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.set(xlim=(low - margin, high + margin), ylim=(len(rows) - 0.5, -0.6))
    ax.locator_params(axis="x", nbins=5)
    style.value_axis(
        ax, "Mean effect" + (" (%)" if rows["log"].all() else " (the outcome's units)"), axis="x"
    )
