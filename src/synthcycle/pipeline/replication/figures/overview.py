"""Figures that belong to no single study."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from synthcycle import methods
from synthcycle.pipeline.replication.checks.published import is_disputed
from synthcycle.pipeline.replication.figures import diagram, published, race, theory
from synthcycle.pipeline.tables import where
from synthcycle.plots import grids, style


def table1(cells: pd.DataFrame) -> Figure:
    """Our ratios against the printed ones, on square-root scales so that small ones show."""
    figure = Figure(figsize=(style.WIDTH, 2.5))
    titles = {
        "authors": "(a) Authors' code",
        "text": "(b) Text",
        "unit_loadings": "(c) Authors' code, with every\nloading of Model 2 set to one",
    }
    axes = figure.subplots(1, 3, sharex=True, sharey=True)
    for ax, (convention, title) in zip(axes, titles.items(), strict=True):
        own = where(cells, convention=convention)
        disputed = is_disputed(own)
        ax.axline((0, 0), slope=1, color=style.GREY, linewidth=0.6, zorder=0)
        for rows, marker, colour, label in (
            (own[~disputed], "o", style.BLUE, "Other cells"),
            (own[disputed], "x", style.VERMILION, "Model 2, non-negative weights"),
        ):
            look = {"color": colour, "ms": 3.5, "mfc": "none", "mew": 0.7, "label": label}
            ax.plot(rows["published"], rows["ratio"], marker, **look)
        ax.set_title(title, linespacing=1)
        ax.set_xlabel("Printed ratio")
    root = (lambda x: np.sign(x) * np.sqrt(np.abs(x)), lambda x: np.sign(x) * x**2)
    for axis, set_scale in (axes[0].xaxis, axes[0].set_xscale), (axes[0].yaxis, axes[0].set_yscale):
        set_scale("function", functions=root)
        axis.set_ticks([0, 0.1, 0.5, 1, 2], ["0", "0.1", "0.5", "1", "2"])
    axes[0].set(ylabel="Our ratio", xlim=(0, 2.6), ylim=(0, 2.6))
    grids.shared_legend(figure, list(axes))
    return figure


def backtest(table: pd.DataFrame) -> Figure:
    """A panel for each horizon and a row for each method: as lines, most would coincide."""
    rows = where(table, origins="all", baseline="sbc")
    order = where(rows, step="all").sort_values("rmse", kind="stable")["method"]
    steps = [step for step in rows["step"].unique() if step != "all"]
    figure = Figure(figsize=(style.WIDTH, 0.8 + 0.18 * len(order)))
    axes = figure.subplots(1, len(steps), sharex=True, sharey=True, squeeze=False)[0]
    places = np.arange(len(order))
    for ax, step in zip(axes, steps, strict=True):
        own = where(rows, step=step).set_index("method").loc[order]
        ax.hlines(places, own["rmse_lower"], own["rmse_upper"], style.BLUE, linewidth=1)
        ax.plot(own["rmse"], places, "o", color=style.BLUE, markersize=3.5)
        ax.grid(color="0.9", linewidth=0.5)
        ax.set_title(f"{step} period{'' if step == '1' else 's'} ahead")
    axes[0].set_yticks(places, [methods.get(method).label for method in order])
    axes[0].locator_params(axis="x", nbins=4, steps=[1, 2, 5, 10])
    axes[0].set(xlim=(0, None), ylim=(len(order) - 0.5, -0.5))
    figure.supxlabel("RMSE (% of observed value)", size="medium", x=0.57)
    return figure


#: Each figure, from the result tables.
FIGURES: dict[str, Callable[[Mapping[str, pd.DataFrame]], Figure]] = {
    "diagram": lambda results: diagram.draw(),
    "theory": lambda results: theory.draw(results["theory"]),
    "limits": lambda results: theory.limits(results["theory"]),
    "table1": lambda results: table1(results["table1"]),
    "backtest": lambda results: backtest(results["backtest"]),
    "horse_race": lambda results: race.horse_race(results["horse_race"]),
    "race_horizons": lambda results: race.by_horizon(results["horse_race_horizon_choice"]),
    "published_studies": lambda results: published.draw(results["published_studies"]),
}
