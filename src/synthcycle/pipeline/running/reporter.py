"""Turns Snakemake's log records into the events that `progress_bar` shows."""

import logging
import sys
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.common import LogEvent

from synthcycle.errors import SynthcycleError
from synthcycle.pipeline.running import events
from synthcycle.pipeline.running.events import Event, Job, Kind
from synthcycle.pipeline.running.snakemake_internals import Internals

#: The stage of each file in workflow/rules. One that is not listed goes by its name.
STAGES = {
    "data": "Getting the data",
    "studies": "Estimating the studies",
    "study_papers": "Writing the studies' papers",
    "simulation": "Simulating",
    "race": "Comparing the methods' forecasts",
    "coverage": "Testing the intervals",
    "checks": "Checking the paper's claims",
    "published": "Revisiting published studies",
    "derived": "Writing the paper and the report",
    "figures": "Drawing the figures",
    "paper": "Writing the paper and the report",
    "report": "Writing the paper and the report",
    "release": "Recording the run",
    "Snakefile": "Recording the run",
}


def attach(workflow: Any) -> None:
    """Report on this run, if a program follows it."""
    path, run = events.destination(), Internals(workflow)
    if path and run.changes_files:
        run.listen(_Reporter(run, path))


def _own_message() -> str | None:
    """Our error, if that is what Snakemake is reporting, without the lines of code that it adds."""
    error = sys.exception()
    while error and not isinstance(error, SynthcycleError):
        error = error.__context__
    return f"Error: {error}" if error else None


class _Reporter(logging.Handler):
    def __init__(self, run: Internals, path: Path) -> None:
        super().__init__()
        self.run, self.path = run, path
        self.jobs: dict[int, Job] = {}

    def emit(self, record: logging.LogRecord) -> None:
        if event := self._event(record):
            events.write(self.path, event)

    def _event(self, record: logging.LogRecord) -> Event | None:
        fields = vars(record)
        match fields.get("event"):
            case LogEvent.RUN_INFO | LogEvent.PROGRESS:
                return self._about_the_run(Kind.PLANNED)
            case LogEvent.JOB_INFO:
                self.jobs[fields["jobid"]] = self._job(fields)
                return Event(Kind.STARTED, self.jobs[fields["jobid"]])
            case LogEvent.JOB_FINISHED:
                return Event(Kind.FINISHED, self.jobs.get(fields["job_id"]))
            case LogEvent.JOB_ERROR:
                return Event(Kind.FAILED, self._job(fields))
        if record.levelno >= logging.ERROR:
            return Event(Kind.ERROR, text=_own_message() or record.getMessage())
        if self.run.says_up_to_date(record):
            return self._about_the_run(Kind.UP_TO_DATE)
        return None

    def _about_the_run(self, kind: Kind) -> Event:
        targets = sorted(self.run.target_rules())
        return Event(
            kind, total=self.run.job_count(), targets=targets, snakemake_logs=self.run.log_files()
        )

    def _job(self, fields: dict[str, Any]) -> Job:
        name, products = fields["rule_name"], self.run.target_outputs(fields["jobid"])
        file = self.run.rule_file(name).stem
        return Job(
            fields["jobid"],
            name,
            STAGES.get(file, file.replace("_", " ").capitalize()),
            logs=[str(path) for path in fields["log"]],
            products=products or [],
            asked_for=products is not None,
        )
