"""The shared refits behind the tables by horizon give what the library gives, case by case."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import synthcycle
from synthcycle.fitting.spec import Spec
from synthcycle.pipeline.replication.race import coverage_horizons, coverage_simulated, protocol
from synthcycle.pipeline.replication.race.placebos import EachTreated

pytestmark = pytest.mark.filterwarnings("ignore::synthcycle.SynthcycleWarning")

METHODS = (*coverage_horizons.METHODS, "mean_change")
DESIGNS = {design.name: design for design in coverage_simulated.DESIGNS}


def labelled(values):
    return pd.DataFrame(values.T, range(1950, 1950 + values.shape[1])).rename(
        columns="{:02}".format
    )


@pytest.fixture(scope="module")
def placebos():
    values = DESIGNS["unequal"].draw(np.random.default_rng(0), 2)
    return EachTreated(values, [Spec(method) for method in METHODS], 20)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("source", ["own", "pooled", "donors"])
def test_a_shorter_horizon_has_the_widths_of_its_own_fit(placebos, method, source):
    fit = synthcycle.fit(labelled(placebos.values[1]), "03", 1983, method=method, horizon=6)
    found, at = fit.intervals(errors=source, scale="constant"), METHODS.index(method)
    assert_allclose(placebos.gaps(34)[at, 1, 3, :6], fit.effect.iloc[-6:], atol=1e-8)
    for ours, theirs in zip(placebos.half_widths(at, 34, 6, source, 0.9), found.half, strict=True):
        assert_allclose(ours[12 + 3] * np.ones(6), theirs[0] * fit.sample.unit * np.ones(6))


def test_the_table_is_what_a_user_would_count():
    units = protocol.RICH[:10]
    panel = protocol.Panel("small", "Ten economies", "pwt91", units, "1997", "1998")
    table = coverage_horizons.on_panel(panel, methods=["sc_diff"]).set_index(["years", "errors"])
    assert list(table.loc[20].index) == ["donors", "auto"]
    data = synthcycle.load_bundled("pwt91")[list(units)]
    for years, dates in (10, [1997, 1998]), (20, [1997]):
        options = {"method": "sc_diff", "log": True, "horizon": years}
        found = [
            [synthcycle.fit(data, unit, date, **options).intervals() for unit in units]
            for date in dates
        ]
        held = np.array([[x.att["lower"] <= 0 <= x.att["upper"] for x in row] for row in found])
        widths = [200 * x.half.mean.item() for row in found for x in row]
        row = table.loc[years, "auto"]
        assert (row["cases"], row["from_donors"]) == (held.size, 1)
        assert row["coverage"] == pytest.approx(held.mean())
        assert row["lowest_coverage"] == held.mean(axis=0).min()
        assert row["median_width"] == pytest.approx(np.median(widths))


def test_a_staggered_group_has_the_bounds_of_pool():
    design = replace(DESIGNS["staggered"], before=36, horizons=(5, 8))
    values = design.draw(np.random.default_rng(0), 2)
    dates = {f"{at:02}": 1985 + delay for at, delay in enumerate(design.delays)}
    fits = synthcycle.fit_many(labelled(values[1]), dates, method="mean_change", horizon=5)
    found = [each for each in coverage_simulated.measure(design, values) if each[0] == 5]
    assert [each[2] for each in found] == ["own", "pooled", "donors", "auto"]
    for _, _, errors, measures in found:
        table = synthcycle.pool(fits, errors=errors, scale="constant")
        held, mean = (table["lower"] <= 0) & (table["upper"] >= 0), table.attrs["att"]
        assert measures[1, 1, 0] == held.mean()
        assert measures[4, 1, 0] == pytest.approx(mean["upper"] - mean["lower"])


def test_on_daily_data_auto_covers_where_own_errors_do_not():
    design = replace(DESIGNS["daily"], before=200, horizons=(90,))
    table = coverage_simulated.simulate(600, 0, [design]).set_index("errors")
    assert table.loc["own", "coverage"] < 0.75
    assert table.loc["auto", ["coverage", "period_coverage", "joint_coverage"]].min() > 0.85
