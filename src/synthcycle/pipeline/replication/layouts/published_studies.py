"""The tables of published studies that are estimated again."""

from synthcycle.pipeline.layouts.layout import Layout

#: The `method` of SC on a study's predictors, and the start of that of its variants.
PREDICTORS = "sc_predictors"

PUBLISHED_TABLES = {
    "published_studies": Layout(
        about="Published studies' mean effects under each method, with intervals and alarms",
        rule="published_studies",
        function="pipeline.replication.studies.published.revisit",
        keys=["study", "method", "log"],
        values=[
            *["att", "lower", "upper", "level", "errors", "alarm", "failed_checks"],
            *["same_sign", "excludes_zero", "past_errors", "past_lower", "past_upper"],
            *["log_points", "log_half_width", "gap_percent", "rmse_percent", "pre_rmse_percent"],
            *["recommended", "importances", "date", "last_pre", "periods", "donors", "title"],
        ],
    ),
    "published_weights": Layout(
        about="The donors' weights where a published study's predictors are matched",
        rule="published_studies",
        function="pipeline.replication.studies.published.revisit",
        keys=["study", "method", "log", "donor"],
        values=["weight"],
    ),
    "published_survival": Layout(
        about="In how many published studies a method keeps SC's sign, and excludes zero",
        rule="published_studies",
        function="pipeline.replication.studies.published.survival",
        keys=["method", "log"],
        values=["studies", "alarms", "same_sign", "excludes_zero"],
    ),
}
