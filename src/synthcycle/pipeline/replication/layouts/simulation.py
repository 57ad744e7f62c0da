"""The tables of the Monte Carlo."""

from synthcycle.pipeline.layouts.layout import Layout

_DESIGN = ["convention", "model", "parameter", "t0", "units"]

#: Made from the shares of the Monte Carlo.
SIMULATION_TABLES = {
    "simulation": Layout(
        about="SBC's mean squared error over SC's, in the designs of Table 1 and their variants",
        rule="simulation",
        function="simulation.experiments.table1",
        keys=[*_DESIGN, "weights", "window"],
        values=["ratio", "se", "replications"],
    ),
    "simulation_methods": Layout(
        about="The mean squared error of SC and of SBC's variants over SBC's, in the same designs",
        rule="simulation",
        function="simulation.experiments._methods",
        keys=[*_DESIGN, "method"],
        values=["ratio", "se", "replications"],
    ),
    "simulation_coverage": Layout(
        about="Coverage, width and power of SBC's intervals from the treated unit's own errors",
        rule="simulation",
        function="simulation.experiments._coverage",
        keys=[*_DESIGN, "level", "statistic"],
        values=["value", "se", "replications"],
    ),
    "simulation_pooled": Layout(
        about="The same for intervals from pooled errors, on short histories",
        rule="simulation",
        function="simulation.experiments._pooled",
        keys=[*_DESIGN, "level", "statistic"],
        values=["value", "se", "replications"],
    ),
    "simulation_theorem": Layout(
        about="SBC's bias and absolute error as the sample grows, with and without own shocks",
        rule="simulation",
        function="simulation.experiments._theorem",
        keys=[*_DESIGN, "statistic"],
        values=["value", "se", "replications"],
    ),
    "theory": Layout(
        about="The paper's motive, theorem, lemmas and limits, and every method in its models",
        rule="simulation",
        function="simulation.theory.table",
        keys=[
            *["experiment", "design", "method", "weights", "h", "p"],
            *["window", "ahead", "t0", "statistic"],
        ],
        values=["value", "se", "replications"],
    ),
}
