from synthcycle.pipeline.publishing import archive, git


def own_documents(wildcards):
    return list(documents(*own_studies()).values())


# Snakemake remakes a deleted file only if it is asked for by name.
EVERYTHING = {
    **tables(*LAYOUTS, "exhibits"),
    "status": "results/data.json",
    "values": "results/values.json",
    "figures": all_figures,
    "paper": rules.paper.output.tex,
    "attempt": TEX_ATTEMPT,
    "page": "results/report.html",
    "study_documents": own_documents,
    "manifest": "results/manifest.json",
    "summary": "results/summary.txt",
}
CLOSING["manifest"] = EVERYTHING["summary"]


rule manifest:
    """What this run was made from, and its closing message."""
    input:
        status="results/data.json",
        values="results/values.json",
        page="results/report.html",
        study_documents=own_documents,
        paper=rules.paper.output.tex,
        attempt=TEX_ATTEMPT,
    output:
        manifest="results/manifest.json",
        summary="results/summary.txt",
    log:
        "logs/manifest.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("manifest.py", config=CONFIG, commit=git.commit(), engine=ENGINE),
    shell:
        RUN


rule release:
    """Refresh the released numbers, figures and PDF, and what the docs quote."""
    input:
        **EVERYTHING,
    log:
        "logs/release.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("release.py"),
    shell:
        RUN


rule archive:
    """Code, data, results and paper in one file."""
    input:
        lambda wildcards: shipped(configuration.FILE, *archive.project_files()),
        **EVERYTHING,
    output:
        archive="dist/synthcycle-replication.zip",
    log:
        "logs/archive.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("archive.py", config=CONFIG),
    shell:
        RUN
