"""Each use of Snakemake's internals still takes effect, on a workflow of a few tiny rules.

tests/workflow/test_progress.py covers those that the progress bar alone depends on.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from checkout import PATIENCE, ROOT

SNAKEFILE = """
import json, sys
from snakemake.jobs import GroupJob
from synthcycle.pipeline.running.snakemake_internals import Internals

configfile: "config.yaml"
run = Internals(workflow)
run.allow_a_space_in_the_interpreter()

def tell(**facts):
    print("FACTS", json.dumps(facts), flush=True)

tell(main=run.is_main, changes=run.changes_files, conda=run.uses_conda)
tell(files=[os.path.basename(path) for path in run.config_files])

onstart:
    from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor
    from types import SimpleNamespace

    tell(planned=sorted(run.planned_rules()), targets=sorted(run.target_rules()))
    tell(python=RemoteExecutor.get_python_executable(SimpleNamespace(workflow=workflow)))
    group = lambda: workflow.dag.group_job_factory.new("group", workflow.dag.jobs, {})
    before = group()
    tell(group_kept=group() is before)
    run.forget_groups()
    tell(group_forgotten=group() is not before)

onsuccess:
    tell(finished=sorted(run.finished_rules()))

rule all:
    input: "a.txt", "slow", "done"

rule quick:
    output: "{name}.txt"
    log: "{name}.log"
    shell: "echo {resources.mem_mb} {resources.runtime} >{output}"

rule slow:
    output: "slow"
    log: "slow.log"
    shell: "echo {resources.mem_mb} {resources.runtime} >{output}"

rule done:
    output: "done"
    log: "done.log"
    shell: "false"

run.equip_rules({"mem_mb": 11, "runtime": 22}, {"slow": 33})
"""


def facts(folder, *arguments):
    done = subprocess.run(
        [folder / "my env/bin/python", "-m", "snakemake", "--cores", "1", *arguments],
        cwd=folder,
        # .venv names the source by a relative path, which leads nowhere from a link to it.
        env=os.environ | {"PYTHONPATH": str(ROOT / "src")},
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    lines = re.findall(r"^FACTS (.*)", done.stdout, re.MULTILINE)
    assert lines, done.stderr
    return {key: value for line in lines for key, value in json.loads(line).items()}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("internals")
    (folder / "Snakefile").write_text(SNAKEFILE)
    (folder / "config.yaml").write_text("key: 1")
    (folder / "done").touch()
    (folder / "my env").symlink_to(sys.prefix)
    return folder


@pytest.fixture(scope="module")
def ran(folder):
    return facts(folder, "--set-resources", "slow:mem_mb=44")


def test_the_kind_of_run_is_known(folder, ran):
    assert (ran["main"], ran["changes"], ran["conda"]) == (True, True, False)
    assert ran["files"] == ["config.yaml"]
    dry = facts(folder, "--dry-run", "--sdm", "conda", "--list-rules")
    assert (dry["main"], dry["changes"], dry["conda"]) == (True, False, True)
    assert not facts(folder, "--mode", "remote", "--list-rules")["main"]


def test_the_plan_is_known(ran):
    assert ran["targets"] == ["all"]
    assert ran["planned"] == ["all", "done", "quick", "slow"]
    assert ran["finished"] == ["all", "quick", "slow"]


def test_a_cluster_is_given_an_interpreter_without_the_folders_name(folder, ran):
    assert Path(ran["python"]) == Path("my env/bin/python")


def test_groups_are_formed_anew(ran):
    assert ran["group_kept"], "Snakemake no longer reuses groups: delete forget_groups"
    assert ran["group_forgotten"]


def test_rules_get_a_benchmark_and_the_resources_that_the_user_did_not_set(folder, ran):
    assert (folder / "a.txt").read_text().split() == ["11", "22"]
    assert (folder / "slow").read_text().split() == ["44", "33"]
    assert "max_rss" in (folder / "logs/benchmarks/quick/a.tsv").read_text()


def test_no_other_file_reaches_into_snakemake():
    files = [ROOT / "Snakefile", *ROOT.glob("workflow/**/*.smk"), *ROOT.glob("src/**/*.py")]
    touch = re.compile(
        r"(?<![/\w])workflow\.(?!basedir)\w+[.(\[ ]|from snakemake\.(?!utils|exceptions)"
    )
    found = [path.name for path in files if touch.search(path.read_text(encoding="utf-8"))]
    assert found == ["snakemake_internals.py"]
