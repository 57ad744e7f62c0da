import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import synthcycle
from synthcycle import SpecificationError, fit
from synthcycle.common import text
from synthcycle.inference import intervals


def test_bounds_are_an_order_statistic_of_plain_refits(panel):
    result = fit(panel, "A", 1999)
    history, origins = panel.loc[:1999], range(1979, 1999)
    past = [fit(history, "A", year).effect.loc[year + 1 :].to_numpy() for year in origins]
    bounds = result.interval(0.8, scale="constant")
    assert list(bounds) == ["lower", "upper"]
    for step, year in enumerate(range(2000, 2004)):
        errors = sorted(abs(each[step]) for each in past if len(each) > step)
        half = errors[-(-4 * (len(errors) + 1) // 5) - 1]
        assert_allclose(bounds.loc[year], result.effect[year] + np.array([-half, half]))


def test_too_short_a_history_names_the_highest_level(panel):
    result = fit(panel, "A", 1979)
    with pytest.raises(SpecificationError, match=r"highest level it supports is 0\.875"):
        intervals.compute(result.sample, result.spec, 0.9, errors="own")
    assert np.isfinite(result.interval(0.875)).all(axis=None)
    with pytest.raises(SpecificationError, match="too short"):
        intervals.compute(result.sample, result.spec, 0.876, errors="own")


@pytest.mark.parametrize("level", [0, 1, 90, np.nan, "0.9"])
def test_a_level_is_a_share(panel, level):
    with pytest.raises(SpecificationError, match="between 0 and 1"):
        fit(panel, "A", 1990).interval(level)


def test_the_level_scale_needs_a_positive_outcome(panel):
    result = fit(panel - 210, "A", 1990)
    with pytest.raises(SpecificationError, match="positive outcome"):
        result.interval(scale="level")
    assert result.interval().equals(result.interval(scale="constant"))


def test_log_bounds_are_in_percent(panel):
    in_logs = fit(np.log(panel), "A", 1990).interval(scale="constant")
    assert_allclose(fit(panel, "A", 1990, log=True).interval(), 100 * np.expm1(in_logs))


def test_growing_series_are_covered_on_the_level_scale_only():
    rng, draws = np.random.default_rng(0), 200
    covered = {"auto": 0, "level": 0, "constant": 0}
    for _ in range(draws):
        panel = pd.DataFrame(np.exp(rng.normal(0.05, 0.02, (41, 3)).cumsum(axis=0)))
        result = fit(panel, 0, 39, h=1, p=1)
        for scale in covered:
            lower, upper = result.interval(0.9, scale=scale).iloc[0]
            covered[scale] += (lower <= 0 <= upper) / draws
    margin = 3 * np.sqrt(0.9 * 0.1 / draws)
    assert covered["level"] == pytest.approx(0.9, abs=margin)
    assert covered["auto"] == pytest.approx(0.9, abs=margin)
    assert covered["constant"] < 0.9 - margin


def test_the_summary_the_latex_and_the_plot_carry_the_intervals(panel):
    result = fit(panel, "A", 1999)
    mean, joint = result.att_interval(0.8), result.interval(0.8, joint=True)
    for bounds in mean, joint.loc[2003]:
        span = " to ".join(text.number(end, 2) for end in bounds)
        assert text.plain([span]) in result.summary(0.8)
        assert text.latex_escape(span) in result.to_latex(level=0.8)
        assert text.plain([span]) not in result.summary()
    drawn = {each.get_label(): each for each in result.plot_effect(level=0.8).collections}
    heights = drawn["80% band for all periods at once"].get_paths()[0].vertices[:, 1]
    assert set(heights) == set(joint.to_numpy().ravel())


def test_each_kind_of_errors_has_intervals_of_its_own(panel):
    result = fit(panel, "A", 1999)
    own, pooled = (result.att_interval(errors=errors) for errors in ("own", "pooled"))
    assert (own.attrs["errors"], pooled.attrs["errors"]) == ("own", "pooled")
    assert result.att_interval().equals(own)
    assert not own.equals(pooled)


def test_pool_takes_fits_and_averages_their_effects(panel):
    fits = synthcycle.fit_many(panel, {"A": 1995, "B": 1999})
    table = synthcycle.pool(fits)
    effects = [each.effect[each.post_periods].to_numpy() for each in fits.values()]
    assert_allclose(table["effect"], np.mean(effects, axis=0))
    assert table.equals(synthcycle.pool(list(fits.values())))
    with pytest.raises(SpecificationError, match="takes fits"):
        synthcycle.pool({"A": 1995})
