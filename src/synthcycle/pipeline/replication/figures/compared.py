"""What the figures with a panel for each study share: their studies, fits and lines."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import CONVENTION_NAMES
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.tables import where
from synthcycle.plots import style

MOST_STUDIES = 3
#: The periods drawn before the event, unless the horizon is longer.
_LEAD = 12


def studies_shown(studies: Sequence[StudySettings]) -> list[StudySettings]:
    """The original's, or in a run without them the first few."""
    return ([study for study in studies if study.kind == "original"] or [*studies])[:MOST_STUDIES]


def paths(
    results: Mapping[str, pd.DataFrame], study: StudySettings
) -> dict[tuple[str, str], pd.DataFrame]:
    """By method and convention: SBC under both, SC and the study's own fit, around the event."""
    about = where(results["studies"], study=study.name).iloc[0]
    wanted = {"study": study.name, "last_pre": about["last_pre"], "weights": study.weights[0]}
    fits = where(results["estimates"], **wanted).set_index("period")
    lines = [("sbc", "authors"), ("sbc", "text")]
    lines += [(method, study.convention) for method in ("sc", study.method)]
    count = about["horizon"] + max(_LEAD, about["horizon"])
    return {x: where(fits, method=x[0], convention=x[1]).tail(count) for x in lines}


def line(method: str, convention: str) -> dict[str, Any]:
    look = style.method_line(method)
    look["label"] = f"{methods.get(method).label}, {CONVENTION_NAMES[convention]}"
    if (method, convention) == ("sbc", "authors"):
        return look | {"linestyle": "-", "zorder": 3}
    return look | {"color": style.SKY, "linewidth": 1.3} if method == "sbc" else look
