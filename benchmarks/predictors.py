"""The German fit on predictors with its placebos in space, beside pysyncon's."""

import os
from pathlib import Path

from benchmarks.processes import ROOT, Bench, peer_python, quickest, workload
from benchmarks.report import Section, table
from benchmarks.workloads.german_predictors import TREATED

PEER = "pysyncon==1.7.0"
COMPARED = "German fit and 16 placebos, whole process, against pysyncon"


def measure(bench: Bench) -> Section:
    section = Section()
    file = Path(os.environ.get("SYNTHCYCLE_DATA") or ROOT / "data" / "raw", "repgermany.dta")
    if not file.is_file():
        section.skip(COMPARED, "needs repgermany.dta, in data/raw or SYNTHCYCLE_DATA")
        return section
    cold, *warm = (
        workload("predictors_fit", file.resolve(), variables=bench.cache())
        for _ in range(1 + bench.repeats)
    )
    ours = quickest(warm)
    runs = {"synthcycle": ours, "synthcycle, while it compiles": cold}
    if peer := peer_python(bench, PEER):
        runs[PEER.replace("==", " ")] = theirs = workload(
            "pysyncon_fit", file.resolve(), python=peer
        )
        section.at_least(COMPARED, theirs.cpu_seconds / ours.cpu_seconds, 10, "times faster")
        own, other = ours.reported()["rmse"], theirs.reported()["rmse"]
        worst = max(own[unit] / other[unit] for unit in own)
        section.at_most("RMSE before treatment, at worst", round(worst, 4), 1, "times pysyncon's")
    else:
        section.skip(COMPARED, "offline, and no `--peer`")
    rows = [(name, x.cpu_seconds, x.reported()["rmse"][TREATED]) for name, x in runs.items()]
    section.details.append(table(("Package", "CPU seconds", f"RMSE of {TREATED}"), rows))
    return section
