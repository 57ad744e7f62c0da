"""One fit of a panel the size of the paper's."""

import sys
from pathlib import Path
from typing import Any

from benchmarks.processes import Bench, peer_python, quickest, run, workload
from benchmarks.report import Section, number, table, usage_table

PEER = "mlsynth==1.0.0"
UNITS, PERIODS, CALLS = 17, 44, 50


def measure(bench: Bench) -> Section:
    section, file = Section(), bench.folder / "panel.csv"
    saved = workload("panel", UNITS, PERIODS, file).reported()
    options = ["--treated", saved["treated"], "--last-pre", saved["last_pre"]]
    command = [sys.executable, "-m", "synthcycle", "fit", file, *options]
    plain = quickest(run(command) for _ in range(bench.repeats))
    saving = quickest(run([*command, "--out", bench.folder / "out"]) for _ in range(bench.repeats))
    section.at_most("`synthcycle fit`", plain.seconds, 2, "s")
    runs = {"`synthcycle fit`": plain, "With `--out`, for the page and the figures": saving}
    call = number(1000 * _call(bench, "synthcycle")["seconds"])
    section.details = [
        usage_table(f"{UNITS} units by {PERIODS} years", runs),
        f"In a running Python, each `fit()` takes {call} ms, its checks included.",
    ]
    return section


def compare(bench: Bench) -> Section:
    theirs, ours = _call(bench, "mlsynth", peer_python(bench, PEER)), _call(bench, "synthcycle")
    section = Section()
    section.at_least("SBC", theirs["seconds"] / ours["seconds"], 10, "times faster")
    rows = [
        (name, 1000 * found["seconds"], f"{found['att']:.4f}")
        for name, found in (("synthcycle", ours), (PEER.replace("==", " "), theirs))
    ]
    section.details.append(table(("Package", "Milliseconds a fit", "Average effect"), rows))
    return section


def _call(bench: Bench, package: str, python: Path = Path(sys.executable)) -> dict[str, Any]:
    runs = [
        workload(f"{package}_fit", UNITS, PERIODS, CALLS, python=python).reported()
        for _ in range(bench.repeats)
    ]
    return min(runs, key=lambda found: found["seconds"])
