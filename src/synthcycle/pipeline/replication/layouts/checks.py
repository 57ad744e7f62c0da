"""The tables that compare our results with the original."""

from synthcycle.pipeline.layouts.layout import Layout
from synthcycle.pipeline.replication.layouts.studies import FIT

CHECK_TABLES = {
    "table1": Layout(
        about="Our ratios beside the printed ones",
        rule="table1",
        function="pipeline.replication.checks.published.table1",
        keys=["convention", "model", "parameter", "t0", "weights", "window"],
        values=["ratio", "se", "published", "matched"],
    ),
    "reference": Layout(
        about="Our weights and paths against the output of the authors' R scripts",
        rule="reference",
        function="pipeline.replication.checks.published.reference",
        keys=["study", "last_pre", "method", "weights", "kind"],
        values=["difference", "tolerance", "agrees"],
    ),
    "solver_check": Layout(
        about="Weights from the exact solver against those from cvxpy",
        rule="solver_check",
        function="pipeline.replication.checks.solver.check",
        keys=FIT,
        values=["unique", "weight_difference", "fit_difference"],
    ),
    "switches": Layout(
        about="From the text's estimator to the authors', one choice at a time",
        rule="switches",
        function="pipeline.replication.checks.switches.walk",
        keys=["study", "date", "weights", "step"],
        values=["sbc", "sc", "sbc_rmse_percent", "sc_rmse_percent"],
    ),
    "donor_windows": Layout(
        about="SBC's mean effect with the donors' filter fitted over each window",
        rule="switches",
        function="pipeline.replication.checks.switches.windows",
        keys=["study", "date", "weights", "period_scaling", "donor_window"],
        values=["att", "att_percent", "post_rmse_percent"],
    ),
    "donor_names": Layout(
        about="The series under each header of the authors' German file",
        rule="donor_names",
        function="pipeline.replication.checks.donor_names.match",
        keys=["header"],
        values=["true_name", "difference", "next_difference"],
    ),
    "twins": Layout(
        about="Each study beside its repeats on other data, in percent",
        rule="twins",
        function="pipeline.replication.checks.twins.compare",
        keys=["study", "dataset", "convention"],
        values=[
            *["twin_of", "periods", "growth_percent", "sbc_percent", "sc_percent"],
            *["sbc_placebo_percent", "sc_placebo_percent"],
        ],
    ),
    "stationarity": Layout(
        about="Unit-root tests of levels, cycles and SC's residual, with their power",
        rule="stationarity",
        function="pipeline.replication.checks.stationarity.tests",
        keys=["study", "series", "unit"],
        values=["test", "periods", "statistic", "p_value", "power"],
    ),
    "long_placebos": Layout(
        about="The errors of each study's placebo, carried on to the event",
        rule="long_placebos",
        function="pipeline.replication.checks.long_placebos.errors",
        keys=["study", "convention", "weights", "method"],
        values=["periods", "rmse_percent", "gap_percent"],
    ),
    "scorecard": Layout(
        about="The verdict on each of the original's claims",
        rule="scorecard",
        function="pipeline.replication.scorecard.claim.judge",
        keys=["claim"],
        values=[
            *["published", "replicated", "verdict", "evidence", "place", "criterion", "detail"],
            *["needs", "central", "kind", "date", "under_authors", "under_text", "remark"],
            "exhibits",
        ],
    ),
}
