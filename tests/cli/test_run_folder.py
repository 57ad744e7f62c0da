"""An output folder holds one run."""

import errno
import json
import threading
from pathlib import Path

import pytest

from synthcycle.cli import output, run_folder
from synthcycle.display import page

FIT = "fit pwt91 --treated Spain --last-pre 1990 --donors Italy France Japan --method drift"
OUT = Path("out")


@pytest.fixture(autouse=True)
def quick_pages_and_figures(monkeypatch):
    monkeypatch.setattr(page, "of_fit", lambda *_, **__: "<footer>Made by synthcycle 0.1.0.")
    monkeypatch.setattr(output, "_draw", lambda _, path: path.write_text("%PDF Matplotlib"))
    monkeypatch.setattr(output, "_save_drawn", lambda path: path.write_text("PNG Matplotlib"))


def held(folder=OUT):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != run_folder.LOCK)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.mark.parametrize("listed", [True, False], ids=["this version", "0.1.0"])
@pytest.mark.parametrize(
    "first",
    [
        f"{FIT} --method sbc --interval --placebo-in-space --placebo-in-time --leave-one-out",
        f"{FIT} --treated Korea --specification-curve",
        "backtest pwt91 --treated Spain --donors Italy France --methods sc drift",
    ],
    ids=["checks", "group", "backtest"],
)
def test_a_second_run_replaces_the_first_and_nothing_else(cli, first, listed):
    assert cli(f"{first} --out out").status == 0
    if not listed:
        (OUT / run_folder.MANIFEST).unlink()
    own = {
        "notes.txt": b"mine",
        "pool.png.bak": b"x",
        "1_spain/notes.txt": b"y",
        "2_x/effect.csv": b"z",
    }
    own |= {"spans.csv": b"a table of mine, with a name of ours"}
    for name, content in own.items():
        (OUT / name).parent.mkdir(exist_ok=True)
        (OUT / name).write_bytes(content)
    assert cli(f"{FIT} --out out").status == cli(f"{FIT} --out fresh").status == 0
    assert held() == held(Path("fresh")) | own
    assert not (OUT / "2_korea").exists()


def test_a_file_of_the_users_is_never_replaced(cli):
    OUT.mkdir()
    (OUT / "summary.txt").write_text("mine")
    outcome = cli(f"{FIT} --out out")
    assert (outcome.status, outcome.out) == (1, "")
    assert "summary.txt would be replaced" in outcome.err
    assert held() == {"summary.txt": b"mine"}


def test_a_file_that_the_user_changed_is_kept(cli):
    cli(f"{FIT} --interval --out out")
    for name in "effect.tex", "interval.csv":
        (OUT / name).write_text("mine")
    outcome = cli(f"{FIT} --out out")
    assert "It is now effect.edited.tex" in outcome.err
    assert "interval.csv was changed" in outcome.err
    assert {name for name, content in held().items() if content == b"mine"} == {
        "effect.edited.tex",
        "interval.csv",
    }


def test_a_script_can_write_again_where_it_reworked_the_files_of_an_older_version(cli):
    cli(f"{FIT} --out out")
    (OUT / run_folder.MANIFEST).unlink()
    (OUT / "result.json").rename("first.json")
    for name in "effect.tex", "counterfactual.pdf":
        (OUT / name).write_text("mine")
    assert cli(f"{FIT} --out out").status == 0
    assert {name for name, content in held().items() if content == b"mine"} == {
        "effect.edited.tex",
        "counterfactual.edited.pdf",
    }


def test_an_earlier_table_that_is_being_read_is_kept(cli):
    cli(f"{FIT} --method sc --placebo-in-space --out out")
    before = held()
    outcome = cli("fit out/placebo_gaps.csv --treated Spain --last-pre 1990 --method sc --out out")
    assert "is the data being read" in outcome.err
    assert held() == before


def test_a_failed_write_names_its_file_and_keeps_the_first_run(cli, monkeypatch):
    cli(f"{FIT} --interval --out out")
    before = held()

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(output, "_save_drawn", full)
    outcome = cli(f"{FIT} --log --out out")
    assert outcome.status == 1
    assert "out/counterfactual.png: No space left" in outcome.err
    assert "Mean effect" in outcome.out  # the estimate came first
    assert held() == before


def test_a_failure_while_the_runs_are_swapped_is_undone(cli, monkeypatch):
    cli(f"{FIT} --interval --out out")
    before, move = held(), run_folder.shutil.move

    def failing(start, end):
        if start == OUT / run_folder.DRAFT / "effect.csv":
            raise PermissionError(errno.EACCES, "Permission denied")
        return move(start, end)

    monkeypatch.setattr(run_folder.shutil, "move", failing)
    assert "out/effect.csv: Permission denied" in cli(f"{FIT} --log --out out").err
    assert held() == before


def test_two_runs_at_once_do_not_mix(monkeypatch):
    started, waiting = threading.Event(), threading.Event()
    monkeypatch.setattr(run_folder.terminal, "say", lambda _: waiting.set())

    def slow(path):
        started.set()
        assert waiting.wait(30)
        path.write_text("first")

    first = threading.Thread(
        target=run_folder.replace, args=(OUT, {"a": slow, "b": slow}, Path("x"))
    )
    first.start()
    assert started.wait(30)
    run_folder.replace(OUT, dict.fromkeys("bc", lambda path: path.write_text("second")), Path("x"))
    first.join()
    found = held()
    assert list(json.loads(found.pop(run_folder.MANIFEST))["files"]) == ["b", "c"]
    assert found == {"b": b"second", "c": b"second"}
