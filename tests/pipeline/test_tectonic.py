"""With SYNTHCYCLE_OFFLINE set, tectonic asks for nothing. Its bundle is on a loopback server."""

import gzip
import os
import shutil
import sys

import pytest
from loopback import running

from synthcycle.pipeline.documents import typeset

#: As much of tectonic as matters here, for where it is not installed.
STAND_IN = """
import os, pathlib, sys, urllib.request
checked = pathlib.Path(os.environ["TECTONIC_CACHE_DIR"], "checked.lock")
try:
    if not checked.exists() or checked.read_text() == "0":
        urllib.request.urlopen(sys.argv[2] + ".index.gz")
        checked.write_text("now")
except OSError:
    if not checked.exists():
        sys.exit("error: this bundle isn't cached, and we couldn't get it from the internet.")
sys.exit('error: failed to open input file "tectonic-format-latex.tex"')
"""


@pytest.fixture(params=["tectonic", "a stand-in"])
def bundle(request, tmp_path, monkeypatch):
    """The server of a bundle that has no TeX files. `tectonic` on the PATH knows no other."""
    if request.param == "a stand-in":
        (tmp_path / "stand_in.py").write_text(STAND_IN)
        program = f'"{sys.executable}" "{tmp_path}/stand_in.py"'
    elif not (program := shutil.which("tectonic")):
        pytest.skip("needs tectonic, which conda-forge has")
    for name in [x for x in os.environ if x.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("TECTONIC_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    with running() as server:
        server.serve("/bundle.tar.index.gz", gzip.compress(b"SHA256SUM 0 64\n"))
        url = server.serve("/bundle.tar", lambda handler: handler.send(b"a" * 64, 206))
        (tmp_path / "tectonic").write_text(f'#!/bin/sh\nexec {program} --bundle {url} "$@"\n')
        (tmp_path / "tectonic").chmod(0o755)
        yield server


@pytest.fixture
def attempt(tmp_path, monkeypatch):
    def run(offline):
        monkeypatch.setenv("SYNTHCYCLE_OFFLINE", str(int(offline)))
        (tex := tmp_path / "paper.tex").write_text(r"\documentclass{article}")
        typeset.attempt("tectonic", tex, None, tmp_path / "attempt", required=False)
        return typeset.obstacle(tmp_path / "attempt")

    return run


@pytest.mark.parametrize("cache", ["empty", "old"])
def test_offline_it_makes_no_request_and_the_cure_is_a_network(bundle, attempt, tmp_path, cache):
    if cache == "old":
        assert "Check the network" in attempt(offline=False)
        assert bundle.requests
        bundle.requests.clear()
        (last_check,) = tmp_path.rglob("*.lock")
        last_check.write_text("0")
    said = attempt(offline=True)
    assert bundle.requests == []
    assert "SYNTHCYCLE_OFFLINE forbids the download. Run once with a network" in said
