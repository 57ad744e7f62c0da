"""Where released modules are now, so that older imports and pickles keep working."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pkgutil import resolve_name
from types import ModuleType

#: The released name, and today's. A package takes its modules along, but for those listed here.
MODULES = {
    "advice": "common.advice",
    "conventions": "fitting.conventions",
    "core.borrowing": "inference.borrowed_errors",
    "core.rolling": "inference.rolling",
    "core.spec": "fitting.spec",
    "estimation": "fitting.estimation",
    "export": "common.csv_files",
    "files": "common.files",
    "fitted": "fitting.fitted",
    "gaps": "fitting.missing_values",
    "groups": "fitting.groups",
    "names": "common.names",
    "pipeline.backtest": "pipeline.replication.backtest",
    "pipeline.catalogue": "pipeline.replication.catalogue",
    "pipeline.diagnoses": "pipeline.replication.checks",
    "pipeline.documents.backtest_tables": "pipeline.replication.exhibits.backtest_tables",
    "pipeline.documents.captions": "pipeline.replication.exhibits.captions",
    "pipeline.documents.coverage_tables": "pipeline.replication.exhibits.coverage_tables",
    "pipeline.documents.explorer": "pipeline.replication.report.explorer",
    "pipeline.documents.explorer_words": "pipeline.replication.report.explorer_words",
    "pipeline.documents.narrative": "pipeline.replication.paper.narrative",
    "pipeline.documents.race_tables": "pipeline.replication.exhibits.race_tables",
    "pipeline.documents.replication_tables": "pipeline.replication.exhibits.replication_tables",
    "pipeline.documents.report": "pipeline.replication.report.html",
    "pipeline.documents.simulation_cells": "pipeline.replication.exhibits.simulation_cells",
    "pipeline.documents.simulation_tables": "pipeline.replication.exhibits.simulation_tables",
    "pipeline.documents.study_tables": "pipeline.replication.exhibits.study_tables",
    "pipeline.documents.table1_tables": "pipeline.replication.exhibits.table1_tables",
    "pipeline.documents.theory_tables": "pipeline.replication.exhibits.theory_tables",
    "pipeline.documents.values": "pipeline.replication.paper.values",
    "pipeline.documents.words": "pipeline.replication.paper.words",
    "pipeline.figures": "pipeline.replication.figures",
    "pipeline.figures.panels": "plots.grids",
    "pipeline.launch": "pipeline.running.launch",
    "pipeline.layouts.coverage": "pipeline.replication.layouts.coverage",
    "pipeline.layouts.diagnoses": "pipeline.replication.layouts.checks",
    "pipeline.layouts.race": "pipeline.replication.layouts.race",
    "pipeline.layouts.simulation": "pipeline.replication.layouts.simulation",
    "pipeline.layouts.studies": "pipeline.replication.layouts.studies",
    "pipeline.publishing.coverage_block": "pipeline.replication.exhibits.coverage_tables",
    "pipeline.publishing.expected": "pipeline.replication.release.expected",
    "pipeline.publishing.race_block": "pipeline.replication.exhibits.race_tables",
    "pipeline.publishing.release": "pipeline.replication.release.refresh",
    "pipeline.publishing.results_block": "pipeline.replication.release.results_block",
    "pipeline.publishing.summary": "pipeline.replication.paper.summary",
    "pipeline.race": "pipeline.replication.race",
    "pipeline.race.alarms": "pipeline.replication.race.warning_rates",
    "pipeline.race.coverage_replay": "pipeline.replication.race.placebos",
    "pipeline.running.display": "pipeline.running.progress_bar",
    "pipeline.scorecard": "pipeline.replication.scorecard",
    "pipeline.studies.contest": "pipeline.replication.checks.contest",
    "pipeline.studies.decomposition": "pipeline.replication.studies.decomposition",
    "pipeline.studies.findings": "pipeline.replication.studies.findings",
    "pipeline.studies.fits": "pipeline.replication.studies.fits",
    "pipeline.studies.placebos": "pipeline.replication.studies.placebos",
    "pipeline.studies.robustness": "pipeline.replication.studies.robustness",
    "pipeline.studies.study": "pipeline.replication.studies.study",
    "pipeline.studies.uncertainty": "pipeline.replication.studies.uncertainty",
    "progress": "common.progress",
    "reading.forms.code_rows": "reading.header",
    "reading.forms.corner": "reading.header",
    "reading.forms.descriptions": "reading.header",
    "reading.forms.split_header": "reading.headings",
    "reading.measures": "reading.doubts",
    "reading.row_numbers": "reading.layout",
    "result": "fitting.result",
    "sample": "fitting.sample",
    "text": "common.text",
    "window": "fitting.window",
}
#: By released module: the released name of a function or class, and where it is today.
RENAMED = {
    "estimation": {"fit_many": "fitting.staggered:fit_many"},
    "text": {"figure": "common.text:message_number"},
}

_PREFIX = "synthcycle."


def _today(name: str) -> str | None:
    if name in MODULES:
        return MODULES[name]
    package, _, module = name.rpartition(".")
    return f"{MODULES[package]}.{module}" if package in MODULES else None


class _Forwarding(MetaPathFinder, Loader):
    """Answers the import of a released name with today's module itself, not with a copy."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        today = _today(name.removeprefix(_PREFIX)) if name.startswith(_PREFIX) else None
        if today and find_spec(_PREFIX + today):
            return ModuleSpec(name, self, loader_state=_PREFIX + today)
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        today = sys.modules[module.__name__] = import_module(module.__spec__.loader_state)
        for old, new in RENAMED.get(module.__name__.removeprefix(_PREFIX), {}).items():
            setattr(today, old, resolve_name(_PREFIX + new))


def forward() -> None:
    sys.meta_path.insert(0, _Forwarding())
