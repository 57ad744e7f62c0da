"""How time and memory grow with replications, donors and periods."""

from benchmarks.processes import Bench, quickest, workload
from benchmarks.report import Section, table, usage_table
from synthcycle.fitting.spec import WEIGHT_SETS

REPLICATIONS = (2_000, 20_000)
#: Flat memory allows for one step: the first ill-conditioned panel loads SciPy's solver.
FLAT = 1.25
LARGE = (500, 600)
#: Donors and periods: more and more donors, then more and more periods.
SHAPES = ((16, 600), (100, 600), LARGE, (1_000, 600), (16, 60), (16, 6_000))


def measure(bench: Bench) -> Section:
    section = Section()
    _replications(bench, section)
    _shapes(bench, section)
    return section


def _replications(bench: Bench, section: Section) -> None:
    bench.simulate(100)  # compiles
    runs = {f"{count:,}": bench.simulate(count) for count in REPLICATIONS}
    few, many = list(runs)[-2:]
    change = f"From {few} to {many} replications"
    section.at_most(f"{change}: time", runs[many].seconds / runs[few].seconds, 10, "times")
    section.at_most(f"{change}: memory", runs[many].peak_mb / runs[few].peak_mb, FLAT, "times")
    section.details.append(usage_table("Replications", runs))


def _shapes(bench: Bench, section: Section) -> None:
    rows = []
    for donors, periods in SHAPES:
        runs = [
            quickest(
                workload("synthcycle_fit", donors + 1, periods, 1, weights)
                for _ in range(bench.repeats)
            )
            for weights in WEIGHT_SETS
        ]
        seconds = [usage.reported()["seconds"] for usage in runs]
        peak = max(usage.peak_mb for usage in runs)
        rows.append((f"{donors:,}", f"{periods:,}", *(1000 * s for s in seconds), peak))
        if (donors, periods) == LARGE:
            what = f"SBC with {donors} donors and {periods} periods, slowest weight set"
            section.at_most(what, max(seconds), 2, "s")
    header = ("Donors", "Periods", *(f"`{name}`, ms" for name in WEIGHT_SETS), "Peak MB")
    section.details.append(table(header, rows))
