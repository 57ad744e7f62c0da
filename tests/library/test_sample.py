"""Panels and options that are untidy, incomplete or wrong."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_series_equal

from synthcycle import DataError, DataWarning, SpecificationError, fit, limits, read_panel
from synthcycle.common import advice

YEARS = range(1960, 2004)


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("1960", periods=44, freq="YS"),
        pd.date_range("1960", periods=44, freq="YE", tz="Asia/Tokyo"),
        pd.Index(pd.date_range("1960", periods=44, freq="YE").date),
        pd.period_range("1960", periods=44, freq="Y"),
        pd.Index(map(str, YEARS)),
        pd.Index(YEARS, dtype=float),
        pd.Index(YEARS, dtype="Int64"),
        pd.Index(YEARS, dtype="uint16"),
        pd.CategoricalIndex(YEARS),
    ],
    ids=lambda index: str(index.dtype),
)
def test_any_spelling_of_time_works_in_the_checks_too(panel, index):
    plain, result = fit(panel, "A", 1990), fit(panel.set_axis(index).iloc[::-1], "A", "1990")
    assert list(result.effect.index) == list(index[5:35])
    assert fit(panel.set_axis(index), "A", index[30]).att == result.att == plain.att
    assert_array_equal(result.placebo_in_space().gaps, plain.placebo_in_space().gaps)
    assert_array_equal(result.placebo_in_time(), plain.placebo_in_time())
    assert_array_equal(result.interval(), plain.interval())


@pytest.mark.parametrize("dtype", [object, str, "Float64"])
def test_numbers_of_any_type_beside_unused_text(panel, dtype):
    panel = panel.round(3)
    mixed = panel.astype(dtype).assign(remark="checked")
    assert fit(mixed, "A", 1990, exclude="remark").att == pytest.approx(fit(panel, "A", 1990).att)


def test_units_named_by_numbers(panel):
    result = fit(panel.set_axis(range(6), axis=1), "0", 1990, donors=[1, "2"])
    assert result.treated == 0
    assert result.att == fit(panel, "A", 1990, donors=["B", "C"]).att


@pytest.mark.parametrize("year", [1960, 1975, 1994])
@pytest.mark.parametrize("value", [np.nan, None, np.inf, "n/a"])
def test_a_donors_gap_is_named_and_the_donor_can_be_dropped(panel, year, value):
    panel = panel.astype(object)
    panel.loc[year, "C"] = value
    with pytest.raises(DataError, match=rf"'C' .* in {year}.*drop_incomplete"):
        fit(panel, "A", 1990)
    with pytest.warns(DataWarning, match="Dropped.*'C'"):
        result = fit(panel, "A", 1990, drop_incomplete=True)
    assert_series_equal(result.effect, fit(panel, "A", 1990, exclude=["C"]).effect)
    assert "Dropped" in result.summary()


@pytest.mark.parametrize("year", [1975, 1992])
def test_the_treated_unit_is_never_dropped(panel, year):
    with pytest.raises(DataError, match=f"No unit has a number in '{year}'"):
        fit(panel.drop(year), "A", 1990, drop_incomplete=True)


def test_a_row_absent_from_a_long_table_is_a_gap(panel):
    long = panel.rename_axis(index="year", columns="country").stack().rename("gdp")
    with pytest.raises(DataError, match="'D' has no number in 1980"):
        fit(read_panel(long.drop((1980, "D")).reset_index()), "A", 1990)


def test_gaps_outside_the_window_or_the_pool_are_no_obstacle(panel):
    expected = fit(panel.loc[1965:], "A", 1990, exclude=["F"])
    panel.loc[[1962, 1995], ["A", "B"]] = panel.loc[1980, "F"] = np.nan
    panel = panel.drop([1963, 2000])
    options = {"first": 1965, "exclude": ["F"]}
    assert_series_equal(fit(panel, "A", 1990, **options).effect, expected.effect)
    with pytest.raises(DataError, match="'B' has no number in 1995"):
        fit(panel, "A", 1990, donor_window="full", **options)


def test_the_sample_starts_with_the_treated_unit_and_says_so(panel):
    panel.loc[:1962, "A"] = np.nan
    with pytest.warns(DataWarning, match="no value before 1963"):
        assert fit(panel, "A", 1990).att == fit(panel.loc[1963:], "A", 1990).att
    with pytest.raises(DataError, match="'A' has no number in 1960"):
        fit(panel, "A", 1990, first=1960)
    with pytest.raises(SpecificationError, match="runs from 1963"):
        fit(panel, "A", 1961)


def test_logs_need_positive_values(panel):
    panel.loc[1970, "B"] = 0
    with pytest.raises(DataError, match="'B' is 0, which has no logarithm, in 1970"):
        fit(panel, "A", 1990, log=True)


def test_what_is_listed_twice_is_named(panel):
    with pytest.raises(DataError, match="1970 is listed twice"):
        fit(pd.concat([panel, panel.loc[[1970]]]), "A", 1990)
    with pytest.raises(DataError, match="1970 is listed twice"):
        fit(panel.rename(index={1971: "1970"}), "A", 1990)
    for twice in "A", "B":
        with pytest.raises(DataError, match=f"'{twice}' is listed twice"):
            fit(pd.concat([panel, panel[twice]], axis=1), "A", 1990)
    with pytest.raises(DataError, match="'B' is listed twice"):
        fit(panel, "A", 1990, donors=["B", "C", "b"])
    unused_twice = pd.concat([panel, panel["F"]], axis=1)
    assert fit(unused_twice, "A", 1990, exclude="F").att == fit(panel, "A", 1990, exclude="F").att


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"treated": "West Germny"}, "treated unit 'West Germny'.*Nearest: 'West Germany'"),
        ({"donors": ["B", "Germany"]}, "donor 'Germany'.*Nearest: 'West Germany'"),
        ({"exclude": ["Atlantis"]}, "excluded unit 'Atlantis'"),
        ({"donors": ["B", " a"]}, "'A' is among the donors"),
        ({"donors": []}, "no donor"),
        ({"last_pre": 2003}, "no period after"),
        ({"last_pre": 2030}, "last_pre: .*runs from 1960 to 2003"),
        ({"last_pre": "soon"}, "last_pre: 'soon' is not a period"),
        ({"last_pre": None}, "last_pre: .* is not a period"),
        ({"first": 1900}, "first: .*runs from 1960"),
        ({"first": 1980, "last": 1970}, "is after last"),
        ({"h": 0}, "h is 0"),
        ({"p": 1.5}, "p is 1.5"),
        ({"horizon": -1}, "horizon is -1"),
        ({"method": "SBC"}, "Choose one of 'sbc'"),
        ({"weights": "convex"}, "Choose one of 'nonnegative'"),
        ({"log": "no"}, "log is 'no'"),
    ],
)
def test_a_wrong_option_is_named(panel, options, message):
    panel = panel.rename(columns={"F": "West Germany"})
    with pytest.raises(SpecificationError, match=message):
        fit(panel, **{"treated": "A", "last_pre": 1990} | options)


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("treated", "Atlantis"),
        ("donors", ["Atlantis"]),
        ("donors", ["A", "B"]),
        ("donors", ["B", "b"]),
        ("exclude", ["Atlantis"]),
        ("exclude", list("BCDEF")),
        ("last_pre", 1963),
        ("last_pre", 2003),
        ("last_pre", "soon"),
        ("first", 1900),
        ("last", 2100),
        ("horizon", 50),
    ],
)
def test_an_error_carries_the_option_that_it_is_about(panel, option, value):
    with pytest.raises((DataError, SpecificationError)) as caught:
        fit(panel, **{"treated": "A", "last_pre": 1990, option: value})
    assert caught.value.option == option


def test_advice_on_a_gap_can_be_worded_for_the_config(panel):
    panel.loc[1970, "B"] = 0
    with pytest.raises(DataError, match="leave out log=True, or"):
        fit(panel, "A", 1990, log=True)
    with advice.addressed_to("config"), pytest.raises(DataError) as caught:
        fit(panel, "A", 1990, log=True)
    worded = str(caught.value)
    assert worded.endswith("`log: true`, or drop incomplete donors with `drop_incomplete: true`.")


def test_dropping_donors_is_not_advised_where_none_would_be_left(panel):
    panel.loc[1970, list("BCDEF")] = np.nan
    with pytest.raises(DataError) as caught:
        fit(panel, "A", 1990)
    assert "drop" not in str(caught.value)


@pytest.mark.parametrize("wrong", [pd.DataFrame(), np.ones((40, 3)), "gdp.csv", None])
def test_what_is_no_panel_points_to_the_reader(wrong):
    with pytest.raises(DataError, match="read_panel"):
        fit(wrong, "A", 1990)


@pytest.mark.parametrize(
    ("options", "needed"), [({}, 9), ({"h": 2, "p": 4}, 11), ({"method": "combined"}, 9)]
)
def test_too_short_a_history_says_how_much_is_enough(panel, options, needed):
    options = options | {"donors": ["B", "C"]}
    with pytest.raises(SpecificationError, match=f"at least {needed} .* there are {needed - 1}"):
        fit(panel, "A", 1958 + needed, **options)
    assert_allclose(fit(panel, "A", 1959 + needed, **options).weights.sum(), 1)


@pytest.mark.parametrize(
    ("periods", "units", "options", "message"),
    [
        (20, limits.MAX_DONORS + 2, {}, "2,001 donors"),
        (limits.MAX_FIT_PERIODS + 1, 2, {"last_pre": 9_999}, "10,001 periods"),
        (400, 2, {"last_pre": 390, "p": 105}, "105 lags"),
        (1100, 2, {"horizon": 1001}, "1,001 periods ahead"),
        (1000, 200, {"last_pre": 600, "horizon": 300, "method": "combined"}, "values to filter"),
    ],
)
def test_a_fit_beyond_the_limits_is_refused(periods, units, options, message):
    with pytest.raises(SpecificationError, match=f"{message}; the limit is"):
        fit(pd.DataFrame(np.ones((periods, units))), 0, **{"last_pre": 15} | options)
