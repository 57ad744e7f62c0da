from dataclasses import replace

from synthcycle.pipeline.documents import sources


rule tables:
    """Every table, caption and in-text value of the documents."""
    input:
        **tables(*LAYOUTS),
        status=after_download,
    output:
        values="results/values.json",
        folder=directory("paper/build/tables"),
    params:
        **job(
            "tables.py",
            studies=CONFIG.studies,
            datasets=data_in_words,
            simulation=replace(CONFIG.simulation, jobs=1),  # the split changes no word
            backtest=CONFIG.backtest,
            race=CONFIG.horse_race,
            words=code.digest(sources.files_in(sources.WORDS)),
        ),
    shell:
        RUN


rule paper:
    """The values injected into the LaTeX template."""
    input:
        **tables(*LAYOUTS),
        values="results/values.json",
        figures=all_figures,
    output:
        tex="paper/build/paper.tex",
        exhibits="results/exhibits.csv",
    params:
        **job(
            "paper.py",
            template=CONFIG.paper.template,
            content=code.digest(sources.paper_files(CONFIG.paper.template)),
        ),
    shell:
        RUN


rule try_tex:
    """Make paper.pdf. It is no output, since with the engine `auto` a small TeX may make none."""
    input:
        tex="paper/build/paper.tex",
        figures=all_figures,
    output:
        attempt=directory("paper/build/attempt"),
    localrule: True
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
    localrule: True
    params:
        **job("typeset.py"),
    shell:
        RUN


#: What a run asks for in place of the PDF, which it may have to go without.
TEX_ATTEMPT = [rules.try_tex.output.attempt] if ENGINE else []

if LOCK:  # held by a run that may change files
    typeset.forget_stale(Path(rules.try_tex.output.attempt), Path(rules.typeset.output.pdf))
