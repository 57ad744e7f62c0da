"""The report's explorer in a real browser, against the result tables."""

from dataclasses import asdict, replace

import pytest
from browsing import assert_self_contained, visit
from own_study import TREATED, UNITS, own_panel
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

from synthcycle.common.text import number, ordinal, span
from synthcycle.pipeline import tables
from synthcycle.pipeline.documents.table import VERDICT_NAMES, table
from synthcycle.pipeline.replication.checks import contest
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.layouts.studies import BOTH
from synthcycle.pipeline.replication.report import html
from synthcycle.pipeline.replication.scorecard import card
from synthcycle.pipeline.replication.studies import uncertainty
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.tables import where

MARKUP = "</script><img src=x> {{ 7 * 7 }}"
CONTROLS = ("study", "convention", "weights", "method", "date")
START = dict(zip(CONTROLS, ("hong_kong", "authors", "nonnegative", "sbc", "1997"), strict=True))


@pytest.fixture(scope="module")
def studies(study_of):
    """Bundled data under the name that the claims look for, and a user's quarterly logs."""
    bundled = study_of("hong_kong_pwt", name="hong_kong", first=1975)
    changes = {"name": "own", "title": MARKUP, "treated": TREATED, "last_pre": "2011Q4"}
    changes |= {"placebo": None, "donors": None, "first": "2008Q1", "last": None, "twin_of": None}
    changes |= {"h": 4, "p": 2}
    own = replace(bundled.settings, **changes, log=True, scale="auto", weights=["nonnegative"])
    return [bundled, Study(own, own_panel())]


@pytest.fixture(scope="module")
def results(studies, fitted, released):
    parts = [
        fitted(study)
        | contest.run(study)
        | {
            "effect_intervals": [
                x for name in BOTH for x in uncertainty.mean_intervals(study, name)
            ]
        }
        for study in studies
    ]
    found = released | {
        name: tables.frame(
            name, [tables.frame(name, part[name], LAYOUTS) for part in parts], LAYOUTS
        )
        for name in parts[0]
    }
    for name, rows in found.items():  # as they are when read from their files
        found[name] = rows.astype({x: str for x in ("period", "last_pre") if x in rows})
    # As if this date left the method too few periods.
    found["placebo_paths"] = found["placebo_paths"].query("method != 'sdid' or last_pre != '1985'")
    return found | {"scorecard": tables.frame("scorecard", card.score(found, {}), LAYOUTS)}


@pytest.fixture(scope="module")
def values(studies, results):
    about = results["studies"].set_index("study").to_dict("index")
    words = {"notes": [MARKUP], "replication": "", "additions": ""}
    claims = results["scorecard"].astype(object).where(lambda x: x.notna(), None)
    return {
        "verdict": ["It holds."],
        "advice": ["Take care."],
        "how_to_read": "",
        "missing": [],
        "claims": claims.set_index("claim").to_dict("index"),
        "datasets": {"pwt91": {"label": MARKUP, "drift": None}},
        "studies": {
            x.name: asdict(x.settings) | about[x.name] | words | {"kind": x.settings.kind}
            for x in studies
        },
        "tables": {"unforeseen": table("New", ["a"], [["b"]], rule="fit", source="fits")},
        "figures": {},
    }


@pytest.fixture(scope="module")
def page(values, results, tmp_path_factory):
    path = tmp_path_factory.mktemp("results") / "report.html"
    path.write_text(html.render(values, results), encoding="utf-8")
    return path


class Explorer:
    def __init__(self, browser, page, width=1280):
        self.browser = browser
        visit(browser, page, width)
        WebDriverWait(browser, 120, 0.1).until(lambda _: not self.text("no-explorer"))

    def part(self, name):
        return self.browser.find_element("id", name)

    def text(self, name):
        return self.part(name).text

    def choose(self, **wanted):
        for name, value in wanted.items():
            Select(self.part(name)).select_by_value(value)

    def lines(self, plot):
        """{name: {period: value}}"""
        script = "return arguments[0].data.map(line => [line.name, line.text, line.y])"
        drawn = self.browser.execute_script(script, self.part(plot))
        return {name: dict(zip(periods, y, strict=True)) for name, periods, y in drawn}

    def rows(self, name):
        cells = "row => [...row.cells].map(cell => cell.textContent)"
        script = f"return [...arguments[0].tBodies[0].rows].map({cells})"
        return {row[0]: row[1:] for row in self.browser.execute_script(script, self.part(name))}


@pytest.fixture(scope="module")
def opened(browser, page):
    return Explorer(browser, page)


@pytest.fixture
def explorer(opened):
    opened.choose(**START)
    return opened


def by_period(rows, column):
    return pytest.approx(rows.set_index("period")[column].to_dict(), rel=1e-6)


def test_the_event_shows_the_stored_paths_effect_and_interval(explorer, results):
    explorer.part("whole").click()
    for convention, method, label in ("authors", "sbc", "SBC"), ("text", "sc", "SC"):
        explorer.choose(convention=convention, method=method)
        fit = {"study": "hong_kong", "convention": convention, "method": method}
        fit |= {"weights": "nonnegative", "last_pre": "1997"}
        path = where(results["estimates"], **fit)
        assert explorer.lines("paths")[label] == by_period(path, "counterfactual")
        assert explorer.lines("gaps")[label] == by_period(path, "effect")
        mean = where(results["effect_intervals"], **fit).iloc[0]
        effect = f"1998 to 2001 is {number(mean['att'])}, or {number(mean['att_percent'], 1)}%"
        assert effect in explorer.text("answer")
        assert span(mean["lower"], mean["upper"]) in explorer.text("caveat")
        assert ("includes zero" in explorer.text("caveat")) == (mean["lower"] < 0 < mean["upper"])
        assert explorer.rows("by-method")[label][0] == f"{number(mean['att_percent'], 1)}%"
    assert explorer.lines("paths")["Observed"] == by_period(path, "observed")
    explorer.part("whole").click()


@pytest.mark.parametrize(
    ("convention", "weights", "date"),
    [("authors", "nonnegative", "1990"), ("text", "signed", "1987")],
)
def test_a_placebo_shows_its_forecast_its_errors_and_its_rank(
    explorer, results, convention, weights, date
):
    explorer.choose(convention=convention, weights=weights, date=date)
    choice = {"study": "hong_kong", "convention": convention, "weights": weights}
    path = where(results["placebo_paths"], **choice, last_pre=date, method="sbc")
    drawn = explorer.lines("paths")["SBC"]
    assert {x: drawn[x] for x in drawn if x > date} == by_period(path, "counterfactual")
    assert f" is {number(path['effect'].mean())}, " in explorer.text("answer")
    assert explorer.rows("by-period") == {
        row.period: [number(x, 0) for x in (row.observed, row.counterfactual, row.effect)]
        for row in path.itertuples()
    }
    errors = where(results["placebo_contest"], **choice).set_index("last_pre")
    assert explorer.lines("contest")["SC"] == pytest.approx(errors["sc_rmse_percent"].to_dict())
    summary = where(results["contest_summary"], **choice).iloc[0]
    ranked = sorted(errors.index, key=(errors["sbc_rmse"] / errors["sc_rmse"]).get)
    assert ranked.index("1987") + 1 == summary["chosen_rank"]
    said = explorer.text("contest-date")
    assert f"error is {number(errors['sbc_rmse'][date])} " in said
    assert f"SC's is {number(errors['sc_rmse'][date])} " in said
    assert f"ranks {ordinal(ranked.index(date) + 1)} of {len(ranked)}" in said
    assert f"at {summary['sbc_wins']} of {summary['dates']} " in explorer.text("contest-overall")


@pytest.mark.parametrize(("date", "kind"), [("1997", "event"), ("1987", "placebo")])
def test_the_verdicts_are_those_of_the_date_under_the_convention(explorer, results, date, kind):
    claims = where(results["scorecard"], needs="hong_kong", date=kind, central=True)
    assert len(claims)
    for convention, name in ("authors", "authors' code"), ("text", "text"):
        explorer.choose(date=date, convention=convention)
        shown = explorer.part("central-claims").find_elements("tag name", "p")
        assert [line.text for line in shown] == [
            f"{VERDICT_NAMES[x['verdict']]} {x['published']} Under the {name}, it "
            f"{x[f'under_{convention}']}."
            for x in claims.to_dict("records")
        ]
    explorer.choose(date="1990")
    assert "dated 1987, not 1990" in explorer.text("claims-scope")


def test_a_combination_that_does_not_exist_is_explained(explorer, results):
    explorer.choose(weights="signed")
    assert explorer.text("caveat") == "Intervals were computed with non-negative weights only."
    assert not explorer.text("instead")
    explorer.choose(method="sdid")
    assert "SDID sets its own weights" in explorer.text("instead")
    fit = where(results["fits"], study="hong_kong", convention="authors", date="event")
    assert f" is {number(where(fit, method='sdid')['att'].item())}, " in explorer.text("answer")
    explorer.choose(date="1985")
    assert explorer.text("answer") == "SDID needs a longer history than 1985 leaves."
    assert set(explorer.lines("gaps")) == {"SBC", "SC"}


def test_an_own_study_is_in_percent_links_to_its_page_and_keeps_names_as_text(
    explorer, results, page
):
    explorer.choose(weights="signed", study="own")
    own = {"study": "own", "convention": "authors", "method": "sbc", "last_pre": "2011Q4"}
    effect = number(where(results["fits"], **own)["att"].item())
    assert f"{TREATED} from 2012Q1 to 2012Q4 is {effect}%." in explorer.text("answer")
    assert Select(explorer.part("study")).first_selected_option.text == MARKUP
    assert explorer.text("paths-title").startswith(MARKUP)
    explorer.choose(method="sdid")
    assert UNITS[2] in explorer.text("donors")
    link = explorer.part("own-page").find_element("tag name", "a")
    assert link.is_displayed()
    assert link.get_attribute("href") == (page.parent / "studies/own/report.html").as_uri()
    assert explorer.text("claims-scope") == "None of the original's claims rests on this choice."
    assert not explorer.browser.find_elements("tag name", "img")


def test_the_keyboard_reaches_every_control_and_changes_the_date(explorer):
    explorer.browser.execute_script("arguments[0].focus()", explorer.part("study"))
    for name in CONTROLS[1:]:
        ActionChains(explorer.browser).send_keys(Keys.TAB).perform()
        assert explorer.browser.switch_to.active_element == explorer.part(name)
        assert explorer.part(name).accessible_name
    ActionChains(explorer.browser).send_keys(Keys.ARROW_DOWN).perform()
    assert "placebo gap for Hong Kong from 1994 to 1997" in explorer.text("answer")


def test_a_click_on_a_placebo_date_chooses_it(explorer):
    first = explorer.part("contest").find_element("css selector", ".scatterlayer .point")
    explorer.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", first)
    ActionChains(explorer.browser).move_to_element(first).pause(0.2).click().perform()
    date = min(explorer.lines("contest")["SBC"])
    assert explorer.text("contest-date").startswith(f"After {date},")


def test_without_javascript_the_story_stands_and_no_exhibit_is_lost(browser, page):
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    try:
        visit(browser, page, 1280)
        browser.find_element("xpath", "//summary[.='Further results']").click()
        text = browser.find_element("tag name", "body").text
        assert browser.find_element("id", "table-unforeseen").is_displayed()
    finally:
        browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})
        Explorer(browser, page)
    assert text.index("It holds.") < text.index("needs JavaScript") < text.index("Take care.")
    assert "Last untreated period" not in text


def test_it_fits_a_phone_and_asks_for_nothing_else(browser, page):
    explorer = Explorer(browser, page, width=360)
    explorer.choose(study="own", date="2010Q2")
    assert "2010Q3" in explorer.lines("gaps")["SBC"]
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
    assert_self_contained(browser, page)


def test_with_no_study_there_is_no_explorer(values, results):
    assert "<script" not in html.render(values | {"studies": {}}, results)
