from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/source.smk"


configfile: "config/config.yaml"


report: "workflow/report/workflow.rst"


# What any study needs.
include: "workflow/rules/setup.smk"
include: "workflow/rules/jobs.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/study_papers.smk"
# The replication of Shi, Xi and Xie (2025).
include: "workflow/rules/replication/common.smk"
include: "workflow/rules/replication/inputs.smk"
include: "workflow/rules/replication/studies.smk"
include: "workflow/rules/replication/simulation.smk"
include: "workflow/rules/replication/race.smk"
include: "workflow/rules/replication/coverage.smk"
include: "workflow/rules/replication/checks.smk"
include: "workflow/rules/replication/published.smk"
include: "workflow/rules/replication/derived.smk"
include: "workflow/rules/replication/figures.smk"
include: "workflow/rules/replication/paper.smk"
include: "workflow/rules/replication/report.smk"
include: "workflow/rules/replication/release.smk"


rule all:
    default_target: True
    input:
        **EVERYTHING,


finish_rules()
