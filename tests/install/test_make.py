"""That the command line understands what the Makefile asks of it."""

import shlex
import shutil
import subprocess

import pytest

from synthcycle.cli import main
from synthcycle.pipeline.running import launch
from synthcycle.project import ROOT


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
@pytest.mark.parametrize(
    ("words", "cores", "passed_on"),
    [
        ([], "all", ["all"]),
        (["release", "CORES=2"], 2, ["release"]),
        (["ARGS=--config require_data=true"], "all", ["all", "--config", "require_data=true"]),
    ],
)
def test_a_target_reaches_snakemake(monkeypatch, words, cores, passed_on):
    for name in "MAKEFLAGS", "ARGS", "CORES":  # those of a `make test` around us
        monkeypatch.delenv(name, raising=False)
    command = ["make", "--dry-run", "--no-print-directory", *words]
    lines = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    calls = []
    monkeypatch.setattr(launch, "replicate", lambda _, *given: calls.append(given) or 0)
    assert main(shlex.split(lines.splitlines()[-1])[3:]) == 0
    assert calls == [(cores, passed_on)]
