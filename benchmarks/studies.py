"""One study's page and paper, from a CSV file in an empty folder, with the kernels compiled."""

import shutil
import sys

from benchmarks.processes import ROOT, Bench, Usage, quickest, run, yardstick
from benchmarks.report import Section, usage_table

CORES = 2
CONFIG = "studies:\n  sweden: {data: gdp.csv, treated: Sweden, last_pre: 1990, log: true}\n"


def measure(bench: Bench) -> Section:
    def from_clean(name: str) -> Usage:
        folder = bench.folder / name
        (folder / "config").mkdir(parents=True)
        (folder / "config" / "config.yaml").write_text(CONFIG, encoding="utf-8")
        shutil.copy(ROOT / "data" / "bundled" / "pwt91.csv", folder / "gdp.csv")
        command = [sys.executable, "-m", "synthcycle", "replicate", folder, "studies"]
        return run([*command, "--cores", CORES], variables=bench.cache(), cores=CORES)

    first = from_clean("compiling")
    clean = quickest(from_clean(f"run{count}") for count in range(bench.repeats))
    section = Section()
    section.at_most(f"From clean, on {CORES} cores", clean.seconds / yardstick(), 4, "yardsticks")
    typeset = any(bench.folder.glob("*/results/studies/*/paper.pdf"))
    section.details = [
        usage_table(
            "`make studies`, one study", {"The first time": first, "Later, from clean": clean}
        ),
        "The time includes TeX." if typeset else "There was no TeX, so no PDF was made.",
    ]
    return section
