"""docs/published.md: its commands run, on the study's file if it is here or else on a stand-in."""

import os
import re
import shlex
import shutil
from pathlib import Path

import pytest
import yaml
from checkout import ROOT, Checkout, rules_run
from published_study import EFFECT_PERCENT, stand_in

from synthcycle.cli import main

PAGE = (ROOT / "docs/published.md").read_text(encoding="utf-8")
FILE = Path("data/raw/basque_jasa.csv")
REAL = Path(os.environ.get("SYNTHCYCLE_DATA") or ROOT / FILE.parent).resolve() / FILE.name


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    made = Checkout.fresh(tmp_path)
    monkeypatch.chdir(tmp_path)
    FILE.parent.mkdir()
    if REAL.is_file():
        shutil.copyfile(REAL, FILE)
    else:
        stand_in().to_csv(FILE, index=False)
    return made


def test_the_fits_print_what_the_page_shows(checkout, capsys):
    for command, shown in zip(blocks("sh")[:-1], blocks("text"), strict=True):
        assert main(shlex.split(command.replace("\\\n", ""))[1:]) == 0
        printed = capsys.readouterr().out
        assert "Mean effect" in printed
        assert "Spain" not in printed
        assert not REAL.is_file() or all(line in printed for line in shown.splitlines())
    assert "Basque Country" in checkout.read("basque/report.html")


def test_an_entry_in_the_config_gives_its_rows_in_one_job(checkout):
    checkout.configure(yaml.safe_load(*blocks("yaml")))
    arguments = shlex.split(blocks("sh")[-1])[1].removeprefix("ARGS=").split()
    assert rules_run(checkout.run(*arguments)) == {"download", "published_studies"}
    (row,) = checkout.table("published_studies").query("recommended and log").itertuples()
    assert (row.study, row.method) == ("my_study", "sc_diff")
    if REAL.is_file():
        assert f" {row.att:.1f}%" in blocks("text")[1]
    else:
        assert row.att == pytest.approx(EFFECT_PERCENT, abs=4)
    assert rules_run(checkout.run("--dry-run", *arguments)) == set()
