"""Time and peak memory of whole processes.

A child's peak memory starts from its parent's, so the measuring process imports no large library.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from synthcycle.sources.local import offline

ROOT = Path(__file__).resolve().parents[1]
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_RSS_UNITS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10


class BenchmarkError(Exception):
    """A measured command failed, or what it needs is not there."""


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float  # of the largest process, if it started others
    output: str

    def reported(self) -> dict[str, Any]:
        """What a workload printed on its last line."""
        return dict(json.loads(self.output.splitlines()[-1]))


def run(
    command: Sequence[object],
    folder: Path = ROOT,
    variables: Mapping[str, str] | None = None,
    cores: int = 1,
) -> Usage:
    """Run a command to its end, held to `cores` cores where the system allows that."""

    def pin() -> None:
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])

    words = [str(word) for word in command]
    environment = {**os.environ, **(_ONE_THREAD if cores == 1 else {}), **(variables or {})}
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        start = time.perf_counter()
        try:
            process = subprocess.Popen(
                words, cwd=folder, env=environment, stdout=log, stderr=log, preexec_fn=pin
            )
        except OSError as error:
            raise BenchmarkError(f"{words[0]} did not start ({error}).") from error
        _, status, used = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        output = log.read()
    if process.returncode:
        raise BenchmarkError(f"`{' '.join(words)}` failed:\n{output[-2000:]}")
    return Usage(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss / _RSS_UNITS_PER_MB, output)


def workload(
    name: str,
    *arguments: object,
    python: object = sys.executable,
    variables: Mapping[str, str] | None = None,
) -> Usage:
    return run([python, "-m", f"benchmarks.workloads.{name}", *arguments], variables=variables)


@cache
def yardstick() -> float:
    """The seconds that NumPy takes to draw 4.2e8 normals. A limit in these suits any machine."""
    return float(min(workload("yardstick").reported()["seconds"] for _ in range(2)))


def quickest(usages: Iterable[Usage]) -> Usage:
    return min(usages, key=lambda usage: usage.seconds)


@dataclass(frozen=True)
class Bench:
    """What a section works with."""

    folder: Path  # scratch space
    repeats: int
    peer: Path | None

    def cache(self, name: str = "cache") -> dict[str, str]:
        """The variable that gives a process this store of compiled code, which starts empty."""
        return {"NUMBA_CACHE_DIR": str(self.folder / name)}

    def simulate(self, replications: int, cache: str = "cache") -> Usage:
        """`synthcycle simulate`. The first run with a given `cache` compiles."""
        options = ["--replications", replications, "--out", self.folder / "table1.csv"]
        command = [sys.executable, "-m", "synthcycle", "simulate", *options]
        return run(command, variables=self.cache(cache))


def peer_python(bench: Bench, requirement: str) -> Path:
    """A Python with another package, which is never installed beside synthcycle."""
    if bench.peer:
        with suppress(BenchmarkError):
            run([bench.peer.absolute(), "-c", f"import {requirement.partition('==')[0]}"])
            return bench.peer.absolute()
    if offline():
        raise BenchmarkError(f"It needs {requirement}. Unset SYNTHCYCLE_OFFLINE, or give --peer.")
    print(f"Installing {requirement} in a temporary environment", file=sys.stderr)
    run([sys.executable, "-m", "venv", bench.folder / "peer"])
    python = bench.folder / "peer" / "bin" / "python"
    run([python, "-m", "pip", "install", "--quiet", requirement])
    return python
