"""The tables of a study as the replication reports it."""

from typing import Literal

from synthcycle.pipeline.layouts.layout import ERRORS, Layout

#: In `convention`: the two under which every study is fitted.
BOTH = ("authors", "text")
#: In `date`.
Date = Literal["event", "placebo"]
#: In `method` of `placebo_span`: SBC with the trend's lags observed, which only a placebo can do.
OBSERVED_LAGS = "sbc_observed_lags"

#: The columns that identify a fit.
FIT = ["study", "convention", "last_pre", "method", "weights"]
_PATH = ["post", "observed", "counterfactual", "effect"]
_BOUNDS = ["level", "effect", "lower", "upper", "width", "errors"]

#: Made for each study under results/studies/, then stacked by the rule `collect`.
STUDY_TABLES = {
    "decomposition": Layout(
        about="Every unit's Hamilton trend and cycle at the event, in logs if the study is",
        rule="filter",
        function="pipeline.replication.studies.decomposition.table",
        keys=["study", "convention", "unit", "period"],
        values=["post", "outcome", "trend", "cycle"],
    ),
    "placebo_decomposition": Layout(
        about="The same at the placebo date",
        rule="filter",
        function="pipeline.replication.studies.decomposition.table",
        keys=["study", "convention", "unit", "period"],
        values=["post", "outcome", "trend", "cycle"],
    ),
    "studies": Layout(
        about="The sample and the settings that each study ran with",
        rule="fit",
        function="pipeline.replication.studies.fits.description",
        keys=["study"],
        values=["treated", "first", "last_pre", "placebo", "horizon", "h", "p", "donors"],
    ),
    "estimates": Layout(
        about="Every method's path, at the event and at the placebo date",
        rule="fit",
        function="pipeline.replication.studies.fits.estimate",
        keys=[*FIT, "period"],
        values=_PATH,
    ),
    "weights": Layout(
        about="The donors' weights in those fits",
        rule="fit",
        function="pipeline.replication.studies.fits.estimate",
        keys=[*FIT, "donor"],
        values=["weight"],
    ),
    "fits": Layout(
        about="Their mean effects, and their errors in percent of the observed mean",
        rule="fit",
        function="pipeline.replication.studies.fits.summary",
        keys=FIT,
        values=["date", "att", "att_percent", "pre_rmse_percent", "post_rmse_percent"],
    ),
    "placebo_space": Layout(
        about="Each unit treated in turn: its errors before and after, and their ratio",
        rule="placebo",
        function="pipeline.replication.studies.placebos.in_space",
        keys=["study", "convention", "unit"],
        values=["pre_rmspe", "post_rmspe", "ratio"],
    ),
    "placebo_gaps": Layout(
        about="The gaps behind those errors",
        rule="placebo",
        function="pipeline.replication.studies.placebos.in_space",
        keys=["study", "convention", "unit", "period"],
        values=["gap"],
    ),
    "placebo_time": Layout(
        about="The mean gap and the error at every earlier date, over the event's horizon",
        rule="placebo",
        function="pipeline.replication.studies.placebos.in_time",
        keys=["study", "convention", "method", "last_pre"],
        values=["att", "rmse", "att_percent", "rmse_percent"],
    ),
    "placebo_span": Layout(
        about="The placebo carried on to the event. Past h periods, method `sbc_observed_lags` "
        "feeds the trend observed values",
        rule="placebo",
        function="pipeline.replication.studies.placebos.whole_span",
        keys=[*FIT, "period"],
        values=_PATH,
    ),
    "placebo_paths": Layout(
        about="Every method's forecast from every earlier date, over the placebo's full horizon",
        rule="contest",
        function="pipeline.replication.checks.contest.paths",
        keys=[*FIT, "period"],
        values=["observed", "counterfactual", "effect"],
    ),
    "placebo_contest": Layout(
        about="SBC's and SC's errors at each of those dates. `chosen` marks the study's own",
        rule="contest",
        function="pipeline.replication.checks.contest.contest",
        keys=["study", "convention", "weights", "last_pre"],
        values=["sbc_rmse", "sc_rmse", "sbc_rmse_percent", "sc_rmse_percent", "chosen"],
    ),
    "contest_summary": Layout(
        about="How often SBC has the smaller error. A ratio is SBC's RMSE over SC's, and rank 1 "
        "is the date that favours SBC most",
        rule="contest",
        function="pipeline.replication.checks.contest.summary",
        keys=["study", "convention", "weights"],
        values=[
            *["dates", "first", "last", "sbc_wins", "first_win", "last_win", "later_dates"],
            *["later_wins", "median_ratio", "chosen_ratio", "chosen_rank"],
        ],
    ),
    "leave_one_out": Layout(
        about="The mean effect without each donor",
        rule="robustness",
        function="inference.robustness.leave_one_out",
        keys=["study", "convention", "left_out"],
        values=["weight", "att"],
    ),
    "specification_curve": Layout(
        about="The mean effect under other choices",
        rule="robustness",
        function="inference.robustness.specification_curve",
        keys=["study", "convention", "h", "p", "weights", "donor_window", "period_scaling", "log"],
        values=["att", "baseline"],
    ),
    "intervals": Layout(
        about="The effect's interval in each period",
        rule="robustness",
        function="pipeline.replication.studies.uncertainty.period_intervals",
        keys=["study", "convention", "period"],
        values=_BOUNDS,
    ),
    "joint_bands": Layout(
        about="A band that holds the effects of all periods at once",
        rule="robustness",
        function="pipeline.replication.studies.uncertainty.joint_band",
        keys=["study", "convention", "period"],
        values=_BOUNDS,
    ),
    "effect_intervals": Layout(
        about="Every method's mean effect with its interval, with the study's first weight set",
        rule="robustness",
        function="pipeline.replication.studies.uncertainty.mean_intervals",
        keys=FIT,
        values=[
            *["level", "errors", "att", "lower", "upper"],
            *["att_percent", "lower_percent", "upper_percent"],
        ],
    ),
    "effects_in_logs": Layout(
        about="The same for a study in levels refitted in logs, in percent of the counterfactual",
        rule="robustness",
        function="pipeline.replication.studies.uncertainty.in_logs",
        keys=FIT,
        values=["level", "errors", "att", "lower", "upper"],
    ),
    "study_backtest": Layout(
        about="Each method's forecast errors on the study's own untreated periods. `rmse` is in "
        "percent where `in_percent`, and otherwise in the outcome's units: compare studies by "
        "`rmse_percent`",
        rule="robustness",
        function="inference.backtest.race",
        keys=["study", "convention", "method", "step"],
        values=[*ERRORS, "in_percent", "rmse_percent", "origins"],
    ),
    "notes": Layout(
        about="Warnings, and analyses that a sample is too short for",
        rule="collect",
        function="pipeline.replication.studies.study.Study.note",
        keys=["study", "topic", "note"],
        values=[],
    ),
}

#: What the rule `collect` adds.
SUMMARY_TABLES = {
    "findings": Layout(
        about="A study's placebo tests and robustness checks, summed up",
        rule="collect",
        function="pipeline.replication.studies.findings.findings",
        keys=["study", "convention"],
        values=[
            *["att", "rank", "units", "p_value", "dates", "placebo_rank", "larger_placebos"],
            *["specifications", "same_sign", "lowest_without", "highest_without"],
            *["level", "excluding_zero", "best_method", "best_of_all", "smallest_p_value"],
            *["ranked_above", "att_level", "att_lower", "att_upper", "last_gap_percent"],
        ],
    ),
}

STUDY_LAYOUTS = STUDY_TABLES | SUMMARY_TABLES
