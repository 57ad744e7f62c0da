# How a rule runs its script, and what all rules have in common.
import json
import math

from synthcycle.pipeline.running import code
from synthcycle.pipeline.running.job import encode
from synthcycle.project import ROOT

# A shell line and not `script:`, which imports Snakemake in every job (a tenth of the run time)
# and cannot start an interpreter whose path has a space.
RUN = (
    "{params.command:q} --input {params.inputs:q} --output {params.outputs:q} "
    "--params {params.settings:q} 2>&1 | tee {log:q} >&2"
)
ENVIRONMENT = str(ROOT / "workflow" / "envs" / "jobs.yml")
# Priorities keep the cores busy. 2: short jobs that run while the first long one compiles the
# kernels for all. 1: long jobs. -1: jobs that can fill the time while the tables are written.
#: About twice the peak of a whole job on Slurm, with Snakemake's own processes (docs/cluster.md).
MEMORY_MB = 1500
#: What a job asks for. Nearly all of it allows for a slow start, which a group has only once.
USUAL_MINUTES = 5
#: About twice what a job of a group takes, with the Snakemake that Slurm's plugin starts for it.
SECONDS_IN_A_GROUP = 12
#: The rules that need more minutes. Their jobs are submitted alone, and all others in groups.
MINUTES = {}


def job(script, **params):
    """The `params` of a rule that runs `workflow/scripts/SCRIPT`, which gets these as `job.params`.

    A parameter may be a function of the wildcards. Snakemake runs a job again when `settings` or
    `code` changes. It ignores the functions that ask for `input`, so a checkout can move.
    """
    path = ROOT / "workflow" / "scripts" / script
    return {
        "command": lambda wildcards, input: [*interpreter(), "-P", *code.starter(path), str(path)],
        "inputs": lambda wildcards, input: json.dumps(dict(input.items())),
        "outputs": lambda wildcards, output: json.dumps(dict(output.items())),
        "settings": lambda wildcards: encode(
            {name: x(wildcards) if callable(x) else x for name, x in params.items()}
        ),
        "code": lambda wildcards: code.of_script(path),
    }


def interpreter():
    """Snakemake's own Python, or with `--sdm conda` that of the job's environment."""
    if SNAKEMAKE.uses_conda:
        return ["env", f"PYTHONPATH={code.importable()}", "python", "-s"]  # -s: not ~/.local
    return [sys.executable]


def growing(amount):
    """A request that doubles with each retry."""
    return lambda wildcards, attempt: math.ceil(amount) * 2 ** (attempt - 1)


def group_minutes(minutes, attempt):
    """From those of its jobs. What one asks for beyond the usual, by --set-resources, is added."""
    usual = growing(USUAL_MINUTES)(None, attempt)
    together = growing(USUAL_MINUTES + len(minutes) * SECONDS_IN_A_GROUP / 60)(None, attempt)
    return together + sum(max(x - usual, 0) for x in minutes)


def shipped(*paths):
    """Files as inputs. Those within the run's folder are named from there, so that it can move."""
    here = Path.cwd()
    return sorted(str(x.relative_to(here) if x.is_relative_to(here) else x) for x in paths)


def finish_rules():
    """Call once all rules are there."""
    minutes = {name: growing(amount) for name, amount in MINUTES.items()}
    usual = {"mem_mb": growing(MEMORY_MB), "runtime": growing(USUAL_MINUTES)}
    SNAKEMAKE.equip_rules(usual, minutes)
    SNAKEMAKE.group_jobs(["studies", "documents"], alone=MINUTES)
    SNAKEMAKE.time_groups(group_minutes)
