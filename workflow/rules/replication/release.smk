from synthcycle.pipeline.publishing import archive, git

# Snakemake remakes a deleted file only if it is asked for by name.
EVERYTHING = {
    **tables(*LAYOUTS, "exhibits"),
    "status": "results/data.json",
    "values": "results/values.json",
    "figures": all_figures,
    "paper": rules.paper.output.tex,
    "attempt": TEX_ATTEMPT,
    "page": "results/report.html",
    "study_documents": lambda wildcards: list(documents(*own_studies()).values()),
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
        study_documents=EVERYTHING["study_documents"],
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
        **job("archive.py", config=CONFIG, public=False),
    shell:
        RUN


rule archive_variant:
    """That archive without the data that may not be passed on, or with the wheels, or both."""
    input:
        lambda wildcards: shipped(configuration.FILE, *archive.project_files()),
        **EVERYTHING,
        wheels=lambda wildcards: ["dist/wheels"] if "wheels" in wildcards.variant else [],
    output:
        archive="dist/synthcycle-replication-{variant}.zip",
    log:
        "logs/archive_variant/{variant}.log",
    wildcard_constraints:
        variant="public|wheels|public-wheels",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("archive.py", config=CONFIG, public=lambda wildcards: "public" in wildcards.variant),
    shell:
        RUN


rule wheels:
    """The pinned packages, as this Python and system install them."""
    input:
        installer=shipped(ROOT / "workflow" / "environment.py"),
        pins=shipped(ROOT / "requirements.lock", ROOT / "workflow" / "platforms.py"),
    output:
        wheels=temp(directory("dist/wheels")),
    log:
        "logs/wheels.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("wheels.py"),
    shell:
        RUN
