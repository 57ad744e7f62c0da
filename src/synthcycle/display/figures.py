"""The figures of a page, as images that need no file and that read on a phone."""

import base64
import io
import warnings
from collections.abc import Callable, Mapping

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from synthcycle.common import text
from synthcycle.fitting.fitted import Fitted
from synthcycle.inference.intervals import Intervals
from synthcycle.inference.placebo import SpacePlacebo
from synthcycle.plots import checks, paths, style

#: Inches. Two fit side by side on a desk, and one across a phone.
SIZE = (4.6, 4.0)


def levels(fit: Fitted, intervals: Intervals | None, outcome: str) -> str:
    return _image(
        lambda ax: paths.of_fit(fit, intervals, ax, outcome),
        {fit.spec.entry.label: "Counterfactual"},
    )


def effects(fit: Fitted, intervals: Intervals | None) -> str:
    return _image(
        lambda ax: paths.effects_of_fit(fit, intervals, ax),
        {fit.spec.entry.label: "Gap to the counterfactual"},
    )


def placebo_in_space(placebo: SpacePlacebo) -> str:
    # The name may be long, or in a script that Matplotlib's fonts lack.
    gaps = placebo.gaps.set_axis(["Treated unit", *placebo.gaps.columns[1:]], axis="columns")
    label = text.effect_label(placebo.in_percent)
    return _image(lambda ax: paths.placebo_gaps(gaps, placebo.last_pre, ax, label))


def placebo_in_time(fit: Fitted, table: pd.DataFrame) -> str:
    found = {fit.spec.method: table["att"]}
    label = text.effect_label(fit.sample.log, "Mean effect")
    return _image(
        lambda ax: checks.placebo_dates(found, ax=ax, label=label, att=fit.att),
        {fit.spec.entry.label: "At a placebo date"},
    )


def pooled(table: pd.DataFrame) -> str:
    return _image(lambda ax: paths.pooled(table, ax))


def _image(draw: Callable[[Axes], object], renamed: Mapping[str, str] | None = None) -> str:
    """An SVG as a data address. Pyplot is not used, so a caller's figures are left alone.

    `renamed` changes names in the legend: a page has one method, and says what its line is.
    """
    with (
        warnings.catch_warnings(),
        style.journal(),
        mpl.rc_context({"font.family": "sans-serif", "font.size": 10.5, "svg.fonttype": "none"}),
    ):
        # The browser draws the text, in fonts that have more scripts than Matplotlib's.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure = Figure(SIZE, layout="constrained")
        ax = figure.subplots()
        draw(ax)
        if legend := ax.get_legend():
            legend.remove()
        handles, labels = ax.get_legend_handles_labels()
        labels = [(renamed or {}).get(label, label) for label in labels]
        columns = 2 if max(map(len, labels)) < 20 else 1
        figure.legend(
            handles, labels, loc="outside lower center", ncols=columns, frameon=False, fontsize=10
        )
        drawn = io.BytesIO()
        figure.savefig(drawn, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(drawn.getvalue()).decode()
