"""A study's own paper, for every method and for awkward results."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import synthcycle
from synthcycle import methods
from synthcycle.common.files import read_json
from synthcycle.errors import ConfigError
from synthcycle.fitting.result import Fit
from synthcycle.pipeline import tables
from synthcycle.pipeline.documents import sources
from synthcycle.pipeline.layouts.study import TABLES
from synthcycle.pipeline.studies import analyses, estimator, figures, paper, prose
from synthcycle.project import ROOT

DATA = {"title": "the table", "label": "GDP (US$)"}


@pytest.fixture
def analysed(configured, panel_of, tmp_path):
    """A study's settings, tables and words, by way of their files."""

    def run(*steps, panel=None, **changes):
        given = {"weights": ["nonnegative"], "convention": "text", "first": 1975} | changes
        study = replace(configured.studies["hong_kong_pwt"], **given)
        fit = Fit(*estimator.own(study, panel_of("pwt91") if panel is None else panel))
        made = {
            "study_estimate": lambda: analyses.estimate(study, fit, DATA["label"]),
            "study_placebos": lambda: analyses.placebos(fit),
            "study_robustness": lambda: analyses.robustness(fit),
            "study_methods": lambda: analyses.other_methods(study, fit),
        }
        paths, words = {}, {}
        for step in steps or made:
            own = {x: tmp_path / f"{x}.csv" for x in TABLES if TABLES[x].rule == step}
            made[step]().write(own | {"words": tmp_path / "words.json"})
            paths, words = paths | own, words | read_json(tmp_path / "words.json")
        return study, tables.Results(paths), words

    return run


@pytest.fixture
def written(tmp_path):
    def write(study, results, words):
        outputs = {name: tmp_path / name for name in ("tex", "references", "figures")}
        paper.write(outputs, study, DATA, results, words)
        return " ".join(outputs["tex"].read_text(encoding="utf-8").split())

    return write


@pytest.mark.parametrize("method", methods.forecasts())
def test_every_method_is_described_in_words_and_cited(method, analysed, written, tmp_path):
    (template := tmp_path / "mine.j2").write_text(
        '\\BLOCK{set fit, effect_units = row("summary"), "in US$"}'
        '\\BLOCK{include "study/method.tex.j2"}'
    )
    said = written(*analysed("study_estimate", method=method, template=str(template)))
    entry = methods.get(method)
    assert f"by {entry.in_words}" in said
    assert entry.definition.replace("`", "") not in said  # which would name other methods' keys
    assert ("hamilton2018" in said) == entry.filters
    bibliography = sources.REFERENCES.read_text(encoding="utf-8")
    assert all(f"{{{key}," in bibliography for key in re.findall(r"\\cite\S*?\{(\w+)\}", said))


def test_every_figure_has_the_studys_own_method_horizon_and_scale(analysed):
    study, results, _ = analysed(method="sc_diff", horizon=6, log=True)
    drawn = figures.Figures(results, study, DATA["label"])
    for name in drawn.READS:
        lines = [line for ax in getattr(drawn, name)().axes for line in ax.lines]
        assert methods.get("sbc").label not in [line.get_label() for line in lines]
    (ax,) = drawn.effect().axes
    (gap,) = (line for line in ax.lines if line.get_color() == methods.get("sc_diff").colour)
    assert (ax.get_ylabel(), gap.get_xdata()[-1]) == ("Effect (%)", 1997 + 6)
    assert np.mean(gap.get_ydata()[-6:]) == pytest.approx(results["summary"]["att"].item())


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"method": "drift", "horizon": 1}, "no weight to any donor"),
        ({"filter": "hp", "errors": "donors"}, "Prescott.*each donor from the same date"),
        ({"last": 2017, "horizon": 20, "method": "sc_diff"}, "selected periods"),
    ],
)
def test_the_paper_follows_the_options(analysed, written, monkeypatch, changes, said):
    monkeypatch.setattr(paper.style, "save", lambda *_: None)
    assert re.search(said, written(*analysed(**changes)))


def test_a_figure_whose_table_is_not_declared_says_so(analysed, written, tmp_path):
    (template := tmp_path / "mine.j2").write_text('\\VAR{figure("placebo_time", "Dates.")}')
    with pytest.raises(ConfigError, match="reads placebo_time: add that to `needs`"):
        written(*analysed("study_estimate", template=str(template)))


def test_our_template_declares_every_table_and_the_manual_lists_them():
    assert set(sources.needs(sources.study_template(None), TABLES)) == set(TABLES)
    manual = (ROOT / "docs/templates.md").read_text(encoding="utf-8")
    names = [*TABLES, *figures.Figures.READS, *(x for y in TABLES.values() for x in y.columns)]
    assert [name for name in names if f"`{name}`" not in manual] == []


def test_a_template_that_declares_nothing_needs_everything():
    assert sources.needs(sources.paper_template(None), TABLES) is None


def test_one_wild_specification_does_not_flatten_the_curve(analysed):
    curve = analysed("study_robustness")[1]["specification_curve"]

    def view(table):
        top, bottom = Figure().subplots(2)
        figures.draw_curve(table, top, bottom, "Mean effect")
        return np.ptp(bottom.get_xlim()), top.get_title("right")

    wild = pd.concat([curve, curve.tail(1).assign(att=1e9, baseline=False)])
    assert view(wild)[0] < 1.2 * view(curve)[0]
    assert "1,000,000,000" in view(wild)[1]


@pytest.mark.parametrize("case", ["small_treated", "aggregate_donor", "long_post", "nine_periods"])
def test_a_warning_keeps_its_cause_and_loses_its_advice(case):
    panel = synthcycle.read_panel(ROOT / f"tests/cases/{case}.csv")
    last_pre = panel.index[8 if case == "nine_periods" else 12]
    with pytest.warns(synthcycle.SynthcycleWarning):
        fit = synthcycle.fit(panel, panel.columns[0], last_pre, horizon=4, h=3, weights="signed")
    for note in fit.notes:
        sentence = prose.warning(note, panel.columns)
        assert 30 < len(sentence) < len(note)
        assert sentence.endswith(".")
        assert not re.search(r"\w=|'\w+'", sentence)
