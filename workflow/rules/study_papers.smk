# Any study's page and paper, and the target `studies`.
from dataclasses import replace

from synthcycle.project import PACKAGE

with explained():
    #: By study: the tables that its template declares.
    NEEDS = {
        name: sources.needs(sources.study_template(study.template), OWN_TABLES)
        for name, study in CONFIG.studies.items()
    }


rule study_page:
    """One page to hand on, with a study's answer, warnings and placebos."""
    input:
        unpack(study_data),
        templates=shipped(*(PACKAGE / "display" / "templates").iterdir()),
        references=shipped(sources.REFERENCES),
    output:
        page=files.page("{study}"),
    log:
        "logs/study_page/{study}.log",
    conda:
        ENVIRONMENT
    params:
        **job(
            "study_page.py",
            study=lambda wildcards: replace(CONFIG.studies[wildcards.study], template=None),
            label=study_label,
            entries=study_entries,
        ),
    shell:
        RUN


rule study_paper:
    """A study's short paper, with the figures and the bibliography that it uses."""
    input:
        unpack(needed_tables),
        templates=lambda wildcards: shipped(*sources.study_files(own_template(wildcards))),
    output:
        tex=files.paper("{study}"),
        references="results/studies/{study}/references.bib",
        figures=directory("results/studies/{study}/figures"),
    log:
        "logs/study_paper/{study}.log",
    conda:
        ENVIRONMENT
    params:
        **job(
            "study_paper.py",
            study=lambda wildcards: CONFIG.studies[wildcards.study],
            data=lambda wildcards: {
                "title": CONFIG.datasets[this_study(wildcards).data].title,
                "label": study_label(wildcards),
            },
            own_text=lambda wildcards: code.digest(sources.own_files(own_template(wildcards))),
        ),
    shell:
        RUN


rule study_try_tex:
    """Make a study's paper.pdf. It is no output, since with the engine `auto` there may be none."""
    input:
        **dict(rules.study_paper.output.items()),
        support=lambda wildcards: shipped(*sources.typeset_files(own_template(wildcards))),
    output:
        attempt=directory("results/studies/{study}/attempt"),
    log:
        "logs/study_try_tex/{study}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "try_tex.py",
            engine=ENGINE,
            template=own_template,
            required=CONFIG.paper.engine != "auto",
        ),
    shell:
        RUN


rule study_typeset:
    """That PDF for whoever asks for it by name, or a failure that says why there is none."""
    input:
        attempt=rules.study_try_tex.output.attempt,
    output:
        pdf=files.paper("{study}", "pdf"),
    log:
        "logs/study_typeset/{study}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("typeset.py"),
    shell:
        RUN


rule study_summary:
    """What the studies found, and where their pages and papers are."""
    input:
        unpack(all_documents),
        status="results/data.json",
    output:
        summary=files.SUMMARY,
    log:
        "logs/study_summary.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("study_summary.py", readers={x.name: x.data for x in CONFIG.studies.values()}),
    shell:
        RUN


rule studies:
    """Each study's page and paper, and nothing of the replication."""
    input:
        unpack(all_documents),
        summary=files.SUMMARY,


CLOSING["study_summary"] = files.SUMMARY

if LOCK:  # held by a run that may change files
    for name in CONFIG.studies:
        attempt = rules.study_try_tex.output.attempt.format(study=name)
        typeset.forget_stale(Path(attempt), Path(files.paper(name, "pdf")))
