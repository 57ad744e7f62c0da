"""The tables of one study by its own method. Each is `results/studies/STUDY/tables/NAME.csv`."""

from synthcycle.pipeline.layouts.layout import Layout

_ESTIMATE = "pipeline.studies.analyses.estimate"
_PLACEBOS = "pipeline.studies.analyses.placebos"
_ROBUSTNESS = "pipeline.studies.analyses.robustness"

#: Effects are in the outcome's units, or for a study in logs in percent of the counterfactual.
TABLES = {
    "summary": Layout(
        about="One row: the sample, the options, and the mean effect with its interval",
        rule="study_estimate",
        function=_ESTIMATE,
        keys=["treated"],
        values=[
            *["first", "last_pre", "last", "periods", "horizon", "later_periods", "donors"],
            *["weighted_donors", "h", "p", "weights", "donor_window", "period_scaling"],
            *["intercept", "filter", "pre_rmse", "att", "lower", "upper", "level", "errors"],
        ],
    ),
    "estimates": Layout(
        about="The data, the counterfactual and the effect, with each period's interval and the "
        "joint band",
        rule="study_estimate",
        function=_ESTIMATE,
        keys=["period"],
        values=[
            *["post", "observed", "counterfactual", "effect", "lower", "upper", "joint_lower"],
            *["joint_upper", "counterfactual_lower", "counterfactual_upper"],
        ],
    ),
    "weights": Layout(
        about="The donors' weights, the largest in size first",
        rule="study_estimate",
        function=_ESTIMATE,
        keys=["donor"],
        values=["weight"],
    ),
    "balance": Layout(
        about="Each predictor of the treated unit, of the weighted donors and of the donors' mean; "
        "empty without predictors",
        rule="study_estimate",
        function=_ESTIMATE,
        keys=["predictor"],
        values=["observed", "synthetic", "donor_mean", "importance"],
    ),
    "warnings": Layout(
        about="Each warning with its advice, and as `prose` for a reader. If one is `grave`, the "
        "estimate is no answer",
        rule="study_estimate",
        function=_ESTIMATE,
        keys=["message"],
        values=["check", "grave", "prose"],
    ),
    "placebo_space": Layout(
        about="Each unit treated in turn, the treated one first: its errors before and after, and "
        "the rank of their ratio",
        rule="study_placebos",
        function=_PLACEBOS,
        keys=["unit"],
        values=["pre_rmspe", "post_rmspe", "ratio", "rank", "p_value"],
    ),
    "placebo_gaps": Layout(
        about="The gaps behind those errors",
        rule="study_placebos",
        function=_PLACEBOS,
        keys=["unit", "period"],
        values=["gap"],
    ),
    "placebo_time": Layout(
        about="The mean gap and the error at every earlier date",
        rule="study_placebos",
        function=_PLACEBOS,
        keys=["last_pre"],
        values=["att", "rmse"],
    ),
    "leave_one_out": Layout(
        about="The mean effect without each donor",
        rule="study_robustness",
        function=_ROBUSTNESS,
        keys=["left_out"],
        values=["weight", "att"],
    ),
    "specification_curve": Layout(
        about="The mean effect with other lags, weight sets, and logs or levels",
        rule="study_robustness",
        function=_ROBUSTNESS,
        keys=["h", "p", "weights", "donor_window", "period_scaling", "log"],
        values=["att", "baseline"],
    ),
    "methods": Layout(
        about="Each method's mean effect, its error in forecasts of untreated periods, and its "
        "number of warnings",
        rule="study_methods",
        function="pipeline.studies.analyses.other_methods",
        keys=["method"],
        values=["att", "past_rmse", "in_percent", "warnings"],
    ),
}
