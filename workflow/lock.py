"""`make lock`: pin the dependencies, copy the pins for conda, and check their wheels. Needs uv."""

import os
import subprocess
import sys

from environment import FROM_SOURCE, LOCK, ROOT, locked, split_pins
from platforms import OLDEST_PYTHON, SUPPORTED, Supported

COMPILE = ["uv", "pip", "compile", "--quiet", "--no-header", "--no-annotate"]
#: No `nodefaults`: conda 26.7 takes it for a channel, and stops where a mirror has none so named.
CONDA = f"""\
# Written from requirements.lock by `make lock`.
name: synthcycle
channels:
  - conda-forge
dependencies:
  - python=3.{OLDEST_PYTHON}
  - pip
  - pip:
"""


def write() -> None:
    options = ["--extra", "test", "--universal", "--python-version", f"3.{OLDEST_PYTHON}"]
    options += ["--generate-hashes", "-o", str(LOCK)]
    subprocess.run([*COMPILE, ROOT / "pyproject.toml", *options], check=True)
    # No hashes: conda calls pip once, and pip takes no hashes beside a folder such as `.`.
    pins = "".join(f"      - {pin}\n" for pin in locked())
    (ROOT / "environment.yml").write_text(f"{CONDA}{pins}      - --editable .\n")
    # Snakemake builds the jobs' environment from a copy of its file, far from the source.
    (ROOT / "workflow" / "envs" / "jobs.yml").write_text(CONDA + pins)


def has_wheels(system: Supported, minor: int) -> bool:
    """Whether the oldest release of a system can install the pins. If not, uv says why."""
    command = [*COMPILE, "-", "--no-deps", "--only-binary", ":all:", "--no-binary", FROM_SOURCE]
    command += ["--python-platform", system.uv_name, "--python-version", f"3.{minor}"]
    settings = dict(os.environ)
    if system.base == "macOS":
        settings["MACOSX_DEPLOYMENT_TARGET"] = "{}.{}".format(*system.oldest_base)
    pins = "\n".join(split_pins((3, minor))[0]).encode()
    done = subprocess.run(command, input=pins, env=settings, stdout=subprocess.DEVNULL, check=False)
    print(f"Python 3.{minor}, {system.label}: {'wheels are missing' if done.returncode else 'ok'}")
    return done.returncode == 0


if __name__ == "__main__":
    write()
    checks = [
        has_wheels(system, minor)
        for system in SUPPORTED
        for minor in range(OLDEST_PYTHON, system.newest_python + 1)
    ]
    if not all(checks):
        sys.exit("Add a marker to pyproject.toml, or correct workflow/platforms.py and the docs.")
