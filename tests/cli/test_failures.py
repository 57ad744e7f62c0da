import os
import sys
from pathlib import Path

import pytest

import synthcycle
from synthcycle.cli import COMMANDS, inputs

SPAIN = "fit pwt91 --treated Spain --last-pre 1990"


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("", 2, "usage:"),
        ("fitt", 2, "invalid choice"),
        ("fit pwt91", 2, "required: --treated, --last-pre"),
        (f"{SPAIN} --h four", 2, "--h: invalid"),
        (f"{SPAIN} --hor 2", 2, "unrecognized"),
        ("fit pwt9 --treated Spain --last-pre 1990", 1, "or name a bundled dataset: "),
        ("fit empty.csv --treated Spain --last-pre 1990", 1, "empty.csv"),
        ("fit pwt91 --treated Spian --last-pre 1990 --json", 1, "Nearest: 'Spain'"),
        (f"{SPAIN} --donors Italy,Jpan", 1, "Nearest: 'Japan'"),
        (f"{SPAIN} --donors ,", 1, "no donor"),
        (f"{SPAIN} --last-pre 1991", 1, "one for each"),
        (f"{SPAIN} --treated Spain", 1, "given twice"),
        (f"{SPAIN} --encoding klingon", 1, "klingon"),
        (f"{SPAIN} --interval 90 --json", 1, "between 0 and 1"),
        (f"{SPAIN} --interval-scale level", 1, "without --interval"),
        (f"{SPAIN} --out empty.csv/plots", 1, "is a file, not a folder"),
        ("backtest pwt91 --treated Spain --treated Italy", 1, "one --treated"),
        ("simulate --replications 1", 1, "at least 2"),
        ("simulate --seed -1", 1, "at least 0"),
        ("simulate --replications 1000000000 --out .", 1, "is a folder"),
        ("simulate --replications 1000000000 --out empty.csv/t.csv", 1, "not a folder"),
        ("replicate here --cores 0", 2, "not a number of cores"),
        ("replicate --config a=b here", 2, "required: DIR"),
    ],
)
def test_a_mistake_gets_a_message_and_no_output(cli, line, status, message):
    Path("empty.csv").touch()
    outcome = cli(line)
    assert (outcome.status, outcome.out) == (status, "")
    assert message in outcome.err
    assert "fault in synthcycle" not in outcome.err


@pytest.mark.parametrize(
    ("failure", "status", "message"),
    [
        (KeyboardInterrupt(), 130, "interrupted"),
        (MemoryError(), 1, "not enough memory"),
        (PermissionError(13, "Permission denied", "x.csv"), 1, "x.csv: Permission denied"),
        (ZeroDivisionError("oops"), 1, "SYNTHCYCLE_DEBUG=1"),
    ],
)
def test_no_failure_is_a_traceback(cli, monkeypatch, failure, status, message):
    def fail(*_, **__):
        raise failure

    monkeypatch.setattr(inputs, "read", fail)
    outcome = cli(SPAIN)
    assert outcome.status == status
    assert message in outcome.err
    assert outcome.err.count("\n") == 1


def test_a_closed_pipe_ends_quietly(process):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as closed:
        assert process(SPAIN, stdout=closed) == (141, None, "")


def test_the_files_are_written_though_the_pipe_is_closed(process):
    reader, writer = os.pipe()
    os.close(reader)
    line = "backtest pwt91 --treated Spain --donors Italy --methods drift --out out"
    with os.fdopen(writer) as closed:
        assert process(line, stdout=closed).status == 141
    assert Path("out/backtest.png").exists()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_reported(process):
    with Path("/dev/full").open("w") as full:
        outcome = process(SPAIN, stdout=full)
    assert outcome.status == 1
    assert outcome.err.startswith("error: No space left")
    assert outcome.err.count("\n") == 1


def test_a_plain_fit_loads_nothing_heavy_and_suits_an_ascii_terminal(process):
    synthcycle.load_bundled().rename(columns={"Spain": "España"}).to_csv("gdp.csv")
    line = "fit gdp.csv --treated España --last-pre 1990"
    # Without UTF-8, Python 3.14 cannot import NumPy from a folder with an accent in its name.
    utf8 = "0" if sys.prefix.isascii() else "1"
    outcome = process(
        line, LC_ALL="C", PYTHONUTF8=utf8, PYTHONIOENCODING="ascii", PYTHONPROFILEIMPORTTIME="1"
    )
    assert outcome.status == 0
    assert r"Espa\xf1a" in outcome.out
    loaded = {line.split()[-1] for line in outcome.err.splitlines()}
    assert loaded & {"pandas", "matplotlib", "numba", "cvxpy", "scipy"} == {"pandas"}


def test_version_and_help(cli):
    assert cli("--version") == (0, f"synthcycle {synthcycle.__version__}\n", "")
    for command in COMMANDS:
        assert command in cli("--help").out
        assert f"examples:\n  synthcycle {command} " in cli(f"{command} --help").out
