# The files and parameters of any study's rules, where they depend on the config or on the data found.
import re

from synthcycle.pipeline.documents import sources, typeset
from synthcycle.sources import local

ENGINE = typeset.find_engine(CONFIG.paper.engine)


wildcard_constraints:
    study="|".join(map(re.escape, CONFIG.studies)),
    dataset="|".join(map(re.escape, CONFIG.datasets)),


def after_download(wildcards):
    """Waits for the download, but leaves it to the job's parameters whether to run again."""
    return ancient(checkpoints.download.get().output.status)


def found(wildcards=None):
    """The datasets' records. Snakemake waits for the download before it asks."""
    return status.records(Path(checkpoints.download.get().output.status))


def this_study(wildcards):
    return CONFIG.studies[wildcards.study].untitled()


def runnable(wildcards=None):
    """The studies whose data is at hand."""
    return [study.untitled() for study in status.runnable(CONFIG.studies, found())]


def panel(dataset):
    return f"results/panels/{dataset}.csv"


def study_panel(wildcards):
    return panel(CONFIG.studies[wildcards.study].data)


def predictor_table(dataset):
    return f"results/panels/predictors/{dataset}.csv"


def study_data(wildcards):
    """A study's panel, and the columns of its predictors if it has any."""
    study = CONFIG.studies[wildcards.study]
    columns = (
        {"predictors": predictor_table(study.data)} if study.predictors + study.training else {}
    )
    return {"panel": panel(study.data), **columns}


def panel_record(wildcards):
    record = found()[wildcards.dataset]
    return {key: record[key] for key in ("available", "source", "fingerprint", "remedy")}


def study_entries(wildcards):
    """The part of the config that makes a study."""
    name, data = wildcards.study, this_study(wildcards).data
    return {
        "studies": {name: CONFIG.record["studies"][name]},
        "datasets": {data: CONFIG.record["datasets"][data]},
    }


def study_label(wildcards):
    return CONFIG.datasets[this_study(wildcards).data].label


def data_at_hand(*datasets):
    """The bundled and the user's own files. Their content, not their date, decides on a rerun.

    A download is left out: it is absent at first, and `status.token` follows its bytes.
    """
    given = [CONFIG.sources[name] for name in datasets]
    kept = [source for source in given if source.get("bundled") or local.is_own(source)]
    places = [place.path for source in kept for place in local.places(source, local.RAW)]
    return ancient(shipped(*{path for path in places if path.exists()}))


def made_by(step):
    """A rule's tables, and the file with what they say."""
    names = [name for name, layout in OWN_TABLES.items() if layout.rule == step]
    return {x: files.table("{study}", x) for x in names} | {"words": files.words("{study}", step)}


def own_template(wildcards):
    return CONFIG.studies[wildcards.study].template


def needed_tables(wildcards):
    """Those that a study's template declares, and the words of the rules that make them."""
    name = wildcards.study
    needed = OWN_TABLES if NEEDS[name] is None else NEEDS[name]
    steps = sorted({OWN_TABLES[table].rule for table in needed})
    words = [files.words(name, step) for step in steps]
    return {table: files.table(name, table) for table in needed} | {"words": words}


def documents(*studies):
    """The page, the paper and the attempt to typeset it, each under the name `KIND STUDY`."""
    steps = [rules.study_page, rules.study_paper, *([rules.study_try_tex] if ENGINE else [])]
    outputs = [output for step in steps for output in step.output.items()]
    return {f"{kind} {x}": path.format(study=x) for x in studies for kind, path in outputs}


def all_documents(wildcards):
    names = [study.name for study in runnable()]
    answers = [
        x for x in names if NEEDS[x] is None or set(NEEDS[x]) & set(made_by("study_estimate"))
    ]
    return documents(*names) | {f"words {x}": files.words(x, "study_estimate") for x in answers}
