"""A user's folder from the release builds again, with the same names and numbers."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from released.recording import FIRST, FOLDER, PROJECT, RECORDING

#: Settings that the release did not have, given to `--config` to keep the build short:
#: "horse_race=" (null), say. None may override a key of the user's config.
LATER_SETTINGS = ["horse_race="]

pytestmark = pytest.mark.xdist_group("released")

USER = Path(__file__).parent / "user"
STUDIES = ["reform", "reform_survey"]
EXHIBITS = json.loads((FOLDER / FIRST / "exhibits.json").read_text())
PATIENCE = 900  # seconds, to end a build that hangs

FIT = "study convention last_pre method weights"
DESIGN = "convention model parameter t0 units"
#: The columns that identify a row of each result table.
KEYS = {
    "backtest": "origins baseline method step",
    "backtest_coverage": "method scale step",
    "decomposition": "study convention unit period",
    "donor_names": "header",
    "estimates": f"{FIT} period",
    "findings": "study convention",
    "fits": FIT,
    "intervals": "study convention period",
    "leave_one_out": "study convention left_out",
    "placebo_gaps": "study convention unit period",
    "placebo_space": "study convention unit",
    "placebo_span": f"{FIT} period",
    "placebo_time": "study convention method last_pre",
    "simulation": f"{DESIGN} weights window",
    "simulation_coverage": f"{DESIGN} level statistic",
    "simulation_methods": f"{DESIGN} method",
    "simulation_theorem": f"{DESIGN} statistic",
    "specification_curve": "study convention h p weights donor_window period_scaling log",
    "stationarity": "study series unit",
    "studies": "study",
    "study_backtest": "study convention method step",
    "switches": "study date weights step",
    "table1": "convention model parameter t0 weights window",
    "twins": "study dataset convention",
    "weights": f"{FIT} donor",
}
#: The same for the tables that the second release added.
SECOND_KEYS = {
    "contest_summary": "study convention weights",
    "donor_windows": "study date weights period_scaling donor_window",
    "effect_intervals": FIT,
    "effects_in_logs": FIT,
    "joint_bands": "study convention period",
    "placebo_contest": "study convention weights last_pre",
    "placebo_decomposition": "study convention unit period",
    "placebo_paths": f"{FIT} period",
}
#: These hold words, verdicts or rounding error, or need the original data: only columns are pinned.
UNNUMBERED = ["exhibits", "notes", "reference", "scorecard", "solver_check"]
#: Names that must stay, with values that may change: sentences, and a winner among more methods.
FREE = {"replication", "additions", "notes", "remedy", "text", "missed_in", "best_method", "test"}


def python(folder, *words):
    env = {key: value for key, value in os.environ.items() if key != "SYNTHCYCLE_DATA"}
    settings = ["--config", *LATER_SETTINGS] if LATER_SETTINGS and RECORDING != FIRST else []
    finished = subprocess.run(
        [sys.executable, "-m", *map(str, words), *settings],
        cwd=folder,
        env=env | {"SYNTHCYCLE_OFFLINE": "1"},
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert finished.returncode == 0, (finished.stdout + finished.stderr)[-6000:]
    return finished.stdout


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    folder = shutil.copytree(USER, tmp_path_factory.mktemp("released") / "replication")
    python(folder.parent, "synthcycle", "replicate", folder.name, "--cores", 2)
    return folder


@pytest.fixture
def values(built):
    return json.loads((built / "results/values.json").read_bytes())


def table(folder, name):
    return pd.read_csv(folder / f"results/{name}.csv")


def without_free_values(value):
    if not isinstance(value, dict):
        return value
    return {
        # "text" is also a convention, whose values are a mapping.
        key: "any" if key in FREE and not isinstance(item, dict) else without_free_values(item)
        for key, item in value.items()
    }


def test_the_users_files_are_unchanged(built):
    files = [path.relative_to(USER) for path in USER.rglob("*") if path.is_file()]
    assert Path("data/raw/survey.csv.source.json") in files
    assert [x for x in files if (built / x).read_bytes() != (USER / x).read_bytes()] == []


def test_files(built, recorded, second):
    patterns = ["results/*.*", "results/panels/*", "results/studies/*", "results/figures/*.svg"]
    patterns += ["figures/*.pdf", "paper/build/*.tex", "paper/build/tables/*.tex", "logs"]
    patterns += ["results/studies/*/report.html"]
    files = [path.relative_to(built).as_posix() for x in patterns for path in built.glob(x)]
    recorded.names("files", files)
    second.names("files", files)


@pytest.mark.parametrize("name", SECOND_KEYS)
def test_numbers_of_the_second_release(name, built, second):
    second.table(f"{name}.csv", table(built, name), SECOND_KEYS[name].split(), rows=20)


def test_columns_of_the_second_release(built, second):
    names = (path.stem for path in (built / "results").glob("*.csv"))
    found = {name: dict.fromkeys(table(built, name).columns, 1) for name in sorted(names)}
    second.values("columns", found)


def test_names_of_the_second_release(built, values, second):
    second.names("values", values)
    for key in "claims", "tables", "figures", "checks", "simulation", "backtest":
        second.names(key, values[key])
    second.names("a claim", next(iter(values["claims"].values())))
    second.names("a study", values["studies"]["reform"])
    second.names("its findings", values["studies"]["reform"]["findings"]["text"])
    second.names("manifest", json.loads((built / "results/manifest.json").read_bytes()))


@pytest.mark.parametrize("name", KEYS)
def test_result_numbers(name, built, recorded):
    found = table(built, name)
    found = found.assign(**dict.fromkeys(FREE & set(found), "any"))
    recorded.table(f"{name}.csv", found, KEYS[name].split(), rows=20)


@pytest.mark.parametrize("name", UNNUMBERED)
def test_result_columns(name, built, recorded):
    recorded.names(f"{name}.csv columns", table(built, name).columns)


def test_claim_names(built, values, recorded):
    recorded.names("claims", table(built, "scorecard")["claim"])
    recorded.names("claims", values["claims"])
    for claim in values["claims"].values():
        assert claim.keys() >= {"published", "criterion", "replicated", "verdict", "evidence"}


def test_manifest(built, recorded):
    manifest = json.loads((built / "results/manifest.json").read_bytes())
    recorded.names("manifest keys", manifest)
    for key in "format", "seeds", "studies_run", "studies_not_run", "datasets", "config":
        recorded.values(f"manifest {key}", without_free_values(manifest[key]))
    assert "numpy" in manifest["packages"]


def test_template_values(values, recorded):
    recorded.names("values", values)
    for key in "studies", "datasets", "simulation", "backtest", "results":
        recorded.values(f"values {key}", without_free_values(values[key]))
    recorded.values("values missing", [without_free_values(gap) for gap in values["missing"]])
    checks = values["checks"]
    recorded.values("values checks", {x: checks[x] for x in ("headers", "power", "rejected")})
    recorded.names("checks", [*checks, *(f"{x}.{key}" for x in checks for key in checks[x])])
    assert isinstance(values["verdict"], list)


def test_the_users_template(built, recorded):
    paper = (built / "paper/build/paper.tex").read_text(encoding="utf-8")
    recorded.values("paper", dict(re.findall(r"^same (.+?): (.*)$", paper, re.MULTILINE)))
    recorded.names("paper sentences", re.findall(r"^text (.+?): \S", paper, re.MULTILINE))
    recorded.names("paper labels", re.findall(r"\\label{(.+?)}", paper))
    assert r"\begin{figure}[H]" in paper
    pictures = re.findall(r"\\includegraphics(?:\[.*?\])?{(.+?)}", paper)
    assert pictures
    assert [path for path in pictures if not (built / "paper/build" / path).is_file()] == []


def test_exhibit_names(values):
    """The released studies do not run here, so the user's stand in for them in figures' names."""
    assert set(EXHIBITS["tables"]) - set(values["tables"]) == set()
    released_study = r"^(germany|hong_kong(_asia)?)(_pwt)?_"
    for study in STUDIES:
        wanted = {re.sub(released_study, f"{study}_", name) for name in EXHIBITS["figures"]}
        assert wanted - set(values["figures"]) == set()


def test_rule_names(built, recorded, second):
    listed = python(built, "snakemake", "--snakefile", PROJECT / "Snakefile", "--list-rules")
    for release in recorded, second:
        release.names("rules", re.findall(r"^\w+", listed, re.MULTILINE))


def test_archive_and_a_file_are_targets(built):
    python(built, "synthcycle", "replicate", ".", "--cores", 1, "archive", "results/fits.csv")
    with zipfile.ZipFile(built / "dist/synthcycle-replication.zip") as archive:
        names = {name.partition("/")[2] for name in archive.namelist()}
    wanted = "Makefile config/config.yaml my_data/gdp.csv data/raw/survey.csv my_paper/mine.sty"
    wanted += " deposited/results/fits.csv deposited/figures/reform_estimate.pdf"
    assert set(wanted.split()) - names == set()
