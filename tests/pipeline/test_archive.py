import hashlib
import os
import re
import zipfile
from datetime import date
from pathlib import Path

import pytest
import yaml
from loopback import running
from own_study import OWN_STUDY, write_own_data

from synthcycle.common.files import write_text
from synthcycle.pipeline.publishing import archive
from synthcycle.pipeline.running import config
from synthcycle.sources.acquisition import acquire


def test_files_from_outside_move_in_and_the_config_follows(tmp_path, monkeypatch):
    (tmp_path / "run/config").mkdir(parents=True)
    (tmp_path / "shared").mkdir()
    monkeypatch.chdir(tmp_path / "run")
    monkeypatch.setenv("SYNTHCYCLE_DATA", str(tmp_path / "shared"))
    files = {"far": str(tmp_path / "a.csv"), "up": "../b.csv", "shared": "c.csv"}
    for name in "a.csv", "b.csv", "shared/c.csv", "shared/private.csv":
        write_own_data(tmp_path / name)
    for name in "mine.tex.j2", "journal.cls":
        (tmp_path / name).write_text(name)
    studies = {name: OWN_STUDY | {"data": file} for name, file in files.items()}
    given = {"studies": studies, "paper": {"template": "../mine.tex.j2"}}
    config.FILE.write_text(yaml.safe_dump(given))
    used = config.resolve(given | {"simulation": {"seed": 7}})
    before = acquire(used.sources)
    archive.pack(Path("all.zip"), used, before, [])

    with zipfile.ZipFile("all.zip") as packed:
        packed.extractall(tmp_path / "far/away")
        assert not [name for name in packed.namelist() if "private" in name]
    monkeypatch.chdir(tmp_path / "far/away/synthcycle")
    monkeypatch.delenv("SYNTHCYCLE_DATA")
    unpacked = config.stored()
    assert unpacked.simulation.seed == 7
    assert Path(unpacked.paper.template).with_name("journal.cls").is_file()
    for name, record in acquire(unpacked.sources).items():
        assert record["source"].startswith("data/raw/")
        assert record["fingerprint"] == before[name]["fingerprint"]


@pytest.fixture
def packed(tmp_path, monkeypatch):
    """Packs a run on a download that may be passed on, one that may not, and the user's file."""
    (tmp_path / "config").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SYNTHCYCLE_OFFLINE", "0")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    write_own_data(tmp_path / "private.csv")
    with running() as server:
        url = server.serve("/gdp.csv", Path("private.csv").read_bytes())
        datasets = {x: {"file": f"{x}.csv", "sources": [{"url": url}]} for x in ("free", "unknown")}
        datasets["free"] |= {"terms": "CC0", "redistribute": True}
        datasets["private"] = {"file": "private.csv"}
        given = {"datasets": datasets, "studies": {x: OWN_STUDY | {"data": x} for x in datasets}}
        config.FILE.write_text(yaml.safe_dump(given))
        used = config.resolve(given)
        found = acquire(used.sources)
    made = {
        "results/paths.csv": "study,period,observed\nfree,1,2\nunknown,1,3\nprivate,1,4\n",
        "results/effects.csv": "study,att\nfree,2\nunknown,3\n",
        "results/report.html": "every series",
        "results/studies/free/report.html": "its series",
        "results/studies/private/report.html": "its series",
        "results/studies/private/tables/paths.csv": "period,observed\n1,4\n",
        "paper/build/paper.tex": "text",
    }
    for name, text in (made | {"logs/fit/free.log": "said"}).items():
        write_text(name, text)

    def pack(**options):
        archive.pack(Path("all.zip"), used, found, map(Path, made), **options)
        with zipfile.ZipFile("all.zip") as zipped:
            assert len(set(zipped.namelist())) == len(zipped.namelist())
            return {x.removeprefix("synthcycle/"): zipped.read(x) for x in zipped.namelist()}

    pack.url = url
    return pack


def statement(files, dataset):
    return re.search(rf"### {dataset}:[^#]*", files["deposited/README.md"].decode())[0]


def test_the_deposit_has_its_bibliography_its_logs_and_each_files_origin(packed, capsys):
    files = packed()
    assert {"deposited/paper/build/references.bib", "deposited/logs/fit/free.log"} <= set(files)
    assert {"CITATION.cff", "data/raw/unknown.csv", "private.csv"} <= set(files)
    digest = hashlib.sha256(files["data/raw/free.csv"]).hexdigest()
    for fact in "Terms: CC0", f"Accessed on {date.today()}", packed.url, digest:
        assert fact in statement(files, "free")
    assert "Terms: Not established" in statement(files, "unknown")
    assert "Access date: not recorded" in statement(files, "private")
    assert "may be passed on: unknown, private" in capsys.readouterr().out


def test_every_link_of_its_docs_leads_to_a_file_in_it(packed):
    files = packed()
    assert any(name.startswith("figures/released/") for name in files)
    for page in (x for x in files if x.endswith(".md") and not x.startswith("tests/")):
        for target in re.findall(r"\]\((?!http)([^)#]+)", files[page].decode()):
            path = os.path.normpath(Path(page).parent / target)
            assert any(name == path or name.startswith(f"{path}/") for name in files), page


def test_a_public_one_lacks_restricted_files_and_their_series_and_says_how_to_get_them(packed):
    whole, public = packed(), packed(public=True)
    assert set(whole) - set(public) == {
        "data/raw/unknown.csv",
        "data/raw/unknown.csv.source.json",
        "private.csv",
        "deposited/results/report.html",
        "deposited/results/studies/private/report.html",
        "deposited/results/studies/private/tables/paths.csv",
    }
    changed = {name for name in public if public[name] != whole[name]}
    assert changed == {"deposited/README.md", "deposited/results/paths.csv"}
    assert public["deposited/results/paths.csv"] == b"study,period,observed\nfree,1,2\n"
    assert "not included" in statement(public, "unknown")
    assert f"Download it in a browser from {packed.url}" in statement(public, "unknown")


def test_only_one_with_wheels_claims_to_need_no_index(packed):
    write_text("fetched/platform.txt", "python3.11 glibc x86_64\n")
    write_text("fetched/sample.whl", "wheel")
    files = packed(wheels=Path("fetched"))
    assert files["wheels/sample.whl"] == b"wheel"
    assert b"needs no package index" in files["deposited/README.md"]
    assert b"needs a package index" in packed()["deposited/README.md"]
