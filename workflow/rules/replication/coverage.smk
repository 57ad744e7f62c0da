# How well the intervals do, on the panels of the horse race and in simulation.
from synthcycle.bundled import bundled_path
from synthcycle.pipeline.replication.layouts.coverage import COVERAGE_TABLES
from synthcycle.pipeline.replication.race import horizon_protocol, protocol

RACE = CONFIG.horse_race
MINUTES["coverage_panel"] = MINUTES["coverage_horizons"] = 15
MINUTES["coverage_simulated"] = 3 + CONFIG.simulation.coverage_replications / 1000
BY_PANEL = [name for name, x in COVERAGE_TABLES.items() if x.rule == "coverage_panel"]


rule coverage_panel:
    """Coverage, width and power of the intervals on one panel."""
    input:
        panel=lambda wildcards: panel_file(wildcards.panel),
    output:
        **{name: f"results/coverage/{{panel}}/{name}.csv" for name in BY_PANEL},
    log:
        "logs/coverage_panel/{panel}.log",
    priority: 1
    conda:
        ENVIRONMENT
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
        **tables(*BY_PANEL),
    log:
        "logs/coverage.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("stack_coverage.py"),
    shell:
        RUN


rule coverage_horizons:
    """Coverage and width of the intervals from each kind of errors, over 4, 10 and 20 years."""
    input:
        panels=race_files(horizon_protocol),
    output:
        **tables("horizon_coverage"),
    log:
        "logs/coverage_horizons.log",
    priority: 1
    conda:
        ENVIRONMENT
    params:
        **job("coverage_horizons.py", race=RACE),
    shell:
        RUN


rule coverage_simulated:
    """The same on simulated annual, daily and seasonal data, and for staggered groups."""
    output:
        **tables("design_coverage"),
    log:
        "logs/coverage_simulated.log",
    conda:
        ENVIRONMENT
    params:
        **job(
            "coverage_simulated.py",
            cases=CONFIG.simulation.coverage_replications,
            seed=CONFIG.simulation.seed,
        ),
    shell:
        RUN
