MINUTES["simulate"] = simulation_minutes(CONFIG.simulation)


rule simulate:
    """One share of the Monte Carlo's blocks of replications."""
    output:
        sums="results/simulation/part{part}.json",
    log:
        "logs/simulate/{part}.log",
    priority: 1
    conda:
        ENVIRONMENT
    params:
        **job(
            "simulate.py",
            simulation=CONFIG.simulation,
            part=lambda wildcards: int(wildcards.part),
        ),
    shell:
        RUN


rule simulation:
    """The shares added up."""
    input:
        sums=expand(rules.simulate.output.sums, part=range(CONFIG.simulation.jobs)),
    output:
        **tables(*SIMULATION_TABLES),
    log:
        "logs/simulation.log",
    conda:
        ENVIRONMENT
    params:
        **job("simulation.py"),
    shell:
        RUN
