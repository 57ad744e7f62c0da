"""A run as a person follows it: its stages while it lasts, then how it ended."""

import os
import sys
import time
from pathlib import Path

from tqdm import tqdm

from synthcycle.pipeline.running.events import Event, Job, Kind
from synthcycle.pipeline.studies import files

SUMMARY = Path("results/summary.txt")
#: Of a failed job's log, and of what Snakemake printed.
LAST_LINES = 30
_BAR = "{desc:<36} {bar} {n_fmt}/{total_fmt} jobs, {elapsed}"


class Display:
    """A bar on a terminal, and otherwise a line as each stage begins. Both go to stderr."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.began = time.monotonic()
        self.plan: Event | None = None
        self.stages: list[str] = []
        self.running: dict[int, Job] = {}
        self.failed: dict[int, Job] = {}
        self.finished: list[Job] = []
        self.errors: list[str] = []
        self.on_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self.bar = tqdm(
            desc="Planning the run",
            bar_format="{desc} {elapsed}",
            leave=False,
            dynamic_ncols=True,
            disable=not self.on_terminal,
        )

    def take(self, event: Event) -> None:
        if event.kind in (Kind.PLANNED, Kind.UP_TO_DATE):
            self.plan = event
        elif event.kind == Kind.ERROR:
            self.errors.append(event.text.strip())
        elif job := event.job:
            self.running.pop(job.number, None)
            self.failed.pop(job.number, None)  # it may be a retry
            if event.kind == Kind.STARTED:
                self._start(job)
            elif event.kind == Kind.FINISHED:
                self.finished.append(job)
            else:
                self.failed[job.number] = job

    def _start(self, job: Job) -> None:
        self.running[job.number] = job
        if job.stage not in self.stages:
            self.stages.append(job.stage)
            if not self.on_terminal:
                print(f"[{self._clock()}] {job.stage}", file=sys.stderr, flush=True)

    def refresh(self) -> None:
        """Stages overlap. The bar names that of the job that has run longest."""
        if self.on_terminal and self.plan and self.running:
            self.bar.bar_format, self.bar.desc = _BAR, next(iter(self.running.values())).stage
            self.bar.n, self.bar.total = len(self.finished), self.plan.total
        self.bar.refresh()

    def close(self) -> None:
        self.bar.close()

    def success(self) -> str:
        """What was made. After the whole replication, that is its verdict and where it lies."""
        assert self.plan
        idle = self.plan.kind == Kind.UP_TO_DATE
        parts = ["Everything is up to date." if idle else f"Finished in {self._clock()}."]
        if "all" in self.plan.targets or any(job.name == "manifest" for job in self.finished):
            parts.append(self._read(SUMMARY))
        elif "studies" in self.plan.targets:
            parts.append(self._read(files.SUMMARY))
        elif "manuscript" in self.plan.targets:
            parts.append("The paper is in paper/build.")
        for job in self.finished:
            if job.asked_for:
                parts += map(self._read, job.logs)
                parts.append("\n".join(f"Made: {path}" for path in job.products))
        if self.directory.resolve() != Path.cwd():
            parts.append(f"The files are in {self.directory}.")
        return "\n\n".join(filter(None, parts))

    def failure(self, printed: str) -> str:
        """Each failed job's message and log, or else Snakemake's errors or its last words."""
        parts, seen = [], set()
        for job in self.failed.values():
            said = _last_lines("\n".join(map(self._read, job.logs)))
            message = said or "It left no message, as when the system ends it for want of memory."
            logs = ", ".join(str(self.directory / path) for path in job.logs)
            shown = "The same as above." if message in seen else message
            parts.append(f"{job.stage}: the job {job.name} failed.\n{shown}\nIts log: {logs}")
            seen.add(message)
        parts = parts or list(dict.fromkeys(self.errors)) or [_last_lines(printed)]
        if self.plan and self.stages:
            logs = ", ".join(map(os.path.relpath, self.plan.snakemake_logs))
            parts.append(f"What has finished is kept for the next run. Snakemake's log: {logs}")
        return "\n\n".join(parts)

    def _read(self, path: Path | str) -> str:
        try:
            return (self.directory / path).read_text(encoding="utf-8", errors="replace").strip()
        except OSError:
            return ""

    def _clock(self) -> str:
        return str(tqdm.format_interval(time.monotonic() - self.began))


def _last_lines(text: str) -> str:
    return "\n".join(text.strip().splitlines()[-LAST_LINES:])
