"""The outcome against its counterfactuals, in a panel for each of the paper's studies."""

from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from synthcycle.pipeline.replication.figures import compared
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.plots import grids, style


def draw(results: Mapping[str, pd.DataFrame], studies: Sequence[StudySettings]) -> Figure:
    shown = compared.studies_shown(studies)
    figure, axes = grids.grid(1, len(shown), 2.7)
    for ax, study in zip(axes, shown, strict=True):
        _panel(ax, results, study, narrow=len(shown) == compared.MOST_STUDIES)
    original = all(study.kind == "original" for study in shown)
    style.value_axis(axes[0], "GDP per head (dollars)" if original else "Outcome")
    grids.letter(axes, [grids.wrapped(x.title, style.WIDTH / len(shown) - 0.5) for x in shown])
    grids.shared_legend(figure, axes)
    return figure


def _panel(
    ax: Axes, results: Mapping[str, pd.DataFrame], study: StudySettings, narrow: bool
) -> None:
    paths = compared.paths(results, study)
    whole = paths["sc", study.convention]
    at = pd.Series(style.years(whole.index), whole.index)
    ax.plot(at, whole["observed"], color="black", linewidth=1.8, label="Observed", zorder=2.5)
    for fit, path in paths.items():
        ax.plot(at[path.index], path["counterfactual"], **compared.line(*fit))
    style.treatment_line(ax, whole.index, whole["last_pre"].iloc[0])
    style.time_axis(ax, at.to_numpy(), narrow)
    style.value_axis(ax, "")
    ax.set_xlabel("")
