"""Which figures the replication draws. It imports nothing heavy, since the Snakefile reads it."""

from synthcycle.pipeline.studies.files import page as page

#: Kinds of figure for each study: first those of the paper, then our additions.
PAPER_FIGURES = ("decomposition", "estimate", "weights", "placebo")
ADDED_FIGURES = ("interval", "placebo_tests", "robustness")
STUDY_FIGURES = (*PAPER_FIGURES, *ADDED_FIGURES)
#: The tables that they read.
STUDY_FIGURE_TABLES = (
    *("studies", "notes", "decomposition", "estimates", "weights", "fits"),
    *("placebo_space", "placebo_gaps", "placebo_time", "specification_curve", "leave_one_out"),
    *("intervals", "joint_bands", "effect_intervals"),
)
#: With a panel for each of several studies, so drawn only if a study ran.
COMPARISON_FIGURES = ("placebo_contest", "gaps", "counterfactuals")
#: The tables that the report's explorer reads.
EXPLORER_TABLES = (
    *("estimates", "weights", "effect_intervals"),
    *("placebo_paths", "placebo_contest", "contest_summary"),
)


def pdf(name: str) -> str:
    """A figure for print."""
    return f"figures/{name}.pdf"


def svg(name: str) -> str:
    """The same figure for the report."""
    return f"results/figures/{name}.svg"
