"""What `sbatch` receives, from a stand-in that takes note of each submission and refuses it."""

import re
import sys

import pytest
from checkout import Checkout

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Slurm's plugin is for Linux")

PROGRAMS = {
    "sbatch": 'test "$1" = --version && exec echo slurm 23.11.0\necho "$*" >>submitted\nexit 1',
    "sinfo": "echo 'main*'",
    **dict.fromkeys(["sacct", "sacctmgr", "scancel", "scontrol", "squeue", "srun", "sshare"], ""),
}


def minutes_asked(folder, *arguments):
    """By group or rule, the minutes of each attempt at the first submissions of the full config."""
    checkout = Checkout.fresh(folder)
    checkout.configure({"only": [], "simulation": {"jobs": 1}})
    (checkout / "bin").mkdir()
    for name, text in PROGRAMS.items():
        (checkout / f"bin/{name}").write_text(f"#!/bin/sh\n{text}\n")
        (checkout / f"bin/{name}").chmod(0o755)
    checkout.env["PATH"] = f"{checkout / 'bin'}:{checkout.env['PATH']}"
    options = ["--profile", "workflow/profiles/slurm", "--slurm-status-command", "squeue"]
    output = checkout.run(*arguments, *options, cores=None, succeeds=False)
    assert (checkout / "submitted").exists(), output[-3000:]
    asked = {}
    for line in checkout.read("submitted").splitlines():
        name = re.search(r"slurm_logs/((?:group_[a-z]+)|rule_\w+)", line)[1]
        asked.setdefault(name, []).append(int(re.search(r" -t (\d+)", line)[1]))
    return asked


@pytest.fixture(scope="module")
def asked(tmp_path_factory):
    return minutes_asked(tmp_path_factory.mktemp("usual"))


def test_short_jobs_share_one_submission_and_long_ones_have_their_own(asked):
    assert {"group_studies", "rule_simulate"} <= set(asked)
    assert all(re.fullmatch(r"group_studies|rule_(simulate|coverage_\w+)", x) for x in asked), asked


def test_a_group_asks_for_minutes_and_a_retry_for_twice_as_many(asked):
    first, *retries = asked["group_studies"]
    assert 5 < first <= 20
    assert retries == [2 * first, 4 * first]


def test_time_that_the_user_gives_a_rule_is_added_to_its_group(asked, tmp_path):
    more = minutes_asked(tmp_path, "--retries", "0", "--set-resources", "collect:runtime=65")
    assert more["group_studies"] == [asked["group_studies"][0] + 60]
