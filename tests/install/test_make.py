"""That the command line understands what the Makefile asks of it."""

import os
import shlex
import shutil
import subprocess

import pytest

from synthcycle.cli import main
from synthcycle.pipeline.running import launch
from synthcycle.project import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="needs make")


@pytest.mark.parametrize(
    ("words", "cores", "passed_on"),
    [
        ([], "all", ["all"]),
        (["archive-public"], "all", ["dist/synthcycle-replication-public.zip"]),
        (["release", "CORES=2"], 2, ["release"]),
        (["ARGS=--config require_data=true"], "all", ["all", "--config", "require_data=true"]),
    ],
)
def test_a_target_reaches_snakemake(monkeypatch, words, cores, passed_on):
    for name in "MAKEFLAGS", "ARGS", "CORES", "CONDA_PREFIX":  # those of a `make test` around us
        monkeypatch.delenv(name, raising=False)
    command = ["make", "--dry-run", "--no-print-directory", *words]
    lines = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    calls = []
    monkeypatch.setattr(launch, "replicate", lambda _, *given: calls.append(given) or 0)
    assert main(shlex.split(lines.splitlines()[-1])[3:]) == 0
    assert calls == [(cores, passed_on)]


@pytest.mark.parametrize("pinned", [True, False])
def test_an_active_conda_environment_with_the_pins_takes_the_place_of_venv(tmp_path, pinned):
    python = tmp_path / "my env/bin/python"
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\ntest "$2" = --check && exit {int(not pinned)}\n')
    python.chmod(0o755)
    settings = {"PATH": os.environ["PATH"], "CONDA_PREFIX": str(python.parents[1])}
    command = ["make", "--dry-run", "--no-print-directory", "verify"]
    lines = subprocess.check_output(command, cwd=ROOT, env=settings, text=True).splitlines()
    assert shlex.split(lines[-1])[0] == (str(python) if pinned else ".venv/bin/python")
    assert any("environment.py" in line for line in lines) != pinned
