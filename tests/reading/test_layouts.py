import inspect

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from synthcycle.errors import DataError, DataWarning, SpecificationError
from synthcycle.reading import READ_OPTIONS, read_panel

DATABANK = """Series Name,Series Code,Country Name,Country Code,1990 [YR1990],1991 [YR1991]
GDP,NY.GDP,Namibia,NAM,1.5,..
GDP,NY.GDP,Chad,TCD,3,4
People,SP.POP,Namibia,NAM,5,6
People,SP.POP,Chad,TCD,7,8
,,,,,
Data from database: World Development Indicators,,,,,
Last Updated: 12/16/2024,,,,,
"""


def test_every_option_has_its_help():
    keywords = set(inspect.signature(read_panel).parameters)
    assert set(READ_OPTIONS) == keywords - {"path", "defer_faults"}


def test_row_and_column_order_do_not_matter(table, panel):
    assert_frame_equal(read_panel(table.iloc[::-1]), panel)
    assert_frame_equal(read_panel(table.iloc[:, ::-1]), panel, check_like=True)


def test_saved_row_numbers_are_not_data(read, table, panel):
    assert_frame_equal(read(table.to_csv()), panel)


def test_frames(long, panel):
    stamped = long.assign(year=pd.to_datetime(long.year.astype(str), utc=True))
    frames = [
        panel,
        panel.rename_axis(index=None, columns=None),
        panel.T,
        stamped,
        long.convert_dtypes(),
        long.astype({"country": "category", "year": "category"}),
        long.set_index(["country", "year"]),
        long.set_index("year", drop=False),
        long.pivot(index="year", columns="country"),
        long.set_axis(["who", "when", "what"], axis=1),
    ]
    for frame in frames:
        assert_frame_equal(read_panel(frame), panel)


def test_counters_and_numbered_units():
    wide = read_panel(pd.DataFrame([[1796, 2], [1899, 4], [1983, 6]]))
    assert wide.to_dict() == {"0": {0: 1796, 1: 1899, 2: 1983}, "1": {0: 2, 1: 4, 2: 6}}
    long = pd.DataFrame({"id": [7.0, 7, 9, 9], "t": [1, 2, 1, 2], "y": [1, 2, 3, 4]})
    assert read_panel(long).to_dict() == {"7": {1: 1, 2: 2}, "9": {1: 3, 2: 4}}


def test_column_names_ignore_case_and_spaces(long, panel):
    long = long.assign(other=1.0).rename(columns={"gdp": " GDP "})
    assert_frame_equal(read_panel(long, "COUNTRY", "Year ", "gdp"), panel)
    with pytest.raises(DataError, match="Set outcome to one of 'GDP', 'other'"):
        read_panel(long)
    with pytest.raises(SpecificationError, match="Nearest: 'country'"):
        read_panel(long, unit="contry")


@pytest.mark.parametrize(
    ("name", "parts", "last"),
    [
        ("quarter", "4 1", "Q"),
        ("Qtr", "Q4 Q1", "Q"),
        ("month", "12 1", "M"),
        ("month", "Dec Jan", "M"),
    ],
)
def test_year_and_subperiod_columns(name, parts, last):
    found = read_panel(pd.DataFrame({"year": [1990, 1991], name: parts.split(), "A": [1, 2]}))
    assert found["A"].to_dict() == {pd.Period("1990-12", last): 1, pd.Period("1991-01", last): 2}


def test_gaps_are_nan(long, panel):
    long.loc[0, "gdp"] = panel.iloc[0, 0] = panel.iloc[2, 1] = np.nan
    assert_frame_equal(read_panel(long.iloc[:-1]), panel)


def test_a_unit_may_be_called_na(read):
    assert list(read("iso2,year,y\nNA,1990,1\nNA,1991,2\nZA,1990,3\n")) == ["NA", "ZA"]


def test_a_row_listed_twice_is_named(read, table):
    twice = pd.concat([table, table.iloc[:1]]).to_csv(index=False)
    message = f"Lines 2 and {len(table) + 2}: .Côte d'Ivoire. in 1990 is listed twice"
    with pytest.raises(DataError, match=message):
        read(twice)


@pytest.mark.parametrize("spelling", ["CÔTE D'IVOIRE", "Côte d’Ivoire", "Côte d'Ivoire."])
def test_two_spellings_of_a_unit_are_joined_aloud(long, panel, spelling):
    long.loc[0, "country"] = spelling
    with pytest.warns(DataWarning, match="read as one unit"):
        assert_frame_equal(read_panel(long), panel)


def test_databank_export(read):
    with pytest.raises(DataError, match="Set outcome to one of 'GDP', 'People'"):
        read(DATABANK)
    assert list(read(DATABANK, outcome="people")) == ["Chad", "Namibia"]
    codes = read(DATABANK, unit="Country Code", outcome="NY.GDP")
    np.testing.assert_array_equal(codes[["NAM", "TCD"]], [[1.5, 3], [np.nan, 4]])


def test_a_first_unit_without_values_is_not_the_header(read):
    assert list(read("country,1990,1991\nA,..,..\nB,1,2\n")) == ["A", "B"]


def test_stacked_series(long, panel):
    stacked = long.assign(pop=1.0).melt(["country", "year"])
    assert_frame_equal(read_panel(stacked, outcome="gdp"), panel)


@pytest.mark.parametrize(
    ("text", "message", "units"),
    [
        ("year,A,B,notes\n1990,1,2,ok\n1991,3,4,\n", "hold no numbers: 'notes'", ["A", "B"]),
        ("year,A,B\ncode,a1,b1\n1990,1,2\n1991,3,4\n", "two header rows", ["a1", "b1"]),
        ("country,1990,1991,199Z\nA,1,2,3\n", "not headed by a period: '199Z'", ["A"]),
        ("country,1990,1991\nA,1,2\nTotal,1,2\n", "'Total' was read as a unit", ["A", "Total"]),
    ],
)
def test_doubtful_columns_and_rows_are_announced(read, text, message, units):
    with pytest.warns(DataWarning, match=message):
        assert list(read(text)) == units


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,A,A\n1990,1,2\n1991,3,4\n", "Columns 2 and 3: 'A' in 1990 is listed twice"),
        ("year,,B\n1990,1,2\n1991,3,4\n", "Column 2 has values but no header"),
        ("year,A\n1990,1\n1991,2\nTotal,3\n", "Line 4: 'Total' is not a period"),
        ("unit,year,y\nA,1990,1\n,1991,2\nB,1990,3\n", "Line 3 has a value but no unit"),
        ("unit,year,y\nA,1990,1\nA,,2\nB,1990,3\n", "Line 3 has a value but no period"),
        ("year,y\n1990,1\n1991,2\n1990,3\n1991,4\n", "no column plainly names the units"),
        ("unit,year,y\nA,1990,\nB,1990,\n", "no values"),
        ("1990,1991,1992\nA,1,2,3\nB,3,4,5\n", "Line 2 has 4 cells but the header has 3"),
        ("a,b\nx,1.5\ny,2.5\n", "No periods"),
    ],
)
def test_unusable_tables(read, text, message):
    with pytest.raises(DataError, match=message):
        read(text)


def test_periods_on_both_axes_need_a_layout(read):
    text = ",2001,2002\n1990,1,2\n1991,3,4\n"
    with pytest.raises(DataError, match="Set layout"):
        read(text)
    assert read(text, layout="wide").loc[1990, "2002"] == 2
    assert read(text, layout="across").loc[2002, "1990"] == 2


@pytest.mark.parametrize(
    "options", [{"layout": "tall"}, {"decimal": ";"}, {"date_order": "ydm"}, {"unit": "year"}]
)
def test_invalid_options(long, options):
    with pytest.raises(SpecificationError, match=f"Set {next(iter(options))}"):
        read_panel(long, outcome="gdp", **options)
