"""Where a study's products lie. It imports nothing, since the Snakefile reads it."""

#: What `make studies` ends on.
SUMMARY = "results/studies/summary.txt"


def page(study: str) -> str:
    return f"results/studies/{study}/report.html"


def paper(study: str, kind: str = "tex") -> str:
    return f"results/studies/{study}/paper.{kind}"
