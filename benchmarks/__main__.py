"""The command: choose sections, measure them and print the tables."""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks import fits, growth, monte_carlo, pipeline, refits, report, staggered, studies
from benchmarks.processes import ROOT, Bench, BenchmarkError

SECTIONS = {
    "simulate": monte_carlo.measure,
    "fit": fits.measure,
    "refits": refits.measure,
    "staggered": staggered.measure,
    "growth": growth.measure,
    "pipeline": pipeline.measure,
    "studies": studies.measure,
}
DOCS = ROOT / "docs" / "performance.md"


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description="Measure speed and memory. Exits with 1 if a target is missed.",
    )
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)} (default: all)")
    add("--repeats", type=int, default=3, metavar="N", help="keep the best of N (default: 3)")
    add("--peer", type=Path, metavar="PYTHON", help="a Python with mlsynth (default: install one)")
    add("--update-docs", action="store_true", help="put the figures into docs/performance.md")
    options = parser.parse_args()
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    if options.repeats < 1:
        parser.error("--repeats must be at least 1")

    machine, failed = report.machine(), False
    print(machine, end="\n\n", flush=True)
    for name in options.sections or SECTIONS:
        with tempfile.TemporaryDirectory(prefix="synthcycle-benchmark-") as folder:
            try:
                section = SECTIONS[name](Bench(Path(folder), options.repeats, options.peer))
            except BenchmarkError as error:
                print(f"Section {name} could not be measured: {error}", file=sys.stderr)
                failed = True
                continue
        print(f"## {name}\n\n{section.markdown()}", end="\n\n", flush=True)
        failed |= section.missed
        if options.update_docs:
            report.replace_blocks(DOCS, {"machine": machine, name: section.markdown()})
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
