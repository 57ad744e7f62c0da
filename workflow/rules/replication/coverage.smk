# How well the intervals do on the panels of the horse race.
from synthcycle.bundled import bundled_path
from synthcycle.pipeline.replication.layouts.coverage import COVERAGE_TABLES
from synthcycle.pipeline.replication.race import protocol

RACE = CONFIG.horse_race
MINUTES["coverage_panel"] = 15


def panel_file(name):
    return shipped(*(bundled_path(panel.dataset) for panel in protocol.panels([name])))


rule coverage_panel:
    """Coverage, width and power of the intervals on one panel."""
    input:
        panel=lambda wildcards: panel_file(wildcards.panel),
    output:
        **{name: f"results/coverage/{{panel}}/{name}.csv" for name in COVERAGE_TABLES},
    log:
        "logs/coverage_panel/{panel}.log",
    conda:
        ENVIRONMENT
    priority: 1
    params:
        **job(
            "coverage_panel.py",
            panel=lambda wildcards: wildcards.panel,
            origin_step=RACE.origin_step if RACE else None,
        ),
    shell:
        RUN


rule coverage:
    """The panels' tables, stacked."""
    input:
        **{
            name: expand(path, panel=RACE.panels if RACE else [])
            for name, path in rules.coverage_panel.output.items()
        },
    output:
        **tables(*COVERAGE_TABLES),
    log:
        "logs/coverage.log",
    conda:
        ENVIRONMENT
    localrule: True
    params:
        **job("stack_coverage.py"),
    shell:
        RUN
