"""The manual's code runs, and prints what the manual shows."""

import re
import shlex
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

from synthcycle import diagnostics
from synthcycle.cli import main

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(page):
        names = {}
        exec("\n".join(blocks(page, "python")), names)
        return names

    return run


def test_the_tutorial_goes_from_a_csv_file_to_a_page(run, capsys):
    names = run("tutorial.md")
    assert capsys.readouterr().out == "".join(blocks("tutorial.md", "text"))
    assert plt.imread("effect.png").std() > 0
    assert "13.6% below" in Path("hong_kong.html").read_text("utf-8")
    assert names["fit"].notes == []
    (command,) = blocks("tutorial.md", "sh")
    assert main(shlex.split(command.replace("\\\n", ""))[1:]) == 0
    assert capsys.readouterr().out.startswith(names["fit"].summary(0.9))
    assert "13.6% below" in Path("hong_kong/report.html").read_text("utf-8")


def test_the_librarys_examples_run(run):
    names = run("library.md")
    assert names["fit"].spec.method == names["result"].best
    assert list(names["fits"]) == ["Finland", "Korea"]


def test_the_examples_of_intervals_run(run):
    assert run("intervals.md")["table"].notna().all(axis=None)


def test_the_library_page_names_every_check():
    named = set(re.findall(r"`(\w+)`", (DOCS / "library.md").read_text("utf-8")))
    assert set(diagnostics.CHECKS) <= named
