"""A study's robustness checks, intervals and backtest."""

import pandas as pd

from synthcycle.core.kernels import compiling
from synthcycle.fitting.result import Fit
from synthcycle.fitting.spec import Spec
from synthcycle.inference import backtest
from synthcycle.pipeline.replication.layouts.studies import BOTH
from synthcycle.pipeline.replication.studies import uncertainty
from synthcycle.pipeline.replication.studies.fits import forecasts
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.tables import Rows


@compiling(True)  # the fits are small, but there are thousands
def run(study: Study) -> dict[str, Rows]:
    analyses = {
        "leave_one_out": lambda fit: fit.leave_one_out().reset_index(),
        "specification_curve": lambda fit: fit.specification_curve(),
        "intervals": lambda fit: uncertainty.period_intervals(study, fit),
        "joint_bands": lambda fit: uncertainty.joint_band(study, fit),
        "study_backtest": every_method,
    }
    found: dict[str, list[pd.DataFrame]] = {name: [] for name in analyses}
    for convention, fit in study.own_fits().items():
        for name, analysis in analyses.items():
            with study.if_feasible(name.replace("_", " ")):
                found[name].append(study.labelled(analysis(fit), convention))
    means = [row for convention in BOTH for row in uncertainty.mean_intervals(study, convention)]
    in_logs = uncertainty.in_logs(study)
    return {**found, "effect_intervals": means, "effects_in_logs": in_logs, "notes": study.notes}


def every_method(fit: Fit) -> pd.DataFrame:
    """A backtest. A method that refuses the convention's scaling runs without it."""
    specs = {name: Spec.adapted(name, fit.spec) for name in forecasts(fit.spec.weights)}
    found = backtest.race(fit.sample, specs)
    return found.table.assign(in_percent=found.in_percent, origins=found.origins)
