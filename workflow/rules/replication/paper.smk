STUDY_FIGURES = [
    f"{x}_{kind}" for x in CONFIG.record["studies"] for kind in catalogue.STUDY_FIGURES
]
with explained():
    #: The tables and figures that the template declares, or None if it needs everything.
    PAPER_NEEDS = sources.needs(
        sources.paper_template(CONFIG.paper.template),
        [*LAYOUTS, *OVERVIEW_FIGURES, *catalogue.COMPARISON_FIGURES, *STUDY_FIGURES, "values"],
    )


rule tables:
    """Every table, caption and in-text value of the documents."""
    input:
        **tables(*LAYOUTS),
        status=after_download,
        templates=shipped(*sources.files_in(sources.WORDS), *sources.files_in(sources.PARTS)),
    output:
        values="results/values.json",
        folder=directory("paper/build/tables"),
    log:
        "logs/tables.log",
    conda:
        ENVIRONMENT
    params:
        **job(
            "tables.py",
            studies=CONFIG.studies,
            datasets=data_in_words,
            simulation=replace(CONFIG.simulation, jobs=1),  # the split changes no word
            backtest=CONFIG.backtest,
            race=CONFIG.horse_race,
            published={name: x.data for name, x in CONFIG.published_studies.items()},
        ),
    shell:
        RUN


rule paper:
    """The values injected into the LaTeX template."""
    input:
        **paper_tables(),
        status=after_download,
        figures=paper_figures,
        templates=shipped(*sources.paper_files(CONFIG.paper.template)),
    output:
        tex="paper/build/paper.tex",
        exhibits="results/exhibits.csv",
    log:
        "logs/paper.log",
    conda:
        ENVIRONMENT
    params:
        **job(
            "paper.py",
            template=CONFIG.paper.template,
            studies=lambda wildcards: status.runnable(CONFIG.studies, found()),
            own_text=code.digest(sources.own_files(CONFIG.paper.template)),
        ),
    shell:
        RUN


rule try_tex:
    """Make paper.pdf. It is no output, since with the engine `auto` a small TeX may make none."""
    input:
        tex="paper/build/paper.tex",
        figures=paper_figures,
        support=shipped(*sources.typeset_files(CONFIG.paper.template)),
    output:
        attempt=directory("paper/build/attempt"),
    log:
        "logs/try_tex.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job(
            "try_tex.py",
            engine=ENGINE,
            template=CONFIG.paper.template,
            required=CONFIG.paper.engine != "auto",
        ),
    shell:
        RUN


rule typeset:
    """The PDF for whoever asks for it by name, or a failure that says why there is none."""
    input:
        attempt=rules.try_tex.output.attempt,
    output:
        pdf="paper/build/paper.pdf",
    log:
        "logs/typeset.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **job("typeset.py"),
    shell:
        RUN


#: What a run asks for in place of the PDF, which it may have to go without.
TEX_ATTEMPT = [rules.try_tex.output.attempt] if ENGINE else []


rule manuscript:
    """The paper alone, from the tables and figures that its template declares."""
    input:
        rules.paper.output.tex,
        TEX_ATTEMPT,


if LOCK:  # held by a run that may change files
    typeset.forget_stale(Path(rules.try_tex.output.attempt), Path(rules.typeset.output.pdf))
