"""Fiscal years, East Asian periods and encodings, and units that each have their own dates."""

import numpy as np
import pandas as pd
import pytest
from agency_exports import CLEAN, MONTHS, QUARTERS, UNITS, YEARS, text
from office_tables import FISCAL, across, down, long

from synthcycle import fit
from synthcycle.errors import DataError, DataWarning
from synthcycle.periods import complete, frequency, parse_periods, resolve_period
from synthcycle.reading import read_panel, read_treatment

SPELLINGS = ["{y}-{b}", "{y}/{b}", "{y}–{b}", "{y}-{z}", "{y}/{z}", "{y} - {b}", "{y}_{b}"]
SPELLINGS += [
    "FY{y}-{b}",
    "FY {y}/{b}",
    "FY{a}/{b}",
    "{a}/{b}",
    "FY{a}",
    "{y} to {z}",
    "{y}-{b} FY",
    "Apr {y}-Mar {z}",
]


def spelled(spelling):
    return [spelling.format(y=y, z=y + 1, a=str(y)[2:], b=str(y + 1)[2:]) for y in YEARS]


@pytest.mark.filterwarnings("ignore::synthcycle.errors.FragileEstimateWarning")
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_fiscal_year_counts_as_a_year_and_prints_as_spelled(read, spelling):
    labels = spelled(spelling)
    for rows in (
        [["state", *labels], *across()],
        [["", *UNITS], *down(labels)[::-1]],
        [["state", "year", "y"], *long(labels)],
    ):
        panel = read(text(rows))
        assert panel.index.tolist() == labels
        np.testing.assert_array_equal(panel, CLEAN)
    label = labels[YEARS.index(2008)]
    for typed in (label, 2008, "2008-09"):
        result = fit(panel, "Avia", typed)
        assert (result.last_pre, result.att) == (label, fit(CLEAN, "Avia", 2008).att)
    assert f"after {label}" in result.summary()


def test_fiscal_years_that_could_each_be_a_month(read):
    labels = [f"{year}-{year - 1999:02}" for year in range(2000, 2012)]
    assert read("year,A\n" + "".join(f"{x},1\n" for x in labels)).index.tolist() == labels
    months = pd.period_range("2007-01", "2009-12", freq="M")
    assert parse_periods(months.astype(str)).equals(months)


def test_an_absent_fiscal_year_is_named_like_the_others(read):
    panel = read(text([["year", *UNITS], *(r for r in down(FISCAL) if r[0] != "1999-00")]))
    assert (complete(panel.index).tolist(), frequency(panel.index)) == (FISCAL, "annual")
    assert resolve_period(2000, panel.index) == "2000-01"
    with pytest.raises(DataError, match="No unit has a number in '1999-00'"):
        fit(panel, "Avia", "2015-16")


def test_a_treatment_and_an_axis_in_fiscal_years(tmp_path):
    rows = [[*row, int(row[0] == "Avia" and row[1] > "2015-16")] for row in long(FISCAL)]
    (path := tmp_path / "data.csv").write_bytes(text([["state", "year", "y", "d"], *rows]))
    assert read_treatment(path, "d") == {"Avia": "2015-16"}
    axis = fit(read_panel(path), "Avia", "2015-16").plot().xaxis
    assert axis.get_major_formatter()(2010, 0) == "2010-11"


def test_a_folder_of_fiscal_years_in_two_spellings(tmp_path):
    (tmp_path / "A.csv").write_text("year,y\n1998-99,1\n1999-00,2\n")
    (tmp_path / "B.csv").write_text("year,y\n1999/2000,3\n2000/2001,4\n")
    assert read_panel(tmp_path).index.tolist() == ["1998-99", "1999-00", "2000/2001"]


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        *(
            ([f"{y}{suffix}" for y in YEARS], YEARS)
            for suffix in ("年", " 年", "年度", "년", "년도")
        ),
        (["平成30年", "令和元年度", "令和２年"], [2018, 2019, 2020]),
        (["民國99年", "民國100年"], [2010, 2011]),
        ([f"{x.year}年第{'一二三四'[x.quarter - 1]}季度" for x in QUARTERS], QUARTERS),
        ([f"{x.year}년 {x.quarter}분기" for x in QUARTERS], QUARTERS),
        ([f"{x.year}.{x.quarter}/4" for x in QUARTERS], QUARTERS),
        ([f"{x.year}年{x.month}月" for x in MONTHS], MONTHS),
        ([f"{x.year}년 {x.month:02}월" for x in MONTHS], MONTHS),
        (["2021年1月4日", "2021년 1월 5일"], pd.period_range("2021-01-04", periods=2)),
    ],
)
def test_east_asian_periods(labels, expected):
    assert parse_periods(labels).tolist() == list(expected)


LANGUAGES = [
    ("gbk", "地区", "年", ["甲山省", "乙川省"], "注：虚构数据。"),
    ("big5", "縣市", "年", ["甲山縣", "乙川縣"], "資料來源：虛構"),
    ("shift_jis", "都道府県", "年度", ["甲山県", "乙川県"], "※架空の数値"),
    ("euc_jp", "地域", "年", ["甲山県", "乙川県"], "出典 架空"),
    ("euc_kr", "시도별", "년", ["가산도", "나천도"], "자료: 가상"),
]


@pytest.mark.parametrize(("encoding", "corner", "suffix", "names", "note"), LANGUAGES)
def test_east_asian_encodings_are_found(read, encoding, corner, suffix, names, note):
    rows = [[corner, f"2019{suffix}", f"2018{suffix}"], [names[0], 2, 1], [names[1], 4, 3], [note]]
    with pytest.warns(DataWarning, match=f"was taken for .* as '{corner}'"):
        panel = read(text(rows, encoding))
    assert panel.to_dict() == {names[0]: {2018: 1, 2019: 2}, names[1]: {2018: 3, 2019: 4}}


@pytest.mark.parametrize("language", LANGUAGES)
def test_an_encoding_that_no_word_gives_away_is_offered(read, language):
    encoding, *_, names, _ = language
    content = text([["year", *names], [1990, 1, 2], [1991, 3, 4]], encoding)
    with pytest.raises(DataError, match="not UTF-8") as refusal:
        read(content)
    offer = next(line for line in str(refusal.value).splitlines()[1:] if names[0] in line)
    assert list(read(content, encoding=offer.split("'")[1])) == names


@pytest.mark.parametrize(("wanted", "periods"), [("quarterly", QUARTERS), ("annual", YEARS)])
@pytest.mark.parametrize("wide", [False, True])
def test_each_unit_has_its_own_dates(wanted, periods, wide):
    ends = pd.PeriodIndex(list(map(str, periods)), freq=wanted[0].upper().replace("A", "Y"))
    rows = [
        [unit, (end.asfreq("M") - UNITS.index(unit) % 3).end_time.date(), value]
        for unit, end, value in long(ends)
    ]
    frame = pd.DataFrame(rows, columns=["firm", "datadate", "sales"])
    frame = frame.pivot(index="datadate", columns="firm", values="sales") if wide else frame
    with pytest.warns(DataWarning, match=f"use frequency='{wanted}'"):
        read_panel(frame)
    panel = read_panel(frame, frequency=wanted)
    assert panel.index.tolist() == list(periods)
    np.testing.assert_array_equal(panel, CLEAN)


def test_quarters_of_thirteen_weeks(read):
    rows = "date,A,B\n2000-04-01,1,\n2000-07-01,2,\n2000-09-30,3,\n2000-12-30,4,\n2000-12-31,,5\n"
    assert read(rows, frequency="quarterly")["A"].rename(lambda x: x.quarter).to_dict() == {
        n: n for n in (1, 2, 3, 4)
    }


def test_two_values_are_never_combined(read):
    with pytest.raises(DataError, match="are not quarterly"):
        read("date,A\n2000-01,1\n2000-02,2\n2000-04,3\n", frequency="quarterly")


@pytest.mark.parametrize(
    ("label", "period"),
    [
        *((f"2019{note}", 2019) for note in ("²", "e", " 1)", " (39)", " (Budget Estimates)")),
        *((label, 2019) for label in ("2019FY", "2019JJ00", "令和元年(2019)", "2019(令和元)年")),
        *((label, "2019Q2") for label in ("2º trimestre 2019", "2019KW02", "2019年4~6月期")),
        ("2019年10~12月期", "2019Q4"),
        ("1 de enero de 2019", 2019),
    ],
)
def test_notes_and_other_offices_spellings(label, period):
    assert str(parse_periods([label])[0]) == str(period)


@pytest.mark.filterwarnings("ignore::synthcycle.errors.FragileEstimateWarning")
@pytest.mark.parametrize("spelling", ["FY{y}", "FY {y}", "{y}年度"])
def test_a_fiscal_year_of_one_number_stays_a_number_and_prints_as_spelled(read, spelling):
    panel = read(text([["state", *spelled(spelling)], *across()]))
    assert panel.index.tolist() == YEARS
    summary = fit(panel, "Avia", spelling.format(y=2008)).summary()
    assert f"after {spelling.format(y=2008)}" in summary
    assert spelling.format(y=2010) in summary


def test_years_whose_era_is_written_once_are_not_read_as_counters(read):
    with pytest.raises(DataError, match=r"'9' has no era\. Write it like 平成8年"):
        read("年,A,B\n平成8年,1.5,2\n9,3,4\n10,5,6\n")


def test_a_table_that_goes_on_below_with_later_fiscal_years_is_called_two(read):
    halves = [["State", *FISCAL[:5]], ["A", *[1.5] * 5], ["State", *FISCAL[5:10]], ["A", *[2] * 5]]
    with pytest.raises(DataError, match="2 tables, one below another"):
        read(text(halves))
