# Any study, by its own method alone.
from dataclasses import replace

from synthcycle.pipeline.studies import files
from synthcycle.project import PACKAGE


rule study_page:
    """One page to hand on, with a study's answer, warnings and placebos."""
    input:
        panel=study_panel,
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
