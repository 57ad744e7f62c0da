"""The inputs of tests/cases that were once misread or refused, with their right results."""

import shlex

import pandas as pd
import pytest
from agency_exports import CASES, CLEAN, workbook
from pandas.testing import assert_frame_equal

from synthcycle import DataError, DataWarning, fit, read_panel

AVIA = "--treated Avia --last-pre"


@pytest.fixture
def run(cli):
    def run(line):
        name, rest = line.split(" ", 1)
        return cli(f"fit {shlex.quote(str(CASES / name))} {rest} --json")

    return run


@pytest.mark.parametrize(
    ("line", "effect"),
    [
        (f"clean.csv {AVIA} 2015", -3.4866),
        (f"clean.csv {AVIA} 2012 --interval", -0.3744),
        (f"decimal_quarters.csv {AVIA} 2012.0", -4.0542),
        (f"yyyyq.csv {AVIA} 20121", -4.0542),
        (f"eurostat_flags.tsv {AVIA} 2015", -3.4866),
        (f"sdmx_two_measures.csv {AVIA} 2015 --where unit=EUR_HAB", -3.4866),
        (f'weo_two_subjects.xls {AVIA} 2015 --where "Subject Descriptor=Output"', -3.4866),
        (f"missing_marks.csv {AVIA} 2015", -3.4866),
        (f"transform_row.csv {AVIA} 2015", -3.4866),
        (f"ons {AVIA} 2015", -3.4866),
        (f"treatment_column.csv {AVIA} 2015", -3.4866),
        (f"codes_and_names.csv {AVIA} 2015 --unit Country", -3.4866),
        (
            "numeric_ids_row_numbers.csv --treated 1 --last-pre 21 --unit cid --time period_num",
            -3.4866,
        ),
    ],
)
def test_effects(run, line, effect):
    assert run(line).json["att"] == pytest.approx(effect, abs=5e-5)


@pytest.mark.filterwarnings("error::synthcycle.errors.DataWarning")
@pytest.mark.parametrize(
    ("name", "gaps"),
    [
        ("eurostat_flags.tsv", ["Elva"]),
        ("missing_marks.csv", ["Cyra", "Doria", "Elva"]),
        ("transform_row.csv", []),
        ("ons", []),
        ("treatment_column.csv", []),
    ],
)
def test_panels(name, gaps):
    expected = CLEAN.copy()
    expected.loc[2020, gaps] = float("nan")
    assert_frame_equal(read_panel(CASES / name), expected)


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        (
            "sdmx_two_measures.csv",
            ["column 'unit'", "'EUR_HAB', 'PCH_PRE'", "--where unit=EUR_HAB"],
        ),
        ("weo_two_subjects.xls", ["'Population'", '--where "Subject Descriptor=Output"']),
        ("stacked_blocks.xlsx", ["2 tables", "rows 11 and 25"]),
        ("two_sheets.xlsx", ["'Data', 'Sheet1'"]),
        ("codes_and_names.csv", ["--unit Country"]),
        ("numeric_ids_row_numbers.csv", ["'cid', 'period_num'", "unit", "time"]),
    ],
)
def test_refusals_say_what_to_do(run, name, parts):
    outcome = run(f"{name} {AVIA} 2015")
    assert outcome.status
    assert [part for part in parts if part not in outcome.err] == []


def test_where_needs_a_column_and_a_value(run):
    assert "COLUMN=VALUE" in run(f"sdmx_two_measures.csv {AVIA} 2015 --where EUR_HAB").err


def test_a_bare_year_is_its_end_with_a_warning():
    panel = read_panel(CASES / "decimal_quarters.csv")
    with pytest.warns(DataWarning, match="end of that year, 2012Q4.*write 2012Q1"):
        assert str(fit(panel, "Avia", 2012).post_periods[0]) == "2013Q1"
    unread = pd.read_csv(CASES / "decimal_quarters.csv", index_col=0)
    for data in (panel, unread):
        assert fit(data, "Avia", 2012.0).att == pytest.approx(-4.0542, abs=5e-5)


def test_mixed_measures_are_announced():
    with pytest.warns(DataWarning, match="'UNIT_MEASURE' is mostly 'USD', but 'XDC' for 'Elva'"):
        read_panel(CASES / "mixed_measures.csv")


def test_a_sheet_of_numbers_is_not_passed_over_in_silence(tmp_path):
    data = [["land", "then", "now"], *([name, 1.5, 2.5] for name in "ABCD")]
    scratch = [["land", 2010, 2014], ["A", 1, 2]]
    (tmp_path / "book.xlsx").write_bytes(workbook({"Data": data, "Sheet1": scratch}))
    with pytest.warns(DataWarning, match="read from 'Sheet1'. There are numbers in 'Data' too"):
        read_panel(tmp_path / "book.xlsx")


@pytest.mark.parametrize("options", [{}, {"unit": "cid"}, {"outcome": "gdp"}])
def test_a_long_frame_is_not_read_as_wide(options):
    frame = pd.read_csv(CASES / "numeric_ids_row_numbers.csv", index_col=0)
    for data in (frame, frame.sample(frac=0.8, random_state=0)):
        with pytest.raises(DataError, match="looks long"):
            read_panel(data, **options)


A = "--treated Avaria --last-pre"
AFTER_2008, AFTER_2010 = 1.2560, 1.0551


@pytest.mark.parametrize(
    ("line", "effect"),
    [
        (f"fiscal_across.csv {A} 2008-09", AFTER_2008),
        (f"fiscal_long.csv {A} 2008-09", AFTER_2008),
        (f"fiscal_titled.csv {A} 2008-09", AFTER_2008),
        (f"currency_column.csv --outcome real_gdp_usd {A} 2010", AFTER_2010),
        (f"names_over_codes.xlsx {A} 2010", AFTER_2010),
        ("names_over_codes.xlsx --treated AVA --last-pre 2010", AFTER_2010),
        (f"year_over_measures.xlsx {A} 2010 --outcome Estimate", AFTER_2010),
    ],
)
def test_the_standard_panel_in_other_forms(run, line, effect):
    outcome = run(f"offices/{line}")
    assert (outcome.json["att"], outcome.err) == (pytest.approx(effect, abs=5e-5), "")
    assert str(outcome.json["last_pre"]) in line.split()


def test_chinese_years_and_encoding(run):
    outcome = run("offices/year_suffix_gbk.csv --treated 甲山省 --last-pre 2010")
    assert outcome.json["att"] == pytest.approx(AFTER_2010, abs=5e-5)
    assert "taken for gb18030" in outcome.err


@pytest.mark.filterwarnings("error::synthcycle.errors.DataWarning")
@pytest.mark.parametrize(
    ("name", "options", "periods", "first", "value"),
    [
        ("four_header_rows.xlsx", {}, 60, "2000Q1", 99.2),
        ("own_quarter_ends.csv", {"frequency": "quarterly"}, 60, "2000Q1", 99.2),
        ("label_row_over_dates.csv", {}, 30, "1990", 101300),
        ("units_row_under_header.csv", {}, 96, "2010-01", 100.1),
        ("footnote_with_quotes.csv", {}, 96, "2010-01", 100.1),
        (
            "merged_header.xlsx",
            {"outcome": "Labour force Percent of population"},
            96,
            "2010-01",
            62,
        ),
        (
            "merged_header.xlsx",
            {"outcome": "Employment / Percent of population"},
            96,
            "2010-01",
            57.7,
        ),
    ],
)
def test_whole_panels(name, options, periods, first, value):
    panel = read_panel(CASES / "offices" / name, **options)
    assert panel.count().tolist() == [periods] * 8 == [len(panel)] * 8
    assert (str(panel.index[0]), panel["Avaria"].iloc[0]) == (first, value)


def test_spss(run):
    assert run(f"offices/panel.sav {A} 2009").json["att"] == pytest.approx(-4.160, abs=5e-4)


def test_benchmark_years(run):
    name = "offices/benchmark_years_unnamed.xlsx"
    table = pd.read_excel(CASES / name, header=2, index_col=0).loc[1970:].rename(index=int)
    assert run(f"{name} {A} 2000 --first 1970").json["att"] == fit(table, "Avaria", 2000).att


def test_a_unit_that_is_not_used_may_be_listed_twice(run):
    twice = run(f"offices/unused_unit_twice.xlsx --outcome gdp {A} 2010 --exclude Hovland")
    assert (
        twice.json["att"] == run(f"offices/fiscal_long.csv {A} 2010 --exclude Hovland").json["att"]
    )


@pytest.mark.parametrize(
    ("line", "offers"),
    [
        (
            f'merged_header.xlsx {A} 2016-12 --outcome "Percent of population"',
            [
                '--outcome "Labour force / Percent of population"',
                '--outcome "Labour force / Employment / Percent of population"',
            ],
        ),
        (f"year_over_measures.xlsx {A} 2010", ["--outcome Estimate"]),
        (f"unnamed_unit_and_series.xlsx {A} 2010", ['--outcome "Output, Domestic Currency"']),
        (f"unused_unit_twice.xlsx --outcome gdp {A} 2015", ["--exclude Hovland"]),
        (f"own_quarter_ends.csv {A} 2012Q4", ["--frequency quarterly"]),
        (f"absent_means_zero.csv {A} 2021-02-20 --method sc", ["--absent zero"]),
    ],
)
def test_the_advice_in_a_refusal_gives_a_fit(run, line, offers):
    refusal = run(f"offices/{line}")
    assert refusal.status
    for offer in offers:
        assert offer in refusal.err
        kept = line.split(" --outcome")[0] if offer.startswith("--outcome") else line
        assert run(f"offices/{kept} {offer}").json["treated"] == "Avaria"


@pytest.mark.parametrize(
    "name", ["sdmx_two_measures.csv", "weo_two_subjects.xls", "codes_and_names.csv"]
)
def test_the_line_to_copy_gives_a_fit(run, name):
    line = f"{name} {AVIA} 2015"
    assert run(f"{line} {run(line).err.splitlines()[-1]}").json["treated"] == "Avia"
