"""The targets and settings of a checkout, and results that the release left in a folder."""

import shutil
import subprocess
import tarfile

import pandas as pd
import pytest
import yaml
from released.recording import FIRST, FOLDER, PROJECT, SECOND

#: Tables that are too slow to build here, and how many of their first columns identify a row.
KEY_COLUMNS = {
    "horse_race": 4,
    "horse_race_choice": 2,
    "horse_race_sensitivity": 3,
    "horse_race_units": 4,
    "horse_race_weights": 3,
    "horse_race_conventions": 2,
    "simulation": 7,
    "simulation_methods": 6,
    "simulation_coverage": 7,
    "simulation_pooled": 7,
    "simulation_theorem": 6,
    "table1": 6,
    "fits": 5,
    "effect_intervals": 5,
    "backtest": 4,
}

needs_make = pytest.mark.skipif(not shutil.which("make"), reason="needs make")


def make_would_run(*words):
    command = ["make", "--dry-run", "--no-print-directory", *words]
    return subprocess.run(command, cwd=PROJECT, capture_output=True, text=True, check=True).stdout


@needs_make
@pytest.mark.parametrize("target", ["", "verify", "archive", "release", "cluster", "test"])
def test_make_targets_pass_on_args(target):
    assert "--my-argument" in make_would_run(*target.split(), "ARGS=--my-argument")


@needs_make
def test_other_make_targets_and_variables():
    assert "317" in make_would_run("CORES=317")
    assert "workflow/profiles/slurm" in make_would_run("cluster")
    assert "tests/cluster" in make_would_run("test-cluster")
    deleted = make_would_run("clean").split()
    assert {"results", "logs"} <= set(deleted)
    assert "data/raw" not in deleted


def test_files_that_the_docs_tell_users_to_pass_or_run():
    names = "environment.yml requirements.lock profiles/default workflow/profiles/slurm/config.yaml"
    names += " workflow/schemas/config.schema.yaml data/bundled/extract.R paper/paper.pdf"
    assert [name for name in names.split() if not (PROJECT / name).exists()] == []


def test_the_shipped_config_keeps_its_settings(recorded, second):
    config = yaml.safe_load((PROJECT / "config/config.yaml").read_bytes())
    for entry in *config["studies"].values(), *config["datasets"].values():
        for key in "title", "label", "sources":  # wording and mirrors may change
            entry.pop(key, None)
    del config["simulation"]["jobs"]  # changes no result
    recorded.values("shipped config", config)
    second.values("shipped config", config)


@pytest.mark.parametrize("name", KEY_COLUMNS)
def test_the_released_numbers_stay(name, second):
    table = pd.read_csv(PROJECT / f"data/expected/{name}.csv")
    second.table(name, table, table.columns[: KEY_COLUMNS[name]].tolist(), rows=25)


@pytest.fixture(params=[FIRST, SECOND])
def old_run(tmp_path, request):
    """A release's results with its shipped config, and without the original data."""
    with tarfile.open(FOLDER / request.param / "results.tar.xz") as archive:
        for member in archive:
            target = tmp_path / "replication" / member.name
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(archive.extractfile(member).read())
    return tmp_path / "replication"


def test_verify_accepts_the_results_of_the_release(old_run, command):
    assert "germany" in command("verify", str(old_run)).out  # named as not checked
    command("verify", str(old_run), "--all", status=1)


def test_verify_still_checks_their_numbers(old_run, command):
    fits = pd.read_csv(old_run / "results/fits.csv")
    fits.loc[0, "att"] *= 1.0001
    fits.to_csv(old_run / "results/fits.csv", index=False)
    assert "fits.csv" in command("verify", str(old_run), status=1).err
