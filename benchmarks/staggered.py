"""A design with many treated units, from the file to the pooled effect."""

import sys

from benchmarks.processes import Bench, quickest, run, workload
from benchmarks.report import Section, usage_table

TREATED, UNITS, YEARS = 200, 500, 50


def measure(bench: Bench) -> Section:
    path = bench.folder / "staggered.csv"
    workload("staggered_panel", TREATED, UNITS, YEARS, path)
    command = [sys.executable, "-m", "synthcycle", "fit", path, "--treatment", "treated", "--json"]
    first = run(command, variables=bench.cache())
    rounds = [  # in turn, so that a slow spell of the machine falls on both
        (workload("yardstick"), run(command, variables=bench.cache())) for _ in range(bench.repeats)
    ]
    yardstick = min(drawn.reported()["seconds"] for drawn, _ in rounds)
    later = quickest(usage for _, usage in rounds)
    section = Section()
    what = f"`fit --json` of {TREATED} treated units among {UNITS}, over {YEARS} years"
    section.at_most(what, later.seconds / yardstick, 4, "yardsticks", goal=1)
    usages = {"The first ever, which may compile": first, "A later one": later}
    section.details.append(usage_table("Run", usages))
    return section
