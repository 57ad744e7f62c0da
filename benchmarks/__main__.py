"""The command: choose sections, measure them and print the tables."""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks import (
    fits,
    growth,
    monte_carlo,
    pipeline,
    predictors,
    refits,
    report,
    staggered,
    studies,
)
from benchmarks.processes import ROOT, Bench, BenchmarkError, yardstick

USUAL = {
    "fit": fits.measure,
    "refits": refits.measure,
    "predictors": predictors.measure,
    "staggered": staggered.measure,
    "studies": studies.measure,
    "pipeline": pipeline.measure,
    "simulate": monte_carlo.measure,
    "growth": growth.measure,
}
#: The comparisons install another package and take minutes, so they run only by name.
SECTIONS = USUAL | {"mlsynth": fits.compare, "pysyncon": predictors.compare}
DOCS = ROOT / "docs" / "performance.md"


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description="Measure speed and memory. Exits with 1 if a limit is missed.",
    )
    add = parser.add_argument
    add(
        "sections",
        nargs="*",
        metavar="SECTION",
        help=f"{', '.join(SECTIONS)} (default: all but the last two)",
    )
    add("--repeats", type=int, default=1, metavar="N", help="keep the best of N (default: 1)")
    add(
        "--peer",
        type=Path,
        metavar="PYTHON",
        help="a Python with the other package (default: install one)",
    )
    add("--update-docs", action="store_true", help="put the figures into docs/performance.md")
    options = parser.parse_args()
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")

    machine, failed = report.machine(), False
    print(f"{machine} A yardstick takes {report.number(yardstick())} s.", end="\n\n", flush=True)
    for name in options.sections or USUAL:
        with tempfile.TemporaryDirectory(prefix="synthcycle-benchmark-") as folder:
            try:
                section = SECTIONS[name](Bench(Path(folder), options.repeats, options.peer))
            except BenchmarkError as error:
                print(f"Section {name} could not be measured: {error}", file=sys.stderr)
                failed = True
                continue
        print(f"## {name}", section.costs(), section.verdicts(), "", sep="\n\n", flush=True)
        failed |= section.missed
        if options.update_docs:
            report.replace_blocks(DOCS, {"machine": machine, name: section.costs()})
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
