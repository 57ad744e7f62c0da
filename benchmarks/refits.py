"""What refits a panel at many origins: a backtest, and the interval of the mean effect."""

from benchmarks.processes import Bench, workload, yardstick
from benchmarks.report import Section, table

MONTHLY = 30, 360
ANNUAL = 24, 50


def measure(bench: Bench) -> Section:
    section = Section()
    rows = [*_intervals(bench, section), *_backtest(bench, section)]
    section.details.append(table(("Call", "Seconds"), rows))
    return section


def _backtest(bench: Bench, section: Section) -> list[tuple[str, float]]:
    caches = [bench.cache(f"cache{turn}") for turn in range(bench.repeats)]
    first, later = (
        [workload("backtest", *MONTHLY, variables=cache).reported() for cache in caches]
        for _ in range(2)
    )
    ever, fresh = (min(found["seconds"] for found in runs) for runs in (first, later))
    what = "`backtest()` on {} units by {} months, from {} origins".format(
        *MONTHLY, later[0]["origins"]
    )
    section.at_most(what, fresh / yardstick(), 1, "yardsticks")
    return [
        (f"{what}: the first time", ever),
        ("The same, later", fresh),
        ("The same, again in that process", min(found["again"] for found in later)),
    ]


def _intervals(bench: Bench, section: Section) -> list[tuple[str, float]]:
    rows = []
    for errors in "own", "pooled":
        runs = [  # with no compiled code to lean on
            workload("att_interval", *ANNUAL, errors, variables=bench.cache(f"{errors}{turn}"))
            for turn in range(bench.repeats)
        ]
        what = "`att_interval()` on {} units by {} years, {} errors".format(*ANNUAL, errors)
        rows.append((what, min(usage.reported()["seconds"] for usage in runs)))
        section.at_most(*rows[-1], 1, "s")
    return rows
