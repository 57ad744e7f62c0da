"""Figures show what the result tables hold, in words, and inside their page."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.catalogue import STUDY_FIGURE_TABLES, STUDY_FIGURES
from synthcycle.pipeline.replication.figures import contest, counterfactuals, gaps, overview
from synthcycle.pipeline.replication.figures.study import StudyFigures
from synthcycle.pipeline.replication.layouts.studies import STUDY_LAYOUTS
from synthcycle.pipeline.replication.release import expected
from synthcycle.pipeline.replication.studies import placebos, robustness, uncertainty
from synthcycle.pipeline.tables import where
from synthcycle.plots import checks, style


@pytest.fixture(autouse=True)
def _journal():
    with style.journal():
        yield


def lines(ax):
    return {line.get_label(): line for line in ax.lines}


def titles(figure):
    return [ax.get_title("left").replace("\n", " ") for ax in figure.axes]


def assert_fits(figure):
    """No panel, with its titles and labels, touches another, the legend or the figure's edge."""
    figure.draw_without_rendering()
    boxes = [part.get_tightbbox() for part in (*figure.axes, *figure.legends)]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(figure.bbox.contains(x, y) for box in boxes for x, y in box.corners())


def errors(*names):
    rows = [
        {"study": name, "convention": convention, "weights": weights, "last_pre": str(year)}
        | {"sbc_rmse": year - 1979.0, "sc_rmse": sc, "chosen": year == 1983}
        for name in names
        for convention, sc in (("authors", 2.0), ("text", 4.0))
        for weights in ("nonnegative", "signed")
        for year in range(1980, 1985)
    ]
    return pd.DataFrame(rows)


def test_the_contest_has_a_panel_for_each_of_the_originals_weight_sets(configured):
    figure = contest.draw(errors(*configured.studies), list(configured.studies.values()))
    assert titles(figure)[::3] == [
        "(a) German reunification, non-negative weights",
        "(d) The same, signed weights",
    ]
    assert len(figure.axes) == 5
    for name, sc in ("Authors' code", 2), ("Text", 4):
        drawn = lines(figure.axes[3])[name].get_xydata().tolist()
        assert drawn == [[1979 + k, k / sc] for k in range(1, 6)]
    assert figure.axes[3].collections[0].get_segments()[0][0, 0] == 1983
    assert_fits(figure)


def test_the_outcome_is_drawn_against_its_counterfactuals(study_of, fitted):
    study = study_of("hong_kong_pwt", weights=["nonnegative"], method="sc_diff")
    results = {
        name: tables.frame(name, rows, STUDY_LAYOUTS) for name, rows in fitted(study).items()
    }
    figure = counterfactuals.draw(results, [study.settings])
    drawn = lines(figure.axes[0])
    event = where(results["estimates"], last_pre="1997", post=True)
    for label, convention, method, column in [
        ("Observed", "text", "sc", "observed"),
        ("SBC, text", "text", "sbc", "counterfactual"),
        ("SC on changes, authors' code", "authors", "sc_diff", "counterfactual"),
    ]:
        path = where(event, convention=convention, method=method)
        assert drawn[label].get_xydata()[-4:].T.tolist() == [[*range(1998, 2002)], [*path[column]]]
    assert_fits(figure)


def test_the_contest_says_why_a_panel_is_empty(configured):
    studies = list(configured.studies.values())[3:]
    table = errors(studies[0].name, studies[1].name)
    table.loc[table["study"] == studies[1].name, "sc_rmse"] = 0
    figure = contest.draw(table, studies)
    said = [" ".join(text.get_text() for text in ax.texts).replace("\n", " ") for ax in figure.axes]
    assert said[0] == ""
    assert "errors is zero" in said[1]
    assert "too short" in said[2]
    assert_fits(contest.draw(tables.frame("placebo_contest", [], STUDY_LAYOUTS), studies[:1]))


@pytest.mark.parametrize("changes", [{}, {"log": True, "method": "sc_diff"}])
def test_a_gap_leaves_its_band_where_the_effects_band_excludes_zero(study_of, fitted, changes):
    study = study_of("hong_kong_pwt", weights=["nonnegative"], **changes)
    results = {
        name: tables.frame(name, rows, STUDY_LAYOUTS) for name, rows in fitted(study).items()
    }
    fit = study.fit("authors", study.settings.method)
    bounds = uncertainty.joint_band(study, fit).assign(study=study.name, convention="authors")
    results["joint_bands"] = bounds = bounds.astype({"period": str})
    figure = gaps.draw(results, [study.settings])
    (ax,) = figure.axes

    path = where(results["estimates"], convention="authors", last_pre="1997", post=True)
    path = where(path, method=study.settings.method)
    percent = 100 * (1 - path["counterfactual"] / path["observed"]).to_numpy()
    gap = lines(ax)[f"{fit.spec.entry.label}, authors' code"].get_ydata()[-4:]
    assert gap == pytest.approx(percent)
    upper, _, lower = ax.patches[0].get_data()
    assert np.array_equal(gap < lower, bounds["upper"] < 0)
    # At the band's edge the effect would be zero, so the gap is beyond it by the effect's bound.
    beyond = bounds["upper"].to_numpy()
    whole = 100 + beyond if study.settings.log else path["observed"].to_numpy()
    assert gap - lower == pytest.approx(100 * beyond / whole)
    assert (lower < 0).all()
    assert (upper > 0).all()
    assert_fits(figure)


@pytest.fixture(scope="module")
def drawn(study_of, fitted):
    """A study's figures, from only the tables that their rule reads."""
    study = study_of("hong_kong_pwt", donors=["Austria", "Italy", "Korea", "United States"])
    found = fitted(study) | placebos.run(study) | robustness.run(study)
    results = {name: tables.frame(name, found[name], STUDY_LAYOUTS) for name in STUDY_FIGURE_TABLES}
    results = {
        name: table.astype({x: str for x in ("period", "last_pre") if x in table})
        for name, table in results.items()
    }
    return StudyFigures(results, study.settings, "GDP per capita (constant 2011 US$)")


def words(figure):
    return " ".join(text.get_text() for text in figure.findobj(Text))


@pytest.mark.parametrize("kind", STUDY_FIGURES)
def test_a_studys_figure_fits_its_page_and_names_no_identifier(drawn, kind):
    figure = getattr(drawn, kind)()
    assert_fits(figure)
    assert "_" not in words(figure)


def test_table_1_names_no_identifier(released):
    figure = overview.table1(released["table1"])
    assert_fits(figure)
    assert "_" not in words(figure)


def test_the_interval_figure_has_the_joint_band_and_the_mean_effect(drawn):
    (ax,) = drawn.interval().axes
    handles, labels = ax.get_legend_handles_labels()
    shown = dict(zip(labels, handles, strict=True))
    joint, mean = drawn.rows("joint_bands"), drawn.rows("effect_intervals", method="sbc").iloc[0]
    outline = shown["90% joint band"].get_paths()[0].vertices
    assert set(outline[:, 1]) == {*joint["lower"], *joint["upper"]}
    diamond, _, (arms,) = shown["Mean effect, 90% interval"]
    assert diamond.get_ydata() == [mean["att"]]
    assert arms.get_segments()[0][:, 1] == pytest.approx([mean["lower"], mean["upper"]])


def test_the_specification_curve_shows_the_spread_under_each_choice():
    curve = pd.DataFrame(
        {"att": [1.0, 2, 3, 4, 5, 10, 20, 30, 40, 90], "log": [False] * 5 + [True] * 5}
    )
    curve = curve.assign(h=4, p=2, weights="signed", donor_window="pre", period_scaling=False)
    curve["baseline"] = curve["att"] == 20
    top, bottom = checks.specification_curve(curve, Figure().subplots(2))
    assert lines(top)["Main estimate"].get_xydata().tolist() == [[20, 7]]
    assert [name.get_text() for name in bottom.get_yticklabels()] == ["In levels", "In logs"]
    whole, middle, medians = bottom.collections
    assert [x[:, 0].tolist() for x in whole.get_segments()] == [[1, 5], [10, 90]]
    assert [x[:, 0].tolist() for x in middle.get_segments()] == [[2, 4], [20, 40]]
    assert medians.get_offsets()[:, 0].tolist() == [3, 30]
    assert medians.get_facecolors()[:, 0].tolist() == [1, 0]  # black for the main estimate's

    top, bottom = checks.specification_curve(curve[curve["baseline"]], Figure().subplots(2))
    assert lines(top)["Main estimate"].get_xydata().tolist() == [[20, 1]]
    assert not bottom.collections


def test_saving_draws_a_figure_once_for_each_file_and_repeats_its_bytes(tmp_path):
    def saved(name):
        figure, drawings = Figure(), []
        figure.subplots().set_ylabel("Effect")
        figure.canvas.mpl_connect("draw_event", drawings.append)
        files = [tmp_path / f"{name}.{kind}" for kind in ("pdf", "svg")]
        style.save(figure, *files)
        assert len(drawings) == 2
        return [file.read_bytes() for file in files]

    assert saved("first") == saved("second")


def test_the_backtest_has_each_methods_error_in_its_row():
    table = tables.read(expected.FOLDER / "backtest.csv")
    figure = overview.backtest(table)
    names = [name.get_text() for name in figure.axes[0].get_yticklabels()]
    (dots,) = figure.axes[2].lines
    row = where(table, origins="all", baseline="sbc", method="sc", step="3")
    assert dots.get_xdata()[names.index("SC")] == row["rmse"].item()
    assert_fits(figure)
