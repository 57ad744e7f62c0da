"""What `make` and `synthcycle replicate` show of a run, tried on a workflow of four tiny rules."""

import os
import pty
import shutil
import signal
import subprocess
import sys
import termios
from contextlib import suppress

import pytest
from checkout import PATIENCE, ROOT, wait_for

SNAKEFILE = """
from synthcycle.errors import ConfigError
from synthcycle.pipeline.running import reporter

reporter.attach(workflow)
if config.get("mistake"):
    try:
        raise ConfigError("There is no such setting.")
    except ConfigError as error:
        raise WorkflowError(str(error)) from None

include: "data.smk"
include: "release.smk"

rule all:
    default_target: True
    input: "results/summary.txt"
"""
DATA = """
rule fetch:
    output: "data{n}.txt"
    log: "logs/fetch{n}.log"
    shell: "(%s) >{log} 2>&1; : >{output}" % config.get("step", "true")
"""
RELEASE = """
rule manifest:
    input: "data1.txt", "data2.txt"
    output: "results/summary.txt"
    shell: "echo 'The verdict.' >{output}"
"""
#: `synthcycle replicate`, with the workflow that its first argument names.
PROGRAM = """
import pathlib, sys
from synthcycle import cli
from synthcycle.pipeline.running import launch

launch.ROOT = pathlib.Path(sys.argv[1])
sys.exit(cli.main(["replicate", *sys.argv[2:]]))
"""


@pytest.fixture
def command(tmp_path):
    root = tmp_path / "project"
    shutil.copytree(ROOT / "workflow/bin", root / "workflow/bin")
    shutil.copytree(ROOT / "config", root / "config")
    for name, text in {"Snakefile": SNAKEFILE, "data.smk": DATA, "release.smk": RELEASE}.items():
        (root / name).write_text(text)
    return [sys.executable, "-c", PROGRAM, root, tmp_path / "run", "--cores", "2"]


def run(command, *arguments, **options):
    return subprocess.run(
        [*command, *arguments], capture_output=True, text=True, timeout=PATIENCE, **options
    )


def test_a_line_for_each_stage_and_then_the_verdict_even_without_which(command, tmp_path):
    (programs := tmp_path / "bin").mkdir()
    for name in "bash", "sh":
        (programs / name).symlink_to(shutil.which(name))
    done = run(command, env=os.environ | {"PATH": str(programs)})
    assert done.returncode == 0, done.stderr
    stages = [line.partition("] ")[2] for line in done.stderr.splitlines()]
    assert stages == ["Getting the data", "Recording the run"]
    assert done.stdout.startswith("Finished in ")
    assert done.stdout.endswith(f"The verdict.\n\nThe files are in {tmp_path / 'run'}.\n")

    again = run(command)
    assert again.stderr == ""
    assert again.stdout.startswith("Everything is up to date.\n\nThe verdict.")


def test_a_terminal_gets_a_bar(command):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    shown = b""
    with subprocess.Popen(
        [*command, "--config", "step=sleep 1"],
        stdout=terminal,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
    ):
        os.close(terminal)
        with suppress(OSError):  # how Linux tells that the other end is closed
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    bar, _, closing = shown.decode().partition("Finished in")
    assert "Getting the data" in bar
    assert "0/4 jobs" in bar
    assert "\n" not in bar
    assert "The verdict." in closing


def test_a_failure_shows_its_message_once_and_each_log(command, tmp_path):
    done = run(command, "--config", "step=echo The panel is empty.; exit 1")
    assert done.returncode == 1
    assert done.stderr.count("The panel is empty.") == 1
    for name in "fetch1", "fetch2":
        assert f"Its log: {tmp_path}/run/logs/{name}.log" in done.stderr
    assert "rule fetch" not in done.stderr


def test_a_mistake_before_any_job_is_shown(command):
    done = run(command, "--config", "mistake=1")
    assert done.returncode == 1
    assert done.stderr.strip() == "Error: There is no such setting."


@pytest.mark.parametrize("option", ["--dry-run", "--printshellcmds"])
def test_snakemakes_own_account_can_be_had(command, option):
    done = run(command, option)
    assert done.returncode == 0
    assert "rule fetch:" in done.stdout + done.stderr


def test_ctrl_c_stops_the_jobs_and_says_so(command, tmp_path):
    with subprocess.Popen(
        [*command, "--config", f"step=echo begun; sleep {PATIENCE}"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # As at a terminal. A suite that runs in the background inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        logs = tmp_path / "run/logs"
        wait_for(lambda: [x.read_text() for x in logs.glob("*.log")] == ["begun\n"] * 2)
        os.killpg(process.pid, signal.SIGINT)
        said = process.communicate(timeout=PATIENCE / 2)[1]
    assert process.returncode == 130
    assert said.endswith("Stopped. The next run goes on from here.\n")
    assert not list((tmp_path / "run").glob("data*.txt"))
