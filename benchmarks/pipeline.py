"""The complete pipeline in a clone of the last commit: from clean, then with nothing to do."""

import csv
import os
import sys
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from benchmarks.processes import ROOT, Bench, BenchmarkError, quickest, run, yardstick
from benchmarks.report import Section, table, usage_table

CORES = 2
#: The rules that take longest get a row each.
LISTED = 10


class Job(NamedTuple):
    seconds: float
    peak_mb: float  # zero if the job ended before Snakemake looked


def measure(bench: Bench) -> Section:
    clone = bench.folder / "clone"
    run(["git", "clone", "--quiet", ROOT, clone])
    command = [sys.executable, "-m", "snakemake", "--cores", CORES]
    variables = {
        "PYTHONPATH": str(clone / "src"),
        **bench.cache(),
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")]),
    }
    if data := os.environ.get("SYNTHCYCLE_DATA"):
        variables["SYNTHCYCLE_DATA"] = str(Path(data).resolve())
    clean = run(command, clone, variables, CORES)
    rules = _jobs_by_rule(clone / "logs" / "benchmarks")
    if not rules:
        raise BenchmarkError("The pipeline left no files under logs/benchmarks.")
    idle = quickest(run(command, clone, variables, CORES) for _ in range(bench.repeats))

    ranked = sorted(rules, key=lambda rule: -sum(job.seconds for job in rules[rule]))
    listed = {f"`{rule}`": rules[rule] for rule in ranked[:LISTED]}
    listed["All others"] = [job for rule in ranked[LISTED:] for job in rules[rule]]
    rows = []
    for name, jobs in listed.items():
        seconds, peaks = zip(*jobs, strict=True)
        rows.append((name, len(jobs), sum(seconds), max(seconds), max(peaks) or ""))
    # Snakemake samples memory now and then; the system's own count catches a brief peak.
    peak = max(clean.peak_mb, *(job.peak_mb for jobs in rules.values() for job in jobs))
    section = Section()
    what = f"From clean, on {CORES} cores"
    section.at_most(what, clean.seconds / yardstick(), 25, "yardsticks")
    section.at_most("Largest job", peak, 1024, "MB")
    section.at_most("With nothing to do", idle.seconds, 5, "s")
    section.details = [
        usage_table(
            f"`snakemake --cores {CORES}`", {"From clean": clean, "With nothing to do": idle}
        ),
        table(("Rule", "Jobs", "Seconds in all", "Longest job", "Peak MB"), rows),
    ]
    return section


def _jobs_by_rule(folder: Path) -> dict[str, list[Job]]:
    rules = defaultdict(list)
    for path in sorted(folder.rglob("*.tsv")):
        rule = path.relative_to(folder).parts[0].removesuffix(".tsv")
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines(), delimiter="\t"):
            peak = 0.0
            with suppress(ValueError):
                peak = float(row["max_rss"])
            rules[rule].append(Job(float(row["s"]), peak))
    return rules
