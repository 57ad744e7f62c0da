"""Every file that a job reads is an input, and every module that it runs is in its code's hash."""

import json
import re
from pathlib import Path

import pytest
from checkout import ROOT, rules_run

from synthcycle.pipeline.running import code

#: Not part of a plain run. `release` has no output, so it always runs; `archive` has a test below.
ON_REQUEST = {"archive.py", "release.py", "study_summary.py", "typeset.py", "verify.py"}
ON_REQUEST |= {"predictor_columns.py", "wheels.py"}


@pytest.fixture(scope="module")
def jobs(built):
    return [json.loads(path.read_bytes()) for path in built.records.iterdir()]


def named(files):
    return {Path(x) for each in files.values() for x in ([each] if isinstance(each, str) else each)}


def undeclared(job):
    """Files of the project. Libraries lie outside its folder, and code has a test of its own."""
    declared = named(job["input"]) | named(job["output"])
    if job["script"] == "try_tex.py":  # it reads back what it has just written there
        declared.add(Path(job["input"]["tex"]).parent)
    read = (Path(x) for x in job["opened"] if not re.search(r"^\.\.|\.pyc?$|__pycache__", x))
    return sorted(str(path) for path in read if not declared & {path, *path.parents})


def test_every_script_was_watched(jobs):
    scripts = {path.name for path in (ROOT / "workflow/scripts").glob("*.py")}
    assert {job["script"] for job in jobs} == scripts - ON_REQUEST


def test_every_file_that_a_job_reads_is_an_input(jobs):
    assert {job["script"]: undeclared(job) for job in jobs if undeclared(job)} == {}


def test_an_input_that_is_left_out_is_noticed(jobs):
    job = next(job for job in jobs if job["script"] == "study_page.py")
    without = job | {"input": job["input"] | {"references": []}}
    assert set(undeclared(without)) - set(undeclared(job)) == {"paper/references.bib"}


def test_every_module_that_a_job_runs_is_in_its_hash(jobs):
    def missed(job):
        hashed = code.closure(ROOT / "workflow/scripts" / job["script"])
        ran = {ROOT / path for path in job["modules"]}
        return sorted(path.name for path in ran - hashed - {code.LOOKS})

    assert {job["script"]: missed(job) for job in jobs if missed(job)} == {}


def test_an_edit_to_anything_in_the_archive_packs_it_again(copy):
    copy.run("archive")
    (copy / "docs/pipeline.md").write_text("Edited.")
    assert rules_run(copy.run("archive", "--dry-run")) == {"archive"}


@pytest.mark.parametrize("file", sorted(ROOT.glob("workflow/rules/**/*.smk")), ids=lambda x: x.name)
def test_a_rule_shows_its_script_its_log_and_its_environment(file):
    _, *rules = re.split(r"^(?:rule|checkpoint) ", file.read_text(), flags=re.MULTILINE)
    for rule in rules:
        if "shell:" in rule:
            name = rule.partition(":")[0]
            assert re.search(r'job\(\s*"\w+\.py"', rule), name
            assert re.search(rf'log:\s+"logs/{name}[./]', rule), name
            assert re.search(r"conda:\s+ENVIRONMENT", rule), name
