"""The page to hand on: what it says, and how a browser shows it."""

import html
import re
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
import pytest
from browsing import assert_self_contained, visit

import synthcycle
from synthcycle import methods
from synthcycle.common import text
from synthcycle.display import call, effort, references
from synthcycle.display.comparison import Comparison

CASES = Path(__file__).parents[1] / "cases"
NAMES = ["<script>alert(1)</script>", '"><img src=x>', "{{ 7 * 7 }}", "香港 $x$", "W" * 90]


def words(path):
    """The text of a page."""
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", path.read_text("utf-8"))).split())


@pytest.fixture(scope="module")
def fit():
    panel = synthcycle.read_panel(CASES / "clean.csv").set_axis(NAMES, axis="columns")
    return synthcycle.fit(panel, NAMES[0], 2015, method="sbc")


@pytest.fixture(scope="module")
def page(fit, tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "report.html"
    fit.to_html(path, level=0.8, outcome="<b>Output</b>", call="fit <i>it</i>")
    assert not plt.get_fignums()
    return path


def test_the_page_opens_with_the_answer_and_has_its_parts_in_order(fit, page):
    found = words(page)
    parts = [
        f"From 2016 to 2019, <b>Output</b> in {NAMES[0]} was on average 3.49 below",
        f"80% interval for this effect, {text.span(*fit.att_interval(0.8))}",
        "Warnings None.",
        f"{fit.weights.idxmax()} {fit.weights.max():.3f}",
        fit.placebo_in_space().summary(),
        "Other methods",
        "fit <i>it</i>",
        "James D. Hamilton (2018)",
    ]
    positions = [found.index(part) for part in parts]
    assert positions == sorted(positions)


def test_the_other_methods_answers_and_errors_are_the_librarys(fit, page):
    panel, past = fit.outcomes, fit.backtest("all").rmse
    for method in "sdid", "drift":
        other = synthcycle.fit(panel, fit.treated, 2015, method=method)
        assert f"({method}) {text.number(other.att)} {text.number(past[method])} " in words(page)


def test_names_stay_text(fit, page):
    for markup in page.read_text("utf-8"), fit._repr_html_():
        assert not re.search(r"<(script|b|i)>|<img src=x", markup)
        assert html.escape(NAMES[0]) in markup


def test_a_check_that_cannot_run_is_named_and_the_rest_stands(tmp_path):
    short = synthcycle.fit(synthcycle.read_panel(CASES / "nine_periods.csv"), "Avia", 2015)
    with pytest.warns(synthcycle.SynthcycleWarning, match="need 9 donors"):
        short.to_html(tmp_path / "page.html")
    found = words(tmp_path / "page.html")
    assert "43.6 below" in found
    assert "The intervals are at 75%, not 90%." in found
    assert "Not run: placebo in time." in found
    assert "smallest possible" in found
    assert found.index("before you quote this") < found.index(short.notes[0])
    with pytest.raises(synthcycle.SpecificationError, match="between 0 and 1"):
        short.to_html(tmp_path / "page.html", level=90)


def test_a_large_panel_leaves_out_the_slow_checks_unless_they_are_asked_for(
    fit, tmp_path, monkeypatch
):
    monkeypatch.setattr(effort, "MOST_VALUES", 1600)  # a placebo in time reads 2,625
    fit.to_html(path := tmp_path / "page.html")
    found = words(path)
    assert "Not run: placebo in time. It takes long" in found
    assert fit.placebo_in_space().summary() in found
    assert re.search(r"\(sc\) \S+ \d.*\(drift\) \S+ \N{EN DASH}", found)
    assert "always=['backtest']" in found
    fit.to_html(path, always=["placebo_in_time", "backtest"])
    assert "takes long" not in words(path)
    with pytest.raises(synthcycle.SpecificationError, match="always"):
        fit.to_html(path, always="placebo")


@pytest.mark.parametrize(
    "options",
    [
        {"log": True, "exclude": ["B"], "first": "1982Q2", "h": 3, "p": 1},
        {"donor_window": "full", "last": "1993Q1", "weights": "unrestricted", "intercept": False},
        {"method": "sdid", "h": 2},
    ],
)
def test_the_call_makes_the_fit_again(economies, options):
    panel = economies(index=pd.date_range("1980", periods=60, freq="QS"))
    made = synthcycle.fit(panel, "A", 1990, **options)
    names = {"synthcycle": synthcycle, "panel": panel}
    exec(call.python(made), names)
    assert names["fit"].effect.equals(made.effect)


def test_the_code_runs_as_it_is_and_the_outcome_is_named(tmp_path):
    bundled = synthcycle.load_bundled("pwt91").iloc[:, :6]
    path = tmp_path / "it's.csv"
    (2 * bundled).rename_axis(columns="country").stack().to_frame("Output").assign(x=1.5).to_csv(
        path
    )
    read = synthcycle.read_panel(path, outcome="output")
    for panel, outcome in (bundled, "GDP per capita"), (read, "Output"):
        made = synthcycle.fit(panel, "Canada", 1990, filter="hp", log=True)
        exec(call.python(made), names := {})
        assert names["fit"].effect.tolist() == made.effect.tolist()
        assert call.outcome(made) == outcome
        changed = synthcycle.fit(panel / 3, "Canada", 1990)
        assert (call.outcome(changed), call.source(changed)) == (None, None)


def test_a_page_says_what_speaks_against_its_estimate(tmp_path):
    fit = synthcycle.fit(synthcycle.load_bundled("pwt91"), "Iceland", 1969)
    fit.to_html(path := tmp_path / "page.html")
    found = words(path)
    assert "GDP per capita in Iceland" in found
    assert "The test is uninformative" in found
    other = synthcycle.fit(synthcycle.load_bundled("pwt91"), "Iceland", 1969, method="sbc_direct")
    assert f"(sbc_direct) {other.notes[0]}" in found


def test_methods_outside_the_interval_are_named(fit):
    compared, bounds = Comparison.of(fit), fit.intervals(0.2)
    lower, upper = bounds.att
    outside = [each.spec.method for each in compared.fits if not lower <= each.att <= upper]
    assert compared.outside(bounds) == outside != []
    assert "outside this estimate's 20% interval" in compared.sentence(bounds)
    assert "outside" not in compared.sentence(None)


def test_a_failed_recursion_leads_the_page(tmp_path):
    panel = synthcycle.load_bundled("pwt91")
    with pytest.warns(synthcycle.SynthcycleWarning):
        fit = synthcycle.fit(panel.iloc[:, :10], "Germany", 1975, horizon=20, log=True)
    fit.to_html(path := tmp_path / "page.html")
    assert words(path).index(fit.alarms[0]) < words(path).index("From 1976 to 1995")


@pytest.mark.parametrize("name", methods.names())
def test_a_methods_authors_are_cited_first(name):
    entry = methods.get(name)
    year = re.search(r"\(\d{4}\)", entry.credit or "(2025)")[0]
    first = references.for_method(entry, placebo=True)[0].citation
    assert year in first
    assert not set(first) & set("{}\\")


@pytest.mark.parametrize("width", [360, 1280])
def test_a_browser_shows_it_whole_and_asks_for_nothing_else(browser, page, width):
    visit(browser, page, width)
    assert_self_contained(browser, page)
    assert browser.title == f"{NAMES[0]} after 2015"
    assert browser.execute_script("return document.documentElement.scrollWidth") <= width
    tables = (
        "return [...document.querySelectorAll('.table')].map(t => t.scrollWidth - t.clientWidth)"
    )
    assert browser.execute_script(tables) == [0, 0]
    drawn = browser.execute_script("return [...document.images].map(i => i.naturalWidth > 0)")
    assert drawn == [True] * 4
