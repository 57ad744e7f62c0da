from synthcycle.pipeline.replication.layouts.published_studies import PUBLISHED_TABLES


def published_at_hand(wildcards):
    return status.runnable(CONFIG.published_studies, found())


def published_sources(wildcards):
    return {study.data: CONFIG.sources[study.data] for study in published_at_hand(wildcards)}


def published_files(wildcards):
    """The copies that the download stage accepted. Their content decides on a rerun."""
    return {
        f"data_{name}": ancient(shipped(place.path))
        for name, source in published_sources(wildcards).items()
        for place in local.places(source, local.RAW) + local.latest_places(source, local.RAW)
        if place.label == found()[name]["source"]
    }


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
