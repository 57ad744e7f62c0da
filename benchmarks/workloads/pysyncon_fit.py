"""The same fits through pysyncon, at its defaults."""

import json
import sys
from importlib.metadata import version

import pandas as pd
from pysyncon import Dataprep, Synth

from benchmarks.workloads.german_predictors import FIRST, LAST_PRE, SPANS, TREATED


def main(file: str) -> None:
    data = pd.read_stata(file).astype(dict.fromkeys(SPANS, float) | {"year": int})
    units, rmse = data["country"].unique().tolist(), {}
    for unit in units:
        prepared = Dataprep(
            foo=data,
            predictors=[],
            predictors_op="mean",
            time_predictors_prior=range(FIRST, LAST_PRE + 1),
            special_predictors=[(name, years, "mean") for name, years in SPANS.items()],
            dependent="gdp",
            unit_variable="country",
            time_variable="year",
            treatment_identifier=unit,
            controls_identifier=[donor for donor in units if donor not in (unit, TREATED)],
            time_optimize_ssr=range(FIRST, LAST_PRE + 1),
        )
        (model := Synth()).fit(prepared)
        rmse[unit] = model.loss_V**0.5
    print(json.dumps({"version": version("pysyncon"), "rmse": rmse}))


if __name__ == "__main__":
    main(sys.argv[1])
