"""Each way to install, from nothing to the end of a small run. `make test-install` runs these.

They need a package index, some minutes and 2 GB each.
"""

import os
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest
from checkout import ROOT, Checkout, different
from loopback import running
from packaging.requirements import Requirement

pytestmark = pytest.mark.install

BUILD_FILES = "CITATION.cff LICENSE Makefile pyproject.toml requirements.lock figures/released"


def whole(path):
    """A small project that can also be installed."""
    checkout = Checkout.fresh(path)
    for name in BUILD_FILES.split():
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, path / name)
    return checkout


def call(checkout, *command, succeeds=True, **variables):
    inherited = ("PYTHONPATH", "CONDA_PREFIX", "MAKEFLAGS", "ARGS")
    settings = {name: x for name, x in checkout.env.items() if name not in inherited} | variables
    done = subprocess.run(command, cwd=checkout.path, env=settings, capture_output=True, text=True)
    assert succeeds is None or done.returncode == 0, (done.stdout + done.stderr)[-4000:]
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    checkout = whole(tmp_path_factory.mktemp("routes") / "built")
    checkout.run()
    return checkout


def verifies_alike(checkout, built, *command):
    """A small run differs from the release. It must differ in the same way by every route."""
    expected = call(built, sys.executable, "-m", "synthcycle", "verify", succeeds=None)
    assert "from the release" in expected
    return expected in call(checkout, *command, succeeds=None)


@pytest.fixture(autouse=True)
def delete_the_environment(tmp_path):
    yield
    shutil.rmtree(tmp_path)


@pytest.mark.skipif(not shutil.which("micromamba"), reason="needs micromamba")
def test_conda_runs_and_verifies_with_no_second_environment(built, tmp_path):
    checkout, prefix = whole(tmp_path / "checkout"), ["--prefix", tmp_path / "env"]
    call(checkout, "micromamba", "create", "--yes", *prefix, "--file", "environment.yml")
    inside = ["micromamba", "run", *prefix]
    call(checkout, *inside, "make")
    assert verifies_alike(checkout, built, *inside, "make", "verify")
    assert verifies_alike(checkout, built, *inside, "synthcycle", "verify")
    assert not (checkout / ".venv").exists()


def test_the_archive_with_wheels_runs_and_verifies_with_no_index(built, tmp_path):
    built.run(name := "dist/synthcycle-replication-wheels.zip")
    with zipfile.ZipFile(built / name) as packed:
        packed.extractall(tmp_path)
    unpacked = Checkout(tmp_path / "synthcycle")
    with running() as index:
        only = {"PIP_CONFIG_FILE": os.devnull, "PIP_INDEX_URL": index.url, "PIP_FIND_LINKS": ""}
        call(unpacked, "make", **only, PIP_NO_CACHE_DIR="1")
        assert index.requests == []
    assert [x for x in different(built, unpacked) if not x.startswith("deposited/")] == []
    assert verifies_alike(unpacked, built, "make", "verify")


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="the oldest wheels are for Python 3.11")
def test_the_lower_bounds_install_together_and_run(tmp_path):
    checkout, python = whole(tmp_path / "checkout"), tmp_path / "env/bin/python"
    project = tomllib.loads(checkout.read("pyproject.toml"))["project"]
    needs = [Requirement(line) for line in project["dependencies"]]
    lowest = [
        f"{need.name}=={bound.version}"
        for need in needs
        for bound in need.specifier
        if bound.operator == ">=" and (not need.marker or need.marker.evaluate())
    ]
    call(checkout, sys.executable, "-m", "venv", tmp_path / "env")
    call(checkout, python, "-m", "pip", "install", ".", *lowest)
    call(checkout, python, "-m", "synthcycle", "replicate", ".")
    call(checkout, python, "-m", "pip", "install", ".[test]")  # selenium needs a later urllib3
    call(
        checkout, python, "-m", "pytest", ROOT / "tests/reading", ROOT / "tests/library/test_fit.py"
    )
