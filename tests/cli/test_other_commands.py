import io
import os
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pandas as pd
import pytest

from synthcycle.common import progress
from synthcycle.simulation import runner


@pytest.fixture(autouse=True)
def same_environment_afterwards():
    with mock.patch.dict(os.environ):
        yield


def test_simulate_writes_table_1_without_pandas(process):
    outcome = process("simulate --replications 3 --out new/t.csv", PYTHONPROFILEIMPORTTIME="1")
    assert (outcome.status, outcome.out) == (0, "")
    loaded = {line.split()[-1] for line in outcome.err.splitlines()}
    assert loaded & {"numpy", "pandas"} == {"numpy"}
    table = pd.read_csv("new/t.csv")
    columns = "convention model parameter t0 units weights window ratio se replications"
    assert list(table) == columns.split()
    assert len(table) == 162
    assert set(zip(table["convention"], table["replications"], strict=True)) == {("authors", 3)}


@pytest.mark.parametrize(("flag", "seed"), [("", runner.SEED), ("--seed 0", 0)])
def test_simulate_follows_convention_and_seed(cli, flag, seed):
    printed = cli(f"simulate --replications 2 --convention unit_loadings {flag}").out
    tally = runner.simulate(runner.blocks(runner.table1_runs("unit_loadings", 2)), seed)
    expected = [row["ratio"] for row in runner.table(tally, "table1")]
    assert pd.read_csv(io.StringIO(printed))["ratio"].tolist() == pytest.approx(expected)


def test_an_interrupted_simulation_keeps_the_old_table(cli, monkeypatch):
    Path("t.csv").write_text("old")
    monkeypatch.setattr(runner, "simulate", mock.Mock(side_effect=KeyboardInterrupt))
    assert cli("simulate --out t.csv").status == 130
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"t.csv": "old"}


@pytest.mark.parametrize(
    ("line", "cores", "further"),
    [
        ("here", "all", []),
        ("--cores 2 here -n", 2, ["-n"]),
        ("here --config a=b --cores 1 -k", 1, ["--config", "a=b", "-k"]),
        ("here paper --cores all", "all", ["paper"]),
    ],
)
def test_replicate_passes_its_arguments_and_status_on(cli, monkeypatch, line, cores, further):
    launch = SimpleNamespace(replicate=mock.Mock(return_value=3))
    monkeypatch.setitem(sys.modules, "synthcycle.pipeline.running.launch", launch)
    assert cli(f"replicate {line}").status == 3
    launch.replicate.assert_called_once_with(Path("here"), cores, further)


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_on_a_terminal_only(monkeypatch, capsys, terminal):
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    assert list(progress.bar("Working")(range(3))) == [0, 1, 2]
    assert ("Working" in capsys.readouterr().err) == terminal
