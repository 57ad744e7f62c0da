"""Agencies' exports, as they come and as people save them again."""

import csv
import io
import re
import shlex
import warnings
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
import yaml
from agency_exports import CLEAN, FORMS, text
from pandas.testing import assert_frame_equal

from synthcycle.common.advice import addressed_to
from synthcycle.errors import DataError, DataWarning, SpecificationError

EXPORTS = {form.__name__: form() for form in FORMS}
TEXTS = [name for name, export in EXPORTS.items() if not export.name.endswith("xlsx")]
STACKED = [name for name, export in EXPORTS.items() if "where" in export.options]


@pytest.fixture
def quietly():
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        yield


def assert_clean(panel, export):
    expected = CLEAN.set_axis(pd.Index(export.periods, name="period"))
    assert_frame_equal(panel.dropna(how="all").rename(columns=str.title), expected)


@pytest.mark.parametrize("name", EXPORTS)
def test_as_published(read, name):
    export = EXPORTS[name]
    with pytest.warns(DataWarning, match=export.warning) if export.warning else nullcontext():
        assert_clean(read(export.content, export.name, **export.options), export)


@pytest.mark.usefixtures("quietly")
@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(
    ("encoding", "delimiter", "case"), [("utf-16", ";", str.upper), ("cp1252", ",", str.lower)]
)
def test_saved_again(read, name, encoding, delimiter, case):
    export = EXPORTS[name]
    source = export.content.decode("utf-16-le" if b"\0" in export.content else "utf-8-sig")
    dialect = {"delimiter": "\t" if "\t" in source else ",", "skipinitialspace": True}
    rows = csv.reader(io.StringIO(case(source)), **dialect)
    content = text(rows, encoding, delimiter=delimiter)
    assert_clean(read(content, decimal=".", **export.options), export)


@pytest.mark.usefixtures("quietly")
@pytest.mark.parametrize("name", STACKED)
def test_the_line_to_copy_chooses_a_series(read, name):
    export = EXPORTS[name]
    with pytest.raises(DataError, match="stacks several series") as refusal:
        read(export.content, **export.options | {"where": None})
    words = shlex.split(str(refusal.value).splitlines()[-1])
    where = dict(word.split("=", 1) for word in words[1::2])
    assert words[::2] == ["--where"]
    assert where == export.options["where"]


def test_a_spreadsheet_with_codes_and_labels_goes_by_its_first_column(read):
    assert list(read(EXPORTS["eurostat_workbook"].content)) == ["AVI", "BOR", "CYR", "DOR", "ELV"]


STACK = """geo,unit,sex,year,value
A,EUR: Euro,F,1990,1
A,EUR: Euro,M,1990,2
A,USD: Dollar,F,1990,3
B,EUR: Euro,F,1990,4
B,EUR: Euro,M,1990,5
B,USD: Dollar,F,1990,6
"""


def test_several_columns_may_be_needed(read):
    with pytest.raises(DataError, match=re.escape('--where "unit=EUR: Euro" --where sex=F')):
        read(STACK)


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ({"UNIT": "eur", "sex": "M"}, {"A": 2, "B": 5}),
        ({"unit": "Dollar", "year": 1990.0}, {"A": 3, "B": 6}),
        ({"sex": "M", "geo": ["B"]}, {"B": 5}),
        ({"sex": "M", "geo": ["A", "B"]}, {"A": 2, "B": 5}),
    ],
)
def test_where(read, where, expected):
    assert read(STACK, where=where).loc[1990].to_dict() == expected


def test_where_says_when_it_leaves_out_another_spelling(read):
    stack = "geo,item,year,value\nA,GDP,1990,1\nA,gdp,1991,2\nA,GDP,1992,3\nA,POP,1990,9\n"
    with pytest.warns(DataWarning, match="rows with 'gdp' in column 'item' were left out"):
        assert read(stack, where={"item": "GDP"})["A"].tolist() == [1, 3]
    assert read(stack, where={"item": ["GDP", "gdp"]})["A"].tolist() == [1, 2, 3]


def test_the_line_to_copy_into_a_config(read):
    with addressed_to("config"), pytest.raises(DataError) as refusal:
        read(STACK)
    options = yaml.safe_load(str(refusal.value).splitlines()[-1])
    assert read(STACK, **options).loc[1990].to_dict() == {"A": 1, "B": 4}


def test_where_in_a_wide_table(read):
    stack = "year,unit,A,B\n1990,EUR,1,2\n1990,USD,3,4\n1991,EUR,5,6\n1991,USD,7,8\n"
    assert read(stack, where={"unit": "USD"}).to_numpy().tolist() == [[3, 4], [7, 8]]


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"sx": "F"}, "where column 'sx' .*Nearest: 'sex'"),
        ({"sex": "X"}, "column 'sex': The value 'X' is not in the data, which has 'F', 'M'"),
        ({"sex": "M", "unit": "USD"}, "'USD' is not in the data"),
        ("sex=F", "Give where as columns and their values"),
        ({"sex": []}, "Give where as columns and their values"),
    ],
)
def test_a_wrong_where_is_named(read, where, message):
    with pytest.raises(SpecificationError, match=message):
        read(STACK, where=where)


def test_a_frequency_can_be_chosen(read):
    mixed = "date,A\n1990,10\n1991,20\n1992,30\n1992 Q3,7\n1992 Q4,8\n"
    with pytest.warns(DataWarning, match="annual values were read, and the quarterly ones left"):
        assert read(mixed)["A"].tolist() == [10, 20, 30]
    assert read(mixed, frequency="quarterly")["A"].tolist() == [7, 8]
    with pytest.raises(DataError, match="Set frequency to quarterly or annual"):
        read(mixed, frequency="monthly")
    with pytest.raises(DataError, match="are not quarterly"):
        read("date,A\n1990,1\n1991,2\n", frequency="quarterly")


def test_each_frequency_may_have_its_own_rows(read):
    mixed = (
        "freq,geo\\TIME_PERIOD\t1990\t1990-Q1\t1990-Q2\t1991\nA,X\t1\t:\t:\t2\nQ,X\t:\t3\t4\t:\n"
    )
    assert read(mixed, frequency="quarterly")["X"].tolist() == [3, 4]
    assert read(mixed, where={"freq": "A"})["X"].tolist() == [1, 2]


def test_flags_are_announced_in_a_file_of_no_known_form(read):
    with pytest.warns(DataWarning, match="Line 2, column 'A': '1.5 p' .* All 2 flags"):
        panel = read("year,A\n1990,1.5 p\n1991,2 (e)\n1992,[x]\n")
    np.testing.assert_array_equal(panel["A"], [1.5, 2, np.nan])


@pytest.mark.parametrize("cell", ["1.5 bn", "1.5 m", "1.5 k", "1.5b", "1.5 EUR", "1.5 pc"])
def test_a_size_or_a_measure_is_not_a_flag(read, cell):
    with pytest.raises(DataError, match="is not a number"):
        read(f"year,A\n1990,1\n1991,{cell}\n")


@pytest.mark.parametrize("row", ["199O,5,5", "Mean,3.5,4.5"])
def test_a_first_row_of_values_is_not_taken_for_codes(read, row):
    with pytest.raises(DataError, match=r"Line 2: .* is not a period"):
        read(f"year,A,B\n{row}\n1991,3,4\n1992,5,6\n")


def test_a_header_below_dated_descriptions(read):
    panel = read("Title,Output\nReleased,2021-03-02\nyear,A\n1990,1\n1991,2\n")
    assert panel.to_dict() == {"A": {1990: 1, 1991: 2}}


@pytest.mark.parametrize(
    "stack",
    [
        "geo,1990,1991\nA,1,2\nB,3,4\ngeo,1992,1993\nC,5,6\n",
        "Output\nyear,A,B\n1990,1,2\n1991,3,4\n\nPeople\nyear,A,B\n1990,5,6\n1991,7,8\n",
    ],
)
def test_tables_one_below_another(read, stack):
    with pytest.raises(DataError, match="2 tables, one below another"):
        read(stack)


@pytest.mark.parametrize(
    "pages",
    [
        "geo,1990,1991\nA,1,2\ngeo,1990,1991\nB,3,4\n",
        "year,geo,y\n1990,A,1\n1991,A,2\nyear,geo,y\n1990,B,3\n1991,B,4\n",
        "id,year,y\n1,1990,1\n2,1990,3\n\nid,year,y\n1,1991,2\n2,1991,4\n",
        "geo,year,y\nA,1990,1\nB,1990,3\ngeo,year,y\nA,1991,2\nB,1991,4\n",
    ],
)
def test_a_header_on_every_page_is_one_table(read, pages):
    assert read(pages).to_numpy().tolist() == [[1, 3], [2, 4]]
