"""One fit of a panel the size of the paper's: beside mlsynth's, and from a cold start."""

import sys
from pathlib import Path

from benchmarks.processes import Bench, peer_python, quickest, run, workload
from benchmarks.report import Section, table

PEER = "mlsynth==1.0.0"
UNITS, PERIODS, CALLS = 17, 44, 50


def measure(bench: Bench) -> Section:
    section, file = Section(), bench.folder / "panel.csv"
    pythons = {"synthcycle": Path(sys.executable)}
    if peer := peer_python(bench, PEER):
        pythons["mlsynth"] = peer
    rounds = [
        {
            name: workload(f"{name}_fit", UNITS, PERIODS, CALLS, python=python).reported()
            for name, python in pythons.items()
        }
        for _ in range(bench.repeats)
    ]
    seconds = {name: min(turn[name]["seconds"] for turn in rounds) for name in pythons}
    compared = f"SBC on {UNITS} units by {PERIODS} periods, against mlsynth"
    if peer:
        section.at_least(compared, seconds["mlsynth"] / seconds["synthcycle"], 10, "times faster")
    else:
        section.skip(compared, "offline, and no `--peer`")
    rows = [
        (f"{name} {found['version']}", 1000 * seconds[name], f"{found['att']:.4f}")
        for name, found in rounds[0].items()
    ]
    section.details.append(table(("Package", "Milliseconds a fit", "Average effect"), rows))

    saved = workload("panel", UNITS, PERIODS, file).reported()
    options = ["--treated", saved["treated"], "--last-pre", saved["last_pre"]]
    command = [sys.executable, "-m", "synthcycle", "fit", file, *options]
    cold = quickest(run(command) for _ in range(bench.repeats))
    section.at_most("`synthcycle fit` on a CSV file, whole process", cold.seconds, 2, "s")
    return section
