"""Every claim, judged."""

from collections.abc import Mapping

import pandas as pd

from synthcycle.pipeline.replication.scorecard import (
    conclusion,
    conjectures,
    germany,
    hong_kong,
    simulation,
    theory,
)
from synthcycle.pipeline.replication.scorecard.claim import judge
from synthcycle.pipeline.replication.scorecard.criteria import CLEARLY, CLOSE

_PARTS = theory, conjectures, simulation, germany, hong_kong, conclusion
CLAIMS = [claim for part in _PARTS for claim in part.CLAIMS]

HOW_TO_READ = (
    "A claim is reproduced if it meets its criterion under each convention that it is tested on, "
    "and conditional if it does so under only one, or only in the narrower sense that the "
    "criterion names. The paraphrases and the criteria are ours. Four, on the simplex, the pretest "
    "and the VAR, were fixed before we looked at their results. We went over the others knowing "
    "the results, making some stricter and some more lenient. They turn words into "
    f"numbers: a close fit has an RMSE of at most {CLOSE}% of the outcome, and a clearly smaller "
    f"figure is at most {CLEARLY:.0%} of the other. So a claim can miss narrowly, and we give the "
    "figures for readers who would draw the line elsewhere. We do not test the reasons given for "
    "Hong Kong's donor pool."
)


def score(
    results: Mapping[str, pd.DataFrame], remedies: Mapping[str, str]
) -> list[dict[str, object]]:
    """`remedies` says, for each study whose data is missing, how to supply it."""
    rows = [judge(claim, results) for claim in CLAIMS]
    for claim, row in zip(CLAIMS, rows, strict=True):
        cures = [remedies[study] for study in claim.needs if study in remedies]
        row["evidence"] = " ".join([str(row["evidence"]), *cures])
    return rows
