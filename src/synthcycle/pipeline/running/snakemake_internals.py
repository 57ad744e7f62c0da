"""Every use of Snakemake beyond its documented interface, each with its reason.

An update of Snakemake may change any of these. tests/workflow/test_internals.py then fails,
or for the groups tests/cluster/test_requests.py.
"""

import logging
import os
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from snakemake.common import NOTHING_TO_BE_DONE_MSG
from snakemake.logging import logger
from snakemake.resources import Resources
from snakemake.settings.types import DeploymentMethod


class Internals:
    """Wraps the Snakefile's `workflow`."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow

    # What kind of run this is. A Snakefile has no documented way to ask.

    @property
    def is_main(self) -> bool:
        """False in a cluster's job, which reads the Snakefile again and must not repeat notices."""
        return bool(self._workflow.is_main_process)

    @property
    def changes_files(self) -> bool:
        """Whether this process runs jobs, and so needs the folder's lock."""
        return self.is_main and not self._workflow.output_settings.dryrun

    @property
    def uses_conda(self) -> bool:
        """With `--sdm conda`, a job's shell line must name the environment's Python."""
        return DeploymentMethod.CONDA in self._workflow.deployment_settings.deployment_method

    @property
    def config_files(self) -> list[Any]:
        """They are searched for repeated keys, which the merged config no longer shows."""
        return list(self._workflow.configfiles)

    # The plan, for the checks before it starts, the progress bar and the closing message.

    def planned_rules(self) -> set[str]:
        """Those that the targets depend on, as far as is known before the download."""
        return {job.name for job in self._workflow.dag.jobs}

    def finished_rules(self) -> set[str]:
        return {job.name for job in self._workflow.dag.finished_jobs}

    def job_count(self) -> int:
        return len(self._workflow.dag)

    def target_rules(self) -> set[str]:
        return {job.name for job in self._workflow.dag.targetjobs}

    def target_outputs(self, number: int) -> list[str] | None:
        """The files that a job makes, or None if it was not asked for by name."""
        dag = self._workflow.dag
        asked_for = (job for job in dag.targetjobs if dag.jobid(job) == number)
        return next(([str(path) for path in job.output] for job in asked_for), None)

    def rule_file(self, name: str) -> Path:
        return Path(str(self._workflow.get_rule(name).snakefile))

    def log_files(self) -> list[str]:
        return list(self._workflow.logger_manager.get_logfile())

    def listen(self, handler: logging.Handler) -> None:
        """The documented way, a logger plugin, must be installed as a package of its own."""
        logger.addHandler(handler)

    @staticmethod
    def says_up_to_date(record: logging.LogRecord) -> bool:
        """No event stands for this message."""
        return bool(record.msg == NOTHING_TO_BE_DONE_MSG)

    # Changes to what Snakemake does.

    @staticmethod
    def allow_a_space_in_the_interpreter() -> None:
        """Snakemake names it to a cluster's shell without quotes, from the working directory."""
        if " " in sys.executable:
            sys.executable = os.path.relpath(sys.executable)

    def forget_groups(self) -> None:
        """Snakemake would reuse the groups that it formed before the download.

        They still hold the jobs that the checkpoint replaces, so a group would be submitted before
        its inputs exist.
        """
        with suppress(AttributeError):  # without the cache, a local run must still work
            self._workflow.dag.group_job_factory.cache.clear()

    def group_jobs(self, names: Sequence[str], alone: Collection[str]) -> None:
        """Put each job in a group, if the profile sets `group-components` for the first of `names`.

        A profile can group only by naming every rule, and a rule in the wrong group is an error.
        Here a job joins the first group, or the next if it must wait for a job that is submitted
        alone. Those of the rules in `alone`, and local ones, join none.
        """
        from snakemake.dag import DAG  # it cannot be the first of Snakemake to be imported

        workflow, update = self._workflow, DAG.update_groups

        def is_short(job: Any) -> bool:
            return job.name not in alone and not (
                job.rule.norun or job.name in workflow._localrules
            )

        def update_groups(dag: Any) -> None:
            @cache
            def earliest(job: Any) -> int:
                """The first group that can follow `job`."""
                before = [x for x in dag.job_dependencies(job) if dag.needrun(x)]
                before = [x for x in before if not dag.finished(x) and not x.is_checkpoint]
                if is_short(job):
                    return max(map(earliest, before), default=0)
                return max((earliest(x) + is_short(x) for x in before), default=1)

            # Not known yet while the Snakefile is read.
            wanted = names[0] in workflow.group_settings.group_components
            if wanted and workflow.non_local_exec_or_dryrun:
                for job in filter(is_short, dag.needrun_jobs()):
                    at = earliest(job)
                    job.group = job.rule.group or (names[at] if at < len(names) else f"later_{at}")
            update(dag)

        DAG.update_groups = update_groups

    @staticmethod
    def time_groups(minutes: Callable[[list[int], int], int]) -> None:
        """A group's run time is `minutes(those of its jobs, attempt)`, in place of their sum."""
        from snakemake.jobs import GroupJob

        summed = GroupJob.resources

        def resources(group: Any) -> Any:
            is_new = group._resources is None
            summed.__get__(group)  # fills `_resources`, for each attempt anew
            if is_new:
                each = [job.resources.get("runtime") for job in group.jobs]
                if all(isinstance(x, int) for x in each):
                    group._resources["runtime"] = minutes(each, group.attempt)
            return summed.__get__(group)

        GroupJob.resources = property(resources)

    def equip_rules(self, resources: Mapping[str, Any], minutes: Mapping[str, Any]) -> None:
        """Give each rule a benchmark file, and `resources`, with `minutes` as the run time of some.

        Written out, they would be the same six lines in every rule. A profile's default resources
        would be lost as soon as a user names their own, such as a Slurm account.
        """
        for rule in self._workflow.rules:
            if not rule.shellcmd:
                continue
            name = Path(rule.name, *(f"{{{x}}}" for x in sorted(rule.wildcard_names)))
            if rule.output:
                rule.benchmark_modifier = self._workflow.modifier.path_modifier
                rule.benchmark = f"logs/benchmarks/{name}.tsv"
            usual = {**resources, "runtime": minutes.get(rule.name, resources["runtime"])}
            given = self._workflow.resource_settings.overwrite_resources.get(rule.name, {})
            rule.resources.update(
                Resources.from_mapping({x: usual[x] for x in usual if x not in given})
            )
