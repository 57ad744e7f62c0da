"""The tables of forecasts on real data, where there was no treatment."""

from synthcycle.pipeline.layouts.layout import ERRORS, Layout

_ACCURACY = [
    *("cases", "rmse", "median", "beats_sbc", "worst", "blocks"),
    *("rmse_lower", "rmse_upper", "median_lower", "median_upper"),
    *("beats_sbc_lower", "beats_sbc_upper", "ratio", "ratio_lower", "ratio_upper"),
    *("to_best", "to_best_lower", "to_best_upper", "may_be_best"),
]
_CHOICE = [
    *("rank", "to_best", "to_best_lower", "to_best_upper"),
    *("may_be_best", "shortlisted", "recommended"),
]

RACE_TABLES = {
    "horse_race": Layout(
        about="Every method's errors in the horse race, in percent, in levels and in logs",
        rule="horse_race",
        function="pipeline.replication.race.results.accuracy",
        keys=["panel", "subset", "method", "log"],
        values=_ACCURACY,
    ),
    "horse_race_choice": Layout(
        about="The ranking on the held-out panels, best first, and the method that it recommends",
        rule="horse_race",
        function="pipeline.replication.race.results.choice",
        keys=["method", "log"],
        values=_CHOICE,
    ),
    "horse_race_sensitivity": Layout(
        about="The same ranking and recommendation, without each held-out panel in turn",
        rule="horse_race",
        function="pipeline.replication.race.results.without_each_panel",
        keys=["left_out", "method", "log"],
        values=_CHOICE,
    ),
    "horse_race_seasonal": Layout(
        about="The same with the jobs as they are and seasonally adjusted, and the RMSE on them",
        rule="horse_race",
        function="pipeline.replication.race.results.with_each_jobs_panel",
        keys=["jobs", "method", "log"],
        values=["rmse", *_CHOICE],
    ),
    "horse_race_horizons": Layout(
        about="Every method's errors over 4, 10 and 20 years, in percent, in levels and in logs",
        rule="horse_race",
        function="pipeline.replication.race.horizons.accuracy",
        keys=["panel", "years", "method", "log"],
        values=[
            *("cases", "rmse", "median", "wild", "worst", "worst_unit", "worst_share", "blocks"),
            *("rmse_lower", "rmse_upper", "to_best", "to_best_lower", "to_best_upper"),
            "may_be_best",
        ],
    ),
    "horse_race_horizon_choice": Layout(
        about="The ranking at each horizon, the method recommended, and those shown to be poor",
        rule="horse_race",
        function="pipeline.replication.race.horizons.choice",
        keys=["years", "method", "log"],
        values=[
            *("to_best", "to_best_lower", "to_best_upper", "may_be_best"),
            *("to_published", "to_published_lower", "to_published_upper"),
            *("design_to_best", "design_to_published", "worst_panel", "worst_to_best"),
            *("to_recommended", "design_to_recommended"),
            *("median_to_recommended", "design_median_to_recommended"),
            *("eligible", "tied", "recommended", "poor", "meets_goal", "to_published_trimmed"),
        ],
    ),
    "horse_race_units": Layout(
        about="The three units that make most of each method's squared error",
        rule="horse_race",
        function="pipeline.replication.race.results.worst_units",
        keys=["panel", "method", "log", "rank"],
        values=["unit", "share", "rmse_without"],
    ),
    "horse_race_weights": Layout(
        about="SBC and SC on the race's cases under each of the paper's weight sets, in levels",
        rule="horse_race",
        function="pipeline.replication.race.results.weight_sets",
        keys=["panel", "method", "weights"],
        values=["cases", "rmse", "median", "beats_sbc"],
    ),
    "horse_race_conventions": Layout(
        about="SBC on the race's cases under each reading of the paper, in levels",
        rule="horse_race",
        function="pipeline.replication.race.results.conventions",
        keys=["panel", "convention"],
        values=["cases", "rmse", "median", "beats_sbc"],
    ),
    "horse_race_warnings": Layout(
        about="How often a fit in logs is warned of, and its error with and without a warning",
        rule="horse_race_warnings",
        function="pipeline.replication.race.warning_rates.rates",
        keys=["panel", "method", "check"],
        values=[
            *("cases", "warned", "rate", "rate_lower", "rate_upper"),
            *("rmse_warned", "rmse_unwarned", "median_warned", "median_unwarned", "relative_rmse"),
        ],
    ),
    "backtest": Layout(
        about="The released methods' errors on the config's `backtest` panel",
        rule="backtest",
        function="pipeline.replication.backtest.accuracy",
        keys=["origins", "baseline", "method", "step"],
        values=["cases", *ERRORS],
    ),
    "backtest_coverage": Layout(
        about="Coverage of the intervals for single periods there, on each scale",
        rule="backtest",
        function="pipeline.replication.backtest.coverage",
        keys=["method", "scale", "step"],
        values=["level", "cases", "coverage", "coverage_lower", "coverage_upper", "width_percent"],
    ),
}
