"""From the estimator of the paper's text to that of the authors' code, one switch at a time."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

from synthcycle import methods
from synthcycle.fitting.conventions import AUTHORS, TEXT
from synthcycle.fitting.result import Fit
from synthcycle.fitting.spec import DONOR_WINDOWS
from synthcycle.pipeline.replication.studies.fits import summary
from synthcycle.pipeline.replication.studies.study import Study

#: The switches that bear on a study, in the order in which they are thrown.
SWITCHES = ("donor_window", "period_scaling", "sbc_intercept")


def walk(study: Study) -> Iterator[dict[str, Any]]:
    """Each step keeps the switches before it, so the last is the `authors` convention."""
    steps = {"text": TEXT}
    for switch in SWITCHES:
        steps[switch] = replace([*steps.values()][-1], **{switch: getattr(AUTHORS, switch)})
    for date, weights, step in product(study.dates, study.settings.weights, steps):
        row: dict[str, Any] = {"study": study.name, "date": date, "weights": weights, "step": step}
        for method in methods.PAPER:
            found = summary(study.fit(steps[step], method, weights, date))
            row |= {method: found["att"], f"{method}_rmse_percent": found["post_rmse_percent"]}
        yield row


def windows(study: Study) -> Iterator[dict[str, object]]:
    """The paper's Step 1 fits the donors' filter to T0, its Lemma 2 to T0 + h, its code further."""
    for date, weights in product(study.dates, study.settings.weights):
        sample, spec = study.set_up("text", "sbc", weights, date)
        for scaling, window in product((False, True), DONOR_WINDOWS):
            variant = replace(TEXT, donor_window=window, period_scaling=scaling).apply(spec)
            if variant.period_scaling == scaling:
                yield {"study": study.name, "date": date, "weights": weights} | {
                    "period_scaling": scaling,
                    "donor_window": window,
                    **summary(Fit(sample, variant)),
                }
