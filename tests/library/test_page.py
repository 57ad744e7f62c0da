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
