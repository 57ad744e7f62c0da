"""Headers of several rows."""

import shlex
import warnings
from contextlib import nullcontext

import pandas as pd
import pytest
from agency_exports import CLEAN, UNITS, YEARS, text, workbook
from office_tables import CODES, FORMS, TWO, N, across, down, each, merged
from pandas.testing import assert_frame_equal

from synthcycle import fit
from synthcycle.common.advice import addressed_to
from synthcycle.errors import DataError, DataWarning, SpecificationError
from synthcycle.reading import read_panel


def saved(rows, **dialect):
    width = max(map(len, rows))
    return text([[*row, *[""] * (width - len(row))] for row in rows], **dialect)


def assert_clean(panel, periods=YEARS):
    expected = CLEAN.set_axis(pd.Index(periods, name="period"))
    assert_frame_equal(panel.rename(columns=str.title), expected)


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize(
    "save", [saved, lambda rows: workbook({"Data": rows})], ids=["csv", "xlsx"]
)
def test_forms(read, name, save):
    form = FORMS[name]
    with pytest.warns(DataWarning, match=form.warning) if form.warning else nullcontext():
        assert_clean(read(save(form.rows), **form.options), form.periods)


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize(
    ("encoding", "delimiter", "case"), [("utf-16", ";", str.upper), ("cp1252", "\t", str.lower)]
)
def test_saved_again(read, name, encoding, delimiter, case):
    form = FORMS[name]
    rows = [[case(str(cell)) for cell in row] for row in form.rows]
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        panel = read(saved(rows, encoding=encoding, delimiter=delimiter), **form.options)
    assert_clean(panel, form.periods)


@pytest.mark.parametrize("name", [name for name, form in FORMS.items() if form.options])
def test_one_of_several_series_is_never_chosen_in_silence(read, name):
    content = saved(FORMS[name].rows)
    with addressed_to("shell"), pytest.raises(DataError, match="--outcome") as refusal:
        read(content)
    if "\n" in str(refusal.value):
        flag, value = shlex.split(str(refusal.value).splitlines()[-1])
        value = dict([value.split("=")]) if flag == "--where" else value
        assert N in read(content, **{flag.lstrip("-"): value}).shape


def test_a_heading_that_two_columns_share_is_refused_with_the_choices(read):
    content = saved(FORMS["a long table with merged headings"].rows)
    with pytest.raises(SpecificationError, match=r"'People / Level'\n.*'Output / Level'"):
        read(content, outcome="level")


@pytest.mark.parametrize(
    "content",
    [
        "geo,year,y,y\nA,1990,1,5\nA,1991,2,6\nB,1990,3,7\nB,1991,4,8\n",
        "geo,year,year,y\nA,1990,1991,1\nA,1991,1992,2\nB,1990,1991,3\nB,1991,1992,4\n",
    ],
)
def test_columns_of_one_name_are_not_told_apart_by_position(read, content):
    with pytest.raises(DataError, match=r"Several columns are named|side by side"):
        read(content)


@pytest.mark.filterwarnings("ignore::synthcycle.SynthcycleWarning")
def test_a_unit_goes_by_its_name_or_its_code(read):
    content = saved(FORMS["names over codes"].rows)
    by_code = fit(read(content), "AVI", 2015, exclude=["ELV"])
    assert by_code.att == fit(CLEAN, "Avia", 2015, exclude=["Elva"]).att
    assert list(read(content, unit="AVI")) == CODES


@pytest.mark.parametrize(
    "rows",
    [
        [["", "", *merged(each(YEARS))[:-1]], ["Country", *["GDP", "Error"] * N], *TWO],
        [["", "", "", "GDP", "", "", "", "", "People"], ["Year", *UNITS, *UNITS]]
        + [[*row, *row[1:]] for row in down()],
    ],
)
def test_a_heading_in_the_middle_of_its_columns_is_refused(read, rows):
    with pytest.raises(DataError, match="not clear which columns"):
        read(saved(rows), outcome="GDP")


def test_tables_side_by_side_are_not_read_with_the_first_ones_labels(read):
    pairs = zip(across(), across()[::-1], strict=True)
    top = [["", "People", *[""] * N, "GDP"], ["", *YEARS, "", *YEARS]]
    with pytest.raises((DataError, SpecificationError)):
        read(saved([*top, *(left + right for left, right in pairs)]), outcome="GDP")


def test_periods_under_several_headings_are_announced(read):
    rows = [["", "Base 1995", *[""] * 9, "Base 2005"], ["State", *YEARS], *across()]
    with pytest.warns(DataWarning, match="'Base 1995', 'Base 2005' were read as one series"):
        assert_clean(read(saved(rows)))


def test_a_first_unit_with_words_for_values_is_no_header(read):
    with pytest.raises(DataError, match="'soon' is not a number"):
        read(saved([["geo", *YEARS], ["A", *["soon"] * N], *across()]))


@pytest.mark.parametrize("order", [[0, 1], [1, 0]])
def test_a_frame_with_levels_of_columns(order):
    frame = pd.concat({"GDP": CLEAN, "People": 2 * CLEAN}, axis=1).reorder_levels(order, axis=1)
    for each_way in (frame, frame.reset_index(), frame.rename_axis(index=None)):
        assert_clean(read_panel(each_way, outcome="gdp"))
    with pytest.raises(DataError, match="Set outcome to one of 'GDP', 'People'"):
        read_panel(frame)
    with pytest.raises(DataError, match=r"several levels. read_panel\(panel\)"):
        fit(frame, "Avia", 2015)


@pytest.mark.parametrize(
    "note",
    [
        '1,"See <a href="x.html" rel="help">this</a>, and that."',
        '"Note: the "core" index, in 2002 prices"',
        '"Core" leaves out food, and fuel: see the notes',
        '1,"Screens of 12" are left out."',
    ],
)
def test_bare_quotation_marks_in_a_note(read, note):
    content = saved([["Geography", *YEARS], *across()]).decode()
    assert_clean(read(f'{content}\nFootnotes:\n{note}\n"How to cite: Us."\n'))


def test_bare_quotation_marks_in_a_name_and_in_a_number(read):
    assert list(read('geo,1990,1991\n"The "A" zone",1,2\nB,3,4\n')) == ["B", 'The "A" zone']
    with pytest.raises(DataError, match="Line 2"):
        read('geo,1990,1991\nA,"1"2,2\nB,3,4\n')


@pytest.mark.parametrize("turn", [list, lambda rows: list(zip(*rows, strict=True))])
def test_years_far_apart_before_the_yearly_ones(read, turn):
    early = [[year, *[40] * 5] for year in (1, 1000, 1500, 1600, 1700, 1820)]
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        panel = read(saved(turn([["", *UNITS], *early, *down()])))
    assert_clean(panel.loc[YEARS[0] :])


def test_most_periods_are_never_lost_to_a_warning(read):
    with pytest.raises(DataError, match="Only 2 columns are headed by a period, and 3 by"):
        read("geo,1990,1991,1992 b/a,1993 b/a,1994 b/a\nA,1,2,3,4,5\nB,6,7,8,9,9\n")


def test_the_outcome_may_be_a_value_in_a_column_of_any_name(read):
    rows = [[name, *row] for name in ("GDP", "Debt") for row in across()]
    rows[-1][-1] = 0
    assert_clean(read(saved([["Item", "Country", *YEARS], *rows]), outcome="gdp"))


def test_serial_numbers_are_not_the_periods_of_a_table_whose_own_cannot_be_read(read):
    with pytest.raises(DataError, match="No periods were found"):
        read("S. No.,State,first plan,second plan\n1,A,5,6\n2,B,7,8\n3,C,9,9\n")


def test_a_long_tables_traits_are_not_its_periods(read):
    rows = [[unit, wave, wave / 2, 7, 8, 9] for unit in "AB" for wave in (1, 2, 3)]
    top = ["town", "wave", "y", "pop1990", "pop2000", "pop2010"]
    assert read(saved([top, *rows]), time="wave", outcome="y")["B"].tolist() == [0.5, 1, 1.5]


def test_months_that_start_again_under_one_year_stay_in_it(read):
    months = pd.period_range("2001-01", "2002-12", freq="M")
    top = [
        ["", *merged(each([2001, 2002], 24))],
        ["", *merged(each(["In", "Out"] * 2, 12))],
        ["State", *[*months.strftime("%b")] * 2],
    ]
    panel = read(saved([*top, ["A", *range(100, 148)], ["B", *range(200, 248)]]), outcome="Out")
    assert panel["A"].to_dict() == dict(
        zip(months, [*range(112, 124), *range(136, 148)], strict=True)
    )


@pytest.mark.parametrize("corner", ["", "year"])
def test_one_unit_under_a_wider_title(read, corner):
    content = f"Source,Our office,2020\n{corner},Avia\n1990,1.5\n1991,2.5\n1992,3.5\n"
    assert list(read(content)) == ["Avia"]
