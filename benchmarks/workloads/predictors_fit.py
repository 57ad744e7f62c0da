"""The German fit on its predictors, and the placebo of each donor."""

import json
import sys
import warnings

import synthcycle
from benchmarks.workloads.german_predictors import LAST, LAST_PRE, SPANS, TREATED


def main(file: str) -> None:
    warnings.simplefilter("ignore", synthcycle.SynthcycleWarning)
    panel = synthcycle.read_panel(file, "country", "year", "gdp")
    terms = [f"{name}@{'+'.join(map(str, years))}" for name, years in SPANS.items()]
    table = synthcycle.read_predictors(file, terms, unit="country", time="year")
    horizon = LAST - LAST_PRE
    fit = synthcycle.fit(panel, TREATED, LAST_PRE, method="sc", predictors=table, horizon=horizon)
    rmse = fit.placebo_in_space().table["pre_rmspe"].to_dict()
    print(json.dumps({"version": synthcycle.__version__, "rmse": rmse}))


if __name__ == "__main__":
    main(sys.argv[1])
