"""The claim that the paper ends on, which rests on both applications."""

from synthcycle.pipeline.replication.scorecard import germany, hong_kong
from synthcycle.pipeline.replication.scorecard.claim import Claim, Finding, Section
from synthcycle.pipeline.replication.scorecard.evidence import Evidence

CLAIMS: list[Claim] = []
section = Section(CLAIMS, "Section 6", "germany", "application", event=germany.EVENT)


@section.claim(
    "The two applications confirm that SBC is the more accurate.",
    "In each, with non-negative weights, SBC has the lower RMSE at most placebo dates.",
    "in one of them",
    central=True,
    date="placebo",
    also_needs=("hong_kong",),
    see="table:contest figure:placebo_contest",
)
def superior_accuracy(evidence: Evidence) -> Finding:
    other = Evidence(evidence.results, "hong_kong", evidence.convention)
    other.require(hong_kong.EVENT)
    contests = {
        name: each.rows("contest_summary", weights="nonnegative").iloc[0]
        for name, each in (("Germany", evidence), ("Hong Kong", other))
    }
    mostly = [row["sbc_wins"] > row["dates"] / 2 for row in contests.values()]
    found = " and ".join(
        f"{row['sbc_wins']} of {row['dates']} placebo dates for {name}"
        for name, row in contests.items()
    )
    return Finding(all(mostly), found, any(mostly), f"With the authors' code, SBC wins at {found}.")
