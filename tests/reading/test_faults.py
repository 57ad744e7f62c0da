"""A fault stops only a fit that uses its cell, and an absent row is 0 only on request."""

import warnings

import numpy as np
import pytest
from agency_exports import CLEAN, UNITS, YEARS, text
from office_tables import across, down, long

from synthcycle import fit
from synthcycle.errors import DataError, DataWarning
from synthcycle.reading import read_panel
from synthcycle.sources.panel import read_dataset

pytestmark = pytest.mark.filterwarnings("ignore::synthcycle.errors.FragileEstimateWarning")
HEADER = ["country", "year", "gdp"]


def changed(year, column, cell):
    rows = long()
    rows[-len(YEARS) + YEARS.index(year)][column] = cell
    return [HEADER, *rows]


def in_elva(year):
    """Files in which Elva has a fault in that year, and what is said of it."""
    wide = down()
    wide[YEARS.index(year)][-1] = "#REF!"
    return {
        "twice": ([HEADER, *long(), ["Elva", year, 1.5]], f"'Elva' in {year} is listed twice"),
        "word": (changed(year, 2, "about 3"), "'about 3' is not a number"),
        "comma": (changed(year, 2, "101,5"), "when the decimal mark is"),
        "period": (changed(year, 1, "2O1"), "'2O1' is not a period"),
        "no period": (changed(year, 1, ""), "has a value but no period"),
        "wide": ([["year", *UNITS], *wide], "'#REF!' is not a number"),
    }


@pytest.fixture
def deferred(read):
    def deferred(rows):
        with pytest.warns(DataWarning, match="A fit that uses one stops"):
            return read(text(rows), defer_faults=True)

    return deferred


@pytest.mark.parametrize("kind", in_elva(2000))
def test_a_fault_stops_only_the_fit_that_uses_it(read, deferred, kind):
    rows, message = in_elva(2018)[kind]
    with pytest.raises(DataError, match=message):
        read(text(rows))
    panel = deferred(rows)
    with pytest.raises(DataError, match=rf"{message}.*exclude=\['Elva'\]"):
        fit(panel, "Avia", 2015)
    for date, options in [(2015, {"exclude": ["Elva"]}), (2015, {"last": 2016}), (2010, {})]:
        assert fit(panel, "Avia", date, **options).att == fit(CLEAN, "Avia", date, **options).att


@pytest.mark.parametrize("kind", in_elva(2000))
@pytest.mark.parametrize("year", [YEARS[0], YEARS[-1]])
def test_a_fault_at_the_edge_does_not_shorten_the_sample(deferred, kind, year):
    rows, message = in_elva(year)[kind]
    with pytest.raises(DataError, match=message):
        fit(deferred(rows), "Elva", YEARS[-3], method="sc")


@pytest.mark.parametrize(
    "rows",
    [
        [["country", *YEARS], *across(), across()[-1]],
        [["year", *UNITS, "Elva"], *([*row, 1.5] for row in down())],
    ],
)
def test_a_whole_unit_listed_twice(deferred, rows):
    panel = deferred(rows)
    assert np.isinf(panel["Elva"]).all()
    np.testing.assert_array_equal(panel.iloc[:, :-1], CLEAN.iloc[:, :-1])


def test_a_file_of_mostly_faults_is_refused_at_once(read):
    with pytest.raises(DataError, match="listed twice"):
        read(text([HEADER, *long(), *long()]), defer_faults=True)


def test_a_bad_file_in_a_folder(tmp_path):
    for unit in UNITS:
        CLEAN[unit].to_csv(tmp_path / f"{unit}.csv")
    (tmp_path / "Elva.csv").write_text("<html>")
    with pytest.warns(DataWarning, match="A fit that uses 'Elva' stops"):
        panel = read_panel(tmp_path, defer_faults=True)
    with pytest.raises(DataError, match="web page"):
        fit(panel, "Avia", 2015)
    assert len(fit(panel, "Avia", 2015, exclude=["Elva"]).weights) == 3


def test_a_dataset_of_the_config_keeps_its_faults_under_new_names(tmp_path):
    (path := tmp_path / "data.csv").write_bytes(text(in_elva(2018)["twice"][0]))
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        panel = read_dataset({"file": str(path), "rename": {"Elva": "E"}}, path)
    assert len(fit(panel, "Avia", 2015, exclude=["E"]).weights) == 3
    with pytest.raises(DataError, match="in 2018 is listed twice"):
        fit(panel, "Avia", 2015)


def test_an_absent_row_is_zero_only_on_request_and_an_empty_cell_never(read):
    rows = "shop,day,y\nA,2021-01-01,1\nA,2021-01-02,\nA,2021-01-04,2\nB,2021-01-02,3\n"
    assert read(rows).count().tolist() == [2, 1]
    expected = [[1, 0], [np.nan, 3], [0, 0], [2, 0]]
    np.testing.assert_array_equal(read(rows, absent="zero"), expected)


def test_zero_is_not_offered_for_an_empty_cell(read):
    with pytest.raises(DataError, match="'Elva' has no number in 2000") as refusal:
        fit(read(text(changed(2000, 2, ""))), "Avia", 2015)
    assert "zero" not in str(refusal.value)


@pytest.mark.parametrize(
    ("outcome", "other", "warns"),
    [
        ("gdp_usd", "note", False),
        ("gdp", "pop", False),
        ("gdp_lcu", "pop", True),
        ("gdp", "note", True),
    ],
)
def test_a_currency_column_may_be_about_the_place(read, outcome, other, warns):
    extra = 5.5 if other == "pop" else ""
    rows = [[*row, "Lira" if row[0] == "Elva" else "Crown", extra] for row in long()]
    with warnings.catch_warnings(record=True, action="always") as said:
        read(text([["country", "year", outcome, "currency", other], *rows]), outcome=outcome)
    assert ["not all in one measure" in str(each.message) for each in said] == [True] * warns
