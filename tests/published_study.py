"""A made-up panel with the columns and names of the Basque study's file, and a known effect."""

import numpy as np
import pandas as pd

TREATED, TOTAL, EFFECT_PERCENT = "Basque Country (Pais Vasco)", "Spain (Espana)", -20
_SECTORS = "agriculture energy industry construction services.venta services.nonventa"
_PREDICTORS = ["popdens", "invest", *(f"sec.{name}" for name in _SECTORS.split())]
_PREDICTORS += [f"school.{name}" for name in ("illit", "prim", "med", "high")]


def stand_in(donors=11):
    rng, years = np.random.default_rng(0), range(1955, 1998)
    units = [TREATED, *(f"Region {letter}" for letter in "ABCDEFGHIJK"[:donors]), TOTAL]
    growth = rng.normal(0.02, 0.02, (len(years), 1)) + rng.normal(
        0, 0.003, (len(years), len(units))
    )
    logs = growth.cumsum(axis=0) + np.append(1.5, rng.uniform(1, 2, len(units) - 1))
    wide = pd.DataFrame(
        np.exp(logs), pd.Index(years, name="year"), pd.Index(units, name="regionname")
    )
    wide.loc[1970:, TREATED] *= 1 + EFFECT_PERCENT / 100
    long = wide.unstack().rename("gdpcap").reset_index()
    return long.assign(**{name: rng.uniform(1, 50, len(long)) for name in _PREDICTORS})
