"""Create .venv from the lock file, or download its wheels. Needs nothing but Python."""

from __future__ import annotations  # an old Python must get as far as its refusal

import argparse
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

import platforms

ROOT = Path(__file__).resolve().parents[1]
LOCK, VENV = ROOT / "requirements.lock", ROOT / ".venv"
READY, PYTHON = VENV / ".ready", VENV / "bin" / "python"
#: Where an archive with wheels has them, and the file there that says what they were built for.
WHEELS, BUILT_FOR = ROOT / "wheels", "platform.txt"
#: Bytes.
ROOM = 1.5e9

#: Plain Python that is published without a wheel. Nothing else is built, so no compiler is needed.
FROM_SOURCE = "connection-pool"
#: The last Python for which a package has a wheel. A later one gets that wheel, passes over its C
#: extension and uses the package's own plain Python in its place.
LAST_WHEEL = {"immutables": (3, 13)}

#: What pip prints, and what it means. Its exit status is the same for all. The first match counts.
CAUSES = {
    r"No space left|Disk quota exceeded": (
        f"The disk is full. Free {ROOM / 1e9} GB in this folder, and as much in the one for "
        "temporary files (TMPDIR names another)."
    ),
    r"DO NOT MATCH THE HASHES": (
        "A package is not the file that requirements.lock pins. Delete pip's copy with `pip cache "
        "purge`, or unpack the archive anew if it came with wheels. If it happens again, do not "
        "trust the source of the packages."
    ),
    r"CERTIFICATE_VERIFY_FAILED|certificate verify failed|SSLCertVerificationError": (
        "The package index's certificate is not trusted. If your network inspects secure "
        "connections, set PIP_CERT to a PEM file with its certificate."
    ),
    r"ProxyError|(?i:to proxy)": (
        "The proxy refused pip, or could not be reached. Check HTTPS_PROXY and HTTP_PROXY."
    ),
    r"NewConnectionError|NameResolutionError|TimeoutError|ProtocolError|[Cc]onnection broken": (
        "The package index could not be reached, or the connection broke. Check the network, and "
        "HTTPS_PROXY if you are behind a proxy."  # a recent pip does not say that one is down
    ),
    r"(?s)--no-index.*No matching distribution found for (\S+)": (
        "The folder wheels/ has no wheel of {} for this system. Unpack the archive anew, or delete "
        "that folder to use a package index."
    ),
    r"No matching distribution found for (\S+)": (
        "The package index offers no wheel of {} for this Python and system. If pip is set to use "
        "a mirror, that may lack it: see `pip config list` and PIP_INDEX_URL."
    ),
}


def create() -> None:
    """Do nothing if .venv is complete and current. An interrupted install is begun again."""
    wanted = hashlib.sha256(LOCK.read_bytes() + bytes(ROOT)).hexdigest()
    if READY.exists() and READY.read_text() == wanted and PYTHON.exists():
        return
    refusal = platforms.refusal(platforms.this_host())
    if refusal:
        sys.exit(f"Nothing was installed. {refusal}")
    with Path(__file__).open("rb") as own:
        _hold(own)
        shutil.rmtree(VENV, ignore_errors=True)
        free = shutil.disk_usage(ROOT).free
        if free < ROOM:
            sys.exit(
                f"Nothing was installed. The packages need {ROOM / 1e9} GB, and the disk of {ROOT} "
                f"has {free / 1e9:.1f} GB free. Make room, then run make again."
            )
        version = sysconfig.get_python_version()
        if os.environ.get("CONDA_PREFIX"):
            print("The active conda environment is not that of environment.yml, so it is not used.")
        print(f"Creating .venv with Python {version}. This takes a minute or two.", flush=True)
        _run([sys.executable, "-m", "venv", VENV])
        _install()
        _link_source()
        if not shutil.which("which"):  # for a plain `snakemake` in this environment
            Path(shutil.copy(ROOT / "workflow" / "bin" / "which", PYTHON.parent)).chmod(0o755)
        READY.write_text(wanted)


def _hold(file: IO[bytes]) -> None:
    import fcntl  # Windows has none, and must get as far as its refusal

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        sys.exit("Another run is creating .venv. Wait for it to end, then run again.")
    except OSError:  # some cluster file systems have no locks
        pass


def _install() -> None:
    (packages,) = VENV.glob("lib/python*/site-packages")
    install = [*_pip(PYTHON, "install"), *_origin(), "--no-build-isolation"]
    for pins, options in _batches():
        borrowed = ["--target", str(packages)] if "--python-version" in options else []
        _run_on(pins, [*install, *options, *borrowed])
    _run([*install, "-e", ROOT])


def download(folder: Path) -> None:
    """Fetch the files that `create` installs with this Python on this system."""
    if _origin():
        shutil.copytree(WHEELS, folder, dirs_exist_ok=True)
        return
    for pins, options in _batches():
        _run_on(pins, [*_pip(sys.executable, "download"), *options, "--dest", folder])
    (folder / BUILT_FOR).write_text(f"{_platform()}\n")


def _pip(python: str | Path, action: str) -> list[str | Path]:
    return [python, "-m", "pip", action, "-q", "--disable-pip-version-check", "--no-deps"]


def _platform() -> str:
    """The Makefile tries the first word as a Python."""
    host = platforms.this_host()
    return "python{}.{} {} {}".format(*host.python, host.base, host.processor)


def _origin() -> list[str | Path]:
    """pip's options for the archive's own wheels, if there are any and they suit this machine."""
    if not (WHEELS / BUILT_FOR).is_file():
        return []
    built_for = (WHEELS / BUILT_FOR).read_text().strip()
    if built_for == _platform():
        return ["--no-index", "--find-links", WHEELS.as_uri()]
    print(f"wheels/ is for {built_for} and this is {_platform()}, so a package index is needed.")
    return []


def _batches() -> Iterator[tuple[list[str], list[str]]]:
    """Pins, and pip's options for them. The wheels come first: their setuptools builds the rest."""
    usual, borrowed = split_pins(sys.version_info[:2])
    built = [pin for pin in usual if pin.startswith(f"{FROM_SOURCE}==")]
    yield [pin for pin in usual if pin not in built], ["--only-binary", ":all:"]
    for pin, (major, minor) in borrowed.items():
        yield [pin], ["--only-binary", ":all:", "--python-version", f"{major}.{minor}"]
    if built:
        yield built, ["--no-binary", FROM_SOURCE]


def _run_on(pins: list[str], command: list[str | Path]) -> None:
    """Run pip on these pins. It refuses a file that has none of the lock's hashes."""
    hashes = locked()
    with tempfile.NamedTemporaryFile("w", suffix=".txt") as file:
        file.writelines(f"{pin} {hashes[pin]}\n" for pin in pins)
        file.flush()
        _run([*command, "--require-hashes", "-r", file.name])


def locked() -> dict[str, str]:
    """Each pin of the lock file, with its hashes as options of pip."""
    lines = re.sub(r"\s*\\\n\s*", " ", LOCK.read_text()).splitlines()
    parts = (line.partition(" --hash") for line in lines)
    return {pin: (option + hashes).strip() for pin, option, hashes in parts}


def split_pins(python: tuple[int, int]) -> tuple[list[str], dict[str, tuple[int, int]]]:
    """The pins to install as usual, and those that need the wheel of an earlier Python."""
    usual, borrowed = [], {}
    for pin in locked():
        last = LAST_WHEEL.get(pin.partition("==")[0], python)
        if last < python:
            borrowed[pin] = last
        else:
            usual.append(pin)
    return usual, borrowed


def is_installed() -> bool:
    """Whether this very Python has the version of each package that the lock file pins."""
    try:
        from importlib.metadata import version

        from packaging.requirements import Requirement  # itself one of the pins

        pins = [x for x in map(Requirement, locked()) if not x.marker or x.marker.evaluate()]
        return all(version(pin.name) in pin.specifier for pin in pins)
    except ImportError:  # which `version` raises too
        return False


def _link_source() -> None:
    """Name the source by a relative path.

    Python reads this file in the locale's encoding, so with an accent in it Python could not
    start under LC_ALL=C.
    """
    for link in VENV.glob("lib/python*/site-packages/*synthcycle.pth"):
        link.write_text(os.path.relpath(ROOT / "src", link.parent) + "\n")


def _run(command: list[str | Path]) -> None:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    if done.returncode:
        said = done.stdout.decode(errors="replace")
        print(said, file=sys.stderr)
        reason = cause(f"{' '.join(map(str, command))}\n{said}", done.returncode)
        sys.exit(f"Could not get the packages. {reason} Then run make again.")


def cause(said: str, status: int) -> str:
    """Why an installing command failed, and what to do."""
    if status < 0:
        return f"The install was ended by signal {-status}. See that it has 1 GB of memory."
    for pattern, meaning in CAUSES.items():
        found = re.search(pattern, said)
        if found:
            return meaning.format(*found.groups())
    return "Mend what the message above names."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    instead = parser.add_mutually_exclusive_group().add_argument
    instead("--pins", action="store_true", help="print the pins without hashes, for `pip -c`")
    instead("--check", action="store_true", help="fail unless this Python has the pinned versions")
    instead("--download", type=Path, metavar="DIR", help="put this platform's wheels there")
    options = parser.parse_args()
    if options.pins:
        print(*locked(), sep="\n")
    elif options.check:
        sys.exit(not is_installed())
    elif options.download:
        download(options.download)
    else:
        create()


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(f"Could not get the packages: {error}")
    except KeyboardInterrupt:
        sys.exit("Interrupted. The next make begins the install again.")
