import datetime as dt
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_index_equal

from synthcycle.errors import DataError, DataWarning, SpecificationError
from synthcycle.periods import STYLE, complete, frequency, parse_periods, resolve_period

YEARS = pd.Index([1990, 1991, 1992])
QUARTERS = pd.period_range("1990Q1", periods=8, freq="Q")
MONTHS = pd.period_range("1990-01", periods=24, freq="M")


@pytest.mark.parametrize(
    "labels",
    [
        [1990, 1991.0, np.float32(1992)],
        [" 1990", "1991.0", "YR1992"],
        ["1990 [YR1990]", "X1991", "FY 1992"],
        ["1990-01-01", "1991", "1992-01-01 00:00:00"],
        ["31/12/1990", "31.12.1991", "31 Dec 1992"],
        ["01/07/1990", "01/07/1991", "01/07/1992"],
        [dt.date(year, 6, 30) for year in YEARS],
        [32874, 33239, 33604],
        pd.date_range("1990", periods=3, freq="YS", tz="Asia/Tokyo"),
        pd.date_range("1990", periods=3, freq="YE").to_numpy(),
        pd.period_range("1990", periods=3, freq="Y"),
        pd.period_range("1990Q4", periods=9, freq="Q")[::4],
    ],
)
def test_years(labels):
    assert_index_equal(parse_periods(labels), YEARS)


@pytest.mark.parametrize(
    "spelling",
    [
        *("%YQ%q", "%Y-q%q", "%Y Q%q", "Q%q %Y", "%qQ%Y", "%Y:%q", "%Y.%q", "%Y-%m", "%b %Y"),
        *("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "01/%m/%Y", "%m/01/%Y"),
    ],
)
def test_quarters(spelling):
    assert_index_equal(parse_periods(QUARTERS.strftime(spelling)), QUARTERS)


@pytest.mark.parametrize(
    "spelling",
    [
        *("%Y-%m", "%YM%m", "%Y%m", "%m/%Y", "%Y:%m", "%Y.%m", "%B %Y", "%Y %b", "%Y%m%d"),
        *("%d%b%Y", "%b %d, %Y", "01.%m.%Y", "%m/1/%Y 12:00 AM", "%Y-%m-01T00:00:00+09:00"),
    ],
)
def test_months(spelling):
    assert_index_equal(parse_periods(MONTHS.strftime(spelling)), MONTHS)


def test_fractions_of_years():
    assert_index_equal(parse_periods(1990 + np.arange(8) / 4), QUARTERS)
    assert_index_equal(parse_periods((1990 + np.arange(24) / 12).round(3)), MONTHS)


def test_two_digit_years_are_announced():
    with pytest.warns(DataWarning, match="1990 to 1991"):
        assert_index_equal(parse_periods(MONTHS.strftime("%b-%y")), MONTHS)


def test_ambiguous_dates_need_an_order():
    labels = ["01/02/1990", "01/03/1990", "01/04/1990"]
    with pytest.raises(DataError, match=r"01/02/1990.*date_order"):
        parse_periods(labels)
    assert_index_equal(parse_periods(labels, date_order="dmy"), MONTHS[1:4])
    assert str(parse_periods(labels, date_order="mdy")[0]) == "1990-01-02"


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["1990", "199O"], "'199O' is not a period"),
        ([1990, None], "not a period"),
        ([pd.NaT], "not a period"),
        (["1990-02-30"], "not a period"),
        (["1990.37"], "not a period"),
        (["1990", "1990Q1"], "mix frequencies"),
        (["13/01/1990", "01/13/1990"], "same order"),
    ],
)
def test_bad_labels(labels, message):
    with pytest.raises(DataError, match=message):
        parse_periods(labels)


# In pandas 2 a timestamp ends in 2262, which is 1,170 quarters from 1970.
@given(st.sampled_from("QMD"), st.integers(-1100, 1100), st.permutations([0, 1, 2, 2, 3, 7]))
def test_canonical_periods_round_trip_in_any_order(freq, start, offsets):
    index = pd.PeriodIndex.from_ordinals(start + np.array(offsets), freq=freq)
    for labels in (index, index.astype(str), index.to_timestamp(how="end")):
        assert_index_equal(parse_periods(labels), index)


@pytest.mark.parametrize(
    ("labels", "name", "count"),
    [
        ([1993, 1990, 1991], "annual", 4),
        ([1, 2, 3], "annual", 3),
        ([1990, 1995, 2005], "other", 4),
        (QUARTERS.delete(2), "quarterly", 8),
        (MONTHS.delete(2), "monthly", 24),
        (pd.date_range("1990", periods=9, freq="W").delete(3), "other", 9),
        (pd.bdate_range("1990", periods=12).delete(3), "other", 12),
    ],
)
def test_frequency_and_completion(labels, name, count):
    index = parse_periods(labels)
    assert frequency(index) == name
    assert len(complete(index)) == count
    assert index.isin(complete(index)).all()


def test_completion_is_bounded():
    with pytest.raises(DataError, match="limit"):
        complete(pd.Index([1, 2, 10**9]))


@pytest.mark.parametrize(
    ("value", "index", "first", "last"),
    [
        (1990, YEARS, "1990", "1990"),
        ("1991-01-01", YEARS, "1991", "1991"),
        ("03/10/1990", YEARS, "1990", "1990"),
        ("1990", QUARTERS, "1990Q1", "1990Q4"),
        ("1990:2", QUARTERS, "1990Q2", "1990Q2"),
        (1991, QUARTERS[:-1], "1991Q1", "1991Q3"),
        (pd.Timestamp("1990-05-09", tz="UTC"), QUARTERS, "1990Q2", "1990Q2"),
        (pd.Period("1990Q2"), MONTHS, "1990-04", "1990-06"),
    ],
)
def test_resolve(value, index, first, last):
    assert str(resolve_period(value, index, edge="first")) == first
    assert str(resolve_period(value, index)) == last
    assert resolve_period(value, index) in index


@pytest.mark.parametrize("value", [1989, "2000Q1", "soon", None, 1990.37, 7, 0, 10**8])
@pytest.mark.parametrize("index", [YEARS, QUARTERS])
def test_an_unknown_period_names_the_range(value, index):
    with pytest.raises(SpecificationError, match=f"from {index[0]} to {index[-1]}"):
        resolve_period(value, index)


def test_a_date_between_weeks_is_given_its_neighbours():
    weeks = parse_periods(["2020-05-16", "2020-05-23", "2020-05-30"])
    with pytest.raises(SpecificationError, match="Choose 2020-05-23 or 2020-05-30"):
        resolve_period("2020-05-25", weeks)


def test_an_absent_last_quarter_is_not_replaced_by_the_one_before():
    with pytest.raises(SpecificationError, match="1990Q4 is not in the data"):
        resolve_period(1990, QUARTERS.delete(3))


@pytest.mark.parametrize(
    "labels",
    [
        [f"{1990 + step / 4}" for step in range(8)],
        [f"{1990 + step / 4}".replace(".", ",") for step in range(8)],
        [f"{round(1990 + step / 12, 3)}" for step in range(24)],
        [f"{float(label)}" for label in MONTHS.strftime("%Y.%m")],
        list(QUARTERS.strftime("%Y%q")),
        list(MONTHS.strftime("01/%m/%Y")),
        list(MONTHS.strftime("%m/01/%Y")),
        [str((start - pd.Timestamp("1899-12-30")).days) for start in MONTHS.to_timestamp()],
    ],
)
def test_a_period_typed_as_the_file_spells_it_is_that_period(read, labels):
    panel = read("when;A\n" + "".join(f"{label};{n}\n" for n, label in enumerate(labels)))
    expected = QUARTERS if len(labels) == 8 else MONTHS
    assert panel["A"].to_dict() == {period: n for n, period in enumerate(expected)}
    found = [resolve_period(label, panel.index, style=panel.attrs.get(STYLE)) for label in labels]
    assert found == list(expected)


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ([f"{year}0{part}" for year in (1990, 1991, 1992) for part in (1, 2, 3, 4)], "1990Q2"),
        ([f"1990{week:02}" for week in range(1, 20)], "1990-01-14"),
    ],
)
def test_the_second_part_of_a_year_is_what_the_file_counts(read, labels, expected):
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        panel = read("date,A\n" + "".join(f"{label},1\n" for label in labels))
    assert str(resolve_period(199002, panel.index, style=panel.attrs[STYLE])) == expected


def test_a_whole_number_is_the_years_end_where_no_label_is_a_fraction():
    assert str(resolve_period(1990.0, QUARTERS)) == "1990Q4"


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["2020-W53", "2021W01"], ["2021-01-03", "2021-01-10"]),
        (["2020-12-28/2021-01-03", "2021-01-04/2021-01-10"], ["2021-01-03", "2021-01-10"]),
        (["2021M01D04", "2021M01D05"], ["2021-01-04", "2021-01-05"]),
        (["2020-S2", "2021-S1"], ["2020Q3", "2021Q1"]),
        ([20121, 20122, 20123], ["20121", "20122", "20123"]),
        ([20124, 20125, 20131], ["20124", "20125", "20131"]),
    ],
)
def test_weeks_days_halves_and_large_counters(labels, expected):
    assert list(map(str, parse_periods(labels))) == expected
