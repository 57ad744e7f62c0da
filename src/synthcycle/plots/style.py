"""The look of every figure: colour-blind safe, and told apart by line style in grey."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter, MaxNLocator

from synthcycle import methods
from synthcycle.common.files import StrPath, atomic
from synthcycle.common.text import number
from synthcycle.core.vectors import Floats
from synthcycle.methods import table
from synthcycle.periods import fiscal_names, parse_periods

BLUE, VERMILION, GREEN, ORANGE = table.BLUE, table.VERMILION, table.GREEN, table.ORANGE
PURPLE, SKY, GREY = table.PURPLE, table.SKY, table.GREY
#: The text width of the paper, in inches.
WIDTH = 6.5
#: The label of a time axis that counts years.
YEAR = "Year"

_JOURNAL: dict[Any, Any] = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],  # both come with Matplotlib
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # or every drawing searches for a place
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "legend.fontsize": 8.5,
    "figure.constrained_layout.use": True,
    "pdf.fonttype": 42,
    "svg.hashsalt": "synthcycle",
    "savefig.dpi": 200,
}


@contextmanager
def journal() -> Iterator[None]:
    """Settings for saved figures, whatever the user's matplotlibrc says."""
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(_JOURNAL)
        yield


def save(figure: Figure, *paths: StrPath) -> None:
    """Write atomically and without a date, so that the same figure gives the same bytes."""
    undated = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
    # Laid out once and left with no engine, the figure is drawn once for each file, not twice.
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    with mpl.rc_context({"figure.constrained_layout.use": False, "figure.autolayout": False}):
        figure.set_layout_engine(None)
        for path in paths:
            kind = str(path).rpartition(".")[2]
            with atomic(path) as scratch:
                figure.savefig(scratch, format=kind, metadata=undated.get(kind))


def axes_or_new(ax: Axes | None, height: float = 3.8) -> Axes:
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=(WIDTH, height), layout="constrained")[1]


def method_line(method: str) -> dict[str, Any]:
    entry = methods.get(method)
    dashes = (0, entry.dashes) if entry.dashes else "-"
    return {"color": entry.colour, "linestyle": dashes, "linewidth": 1.5, "label": entry.label}


def method_marker(method: str) -> dict[str, Any]:
    return {"marker": methods.get(method).marker, "markersize": 3.5}


def literal(text: object) -> str:
    """Text that Matplotlib will not read as mathematics."""
    return str(text).replace("$", r"\$")


def years(labels: Any) -> Floats:
    """Positions on a time axis: years, with fractions for shorter periods."""
    index = parse_periods(labels)
    if not isinstance(index, pd.PeriodIndex):
        return np.asarray(index, dtype=float)
    start = index.to_timestamp()
    return np.asarray(start.year + (start.day_of_year - 1) / (365 + start.is_leap_year))


def time_axis(ax: Axes, positions: Floats, narrow: bool = False, labels: Any = ()) -> None:
    """A `narrow` panel, of a third of the page, has fewer ticks. `labels` spell fiscal years."""
    if positions.min() >= 1000 and np.ptp(positions) < 2 and (positions % 1).any():
        _date_axis(ax, positions, [0.2, 0.8] if narrow else [0.05, 0.5, 0.95])
        return
    ax.xaxis.set_major_locator(MaxNLocator(4 if narrow else 6, integer=True, steps=[1, 2, 5, 10]))
    ax.ticklabel_format(axis="x", useOffset=False, style="plain")
    ax.set_xlabel(YEAR if positions.min() >= 1000 else "Period")
    if fiscal_names([], labels) is not None:
        ax.xaxis.set_major_locator(
            MaxNLocator(3 if narrow else 4, integer=True, steps=[1, 2, 5, 10])
        )
        ax.xaxis.set_major_formatter(
            lambda year, _: (fiscal_names([round(year)], labels) or [""])[0]
        )


def _date_axis(ax: Axes, positions: Floats, shares: list[float]) -> None:
    """Name a few of the periods themselves, where they span too few years to mark those."""
    ticks = np.unique(np.quantile(positions, shares, method="nearest"))
    starts = [pd.Timestamp(int(tick), 1, 1) for tick in ticks]
    days = [
        start + pd.Timedelta(days=round(tick % 1 * (365 + start.is_leap_year)))
        for start, tick in zip(starts, ticks, strict=True)
    ]
    ax.set_xticks(ticks, [f"{day:%Y-%m-%d}" for day in days])
    ax.set_xlabel("Date")


class _TrueUnits(Formatter):
    """Tick labels in full, with no offset or multiplier at the end of the axis."""

    def format_ticks(self, values: Any) -> list[str]:
        step = float(np.diff(values).min()) if len(values) > 1 else 1.0
        if not 1e-8 < step < 1e13:
            return [f"{value:.3g}" for value in values]
        decimals = next((d for d in range(10) if abs(round(step, d) - step) < 1e-6 * step), 10)
        return [number(value, decimals) for value in values]

    def __call__(self, x: float, pos: int | None = None) -> str:
        return number(x)


def value_axis(ax: Axes, label: str, axis: str = "y") -> None:
    """Label an axis, with a unit in brackets on a line of its own."""
    chosen = ax.yaxis if axis == "y" else ax.xaxis
    chosen.set_major_formatter(_TrueUnits())
    if axis == "y" and len(label) > 22:
        label = label.replace(" (", "\n(", 1)
    chosen.set_label_text(literal(label), linespacing=1.1)


def treatment_line(ax: Axes, periods: pd.Index, last_pre: object) -> None:
    ax.axvline(years(periods)[periods.get_loc(last_pre)], color="0.4", linewidth=0.6, zorder=0)


def zero_line(ax: Axes) -> None:
    ax.axhline(0, color="black", linewidth=0.6, zorder=1)


def legend(ax: Axes, **options: Any) -> None:
    ax.legend(frameon=False, handlelength=2.4, **options)
