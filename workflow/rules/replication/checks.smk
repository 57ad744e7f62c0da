rule solver_check:
    """The studies' weights against the other solver. A disagreement stops the run."""
    input:
        unpack(study_panels),
        weights="results/weights.csv",
    output:
        solver_check="results/solver_check.csv",
    log:
        "logs/solver_check.log",
    conda:
        ENVIRONMENT
    params:
        **job("solver_check.py", studies=runnable),
    shell:
        RUN


rule reference:
    """Weights and paths against the output of the authors' R scripts."""
    input:
        weights="results/weights.csv",
        estimates="results/estimates.csv",
        authors_weights=published("authors_weights"),
        authors_paths=published("authors_paths"),
    output:
        reference="results/reference.csv",
    log:
        "logs/reference.log",
    conda:
        ENVIRONMENT
    params:
        **job("reference.py"),
    shell:
        RUN


rule table1:
    """Table 1 beside the printed values."""
    input:
        simulation="results/simulation.csv",
        printed=published("table1_published"),
    output:
        table1=report("results/table1.csv", caption="../../report/table1.rst", category="Tables"),
    log:
        "logs/table1.log",
    conda:
        ENVIRONMENT
    params:
        **job("table1.py"),
    shell:
        RUN


rule switches:
    """From the text's estimator to the authors', one switch at a time."""
    input:
        unpack(study_panels),
    output:
        switches=report(
            "results/switches.csv", caption="../../report/switches.rst", category="Tables"
        ),
        donor_windows="results/donor_windows.csv",
    log:
        "logs/switches.log",
    conda:
        ENVIRONMENT
    params:
        **job("switches.py", studies=runnable),
    shell:
        RUN


rule donor_names:
    """The authors' German file, matched series by series to the original panel."""
    input:
        unpack(copy_and_original),
    output:
        donor_names="results/donor_names.csv",
    log:
        "logs/donor_names.log",
    conda:
        ENVIRONMENT
    params:
        **job("donor_names.py"),
    shell:
        RUN


rule twins:
    """Each study beside its twins on other data."""
    input:
        unpack(study_panels),
    output:
        twins="results/twins.csv",
    log:
        "logs/twins.log",
    conda:
        ENVIRONMENT
    params:
        **job("twins.py", studies=runnable),
    shell:
        RUN


rule stationarity:
    """Unit-root and cointegration tests, with their power."""
    input:
        unpack(study_panels),
    output:
        stationarity="results/stationarity.csv",
    log:
        "logs/stationarity.log",
    conda:
        ENVIRONMENT
    params:
        **job("stationarity.py", studies=runnable, seed=CONFIG.simulation.seed),
    shell:
        RUN


rule long_placebos:
    """The errors of the placebos that are carried on to the event."""
    input:
        **tables("placebo_span"),
    output:
        **tables("long_placebos"),
    log:
        "logs/long_placebos.log",
    conda:
        ENVIRONMENT
    params:
        **job("long_placebos.py"),
    shell:
        RUN


rule scorecard:
    """A verdict on each of the paper's claims."""
    input:
        **tables(*STUDY_TABLES, *SIMULATION_TABLES, "table1", "donor_names", "long_placebos"),
        status=after_download,
    output:
        scorecard=report(
            "results/scorecard.csv", caption="../../report/scorecard.rst", category="Scorecard"
        ),
    log:
        "logs/scorecard.log",
    conda:
        ENVIRONMENT
    params:
        **job("scorecard.py", remedies=remedies),
    shell:
        RUN
