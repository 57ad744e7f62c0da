"""What figures of several panels share: their grid, titles and legend."""

import textwrap
from collections.abc import Iterable, Sequence
from string import ascii_lowercase

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from synthcycle.plots import style

#: At the size of a title.
_LETTERS_PER_INCH = 17


def grid(rows: int, columns: int, height: float) -> tuple[Figure, list[Axes]]:
    """A figure as wide as the text, and its axes row by row."""
    figure = Figure(figsize=(style.WIDTH, height))
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def letter(axes: Sequence[Axes], titles: Iterable[str]) -> None:
    """Title the panels, as (a), (b) and so on if there are several."""
    for place, (ax, title) in enumerate(zip(axes, titles, strict=True)):
        lettered = 1 < len(axes) <= len(ascii_lowercase)
        ax.set_title(f"({ascii_lowercase[place]}) {title}" if lettered else title, linespacing=1)


def wrapped(title: str, inches: float) -> str:
    """A user's title on at most two lines of a panel, broken at its last comma if that will do."""
    width = int(_LETTERS_PER_INCH * inches) - len("(a) ")
    start, comma, end = title.rpartition(", ")
    if len(title) > width and comma and max(len(start), len(end)) <= width:
        return style.literal(f"{start},\n{end}")
    return style.literal(textwrap.fill(title, width, max_lines=2, placeholder="…"))


def plain_years(axes: Iterable[Axes]) -> None:
    """Years need no label on their axis, and a panel can use the room."""
    for ax in axes:
        if ax.get_xlabel() == style.YEAR:
            ax.set_xlabel("")


def say(ax: Axes, text: str) -> None:
    """Words in the place of a panel that cannot be drawn."""
    width = int(90 * ax.get_position().width)
    ax.text(0, 0.5, style.literal(textwrap.fill(text, width)), va="center", transform=ax.transAxes)
    ax.set_axis_off()


def shared_legend(figure: Figure, axes: Sequence[Axes]) -> None:
    """One legend above the panels, in the place of their own. It lists lines before areas."""
    entries: dict[str, Artist] = {}
    for ax in axes:
        if own := ax.get_legend():
            own.remove()
        handles, labels = ax.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    labels = sorted(entries, key=lambda label: not isinstance(entries[label], Line2D))
    if labels:
        figure.legend(
            [entries[label] for label in labels],
            labels,
            loc="outside upper center",
            ncols=_columns(labels),
            frameon=False,
            handlelength=2.4,
            columnspacing=1.3,
            labelspacing=0.2,
            borderpad=0,
        )


def _columns(labels: Sequence[str]) -> int:
    """Those of the flattest legend that the page has room for."""
    inches = [0.55 + 0.05 * len(label) for label in labels]
    for rows in range(1, len(labels)):
        columns = -(-len(labels) // rows)
        if sum(map(max, np.array_split(inches, columns))) < style.WIDTH:
            return columns
    return 1
