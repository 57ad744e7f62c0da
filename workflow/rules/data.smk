checkpoint download:
    """Find or download every dataset. The files are not outputs, so no failure deletes one."""
    input:
        data=data_at_hand(*CONFIG.sources),
    output:
        status="results/data.json",
    log:
        "logs/download.log",
    priority: 2
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "download.py",
            sources=CONFIG.sources,
            readers=CONFIG.readers,
            fred_release=CONFIG.fred_release,
            require_data=CONFIG.require_data,
            token=TOKEN,
        ),
    shell:
        RUN


rule panel:
    """A dataset as a tidy table. Its fingerprint, not a date, decides whether it is read again."""
    input:
        status=after_download,
        data=lambda wildcards: data_at_hand(wildcards.dataset),
    output:
        panel="results/panels/{dataset}.csv",
    log:
        "logs/panel/{dataset}.log",
    priority: 2
    conda:
        ENVIRONMENT
    params:
        **job(
            "panel.py",
            source=lambda wildcards: CONFIG.sources[wildcards.dataset],
            record=panel_record,
        ),
    shell:
        RUN


rule predictor_columns:
    """The columns that a dataset's predictors name. The fingerprint covers only the outcome."""
    input:
        status=after_download,
        data=lambda wildcards: data_at_hand(wildcards.dataset),
    output:
        table=predictor_table("{dataset}"),
    log:
        "logs/predictor_columns/{dataset}.log",
    priority: 2
    conda:
        ENVIRONMENT
    params:
        **job(
            "predictor_columns.py",
            source=lambda wildcards: CONFIG.sources[wildcards.dataset],
            record=panel_record,
            terms=lambda wildcards: CONFIG.predictors(wildcards.dataset),
            content=lambda wildcards: local.signature({"": CONFIG.sources[wildcards.dataset]}),
        ),
    shell:
        RUN
