import numpy as np
import pytest
from numpy.testing import assert_allclose

import synthcycle
from synthcycle.core.conformal import bound
from synthcycle.inference.scoring import Score
from synthcycle.pipeline.replication.race import coverage, protocol
from synthcycle.pipeline.replication.race.cases import Cases
from synthcycle.pipeline.replication.race.placebos import EachGroup, EachTreated

pytestmark = pytest.mark.filterwarnings("ignore::synthcycle.SynthcycleWarning")

UNITS = protocol.RICH[:9]
SMALL = protocol.Panel("small", "Nine economies", "pwt91", UNITS, "2005", "2008")


def widths_of_units(cases, specs, log, years, source, row=0):
    """At the origin of this row among the first samples."""
    _, t0, values = next(cases.samples(log, years))
    placebos, scale = EachTreated(values, specs, cases.h), "constant" if log else "auto"
    return placebos.half_widths(0, t0, cases.h, source, 0.9, scale).joint[row * len(cases.units) :]


def second_group(cases, spec, years, delays, row=0):
    """Its gap and half-width in logs."""
    _, t0, values = next(cases.samples(True, years, max(delays)))
    placebos, dates = EachGroup(values, [spec], cases.h, 4, 2), [t0 + x for x in delays]
    source = placebos.history(0, t0, cases.h).source(0.9, "auto")
    gap = np.log(np.exp(placebos.member_gaps(0, dates, cases.h)).mean(axis=0))
    return gap[2 * row + 1], bound(placebos.errors(0, dates, cases.h, source), 0.9)[2 * row + 1]


@pytest.fixture(scope="module")
def data():
    return synthcycle.load_bundled("pwt91")[list(UNITS)]


@pytest.fixture(scope="module")
def table():
    return coverage.single_units(SMALL, 3, ["mean_change"])


@pytest.mark.parametrize(
    ("log", "history", "errors"), [(True, "all", "own"), (False, "short", "pooled")]
)
def test_the_table_is_what_a_user_would_count(data, table, log, history, errors):
    held = {"mean": [], "periods": [], "joint": []}
    found = []
    for year in 2005, 2008:
        sample = data if history == "all" else data.loc[year - 15 :]
        for unit in UNITS:
            options = {"method": "mean_change", "log": log}
            intervals = synthcycle.fit(sample, unit, year, **options).intervals()
            assert intervals.errors == errors
            inside = {
                kind: (bounds["lower"] <= 0) & (bounds["upper"] >= 0)
                for kind, bounds in zip(
                    held, (intervals.att, intervals.periods, intervals.joint), strict=True
                )
            }
            held["mean"].append(inside["mean"])
            held["periods"].append(inside["periods"].mean())
            held["joint"].append(inside["joint"].all())
            for sign in 1, -1:
                planted = sample.copy()
                planted.loc[year + 1 :, unit] *= 1 + sign * 0.05
                bounds = synthcycle.fit(planted, unit, year, **options).att_interval()
                found.append((sign * bounds > 0).all())
    rows = table.query("log == @log and history == @history and errors == 'auto'")
    rows = rows.set_index("interval")
    assert (rows["cases"] == 18).all()
    assert rows["coverage"].to_dict() == pytest.approx({k: np.mean(v) for k, v in held.items()})
    assert rows.loc["mean", "power_5"] == pytest.approx(np.mean(found))


@pytest.mark.parametrize("log", [True, False])
@pytest.mark.parametrize(("years", "source"), [(None, "own"), (16, "pooled")])
def test_shared_refits_give_the_widths_of_a_fit(data, log, years, source):
    cases = Cases.of(SMALL)
    origin = cases.origins[0]
    specs = [cases.spec("sbc"), cases.spec("mean_change")]
    half = widths_of_units(cases, specs, log, years, source)
    result = synthcycle.fit(data.iloc[cases.start(origin, years) :], UNITS[3], 2005, log=log)
    found = result.intervals(errors=source)
    bounds = np.log1p(found.joint / 100) if log else found.joint
    assert_allclose(2 * half[3], bounds["upper"] - bounds["lower"], rtol=1e-6)


@pytest.mark.parametrize("years", [None, 16])
@pytest.mark.parametrize("delays", coverage.DELAYS.values())
def test_shared_refits_give_the_bounds_of_pool(data, years, delays):
    cases, delays = Cases.of(SMALL), list(delays)
    origin = cases.origins[0]
    gap, half = second_group(cases, cases.spec("sc_diff"), years, delays)
    dates = {unit: 2005 + delay for unit, delay in zip(UNITS[4:8], delays, strict=True)}
    sample = data.iloc[cases.start(origin, years) :]
    table = synthcycle.pool(synthcycle.fit_many(sample, dates, method="sc_diff", log=True))
    expected = 100 * np.expm1([gap - half, gap + half])
    assert_allclose(table[["lower", "upper"]].T, expected, rtol=1e-6)


def test_own_errors_have_no_row_on_a_short_history(table):
    errors = table.groupby("history")["errors"].agg(set)
    assert errors.to_dict() == {"all": {"own", "pooled", "auto"}, "short": {"pooled", "auto"}}


def test_an_effect_is_found_only_on_its_own_side():
    score = Score(np.array([[0.0], [-9.0], [2.5]]), np.full((3, 1), 3.0), together=True)
    assert list(score.covered) == [1, 0, 1]
    assert list(score.found(1, -1)) == [0, 0.5, 0.5]


@pytest.mark.parametrize("log", [True, False])
def test_over_eight_quarters_shared_refits_give_the_donors_bounds(log):
    (panel,) = protocol.panels(["us_jobs"])
    cases, jobs = Cases.of(panel, 10), synthcycle.load_bundled(panel.dataset)
    origin, spec = cases.origins[1], cases.spec("sbc")
    sample, dates = jobs.iloc[cases.start(origin, 16) :], jobs.index[origin - 1 :]
    found = synthcycle.fit(sample, cases.units[5], dates[0], log=log).intervals()
    half = widths_of_units(cases, [spec], log, 16, "donors", row=1)
    assert found.errors == "donors"
    assert_allclose(half[5], found.half.joint[0] * found.sample.unit, rtol=1e-6)
    if log:
        delays = [0, 4, 8, 12]
        treated = dict(zip(cases.units[4:8], dates[delays], strict=True))
        table = synthcycle.pool(synthcycle.fit_many(sample, treated, log=True))
        widths = np.log1p(table["upper"] / 100) - np.log1p(table["lower"] / 100)
        assert_allclose(2 * second_group(cases, spec, 16, delays, row=1)[1], widths, rtol=1e-6)
