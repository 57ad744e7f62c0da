"""The gap to the counterfactual around the event, in a panel for each of the paper's studies."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from synthcycle.common.text import number
from synthcycle.pipeline.replication.figures import compared
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.tables import where
from synthcycle.plots import grids, style


def draw(results: Mapping[str, pd.DataFrame], studies: Sequence[StudySettings]) -> Figure:
    shown = compared.studies_shown(studies)
    columns = len(shown)
    figure, axes = grids.grid(1, columns, 2.7)
    narrow = columns == compared.MOST_STUDIES
    relative = [_panel(ax, results, x, narrow) for ax, x in zip(axes, shown, strict=True)]
    one_scale, ranges = all(relative), np.array([_range(ax) for ax in axes])
    for place, ax in enumerate(axes):
        ax.set_ylim((ranges.min(), ranges.max()) if one_scale else ranges[place])
        if one_scale and place:
            ax.tick_params(labelleft=False)
        else:
            unit = "% of observed" if relative[place] else "the outcome's units"
            style.value_axis(ax, f"Observed less counterfactual ({unit})")
    inches = (style.WIDTH - 1) / columns if one_scale else style.WIDTH / columns - 0.9
    grids.letter(axes, [grids.wrapped(study.title, inches) for study in shown])
    grids.shared_legend(figure, axes)
    return figure


def error_band(path: pd.DataFrame, bounds: pd.DataFrame, log: bool) -> pd.DataFrame:
    """The joint band, moved from around the gap to around zero, in the outcome's units.

    A gap leaves this band exactly where zero leaves the band of the effect.
    """
    after, effects = path.loc[bounds.index], bounds[["upper", "lower"]].to_numpy(dtype=float)
    observed = after[["observed"]].to_numpy()
    untreated = observed / (1 + effects / 100) if log else observed - effects
    errors = untreated - after[["counterfactual"]].to_numpy()
    return pd.DataFrame(errors, bounds.index, ["lower", "upper"])


def _panel(
    ax: Axes, results: Mapping[str, pd.DataFrame], study: StudySettings, narrow: bool
) -> bool:
    """Returns whether the gaps are in percent. Those of an outcome that reaches zero are not."""
    paths, own = compared.paths(results, study), (study.method, study.convention)
    last_pre = paths[own]["last_pre"].iloc[0]
    wanted = {"study": study.name, "last_pre": last_pre, "weights": study.weights[0]}
    observed = paths["sc", study.convention]["observed"]
    relative = bool((observed > 0).all())
    size = observed / 100 if relative else pd.Series(1.0, observed.index)
    at = pd.Series(style.years(observed.index), observed.index)

    style.zero_line(ax)
    for (method, convention), path in paths.items():
        gap = (path["observed"] - path["counterfactual"]) / size[path.index]
        (line,) = ax.plot(at[gap.index], gap, **compared.line(method, convention))
        if (method, convention) == own and last_pre in gap.index:
            ax.plot(at[last_pre], gap[last_pre], "o", c=line.get_color(), mfc="w", ms=4.5, zorder=4)
            fit = where(where(results["fits"], **wanted), method=method, convention=convention)
            mean = fit["att_percent" if relative else "att"].item()
            _quote(ax, {f"In {last_pre}": gap[last_pre], "Mean after": mean}, relative)

    bounds = where(results["joint_bands"], study=study.name, convention=study.convention)
    if len(bounds):
        bounds = bounds.set_index("period")
        band = error_band(paths[own], bounds, study.log).div(size[bounds.index], axis=0)
        name = f"{100 * bounds['level'].iloc[0]:.3g}% joint band if no effect"
        _band(ax, at[band.index].to_numpy(), band, np.diff(at).min(), name)
    style.treatment_line(ax, observed.index, last_pre)
    style.time_axis(ax, at.to_numpy(), narrow)
    ax.set_xlabel("")
    return relative


def _range(ax: Axes) -> tuple[float, float]:
    """All that is drawn, and room under the lines for the quoted gaps."""
    low, high = ax.get_ylim()
    lowest = min(np.min(np.asarray(line.get_ydata(), dtype=float)) for line in ax.lines)
    return min(low, lowest - 0.25 * (high - lowest)), high


def _quote(ax: Axes, gaps: Mapping[str, float], relative: bool) -> None:
    lines = [f"{name}: {f'{number(x, 1)}%' if relative else number(x)}" for name, x in gaps.items()]
    text = ax.text(0.03, 0.02, "\n".join(lines), size=8.5, linespacing=1.1, transform=ax.transAxes)
    text.set(zorder=0.5, bbox={"color": "white", "pad": 0})  # over the event's line, under the gaps


def _band(ax: Axes, at: np.ndarray, band: pd.DataFrame, step: float, name: str) -> None:
    """A block for each period, so that a single period shows too."""
    edges = np.append(at - step / 2, at[-1] + step / 2)
    ax.use_sticky_edges = False
    area = ax.stairs(band["upper"], edges, baseline=band["lower"], fill=True, label=name)
    area.set(color="0.86", linewidth=0, zorder=-1)
