rule html_report:
    """One page with the paper's story, its exhibits and an explorer, that needs nothing else."""
    input:
        **tables(*catalogue.EXPLORER_TABLES),
        values="results/values.json",
        figures=all_figures,
        study_pages=study_pages,
        templates=shipped(*sources.report_files()),
    output:
        page="results/report.html",
    log:
        "logs/html_report.log",
    conda:
        ENVIRONMENT
    params:
        **job("html_report.py"),
    shell:
        RUN
