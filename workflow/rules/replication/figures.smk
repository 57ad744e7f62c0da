rule study_figures:
    """A study's figures."""
    input:
        unpack(drawn_tables),
    output:
        **figures(
            {kind: f"{{study}}_{kind}" for kind in catalogue.STUDY_FIGURES},
            captions="../../report",
            category="Studies",
            subcategory="{study}",
        ),
    log:
        "logs/study_figures/{study}.log",
    priority: -1
    conda:
        ENVIRONMENT
    params:
        **job(
            "study_figures.py",
            study=this_study,
            label=study_label,
        ),
    shell:
        RUN


rule comparison_figures:
    """The figures with a panel for each study."""
    input:
        **tables("placebo_contest", "studies", "estimates", "fits", "joint_bands"),
        status=after_download,
    output:
        **figures(
            {name: name for name in catalogue.COMPARISON_FIGURES},
            captions="../../report",
            category="Overview",
        ),
    log:
        "logs/comparison_figures.log",
    conda:
        ENVIRONMENT
    params:
        **job(
            "comparison_figures.py",
            studies=lambda wildcards: status.runnable(CONFIG.studies, found()),
        ),
    shell:
        RUN


rule overview_figures:
    """The figures that belong to no single study."""
    input:
        **tables("table1", "theory", "backtest", "horse_race", "horse_race_horizon_choice"),
        **tables("published_studies"),
    output:
        **figures(
            {name: name for name in OVERVIEW_FIGURES}, captions="../../report", category="Overview"
        ),
    log:
        "logs/overview_figures.log",
    conda:
        ENVIRONMENT
    params:
        **job("overview_figures.py", names=OVERVIEW_FIGURES),
    shell:
        RUN
