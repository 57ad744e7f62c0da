"""Draw the figures with a panel for each study."""

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.figures import contest, counterfactuals, gaps
from synthcycle.pipeline.running.job import started
from synthcycle.plots import style

with started() as job, style.journal():
    results = tables.Results(job.input)
    figures = {
        "placebo_contest": contest.draw(results["placebo_contest"], job.params.studies),
        "gaps": gaps.draw(results, job.params.studies),
        "counterfactuals": counterfactuals.draw(results, job.params.studies),
    }
    for name, figure in figures.items():
        style.save(figure, job.output[f"{name}_pdf"], job.output[f"{name}_svg"])
