"""What the documents' sentences assume: it holds in the release, and other results break it.

After writing `assume "WORDS", condition` in a template, add a line for WORDS to BREAKS.
"""

from collections import defaultdict
from dataclasses import asdict

import jinja2
import pandas as pd
import pytest
from jinja2 import nodes
from jinja2.compiler import CodeGenerator

from synthcycle.errors import SynthcycleError
from synthcycle.pipeline import tables
from synthcycle.pipeline.documents import assumptions, latex, lookup, sources, templating
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.paper import derived, summary
from synthcycle.pipeline.replication.paper.values import derived_values
from synthcycle.pipeline.replication.release import expected, refresh
from synthcycle.pipeline.replication.report import html


def put(table, column, value, **rows):
    """A change to the released results: this value, in the rows that have those."""
    return table, column, value, rows


def verdict(claim, value):
    return put("scorecard", "verdict", value, claim=claim)


def published(column, value, study, method):
    return put("published_studies", column, value, study=study, method=method)


def choice(column, value, method, years):
    return put("horse_race_horizon_choice", column, value, method=method, years=years)


#: For each assumption, changes of which any one must break it wherever it is made.
BREAKS = {
    "the original's case reproduces in simulation": [
        verdict("spurious_fit", "not_reproduced"),
        verdict("theorem_bias", "conditional"),
        verdict("constraints_sharpen", "conditional"),
    ],
    "the theorem's remainder persists": [verdict("theorem_remainder", "reproduced")],
    "one block of Table 1 does not reproduce": [verdict("table1_model2_nonnegative", "reproduced")],
    "both placebos fail over the years that the original speaks of": [
        verdict("germany_placebo_span", "conditional"),
        verdict("hong_kong_placebo_span", "reproduced"),
    ],
    "our fits agree with the authors' scripts": [put("reference", "agrees", False, kind="path")],
    "SBC finds a larger German loss than SC": [
        verdict("germany_effect", "conditional"),
        put("findings", "att", 500, study="germany"),
    ],
    "the donors' window moves the German effect by half or more": [
        put("donor_windows", "att", -900, study="germany", donor_window="pre")
    ],
    "the German placebo favours SBC clearly under one convention only": [
        verdict("germany_placebo_contrast", "reproduced")
    ],
    "every interval for the German effect holds zero": [
        put("findings", "att_upper", -300, study="germany", convention="authors"),
        put("effect_intervals", "upper", -300, study="germany", method="sdid"),
        put("effect_intervals", "lower", 1, study="germany", method="sc"),
    ],
    "Hong Kong's effect is a loss, and Korea's stands out more": [
        put("findings", "att", 100, study="hong_kong"),
        put("findings", "ranked_above", None, study="hong_kong"),
    ],
    "SBC wins most placebo dates for Hong Kong and loses most for Germany": [
        put("contest_summary", "sbc_wins", 15, study="germany", convention="text"),
        put("contest_summary", "sbc_wins", 5, study="hong_kong", convention="authors"),
    ],
    "SC's RMSE is above SBC's on every annual panel": [
        put("horse_race", "ratio", 0.9, panel="poorer_gdp", method="sc")
    ],
    "SC is closer than SBC in over two cases of five on every annual panel": [
        put("horse_race", "beats_sbc", 0.3, panel="rich_gdp", method="sc")
    ],
    "SC on changes has a lower RMSE than SBC on every panel": [
        put("horse_race", "ratio", 1.1, panel="us_jobs", method="sc_diff")
    ],
    "the race recommends SC on changes in logs at 4, 10 and 20 years": [
        put("horse_race_horizon_choice", "recommended", False, years=20),
        put("horse_race_horizon_choice", "method", "sdid", years=10, recommended=True),
    ],
    "the recommended method has a lower RMSE than SBC": [
        put("horse_race_horizon_choice", "to_recommended", 0.5, method="sbc")
    ],
    "on the design panels the donors' mean change is at most 5 percent worse": [
        put("horse_race_horizon_choice", "design_to_recommended", 1.2, years=10)
    ],
    "SC loses most cases outside the donors' range": [
        put("horse_race", "beats_sbc", 0.6, subset="outside", method="sc")
    ],
    "SBC carries over a third of an open gap into the first period": [
        put("theory", "value", 0.1, statistic="gap_carried")
    ],
    "intervals miss most planted effects of 5 percent": [
        put("interval_coverage", "power_5", 0.8, method="sc_diff")
    ],
    "every published effect keeps its sign without a filter": [
        published("same_sign", False, "basque_terrorism", "sc_diff"),
        published("att", 3, "kansas_tax_cut", "sc"),
    ],
    "most published effects' intervals hold zero, on levels and on changes": [
        published("excludes_zero", True, "sweden_carbon_tax", "sc_diff")
    ],
    "only Proposition 99 excludes zero under all four methods": [
        published("excludes_zero", False, "california_prop99", "sdid"),
        published("excludes_zero", True, "kansas_tax_cut", ["sc", "sdid"]),
    ],
    "pooled errors reverse whether the German and the Kansas intervals hold zero": [
        published("upper", -1, "germany_reunification", "sc_diff"),
        published("past_upper", -1, "kansas_tax_cut", "sc_diff"),
    ],
    "SBC's forecast is unstable for Germany, the Basque Country and California": [
        published("alarm", True, "sweden_carbon_tax", "sbc")
    ],
    "the placebo with predictors is close after a local search alone": [
        published("rmse_percent", 2, "germany_reunification", "sc_predictors_placebo")
    ],
    "SBC explodes in some cases on most panels at 20 years": [
        put("horse_race_horizons", "wild", 0, years=20)
    ],
    "the gain over the best published method is under a tenth": [
        choice("to_published", 0.8, "sc_diff", 10),
        choice("to_published", 1.1, "sc_diff", 20),
    ],
    "SDID in levels is the best published method on the unseen panels": [
        choice("to_published", 1, "ascm", 20),
        choice("to_published", 1, "sdid", 20),
    ],
    "at 20 years on the design panels, SC on changes gains in levels and not in logs": [
        choice("design_to_published", 0.9, "sc_diff", 20),
        choice("design_to_published", 1.1, "sc_diff", 20),
    ],
    "with signed weights SBC's RMSE is above SC's on every annual panel": [
        put("horse_race_weights", "rmse", 1, panel="poorer_gdp", method="sbc")
    ],
    "two units make over a third of the gain": [choice("to_published_trimmed", 0.8, "sc_diff", 10)],
    "no method meets the goal": [choice("meets_goal", True, "sc_diff", [4, 10, 20])],
    "none of our own methods beats SC on changes on the unseen panels": [
        choice("to_recommended", 0.9, "panel_filter", 4)
    ],
    "the combined panel forecast leads on the design panels alone": [
        choice("to_recommended", 0.9, "combined_panel", 10),
        choice("design_to_recommended", 1, "combined_panel", 20),
    ],
    "the combined panel forecast ties with the best at every horizon": [
        choice("tied", False, "combined_panel", 20)
    ],
    "adjusting the jobs turns the four-year pick into SC on changes": [
        put("horse_race_seasonal", "recommended", False, jobs="us_jobs_adjusted")
    ],
    "the intervals of SC on changes cover at least 85 percent on every panel": [
        put("horizon_coverage", "coverage", 0.7, panel="rich_gdp", years=20)
    ],
}


def is_assumption(node):
    return isinstance(node, nodes.Call) and getattr(node.node, "name", "") == "caution"


class Silent(CodeGenerator):
    """Runs a template's logic and prints nothing, since some printed values are not released."""

    def visit_Output(self, node, frame):
        if is_assumption(node.nodes[0]):
            super().visit_Output(node, frame)
        else:
            self.writeline("if 0: yield ''" if frame.buffer is None else "pass")


PAPER, REPORT = templating.environment([sources.TEMPLATES], {}), html.environment({})
TREES = {
    (environment, name): environment.parse(
        environment.loader.get_source(environment, name)[0], name
    )
    for environment in (PAPER, REPORT)
    for name in environment.list_templates(["j2"])
    if not name.startswith("study")  # a user's study, of which we release no results
}
PAPER.code_generator_class = REPORT.code_generator_class = Silent
PLACES, ASSUMING = defaultdict(set), set()
for template, tree in TREES.items():
    for call in filter(is_assumption, tree.find_all(nodes.Call)):
        PLACES[call.args[0].value].add(call.args[2].value)
        ASSUMING.add(template)


@pytest.fixture(scope="module")
def release():
    """Columns and tables that are not released are empty."""
    paths = {name: expected.FOLDER / f"{name}.csv" for name in LAYOUTS}
    return {
        name: (tables.read(path) if path.exists() else pd.DataFrame()).reindex(
            columns=LAYOUTS[name].columns
        )
        for name, path in paths.items()
    }


@pytest.fixture
def met(configured, monkeypatch):
    """{words: {place: whether it holds}}, of the assumptions that these results lead to."""

    def run(results):
        found = defaultdict(dict)

        def record(_, words, holds, place):
            found[words][place] = found[words].get(place, True) and bool(holds)
            return ""

        monkeypatch.setattr(assumptions.Assume, "caution", record)
        results = results | {"derived": tables.frame("derived", derived.table(results), LAYOUTS)}
        studies = {
            name: asdict(configured.studies[name]) | {"kind": configured.studies[name].kind} | row
            for name, row in results["studies"].set_index("study").to_dict("index").items()
        }
        values = lookup.functions(results) | {
            "claims": results["scorecard"].set_index("claim").to_dict("index"),
            "derived": derived_values(results["derived"]),
            "studies": studies,
            "datasets": {},
            "horse_race": asdict(configured.horse_race),
        }
        for environment, name in ASSUMING:
            environment.undefined = jinja2.ChainableUndefined  # for the values left out above
            environment.get_template(name).render(values)
        return found

    return run


def test_every_assumption_is_reached_and_holds_in_the_release(met, release):
    assert met(release) == {words: dict.fromkeys(places, True) for words, places in PLACES.items()}


def test_every_assumption_has_a_change_that_breaks_it():
    assert {words for words, changes in BREAKS.items() if changes} == set(PLACES)


@pytest.mark.parametrize(("words", "change"), [(x, c) for x in BREAKS for c in BREAKS[x]])
def test_other_results_break_an_assumption_wherever_it_is_made(met, release, words, change):
    name, column, value, rows = change
    table = release[name].copy()
    table.loc[tables.where(table, **rows).index, column] = value
    assert met(release | {name: table})[words] == dict.fromkeys(PLACES[words], False)


def sums(node):
    """The arithmetic under this node, but for that in a condition, which prints no number."""
    operators = nodes.Add, nodes.Sub, nodes.Mul, nodes.Div, nodes.FloorDiv, nodes.Pow, nodes.Mod
    totals = {"sum", "mean", "median", "std", "var", "prod", "quantile", "diff", "eval", "agg"}
    method = getattr(node.node, "attr", "") if isinstance(node, nodes.Call) else ""
    named = node.name if isinstance(node, nodes.Filter) else method
    if isinstance(node, operators) or named in totals:
        yield node.lineno
    if not is_assumption(node):
        for child in node.iter_child_nodes(exclude=("test",)):
            yield from sums(child)


def test_no_template_computes_a_number():
    """It may pick rows, count them and take their extremes. The rest belongs in derived.py."""
    layout = {"parts/table.tex.j2"}  # counts columns
    found = [
        (name, x) for (_, name), tree in TREES.items() if name not in layout for x in sums(tree)
    ]
    assert found == []
    assert list(
        sums(PAPER.parse("\\BLOCK{if a - b}\\VAR{1 - a}\n\\VAR{a.sum()}\\BLOCK{endif}"))
    ) == [1, 2]


@pytest.mark.parametrize("upper", [300, -300])
def test_a_broken_assumption_shows_in_the_paper_ends_the_run_and_stops_a_release(tmp_path, upper):
    own, paper = tmp_path / "mine.tex", tmp_path / "paper.tex"
    own.write_text('One.\n\\BLOCK{assume "R&D\'s 90% range holds zero", upper > 0}\nIt does.\n')
    latex.write_paper({"upper": upper, "tables": {}, "figures": {}}, str(own), paper)
    text = paper.read_text(encoding="utf-8")
    values = {"verdict": [], "studies": {}, "missing": [], "datasets": {}}
    message = " ".join(summary.closing_message(values, {}, "latexmk", None, [text]).split())
    manifest = {"studies_not_run": [], "datasets": {}, "tex_engine": None, "config": {}}
    with pytest.raises(SynthcycleError, match="Nothing was released") as refusal:
        refresh.refresh({}, manifest, values, [text])
    for said in message, str(refusal.value):
        assert ("assumes that R&D's 90% range holds zero." in said) == (upper < 0)
    assert (text == "One.\nIt does.\n") == (upper > 0)
    assert (r"Caution: what follows assumes that R\&D's 90\% range" in text) == (upper < 0)


def test_the_report_can_state_an_assumption_too():
    page = html.environment({}).from_string('{% assume "SBC\'s bias < 1", false %}It is small.')
    assert assumptions.broken(page.render()) == ["SBC's bias < 1"]
