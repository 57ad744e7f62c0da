"""Where a study's products lie. It imports nothing, since the Snakefile reads it."""

#: What `make studies` ends on.
SUMMARY = "results/studies/summary.txt"


def page(study: str) -> str:
    return f"results/studies/{study}/report.html"


def paper(study: str, kind: str = "tex") -> str:
    return f"results/studies/{study}/paper.{kind}"


def table(study: str, name: str) -> str:
    return f"results/studies/{study}/tables/{name}.csv"


def words(study: str, rule: str) -> str:
    """What a rule's tables say, in the sentences and rows that the study's page has too."""
    return f"results/studies/{study}/words/{rule}.json"
