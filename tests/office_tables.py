"""The panel of tests/cases/clean.csv under headers of several rows, as offices and banks write.

Every name and number is invented.
"""

from typing import NamedTuple

import pandas as pd
from agency_exports import CLEAN, MONTHS, QUARTERS, UNITS, YEARS, code, values

N, CODES = len(YEARS), [code(unit) for unit in UNITS]
FISCAL = [f"{year}-{(year + 1) % 100:02}" for year in YEARS]
ROMAN = ["I", "II", "III", "IV"]
GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"


class Form(NamedTuple):
    rows: list
    options: dict = {}  # noqa: RUF012
    periods: object = YEARS
    warning: str | None = None


def down(labels=YEARS):
    return [[label, *row] for label, row in zip(labels, CLEAN.to_numpy().tolist(), strict=True)]


def beside(years, parts):
    return [[year, *row] for year, row in zip(years, down(parts), strict=True)]


def across():
    return [[unit, *values(unit)] for unit in UNITS]


def long(labels=YEARS):
    return [[unit, *pair] for unit in UNITS for pair in zip(labels, values(unit), strict=True)]


def merged(cells):
    """Each run of equal cells as a spreadsheet keeps it once they are merged."""
    cells = list(cells)
    return [cell if not at or cell != cells[at - 1] else "" for at, cell in enumerate(cells)]


def each(cells, times=2):
    return [cell for cell in cells for _ in range(times)]


def paired(cells):
    return [x for cell in cells for x in (cell, 1.5)]


def numbered(rows):
    return [[n + 1, *row] for n, row in enumerate(rows)]


TWO = [[unit, *paired(values(unit))] for unit in UNITS]
TWO_DOWN = [[year, *paired(row)] for year, *row in down()]
BLOCKS = [[unit, *values(unit, 2), *values(unit)] for unit in UNITS]
GDP = {"outcome": "GDP"}
APRIL_ON = pd.period_range(f"{YEARS[0]}-04", periods=N, freq="M")
THEIR_YEARS, THEIR_NAMES = [FISCAL[n // 12] for n in range(N)], list(APRIL_ON.strftime("%b"))
OVER_QUARTERS, OVER_MONTHS = ["Region", *merged(QUARTERS.year)], ["", *merged(MONTHS.year)]

FORMS = {
    "fiscal years across, with serial numbers and a row that numbers the columns": Form(
        [
            ["Table 7: Output"],
            ["Sl. No.", "State/UT", *FISCAL],
            [f"({n + 1})" for n in range(N + 2)],
            *numbered(across()),
            ["Source: Invented Office"],
        ],
        periods=FISCAL,
    ),
    "fiscal years under a merged heading, with the units' heading above": Form(
        [["S. No.", "State", "Output at fixed prices"], ["", "", *FISCAL], *numbered(across())],
        periods=FISCAL,
    ),
    "fiscal years down, with serial numbers": Form(
        [["S.No", "Year", *UNITS], list(range(1, 8)), *numbered(down(FISCAL))], periods=FISCAL
    ),
    "fiscal years in a long table, with serial numbers": Form(
        [["No", "State", "Financial year", "Output"], *numbered(long(FISCAL))], periods=FISCAL
    ),
    "fiscal years with notes": Form(
        [["State", *FISCAL[:-2], f"{FISCAL[-2]} (RE)", f"{FISCAL[-1]}*"], *across()], periods=FISCAL
    ),
    "months under their fiscal year": Form(
        [["Year/Month", *UNITS]]
        + [
            each
            for year, *row in beside(merged(THEIR_YEARS), THEIR_NAMES)
            for each in ([[year], row] if year else [row])
        ],
        periods=APRIL_ON,
    ),
    "months beside a merged fiscal year": Form(
        [["Year", "Month", *UNITS], *beside(merged(THEIR_YEARS), THEIR_NAMES)], periods=APRIL_ON
    ),
    "months beside a fiscal year that one number names": Form(
        [["Fiscal year", "Month", *UNITS], *beside([x[:4] for x in THEIR_YEARS], THEIR_NAMES)],
        periods=APRIL_ON,
    ),
    "fiscal years over months": Form(
        [["State", *merged(THEIR_YEARS)], ["", *THEIR_NAMES], *across()], periods=APRIL_ON
    ),
    "months beside a fiscal year, the newest first": Form(
        [["State", "Financial year", "Month", "Output"]]
        + [
            [u, *row]
            for u in UNITS
            for row in [*zip(THEIR_YEARS, THEIR_NAMES, values(u), strict=True)][::-1]
        ],
        periods=APRIL_ON,
    ),
    "fiscal years over quarters": Form(
        [
            ["State", *merged(FISCAL[year - YEARS[0]] for year in QUARTERS.year)],
            ["", *QUARTERS.strftime("Q%q")],
            *across(),
        ],
        periods=QUARTERS,
        warning="go by its first year",
    ),
    "years and quarters with no heading": Form(
        [["", "", *UNITS], *beside(QUARTERS.year, QUARTERS.strftime("%q. Quartal"))],
        periods=QUARTERS,
    ),
    "quarters in Roman numerals beside a merged year": Form(
        [["Year", "Quarter", *UNITS], *beside(merged(QUARTERS.year), (ROMAN * N)[:N])],
        periods=QUARTERS,
    ),
    "numbered columns above a section's heading": Form(
        [["Year", *UNITS], list(range(-1, -7, -1)), ["(Base year 2004-05)"], *down(FISCAL)],
        periods=FISCAL,
    ),
    "sections and a total among numbered units": Form(
        [
            ["S. No.", "State", *FISCAL],
            ["", "I. Large states"],
            *numbered(across()[:2]),
            ["", "II. Small states"],
            *numbered(across()[2:]),
            ["Total", "", *values(UNITS[0], 5)],
        ],
        periods=FISCAL,
        warning="is a total, and has no unit",
    ),
    "a note among the units": Form(
        [["State", *YEARS], *across()[:4], ["Note: the last is provisional."], across()[4]]
    ),
    "a series' name before each fiscal year": Form(
        [["Sl. No.", "State", *(f"Output - {year}" for year in FISCAL)], *numbered(across())],
        periods=FISCAL,
    ),
    "two series' names before each year": Form(
        [["name", *(f"{name}{year}" for year in YEARS for name in ("GDP", "POP"))], *TWO], GDP
    ),
    "a long table with a heading over its values alone": Form(
        [["Tabelle: 1"], ["", "", "", "Output"], ["", "", "", "Tsd. EUR"]]
        + [[year, f"0{UNITS.index(unit) + 1}", unit, value] for unit, year, value in long()]
    ),
    "years over the same years": Form(
        [["State", *(f"FY{year}" for year in YEARS)], ["", *YEARS], *across()]
    ),
    "fiscal years that a spreadsheet has partly turned into dates": Form(
        [["State", *(f"{x}-01" if "2000" < x < "2012" else x for x in FISCAL)], *across()],
        periods=FISCAL,
    ),
    "serial numbers under a short name, and columns numbered with a sum": Form(
        [["Sl.", "Year", *UNITS], [*range(1, 7), "7=3+4"], *numbered(down())]
    ),
    "a table that is continued, with numbered notes": Form(
        [
            ["State", *YEARS],
            *across()[:2],
            ["Table 4 (Contd.)"],
            ["State", *YEARS],
            *across()[2:],
            [1, "A break in the series"],
        ]
    ),
    "fiscal years over quarters that are named by their months": Form(
        [
            ["State", *merged(FISCAL[n // 4] for n in range(N))],
            ["", *(["Apr-Jun", "Jul-Sep", "Oct-Dec", "Jan-Mar"] * N)[:N]],
            *across(),
        ],
        periods=pd.period_range(f"{YEARS[0]}Q2", periods=N, freq="Q"),
    ),
    "a series' name after each year": Form(
        [["name", *(f"{year}_output" for year in YEARS)], *across()]
    ),
    "names over codes": Form([["Output", *UNITS], ["year", *CODES], *down()]),
    "names over numeric codes": Form([["", *UNITS], ["year", 11, 12, 13, 14, 15], *down()]),
    "names over codes, with the years last": Form(
        [[*UNITS, "Output"], [*CODES, "year"], *([*row, year] for year, *row in down())]
    ),
    "codes over names": Form([["", *CODES], ["year", *UNITS], *down()]),
    "title, measure, names and codes": Form(
        [
            ["Back", *["PRICES"] * 5],
            ["", *["Index, 2010 = 100"] * 5],
            ["", *UNITS],
            ["Period", *(f"Q:{name}:628" for name in CODES)],
            *down(QUARTERS.strftime("%d.%m.%Y")),
        ],
        periods=QUARTERS,
    ),
    "measures, names and codes": Form(
        [
            ["Back", *["Real", "Nominal"] * 5],
            ["", *each(UNITS)],
            ["Period", *(f"{name}:{letter}" for name in CODES for letter in "RN")],
            *TWO_DOWN,
        ],
        {"outcome": "Real"},
    ),
    "names over codes, and remarks": Form(
        [["Output", *UNITS, "Notes"], ["year", *CODES], *([*row, "final"] for row in down())],
        warning="hold no numbers",
    ),
    "years over measures, with names and codes": Form(
        [["", "", *each(YEARS)], ["Country/Territory", "Code", *["GDP", "Error"] * N]]
        + [[unit, code(unit), *rest] for unit, *rest in TWO],
        GDP,
    ),
    "names over one measure": Form([["", *UNITS], ["Year", *["Mio. EUR"] * 5], *down()]),
    "names over a measure that looks like a number": Form(
        [["Year", *UNITS], ["", *["'000"] * 5], *down()]
    ),
    "groups over names": Form([["Year", "North", "", "", "South"], ["", *UNITS], *down()]),
    "a merged heading over names": Form([["Year", "Output per head"], ["", *UNITS], *down()]),
    "names, a blank row and measures": Form(
        [["Geography", *UNITS], [], ["Reference period", "Dollars"], *down()]
    ),
    "units over measures": Form(
        [["Year", *merged(each(UNITS))], ["", *["GDP", "Error"] * 5], *TWO_DOWN], GDP
    ),
    "units over measures, as pandas saves them": Form(
        [["unit", *each(UNITS)], ["what", *["GDP", "Error"] * 5], ["year"], *TWO_DOWN], GDP
    ),
    "measures over units": Form(
        [
            ["", *merged(each(["People", "GDP"], 5))],
            ["Year", *UNITS, *UNITS],
            *([year, *[7.5] * 5, *row] for year, *row in down()),
        ],
        GDP,
    ),
    "a label over years": Form([["", *["Year"] * N], ["Region", *YEARS], *across()]),
    "a label over dates": Form(
        [["Tabelle: 1"], ["", *["Stichtag"] * N], ["", *(f"31.12.{y}" for y in YEARS)], *across()]
    ),
    "a label and its names over years": Form(
        [["Code", "Area", *["Output"] * N], ["", "", *YEARS], *numbered(across())]
    ),
    "years over a measure": Form([["Region", *YEARS], ["", *["EUR"] * N], *across()]),
    "years over the labels' names and a measure": Form(
        [["", *YEARS], ["Country", *["EUR"] * N], *across()]
    ),
    "years over thousands": Form([["", *YEARS], ["", *[1000] * N], *across()]),
    "years over a measure in the labels' column": Form([["Land", *YEARS], ["(mio)"], *across()]),
    "years over one merged measure": Form([["Geography", *YEARS], ["", "Dollars"], *across()]),
    "merged years over measures": Form(
        [["Title"], ["Country", *merged(each(YEARS))], ["", *["GDP", "Error"] * N], *TWO], GDP
    ),
    "merged fiscal years over measures": Form(
        [["", *merged(each(FISCAL))], ["State", *["GDP", "Rank"] * N], *TWO], GDP, FISCAL
    ),
    "measures over years": Form(
        [["", *merged(each(["People", "GDP"], N))], ["Country", *YEARS, *YEARS], *BLOCKS], GDP
    ),
    "years over quarters in Roman numerals": Form(
        [OVER_QUARTERS, ["", *(ROMAN * N)[:N]], *across()], periods=QUARTERS
    ),
    "years over numbered months": Form(
        [OVER_MONTHS, ["Region", *(f"{n}.0" for n in MONTHS.month)], *across()], periods=MONTHS
    ),
    "years over German months": Form(
        [OVER_MONTHS, ["", *(GERMAN.split() * 3)[:N]], *across()], periods=MONTHS
    ),
    "years over quarters over measures": Form(
        [
            ["Region", *merged(each(QUARTERS.year))],
            ["", *merged(each(QUARTERS.strftime("Q%q")))],
            ["", *["GDP", "Error"] * N],
            *TWO,
        ],
        GDP,
        QUARTERS,
    ),
    "a long table with merged headings": Form(
        [
            ["Country", "Year", "People", "", "Output", ""],
            ["", "", "Level", "Growth", "Level", "Growth"],
            *([unit, year, 9.5, 0.5, value, 1.5] for unit, year, value in long()),
        ],
        {"outcome": "Output Level"},
    ),
    "a long table with a row of measures": Form(
        [["Country", "Year", "GDP", "People"], ["", "", "EUR", "millions"]]
        + [[*row, 9.5] for row in long()],
        GDP,
    ),
    "a long table with merged names": Form(
        [["Country", "Year", "GDP"], ["", "", "-"]]
        + [[unit if year == YEARS[0] else "", year, value] for unit, year, value in long()]
    ),
    "a long table with a total": Form(
        [["", "Country", "Year", "GDP"], *numbered(long()), ["Total", "", 260975, 9999.5]],
        warning="is a total",
    ),
    "labels with no heading": Form(
        [["", "", *YEARS]]
        + [[u, name, *values(u, n + 1)] for u in UNITS for n, name in enumerate(["GDP", "Debt"])],
        GDP,
    ),
    "merged labels with no heading, and more series than units": Form(
        [["", "", *YEARS]]
        + [
            ["" if n else unit, name, *values(unit, n + 1)]
            for unit in UNITS
            for n, name in enumerate(["GDP", *(f"Debt {letter}" for letter in "abcdefg")])
        ],
        GDP,
    ),
}
