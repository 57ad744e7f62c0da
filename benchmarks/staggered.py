"""A design with many treated units, from the file to the pooled effect."""

import sys

from benchmarks.processes import Bench, quickest, run, workload, yardstick
from benchmarks.report import Section, usage_table

TREATED, UNITS, YEARS = 200, 500, 50


def measure(bench: Bench) -> Section:
    path = bench.folder / "staggered.csv"
    workload("staggered_panel", TREATED, UNITS, YEARS, path)
    command = [sys.executable, "-m", "synthcycle", "fit", path, "--treatment", "treated", "--json"]
    first, *others = (run(command, variables=bench.cache()) for _ in range(1 + bench.repeats))
    later, section = quickest(others), Section()
    what = f"{TREATED} treated units among {UNITS}, over {YEARS} years"
    section.at_most(what, later.seconds / yardstick(), 4, "yardsticks")
    section.details.append(usage_table(what, {"The first time": first, "Later": later}))
    return section
