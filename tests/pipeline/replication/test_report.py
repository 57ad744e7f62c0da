"""The report's explorer in a real browser, against the result tables."""

import base64
import shutil
import subprocess
from dataclasses import asdict, replace

import pytest
from browsing import assert_self_contained, visit
from own_study import TREATED, UNITS, own_panel
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

from synthcycle.common.text import CONVENTION_NAMES, number, ordinal, span
from synthcycle.pipeline import tables
from synthcycle.pipeline.documents.table import VERDICT_NAMES, table
from synthcycle.pipeline.replication.checks import contest
from synthcycle.pipeline.replication.exhibits import replication_tables
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.layouts.studies import BOTH
from synthcycle.pipeline.replication.report import html
from synthcycle.pipeline.replication.scorecard import card
from synthcycle.pipeline.replication.studies import uncertainty
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.tables import where

MARKUP = "</script><img src=x> {{ 7 * 7 }}"
SVG = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 99 9"><!-- it's 100% -->
<text x="1.23456" y="8" style="font-family: 'A B'">#1 &amp; more</text></svg>"""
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
def values(studies, results, tmp_path_factory):
    svg = tmp_path_factory.mktemp("figures") / "any.svg"
    svg.write_text(SVG, encoding="utf-8")
    of_claims = replication_tables.of_claims(results["scorecard"])
    cited = {
        label for labels in results["scorecard"]["exhibits"].dropna() for label in labels.split()
    }
    named = {
        kind: [x.split(":")[1] for x in cited if x.startswith(kind)] for kind in ("table", "figure")
    }
    wide = table(
        "Folded away",
        [f"Column{k}" for k in range(12)],
        [[*["-1,234.5"] * 11, "Rightmost"]],
        rule="fit",
        source="fits",
    )
    about = results["studies"].set_index("study").to_dict("index")
    words = {"notes": [MARKUP], "replication": "", "additions": ""}
    claims = results["scorecard"].astype(object).where(lambda x: x.notna(), None)
    return {
        "verdict": ["It holds."],
        "verdict_evidence": [["figure:absent", "table:unforeseen"]],
        "advice": ["Take care."],
        "how_to_read": "",
        "missing": [],
        "claims": claims.set_index("claim").to_dict("index"),
        "datasets": {"pwt91": {"label": MARKUP, "drift": None}},
        "studies": {
            x.name: asdict(x.settings) | about[x.name] | words | {"kind": x.settings.kind}
            for x in studies
        },
        "tables": dict.fromkeys(["unforeseen", *named["table"]], wide) | of_claims,
        "figures": {
            name: {"caption": f"About {name}.", "file": "any.pdf", "svg": str(svg)}
            for name in named["figure"]
        },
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
        self.wait()

    def wait(self, done=lambda self: not self.text("no-explorer")):
        WebDriverWait(self.browser, 120, 0.1).until(lambda _: done(self))

    def state(self):
        return {x: self.part(x).get_property("value") for x in CONTROLS}, self.text("answer")

    def in_view(self, part):
        script = """const at = arguments[0].getBoundingClientRect();
            return at.top < innerHeight && at.bottom > 0"""
        return part.is_displayed() and self.browser.execute_script(script, part)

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
    ratio = errors["sbc_rmse"][date] / errors["sc_rmse"][date]
    assert ("SBC is closer than SC" if ratio < 1 else "SC is closer than SBC") in explorer.text(
        "closer"
    )
    assert f" {number(max(ratio, 1 / ratio), 1)} times" in explorer.text("closer")
    assert explorer.text("answer").startswith(f"Under the {CONVENTION_NAMES[convention]}, ")
    assert f"error is {number(errors['sbc_rmse'][date])} " in said
    assert f"SC's is {number(errors['sc_rmse'][date])} " in said
    assert f"ranks {ordinal(ranked.index(date) + 1)} of {len(ranked)}" in said
    assert f"at {summary['sbc_wins']} of {summary['dates']} " in explorer.text("contest-overall")


@pytest.mark.parametrize(("date", "kind"), [("1997", "event"), ("1987", "placebo")])
def test_the_verdicts_are_those_of_the_date_under_the_convention(explorer, results, date, kind):
    claims = where(results["scorecard"], needs="hong_kong", date=kind, central=True)
    claims = claims[claims["verdict"] != "not_run"]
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
    assert explorer.text("study-notes").endswith(MARKUP)
    assert not explorer.browser.find_elements("css selector", "img:not(figure img)")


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


def test_a_choice_outlasts_back_a_jump_a_reload_and_a_shared_link(explorer, page):
    browser = explorer.browser
    explorer.choose(convention="text", weights="signed", date="1990")
    before = explorer.state()
    explorer.choose(study="own")
    after = explorer.state()
    browser.back()
    explorer.wait(lambda x: x.state() == before)
    browser.forward()
    explorer.wait(lambda x: x.state() == after)
    explorer.choose(study="hong_kong", method="sc", date="1990")
    chosen, link = explorer.state(), browser.current_url
    assert chosen[1] not in (before[1], after[1])
    browser.find_element("link text", "Data").click()
    browser.refresh()
    explorer.wait()
    assert explorer.state() == chosen

    browser.get("about:blank")
    browser.get(link)
    explorer.wait()
    assert explorer.state() == chosen
    assert explorer.in_view(explorer.part("answer"))
    assert not explorer.text("bad-link")
    browser.get(link.replace("1990", "1066"))
    explorer.wait()
    assert "no date “1066”" in explorer.text("bad-link")


def test_a_verdict_leads_to_its_evidence_though_that_is_folded(explorer, values):
    find = explorer.browser.find_elements
    central = find("css selector", "#table-central tbody tr:has(td)")
    assert all(row.find_elements("tag name", "a") for row in central if "Not run" not in row.text)
    for place in ".points", "#table-central", "#central-claims":
        link = find("css selector", f"{place} a")[0]
        link.click()
        target = explorer.part(link.get_dom_attribute("href")[1:])
        explorer.wait(lambda x, target=target: x.in_view(target))
    script = "return [...document.links].filter(x => x.hash && !document.querySelector(x.hash))"
    assert explorer.browser.execute_script(script) == []


def test_the_filter_starts_with_the_claims_that_fail(explorer, results):
    def shown():
        script = """return [...document.querySelectorAll("#claims .verdict")]
            .filter(x => x.checkVisibility()).map(x => x.textContent).sort()"""
        return explorer.browser.execute_script(script)

    verdicts = sorted(results["scorecard"]["verdict"].map(VERDICT_NAMES))
    assert shown() == [x for x in verdicts if x == "Not reproduced"] != []
    explorer.browser.find_element("css selector", "#claims [value=conditional]").click()
    assert shown() == [x for x in verdicts if x == "Conditional"]
    explorer.browser.find_element("css selector", "#claims [value=all]").click()
    assert shown() == verdicts


def test_each_picture_loads_and_has_an_alt_text_of_its_own(explorer, values):
    script = "return [...document.images].filter(x => x.naturalWidth).map(x => x.alt)"
    assert sorted(explorer.browser.execute_script(script)) == sorted(
        f"About {name}." for name in values["figures"]
    )


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_print_on_a4_has_each_plot_to_its_end_and_all_that_is_folded(explorer, values):
    def folded():
        return len(explorer.browser.find_elements("css selector", "details:not([open])"))

    before = folded()
    a4 = {"paperWidth": 8.27, "paperHeight": 11.69}
    pdf = base64.b64decode(explorer.browser.execute_cdp_cmd("Page.printToPDF", a4)["data"])
    text = subprocess.run(
        ["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True
    ).stdout.decode()
    (axes,) = (line.split() for line in text.splitlines() if line.split()[:2] == ["1989", "1992"])
    assert axes.count("2001") == 2
    assert text.count("Rightmost") == len(values["tables"]) - 2
    assert (
        text.count("Not run")
        >= sum(x["verdict"] == "not_run" for x in values["claims"].values())
        > 0
    )
    assert folded() == before > 0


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
    browser.find_element("xpath", "//summary[.='Further results']").click()
    wide = explorer.part("table-unforeseen").find_element("class name", "scroll")
    sign = "return getComputedStyle(arguments[0], '::before').content"
    explorer.wait(lambda _: "Scroll sideways" in browser.execute_script(sign, wide))
    fitting = explorer.part("table-central").find_element("class name", "scroll")
    assert browser.execute_script(sign, fitting) == "none"
    assert_self_contained(browser, page)


def test_with_no_study_there_is_no_explorer(values, results):
    assert "plotly" not in html.render(values | {"studies": {}}, results)
