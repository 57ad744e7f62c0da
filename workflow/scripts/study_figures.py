"""Draw a study's figures."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.catalogue import STUDY_FIGURE_TABLES, STUDY_FIGURES
from synthcycle.pipeline.replication.figures.study import StudyFigures
from synthcycle.pipeline.replication.layouts.studies import STUDY_LAYOUTS
from synthcycle.pipeline.running.job import started
from synthcycle.plots import style

with started() as job, style.journal():
    results = {
        name: tables.stack(name, job.input.all(name), STUDY_LAYOUTS) for name in STUDY_FIGURE_TABLES
    }
    figures = StudyFigures(results, job.params.study, job.params.label)
    for kind in STUDY_FIGURES:
        style.save(getattr(figures, kind)(), job.output[f"{kind}_pdf"], job.output[f"{kind}_svg"])
