from synthcycle.pipeline.replication.layouts.published_studies import PUBLISHED_TABLES


rule published_studies:
    """Published studies under each method. One job reads their files, since each fit is quick."""
    input:
        unpack(published_files),
        status=after_download,
    output:
        **tables(*PUBLISHED_TABLES),
    log:
        "logs/published_studies.log",
    conda:
        ENVIRONMENT
    params:
        **job(
            "published_studies.py",
            studies=published_at_hand,
            sources=published_sources,
            content=lambda wildcards: local.signature(published_sources(wildcards)),
        ),
    shell:
        RUN
