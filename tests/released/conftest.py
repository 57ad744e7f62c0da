import os
import runpy
import sys
from typing import NamedTuple

import pytest
from released.recording import FIRST, SECOND, Recorded

import synthcycle


@pytest.fixture(scope="module")
def recorded(request):
    """The first release's answers for this test file."""
    return Recorded(FIRST, request.path.stem.removeprefix("test_"))


@pytest.fixture(scope="module")
def second(request):
    """The second release's."""
    return Recorded(SECOND, request.path.stem.removeprefix("test_").removeprefix("second_"))


@pytest.fixture
def panel():
    units = ["Finland", "Austria", "Canada", "France", "Italy", "Japan", "Korea", "Sweden"]
    return synthcycle.load_bundled("pwt91")[units]


class Finished(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Runs `python -m synthcycle` in an empty folder, without the cost of a new process."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())  # `simulate` sets thread counts

    def run(*words, status=0):
        monkeypatch.setattr(sys, "argv", ["synthcycle", *words])
        with pytest.raises(SystemExit) as stop:
            runpy.run_module("synthcycle", run_name="__main__")
        finished = Finished(stop.value.code or 0, *capsys.readouterr())
        assert finished.status == status, finished.err
        return finished

    return run
