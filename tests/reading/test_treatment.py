import pandas as pd
import pytest

from synthcycle import read_panel, read_treatment
from synthcycle.errors import DataError, SpecificationError


def table(**paths):
    rows = [
        (unit, f"1990Q{step}", 10.5 * step, switch)
        for unit, path in paths.items()
        for step, switch in enumerate(path, 1)
    ]
    return pd.DataFrame(rows[::-1], columns=["state", "date", "y", "d"])


@pytest.mark.parametrize(("off", "on"), [(0, 1), (0.0, 1.0), (False, True), ("no", "Yes")])
def test_each_unit_has_its_own_date(off, on):
    data = table(A=[off, on, on], B=[off, off, on], C=[off] * 3)
    assert read_treatment(data, "D") == {"A": pd.Period("1990Q1"), "B": pd.Period("1990Q2")}
    assert read_panel(data)["A"].tolist() == [10.5, 21, 31.5]


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ([0, 1, 0], "'A' starts in 1990Q2 and switches off again in 1990Q3"),
        ([0, None, 1], "'A' is empty in 1990Q2"),
    ],
)
def test_a_unit_that_cannot_be_dated_is_named_and_can_be_excluded(path, message):
    data = table(A=path, B=[0, 0, 1], C=[0, 0, 0])
    with pytest.raises(DataError, match=f"{message}.*exclude"):
        read_treatment(data, "d")
    assert list(read_treatment(data, "d", exclude="a")) == ["B"]


@pytest.mark.parametrize(
    ("path", "message"), [([0, 0.5, 1], "Row 2: .* holds '0.5'"), ([0, 0, 0], "No unit is treated")]
)
def test_a_column_that_dates_no_treatment(path, message):
    with pytest.raises(DataError, match=message):
        read_treatment(table(A=path), "d")


def test_a_unit_treated_throughout_has_no_date():
    assert read_treatment(table(A=[1, 1, 1], B=[0, 1, 1], C=[0] * 3), "d")["A"] is None


@pytest.mark.parametrize("never", [0, None, "", "never", float("inf"), 9999, -1, "1995Q1", 1995])
@pytest.mark.parametrize("start", ["1990Q3", "1990-08-15", "1990 q3"])
def test_a_column_of_first_treated_periods(start, never):
    data = table(A=[start] * 4, B=[never] * 4, C=["1985Q1"] * 4)
    assert read_treatment(data, "d") == {"A": pd.Period("1990Q2"), "C": None}


@pytest.mark.parametrize("path", [[2, 2, 2], ["1990Q2", "1990Q2", "1990Q3"]])
def test_a_dose_or_a_changing_date_is_no_first_period(path):
    with pytest.raises(DataError, match="holds"):
        read_treatment(table(A=path, B=[0, 0, 0]), "d")


def test_a_wide_table_has_no_treatment_column():
    wide = pd.DataFrame({"year": [1990, 1991], "A": [1.5, 2], "B": [3, 4.5], "d": [0, 1]})
    with pytest.raises(SpecificationError, match="needs a long table"):
        read_treatment(wide, "d")
