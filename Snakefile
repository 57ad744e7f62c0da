from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/source.smk"


configfile: "config/config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/setup.smk"
include: "workflow/rules/jobs.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/pages.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/race.smk"
include: "workflow/rules/coverage.smk"
include: "workflow/rules/checks.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/release.smk"


rule all:
    default_target: True
    input:
        **EVERYTHING,


for each in workflow.rules:
    if each.shellcmd:
        complete(each)
