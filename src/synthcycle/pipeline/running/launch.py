"""Running the workflow for `make` and `synthcycle replicate`."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, suppress
from pathlib import Path

from synthcycle.common.files import write_bytes
from synthcycle.pipeline.running import events
from synthcycle.pipeline.running.progress_bar import Display
from synthcycle.project import ROOT

#: Whoever passes one of these wants to read Snakemake's own account.
UNFILTERED = {"--verbose", "--printshellcmds", "-p", "--debug", "--debug-dag"}
#: Seconds between two looks at the run.
PAUSE = 0.2


def replicate(directory: Path, cores: int | str, arguments: Sequence[str] = ()) -> int:
    """Run in `directory`, and return Snakemake's exit status. A config already there is kept."""
    for doubt in _doubts(directory, arguments):
        print(f"Note: {doubt}", file=sys.stderr)
    for name in "config/config.yaml", "config/README.md":
        if not (directory / name).exists():
            write_bytes(directory / name, (ROOT / name).read_bytes())
    command = [sys.executable, "-m", "snakemake", *arguments]
    command += ["--snakefile", str(ROOT / "Snakefile"), "--cores", str(cores)]
    # Last, so that its `which` serves only where the system has none.
    path = os.pathsep.join([*os.get_exec_path(), str(ROOT / "workflow" / "bin")])
    settings = os.environ | {"PATH": path}
    if UNFILTERED.intersection(arguments):
        return subprocess.run(command, cwd=directory, env=settings, check=False).returncode
    return _followed(command, directory, settings)


def _doubts(directory: Path, arguments: Sequence[str]) -> Iterator[str]:
    """Signs that a user's own studies were meant, where the replication's are about to run."""
    if (directory / "config/config.yaml").exists():
        return
    if directory == Path("studies") and "studies" not in arguments:
        yield (
            "`studies` is taken as the folder to build the whole replication in. For the studies "
            "of this folder, stop and run `synthcycle replicate . studies`."
        )
    elif "studies" in arguments and not any(x.startswith("--config") for x in arguments):
        yield (
            f"There is no {directory / 'config/config.yaml'}, so it is written with the "
            "replication's studies. Put your own there: config/README.md, beside it, shows how."
        )


def _followed(command: list[str], directory: Path, settings: Mapping[str, str]) -> int:
    """Show the run's events in place of its output. A command that runs no job keeps its own."""
    with (
        tempfile.NamedTemporaryFile() as told,
        tempfile.TemporaryFile() as out,
        tempfile.TemporaryFile() as err,
    ):
        settings = {**settings, events.VARIABLE: told.name}
        with (
            closing(Display(directory)) as display,
            subprocess.Popen(command, cwd=directory, env=settings, stdout=out, stderr=err) as run,
        ):
            stopped = _watch(run, told.name, display)
        out.seek(0)
        err.seek(0)
        output, printed = (file.read().decode(errors="replace") for file in (out, err))
    if stopped:
        print("Stopped. The next run goes on from here.", file=sys.stderr)
        return 128 + stopped
    if run.returncode and (display.plan or display.errors):
        print(f"\n{display.failure(printed)}", file=sys.stderr)
    elif display.plan:
        print(display.success())
    else:
        print(printed, end="", file=sys.stderr)
        print(output, end="")
    return run.returncode


def _watch(run: subprocess.Popen[bytes], told: str, display: Display) -> int | None:
    """Follow the run to its end. Return the signal that asked for an early one, if any did."""
    stopped = None

    def stop(number: int, frame: object) -> None:
        nonlocal stopped
        stopped = number
        if number == signal.SIGTERM:  # a terminal sends Ctrl-C to Snakemake as well
            run.terminate()

    before = {number: signal.signal(number, stop) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        with Path(told).open("rb") as file:
            while run.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    run.wait(PAUSE)
                for event in events.read(file):
                    display.take(event)
                display.refresh()
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
    return stopped
