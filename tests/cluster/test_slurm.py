import re
import sys

import pytest
from checkout import PATIENCE, Checkout, different, wait_for

pytestmark = pytest.mark.cluster

PROFILE = [
    *("--profile", "workflow/profiles/slurm"),
    *("--slurm-status-command", "squeue"),  # this cluster has no accounting
    *("--slurm-init-seconds-before-status-checks", "2"),
    *("--seconds-between-status-checks", "1"),
]
SIMULATE = "rule_simulate"  # as in a job's comment; "simulate" would find coverage_simulated too
#: The rules that are too long to share a submission.
SUBMITTED_ALONE = ["simulate", "coverage_panel", "coverage_horizons", "coverage_simulated"]


@pytest.fixture(scope="module")
def submitted(slurm, tmp_path_factory):
    """A run through the profile, in which the first Monte Carlo job to start is cancelled."""
    checkout = Checkout.fresh(tmp_path_factory.mktemp("cluster") / "my checkout")
    checkout.configure({"simulation": {"jobs": 2}})
    checkout.env |= slurm.env
    (checkout / ".venv").symlink_to(sys.prefix)  # an interpreter with a space in its path
    checkout.python = checkout / ".venv/bin/python"
    with checkout.started(*PROFILE, cores=None) as run:
        running = wait_for(lambda: [x for x in slurm.jobs("running") if SIMULATE in x[2]], run)
        slurm("scancel", running[0][0])
        run.wait(3 * PATIENCE)  # it shares the cores with the rest of .ci/run
    assert run.returncode == 0, run.output()[-6000:]
    return checkout, run.output()


def test_slurm_gives_the_results_of_a_local_run(submitted, tmp_path):
    local = Checkout.fresh(tmp_path / "local")
    local.run()
    assert different(submitted[0], local) == []


def test_only_the_cancelled_job_is_submitted_again(submitted, slurm):
    states = [state for _, state, comment in slurm.jobs() if SIMULATE in comment]
    assert sorted(states) == ["CANCELLED", "COMPLETED", "COMPLETED"]


def test_a_retry_asks_for_more_memory(submitted, slurm):
    cancelled = next(comment for _, state, comment in slurm.jobs() if state == "CANCELLED")
    first, second = (
        int(re.search(r"MinMemory\w+=(\d+)", slurm("scontrol", "show", "job", job))[1])
        for job in sorted(
            (job for job, _, comment in slurm.jobs() if comment == cancelled), key=int
        )
    )
    assert second == 2 * first


def test_small_jobs_are_grouped_and_downloads_stay_on_the_submitting_host(submitted, slurm):
    alone = "|".join(SUBMITTED_ALONE)
    others = [comment for _, _, comment in slurm.jobs() if not re.match(f"rule_({alone})", comment)]
    assert len(others) == 2, others
    assert "localcheckpoint download" in submitted[1]


def test_each_job_runs_once_and_the_documents_wait_for_the_studies(submitted):
    finished = re.findall(r"Finished jobid: (\d+) \(Rule: (\w+)\)", submitted[1])
    assert len(finished) == len(set(finished))
    assert re.findall(r"steps \((\d+)%\) done", submitted[1])[-1] == "100"
    assert submitted[1].index("(Rule: collect)") < submitted[1].index("group_documents")
