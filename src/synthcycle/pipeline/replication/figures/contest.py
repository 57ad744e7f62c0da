"""SBC's placebo error over SC's at every date, in a panel for each study."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from synthcycle.common.text import CONVENTION_NAMES, WEIGHT_NAMES
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.tables import where
from synthcycle.plots import grids, style

_MOST_COLUMNS = 3
_COLOURS = {"authors": "black", "text": style.ORANGE}
_DASHES = {"nonnegative": (), "signed": (3.5, 1.5), "unrestricted": (1, 1)}


def draw(contest: pd.DataFrame, studies: Sequence[StudySettings]) -> Figure:
    places = arranged(studies)
    rows, columns = (1 + max(along) for along in zip(*places, strict=True))
    figure = Figure(figsize=(style.WIDTH, 0.7 + 1.6 * rows))
    cells = figure.add_gridspec(rows, columns)
    contest = contest.assign(ratio=_ratios(contest))
    limits = _limits(contest["ratio"])
    axes = []
    for (row, column), study in places.items():
        axes.append(ax := figure.add_subplot(cells[row, column]))
        dates = where(contest, study=study.name)
        if dates.empty:
            grids.say(ax, "The sample is too short for a placebo.")
        elif dates["ratio"].isna().all():
            grids.say(ax, "At every date one of the errors is zero.")
        else:
            _panel(ax, dates, limits, narrow=columns == _MOST_COLUMNS)
    titles = [
        _title(study, places.get((row - 1, column))) for (row, column), study in places.items()
    ]
    grids.letter(axes, [grids.wrapped(title, style.WIDTH / columns - 0.35) for title in titles])
    grids.shared_legend(figure, axes)
    if contest["ratio"].notna().any():
        figure.supylabel("SBC's RMSE over SC's", size="medium")
        figure.supxlabel("Last period before the placebo", size="medium")
    return figure


def arranged(studies: Sequence[StudySettings]) -> dict[tuple[int, int], StudySettings]:
    """Each study by row and column: above its first twin, if it has one, or in a free place."""
    pairs = []
    for study in studies:
        twins = [other for other in studies if other.twin_of == study.name]
        if twins and not study.twin_of:
            pairs.append((study, twins[0]))
    singles = [study for study in studies if not any(study in pair for pair in pairs)]
    columns = min(_MOST_COLUMNS, len(pairs) + len(singles))
    places = {}
    for count, (study, twin) in enumerate(pairs):
        row, column = 2 * (count // columns), count % columns
        places[row, column], places[row + 1, column] = study, twin
    free = [divmod(count, columns) for count in range(len(studies))]
    places |= dict(zip([place for place in free if place not in places], singles, strict=False))
    return dict(sorted(places.items()))


def _title(study: StudySettings, above: StudySettings | None) -> str:
    """A twin does not repeat the title of the study above it."""
    if above and study.twin_of == above.name and study.title.startswith(f"{above.title}, "):
        return "Same" + study.title.removeprefix(above.title)
    return study.title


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
    for (convention, weights), own in dates.groupby(["convention", "weights"], sort=False):
        colour, dashes = _COLOURS[str(convention)], _DASHES[str(weights)]
        name = f"{CONVENTION_NAMES[str(convention)]}, {WEIGHT_NAMES[str(weights)]} weights"
        at, chosen = style.years(own["last_pre"]), own["chosen"].to_numpy(dtype=bool)
        width, fill = (0.9, "white") if dashes else (1.4, colour)
        ax.plot(at, own["ratio"], color=colour, lw=width, dashes=dashes, label=name.capitalize())
        dots = chosen | (own["ratio"].count() == 1)  # one date makes no line
        ax.plot(at[dots], own["ratio"][dots], "o", color=colour, mfc=fill, ms=4, zorder=3)
    if chosen.any():
        # Not a line, so that the legend has it after the four that are.
        label = "The study's placebo date"
        ax.vlines(at[chosen], *limits, color="0.4", linewidth=0.6, zorder=0.5, label=label)
    ax.axhspan(limits[0], 1, color="0.93", linewidth=0, zorder=0, label="SBC has the smaller error")
    ax.yaxis.set_major_locator(LogLocator(numticks=6))
    ax.yaxis.set_major_formatter(lambda ratio, _: np.format_float_positional(ratio, 9, trim="-"))
    ax.yaxis.set_minor_locator(NullLocator())
    style.time_axis(ax, at, narrow)
    ax.set_xlabel("")
