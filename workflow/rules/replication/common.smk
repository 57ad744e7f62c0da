# The files and parameters of the replication's rules, where they depend on the config or the data.
from synthcycle.pipeline.replication import catalogue
from synthcycle.pipeline.replication.layouts import LAYOUTS, SIMULATION_TABLES
from synthcycle.pipeline.replication.layouts.studies import STUDY_TABLES

OVERVIEW_FIGURES = ["diagram", "table1", "theory", "limits"]
if CONFIG.backtest:
    OVERVIEW_FIGURES.append("backtest")
if CONFIG.horse_race:
    OVERVIEW_FIGURES += ["horse_race", "race_horizons"]
if CONFIG.published_studies:
    OVERVIEW_FIGURES.append("published_studies")

for step in "filter", "fit", "placebo", "contest", "robustness", "collect":
    PREFLIGHT[step] = ["synthcycle.pipeline.replication.studies.study:mistakes"]
PREFLIGHT["backtest"] = ["synthcycle.pipeline.replication.backtest:mistakes"]


wildcard_constraints:
    part=r"\d+",


def tables(*names):
    """Result tables, each under its own name."""
    return {name: f"results/{name}.csv" for name in names}


def published(name):
    return shipped(ROOT / "data" / "published" / f"{name}.csv")


def backtest_panel(wildcards):
    found()  # until the download is over, Snakemake takes the panel to be out of date
    return panel(CONFIG.backtest.data) if CONFIG.backtest else []


def study_panels(wildcards):
    """The panels of the studies that can run, each under the name `panel_DATASET`."""
    names = [name for study in runnable() for name in study.datasets]
    return {f"panel_{name}": panel(name) for name in names if found()[name]["available"]}


def study_tables(*studies):
    """For each table of a study, its files: one a study, but for the notes that every rule adds."""
    files = {name: [] for name in STUDY_TABLES}
    for study in studies:
        for step in rules.filter, rules.fit, rules.placebo, rules.contest, rules.robustness:
            for name, path in step.output.items():
                files[name].append(path.format(study=study))
    return files


def drawn_tables(wildcards):
    """Those of a study's tables that its figures read."""
    files = study_tables(wildcards.study)
    return {name: files[name] for name in catalogue.STUDY_FIGURE_TABLES}


def figures(names, captions, **place):
    """Each figure's PDF and SVG, as `KEY_pdf` and `KEY_svg`, from {KEY: the figure's name}."""
    files = {}
    for key, name in names.items():
        files[f"{key}_pdf"] = catalogue.pdf(name)
        files[f"{key}_svg"] = report(
            catalogue.svg(name), caption=f"{captions}/{key}.rst", labels={"figure": key}, **place
        )
    return files


def all_figures(wildcards):
    own = [f"{study.name}_{kind}" for study in runnable() for kind in catalogue.STUDY_FIGURES]
    if own:
        own += catalogue.COMPARISON_FIGURES
    return [path(x) for x in (*OVERVIEW_FIGURES, *own) for path in (catalogue.pdf, catalogue.svg)]


def simulation_minutes(wanted):
    """About five times the measured cost of a job's share (docs/cluster.md), and start-up."""
    others = wanted.methods_replications + wanted.theorem_replications / 5
    draws = wanted.replications + others + 10 * wanted.coverage_replications
    own_lengths = wanted.theory_replications / 1500 + wanted.coverage_replications / 5000
    return 3 + (draws * sum(wanted.t0) / 350 / 6000 + own_lengths) / wanted.jobs


def copy_and_original(wildcards):
    """The two panels to compare, if both are at hand."""
    wanted = CONFIG.donor_names
    pair = {"copied": wanted.file, "original": wanted.original} if wanted else {}
    if not all(name in found() and found()[name]["available"] for name in pair.values()):
        return {}
    return {role: panel(name) for role, name in pair.items()}


def remedies(wildcards):
    """For each study whose data is missing, how to supply it."""
    records = {name: found()[study.data] for name, study in CONFIG.studies.items()}
    return {name: x["remedy"] for name, x in records.items() if not x["available"]}


def data_in_words(wildcards):
    """What the documents say of each dataset. It holds no path."""
    said = ("available", "fingerprint", "pinned", "remedy", "drift")
    return {
        name: {"title": dataset.title, "label": dataset.label}
        | {key: found()[name][key] for key in said}
        for name, dataset in CONFIG.datasets.items()
    }


def own_studies():
    """Those of the user's own studies whose data is at hand."""
    return [x.name for x in status.runnable(CONFIG.studies, found()) if x.kind == "own"]


def study_pages(wildcards):
    return [files.page(name) for name in own_studies()]
