"""The source of `diagnostics.race_record`, through which the library knows the race's advice."""

import json
from pathlib import Path

import pandas as pd

from synthcycle.pipeline.replication.race import horizon_protocol
from synthcycle.pipeline.tables import where

PATH = Path("src/synthcycle/diagnostics/race_record.py")


def source(choice: pd.DataFrame) -> str:
    """From `horse_race_horizon_choice`."""
    tied = where(choice, tied=True).sort_values("recommended", ascending=False, kind="stable")
    best = [
        f"    ({years}, {log}): {json.dumps(own['method'].tolist())},"
        for (years, log), own in tied.groupby(["years", "log"])
    ]
    poor = [
        f'    ({row.years}, {row.log}, "{row.method}"): ({low:.1f}, {high:.1f}),'
        for row in where(choice, poor=True).sort_values(["years", "log", "method"]).itertuples()
        for low, high in [sorted([row.median_to_recommended, row.design_median_to_recommended])]
    ]
    lines = [
        '"""What the race of docs/race.md found. `make release` writes this file."""',
        "",
        "#: The number of annual panels that it rests on.",
        f"PANELS = {sum(map(len, horizon_protocol.GROUPS.values()))}",
        "#: By years, and whether in logs: the recommended method, and then those tied with it.",
        "BEST = {",
        *best,
        "}",
        "#: A poor method's median error over the recommended one's, on the two groups of panels.",
        "POOR = {",
        *poor,
        "}",
    ]
    return "\n".join([*lines, ""])
