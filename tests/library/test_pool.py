import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from synthcycle import SpecificationError, SynthcycleWarning, fit, fit_many, plot_pool, pool


def width(table):
    return (table["upper"] - table["lower"]).to_numpy()


@pytest.mark.parametrize("errors", ["own", "pooled", "donors"])
def test_one_unit_has_the_interval_of_its_fit(economies, errors):
    result = fit(economies(units=10), "A", 1995)
    table = pool([result], errors=errors)
    assert_allclose(table[["lower", "upper"]], result.interval(errors=errors))
    assert_allclose(
        list(table.attrs["att"].values()), [result.att, *result.att_interval(errors=errors)]
    )


@pytest.mark.parametrize(("history", "delay"), [(40, 0), (40, 2), (16, 1)])
def test_a_planted_effect_is_held_though_the_members_share_their_donors(economies, history, delay):
    """With three donors, most of the error is shared and does not average out."""
    level, draws, held = 0.8, 60, []
    dates = {unit: 1959 + history + at * delay for at, unit in enumerate("ABC")}
    for seed in range(draws):
        panel = economies(history + 8, seed=seed)
        for effect, (unit, year) in enumerate(dates.items()):
            panel.loc[year + 1 :, unit] += 5 + effect
        table = pool(fit_many(panel, dates, method="mean_change"), level)
        held.append(((table["lower"] <= 6) & (table["upper"] >= 6)).mean())
    assert np.mean(held) == pytest.approx(level, abs=3 * np.std(held) / np.sqrt(draws))


def test_a_copy_of_a_member_does_not_narrow_the_interval(panel):
    twins = fit_many(panel.assign(Z=panel["A"]), {"A": 1995, "Z": 1995})
    assert_allclose(width(pool(twins)), width(fit(panel, "A", 1995).interval()))


@pytest.mark.parametrize("errors", ["own", "pooled", "donors"])
def test_no_member_is_read_after_its_treatment(economies, errors):
    panel = economies(units=11)
    dates, changed = {"A": 1991, "B": 1997}, panel.copy()
    changed.loc[1992:, "A"] *= -2
    changed.loc[1998:, "B"] *= 7
    before, after = (pool(fit_many(each, dates), errors=errors) for each in (panel, changed))
    assert_allclose(width(after), width(before))


def test_a_member_leaves_the_mean_where_its_data_end_and_the_plot_says_so(panel):
    fits = fit_many(panel, {"A": 1995, "B": 2001})
    table = pool(fits)
    assert list(table["units"]) == [2, 2, 1, 1]
    assert table.loc[4, "effect"] == pytest.approx(fits["A"].effect[1999])
    assert [label.get_text() for label in plot_pool(table).texts] == ["n = 1"]


def test_bounds_that_the_history_cannot_test_are_missing_with_a_warning(panel):
    fits = fit_many(panel, {"A": 1972, "B": 1990})
    with pytest.warns(SynthcycleWarning, match="no interval from period 4"):
        table = pool(fits)
    assert list(table["lower"].isna()) == [False, False, False, True]
    assert table["effect"].notna().all()


def test_fits_that_do_not_belong_together_are_refused(panel):
    def one(unit, data=panel, **options):
        return fit(data, unit, 1995, donors=list("CDEF"), **options)

    refused = {
        "no fit": [],
        "two fits": [one("A"), one("A")],
        "also a donor": [fit(panel, "A", 1995), one("B")],
        "differ in method": [one("A"), one("B", method="drift")],
        "differ in log": [one("A"), one("B", log=True)],
        "different panels": [one("A"), one("B", panel + 1)],
    }
    for cause, fits in refused.items():
        with pytest.raises(SpecificationError, match=cause):
            pool(fits)


@pytest.mark.parametrize("errors", ["own", "pooled", "donors"])
def test_the_order_of_units_and_donors_plays_no_part(economies, errors):
    panel, dates = economies(units=12), {"A": 1995, "B": 1990, "C": 1995}
    one = pool(fit_many(panel, dates), errors=errors)
    other = pool(fit_many(panel.iloc[:, ::-1], dict(reversed(dates.items()))), errors=errors)
    assert_allclose(other, one)
    assert other.attrs["att"] == pytest.approx(one.attrs["att"])


def test_weights_apply_to_the_effects_and_to_the_errors(panel):
    fits = fit_many(panel, {"A": 1995, "B": 1995}, log=True)
    table = pool(fits, weights=pd.Series({"B": 1, "A": 3, "C": 9}))
    assert table.attrs["att"]["effect"] == pytest.approx((3 * fits["A"].att + fits["B"].att) / 4)
    nearly_alone = pool(fits, weights={"A": 1e12, "B": 1})
    assert_allclose(nearly_alone[["lower", "upper"]], fits["A"].interval())


@pytest.mark.parametrize("weight", [None, 0, -1, np.nan, np.inf, "many"])
def test_every_unit_needs_a_positive_weight(panel, weight):
    with pytest.raises(SpecificationError, match="no positive weight for 'B'"):
        pool(fit_many(panel, {"A": 1995, "B": 1995}), weights={"A": 1, "B": weight})


@pytest.mark.parametrize("errors", ["own", "pooled", "donors"])
def test_a_unit_is_a_donor_until_it_is_treated(economies, errors):
    panel = economies(units=11)
    late = fit(panel, "B", 2000, exclude="A")
    table = pool([fit(panel, "A", 1996), late], errors=errors)
    assert list(table["units"]) == [2, 2, 2, 1]
    assert (width(table) > 0).all()
    with pytest.raises(SpecificationError, match="'B' is treated, and also a donor to 'A'"):
        pool([fit(panel, "A", 1997), late])


def test_fits_with_no_donor_in_common_have_their_own_errors(panel):
    table = pool(
        [fit(panel, "A", 1995, donors=["C", "D"]), fit(panel, "B", 1995, donors=["E", "F"])]
    )
    assert table.attrs["errors"] == "own"


@pytest.mark.parametrize(("members", "donors", "errors"), [(12, 18, "pooled"), (14, 9, "donors")])
def test_a_large_group_is_covered(economies, members, donors, errors):
    held = []
    for seed in range(30):
        panel = economies(14, members + donors, seed)
        dates = {unit: 1966 + at % 3 for at, unit in enumerate(panel.columns[:members])}
        mean = pool(
            fit_many(panel, dates, method="mean_change", horizon=3), 0.8, errors=errors
        ).attrs["att"]
        held.append(mean["lower"] <= 0 <= mean["upper"])
    assert np.mean(held) > 0.65
