"""The German fit on predictors, with its placebos in space."""

import os
from pathlib import Path

from benchmarks.processes import ROOT, Bench, BenchmarkError, Usage, peer_python, quickest, workload
from benchmarks.report import Section, table, usage_table
from benchmarks.workloads.german_predictors import TREATED

PEER = "pysyncon==1.7.0"


def measure(bench: Bench) -> Section:
    return Section([usage_table("17 fits on six predictors", _ours(bench))])


def compare(bench: Bench) -> Section:
    theirs = workload("pysyncon_fit", _file(), python=peer_python(bench, PEER))
    ours, section = _ours(bench)["Later"], Section()
    section.at_least("17 fits", theirs.cpu_seconds / ours.cpu_seconds, 10, "times faster")
    own, other = ours.reported()["rmse"], theirs.reported()["rmse"]
    worst = max(own[unit] / other[unit] for unit in own)
    section.at_most("RMSE before treatment, at worst", round(worst, 4), 1, "times pysyncon's")
    runs = {"synthcycle": ours, PEER.replace("==", " "): theirs}
    rows = [(name, x.cpu_seconds, x.reported()["rmse"][TREATED]) for name, x in runs.items()]
    section.details.append(table(("Package", "CPU seconds", f"RMSE of {TREATED}"), rows))
    return section


def _ours(bench: Bench) -> dict[str, Usage]:
    first, *later = (
        workload("predictors_fit", _file(), variables=bench.cache())
        for _ in range(1 + bench.repeats)
    )
    return {"The first time": first, "Later": quickest(later)}


def _file() -> Path:
    file = Path(os.environ.get("SYNTHCYCLE_DATA") or ROOT / "data" / "raw", "repgermany.dta")
    if not file.is_file():
        raise BenchmarkError("It needs repgermany.dta, in data/raw or SYNTHCYCLE_DATA.")
    return file.resolve()
