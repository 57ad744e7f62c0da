"""Unit-root tests of levels and cycles, and a cointegration test of SC's residual."""

import warnings
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from synthcycle.core.vectors import Floats
from synthcycle.pipeline.replication.studies.study import Study

SIZE = 0.05
#: The stationary alternative against which power is simulated: an AR(1) with this coefficient.
ALTERNATIVE = 0.8
DRAWS = 400
#: A fixed lag, since samples this short cannot choose one.
LAGS = 1
FEWEST_PERIODS = 12
TESTS = {
    "level": "ADF, constant and trend",
    "cycle": "ADF, constant",
    "sc_residual": "ADF, constant, Engle-Granger distribution for two series",
}


def tests(study: Study, seed: int) -> Iterator[dict[str, Any]]:
    """On the pre-treatment periods, with the filter and weights that the text describes."""
    sbc, sc = study.fit("text"), study.fit("text", "sc")
    sample = sbc.sample
    cycles = sbc.cycles.to_numpy()[: -sample.horizon].T / sample.unit
    residual = sample.panels.errors(sc.spec)[0, : sample.t0]
    levels = sample.values[0, :, : sample.t0]
    cases = [("level", unit, level) for unit, level in zip(sample.units, levels, strict=True)]
    cases += [("cycle", unit, cycle) for unit, cycle in zip(sample.units, cycles, strict=True)]
    for series, unit, values in [*cases, ("sc_residual", sample.treated, residual)]:
        if len(values) >= FEWEST_PERIODS and np.ptp(np.diff(values)) > 1e-9:
            statistic, p_value = _test(series, values)
            yield {
                "study": study.name,
                "series": series,
                "unit": unit,
                "test": TESTS[series],
                "periods": len(values),
                "statistic": statistic,
                "p_value": p_value,
                "power": power(series, len(values), seed),
            }


@cache
def power(series: str, periods: int, seed: int, alternative: float = ALTERNATIVE) -> float:
    """How often the test rejects at this length when the series is an AR(1)."""
    shocks = np.random.default_rng([seed, periods]).standard_normal((DRAWS, 2 * periods))
    decay = alternative ** np.arange(2 * periods)
    draws = (np.convolve(row, decay)[periods : 2 * periods] for row in shocks)
    return float(np.mean([_test(series, draw)[1] < SIZE for draw in draws]))


def _test(series: str, values: Floats) -> tuple[float, float]:
    # Not at the top: the documents import this module for its constants.
    from statsmodels.tsa.adfvalues import mackinnonp
    from statsmodels.tsa.stattools import adfuller

    terms = "ct" if series == "level" else "c"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of a change to come in the type of the result
        statistic = float(adfuller(values, LAGS, terms, autolag=None)[0])
    return statistic, float(mackinnonp(statistic, terms, N=2 if series == "sc_residual" else 1))
