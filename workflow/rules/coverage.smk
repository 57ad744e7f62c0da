# How well the intervals do on the panels of the horse race.
from synthcycle.pipeline.replication.layouts.coverage import COVERAGE_TABLES

RACE = CONFIG.horse_race
MINUTES["coverage_panel"] = 15


rule coverage_panel:
    """Coverage, width and power of the intervals on one panel."""
    output:
        **{name: f"results/coverage/{{panel}}/{name}.csv" for name in COVERAGE_TABLES},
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
    localrule: True
    params:
        **job("stack_coverage.py"),
    shell:
        RUN
