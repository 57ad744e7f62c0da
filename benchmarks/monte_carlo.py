"""Table 1, beside a plain loop."""

from benchmarks.processes import Bench, quickest, workload, yardstick
from benchmarks.report import Section, number, usage_table

REPLICATIONS = 10_000
PLAIN_REPLICATIONS = 5


def measure(bench: Bench) -> Section:
    first, later = (
        quickest(bench.simulate(REPLICATIONS, f"cache{turn}") for turn in range(bench.repeats))
        for _ in range(2)
    )
    runs = {"The first time": first, "Later": later}
    plain = workload("plain_loop", PLAIN_REPLICATIONS).reported()["seconds"]
    plain *= REPLICATIONS / PLAIN_REPLICATIONS

    section = Section()
    for (name, usage), limit in zip(runs.items(), (3, 2.2), strict=True):
        section.at_most(name, usage.seconds / yardstick(), limit, "yardsticks")
    section.details = [
        usage_table(f"`synthcycle simulate --replications {REPLICATIONS}`", runs),
        f"A plain loop with statsmodels and cvxpy, scaled up from {PLAIN_REPLICATIONS} "
        f"replications, takes {number(plain / 3600)} hours for the same fits.",
    ]
    return section
