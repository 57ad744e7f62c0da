"""`make environment`: the choice of Python, the refusals, and the causes of a failed install."""

import hashlib
import importlib
import os
import re
import shutil
import socket
import subprocess
import sys
import tomllib
import venv
import zipfile
from types import SimpleNamespace

import pytest
import yaml
from loopback import running
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from synthcycle.project import ROOT

LOCK = (ROOT / "requirements.lock").read_text()
PINS = re.findall(r"^(\S.*) \\$", LOCK, re.MULTILINE)


@pytest.fixture
def platforms(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "workflow")
    return importlib.import_module("platforms")


@pytest.fixture
def environment(platforms, monkeypatch, tmp_path):
    """The installer, set to work in an empty folder."""
    module = importlib.import_module("environment")
    root = tmp_path / "dépôt"
    root.mkdir()
    places = {"ROOT": "", "VENV": ".venv", "READY": ".venv/.ready", "WHEELS": "wheels"}
    for name, path in places.items():
        monkeypatch.setattr(module, name, root / path)
    return module


def test_the_conda_files_have_the_pins_of_the_lock_file_and_none_names_a_host():
    def for_pip(name):
        return yaml.safe_load((ROOT / name).read_text())["dependencies"][-1]["pip"]

    assert for_pip("environment.yml") == [*PINS, "--editable ."]
    assert for_pip("workflow/envs/jobs.yml") == PINS
    assert all("==" in pin for pin in PINS)
    assert "/" not in LOCK


def test_every_pin_has_hashes(environment):
    assert list(environment.locked()) == PINS
    for hashes in environment.locked().values():
        assert re.fullmatch(r"(--hash=sha256:[0-9a-f]{64} ?)+", hashes)


def test_the_pins_can_serve_as_constraints():
    command = [sys.executable, ROOT / "workflow/environment.py", "--pins"]
    assert subprocess.check_output(command, text=True).splitlines() == PINS


@pytest.fixture
def wheel(environment, monkeypatch, tmp_path):
    """The one package of a lock file. It is on a loopback index, and pip knows no other."""
    pytest.importorskip("pip")
    path, about = tmp_path / "sample-1-py3-none-any.whl", "sample-1.dist-info"
    with zipfile.ZipFile(path, "w") as packed:
        packed.writestr("sample.py", "")
        packed.writestr(f"{about}/METADATA", "Metadata-Version: 2.1\nName: sample\nVersion: 1\n")
        packed.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        packed.writestr(f"{about}/RECORD", "")
    digest = hashlib.sha256(path.read_bytes()).hexdigest()
    (tmp_path / "lock").write_text(f"sample==1 \\\n    --hash=sha256:{digest}\n")
    monkeypatch.setattr(environment, "LOCK", tmp_path / "lock")
    for name in [x for x in os.environ if x.startswith("PIP_") or x.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    with running() as index:
        page = f'<a href="{index.serve(f"/{path.name}", path.read_bytes())}">x</a>'.encode()
        index.serve("/sample/", lambda x: x.send(page, headers={"Content-Type": "text/html"}))
        for name, value in {"CONFIG_FILE": os.devnull, "INDEX_URL": index.url}.items():
            monkeypatch.setenv(f"PIP_{name}", value)
        monkeypatch.setenv("PIP_NO_CACHE_DIR", "1")
        yield SimpleNamespace(name=path.name, index=index)


def test_downloaded_wheels_install_with_no_index_and_only_unchanged(environment, wheel, tmp_path):
    def install(target):
        command = [*environment._pip(sys.executable, "install"), *environment._origin()]
        environment._run_on(["sample==1"], [*command, "--target", tmp_path / target])

    environment.download(environment.WHEELS)
    assert wheel.index.requests
    wheel.index.requests.clear()
    install("whole")
    assert (tmp_path / "whole/sample.py").exists()
    with zipfile.ZipFile(environment.WHEELS / wheel.name, "a") as packed:
        packed.writestr("more.py", "")
    with pytest.raises(SystemExit, match=r"not the file that requirements\.lock pins"):
        install("changed")
    (environment.WHEELS / wheel.name).unlink()
    with pytest.raises(SystemExit, match="wheels/ has no wheel of sample==1"):
        install("absent")
    assert wheel.index.requests == []


def test_the_wheels_of_another_platform_are_passed_over(environment, capsys):
    environment.WHEELS.mkdir()
    (environment.WHEELS / "platform.txt").write_text("python3.9 glibc s390x\n")
    assert environment._origin() == []
    assert "is for python3.9 glibc s390x" in capsys.readouterr().out


def test_only_the_pinned_versions_count_as_installed(environment, monkeypatch, tmp_path):
    monkeypatch.setattr(environment, "LOCK", tmp_path / "lock")
    for pins, installed in {
        f"pytest=={pytest.__version__}\nabsent==1 ; sys_platform == 'other'": True,
        "pytest==1.0": False,
        "absent==1": False,
    }.items():
        environment.LOCK.write_text(pins)
        assert environment.is_installed() == installed


def test_on_each_system_the_lock_has_one_version_of_each_package_and_meets_pyproject(platforms):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"]["test"]]

    def applying(lines, system, minor):
        facts = {
            "sys_platform": "darwin" if system.base == "macOS" else "linux",
            "platform_machine": system.processor,
            "python_version": f"3.{minor}",
            "python_full_version": f"3.{minor}.0",
        }
        return [x for x in map(Requirement, lines) if not x.marker or x.marker.evaluate(facts)]

    for system in platforms.SUPPORTED:
        for minor in platforms.OLDEST_PYTHON, system.newest_python:
            pins = applying(PINS, system, minor)
            versions = {pin.name: str(pin.specifier).removeprefix("==") for pin in pins}
            assert len(versions) == len(pins)
            for need in applying(wanted, system, minor):
                assert versions[canonicalize_name(need.name)] in need.specifier


@pytest.mark.parametrize(
    ("host", "words"),
    [
        (("glibc", "2.28", "x86_64", (3, 11)), None),
        (("glibc", "2.41", "aarch64", (3, 14)), None),
        (("macOS", "26", "arm64", (3, 14)), None),
        (("macOS", "12.0.1", "x86_64", (3, 13)), None),
        (("macOS", "", "x86_64", (3, 11)), None),
        (("macOS", "15.1", "x86_64", (3, 14)), "Python 3.14 on an Intel Mac. Install Python 3.13"),
        (("macOS", "11.7", "arm64", (3, 12)), "macOS 11.7. They need 12.0"),
        (("macOS", "15.1", "arm64", (3, 9)), "Python 3.9, and synthcycle needs 3.11"),
        (("glibc", "2.36", "x86_64", (3, 15)), "Python 3.15 on Linux"),
        (("glibc", "2.17", "x86_64", (3, 12)), "glibc 2.17. They need 2.28"),
        (("glibc", "2.36", "ppc64le", (3, 12)), "on ppc64le"),
        (("Windows", "", "AMD64", (3, 12)), "WSL"),
        (("glibc", "2.36", "x86_64", (3, 13), "free-threaded Python"), "free-threaded"),
        (("glibc", "2.39", "x86_64", (3, 12), "CPython", False), "apt install python3.12-venv"),
    ],
)
def test_what_is_refused_and_why(platforms, host, words):
    refusal = platforms.refusal(platforms.Host(*host))
    assert refusal is None if words is None else words in refusal


def test_a_refusal_comes_before_any_change(environment, platforms, monkeypatch):
    environment.VENV.mkdir()
    host = platforms.Host("macOS", "15.1", "x86_64", (3, 14))
    monkeypatch.setattr(platforms, "this_host", lambda: host)
    with pytest.raises(SystemExit, match=r"Nothing was installed.*Intel Mac"):
        environment.create()
    assert environment.VENV.exists()


def test_a_full_disk_is_refused(environment, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=2e8))
    with pytest.raises(SystemExit, match=r"has 0\.2 GB free"):
        environment.create()


def test_only_a_later_python_borrows_a_wheel(environment):
    assert environment.split_pins((3, 13)) == (PINS, {})
    usual, borrowed = environment.split_pins((3, 14))
    assert sorted([*usual, *borrowed]) == sorted(PINS)
    assert [pin.partition("==")[0] for pin in borrowed] == ["immutables"]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("no wheel", "offers no wheel of sample==1"),
        ("no index", "index could not be reached"),
        ("no proxy", "HTTPS_PROXY"),
    ],
)
def test_a_failure_of_pip_is_given_its_own_cause(environment, monkeypatch, tmp_path, fault, words):
    pytest.importorskip("pip")
    with running() as index, socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        nowhere = f"http://127.0.0.1:{closed.getsockname()[1]}"
        for variable in [name for name in os.environ if name.lower().endswith("_proxy")]:
            monkeypatch.delenv(variable)
        monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
        command = [sys.executable, "-m", "pip", "--isolated", "download", "sample==1", "-q"]
        command += ["--retries", "1", "--disable-pip-version-check", "--dest", tmp_path]
        command += ["--index-url", nowhere if fault == "no index" else index.url]
        command += ["--proxy", nowhere] if fault == "no proxy" else []
        with pytest.raises(SystemExit, match=words):
            environment._run(command)


def test_an_unknown_failure_blames_nothing(environment):
    assert "index" not in environment.cause("ERROR: something else", 1)
    assert "disk is full" in environment.cause("[Errno 28] No space left on device", 1)


def test_the_environment_of_an_accented_checkout_starts_in_the_c_locale(environment):
    root = environment.ROOT
    (root / "src").mkdir()
    (root / "src" / "sample.py").write_text("print('found')")
    venv.create(root / ".venv", symlinks=True)
    (packages,) = root.glob(".venv/lib/python*/site-packages")
    (packages / "_editable_impl_synthcycle.pth").write_bytes(bytes(root / "src"))
    environment._link_source()
    command = [root / ".venv/bin/python", "-c", "import sample"]
    assert subprocess.check_output(command, env=os.environ | {"LC_ALL": "C"}) == b"found\n"


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
@pytest.mark.parametrize(
    ("pythons", "chosen"),
    [
        ({"python3": "supported", "python3.13": "supported"}, "python3 workflow/environment.py"),
        ({"python3": "too new", "python3.12": "supported"}, "python3.12 workflow/environment.py"),
        ({"python3": "too old", "python": "too new"}, "python workflow/environment.py"),
        ({"python3": "too old"}, "Python 3.11 or later was not found"),
    ],
)
def test_make_prefers_a_python_that_works(tmp_path, pythons, chosen):
    scripts = {"supported": "exit 0", "too new": 'test "$1" = -c', "too old": "exit 1"}
    for name, kind in pythons.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{scripts[kind]}\n")
        (tmp_path / name).chmod(0o755)
    command = [shutil.which("make"), "--dry-run", "environment"]
    done = subprocess.run(command, cwd=ROOT, env={"PATH": tmp_path}, capture_output=True, text=True)
    assert chosen in done.stdout + done.stderr
