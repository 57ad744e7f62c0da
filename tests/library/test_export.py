import csv
import re

import matplotlib.pyplot as plt
import pandas as pd
import pytest
from matplotlib.axes import Axes
from numpy.testing import assert_allclose

from synthcycle import SpecificationError, fit
from synthcycle.common import text

HOSTILE = ["=1+1", "@SUM(A1)", r"\input{x}", "R&D_50% $^#", "-2+3\n[x]", "+cmd"]


@pytest.fixture
def hostile(panel):
    return fit(panel.set_axis(HOSTILE, axis=1), HOSTILE[0], 1990, weights="signed")


def test_summary_has_the_estimate_and_the_donors(panel):
    result = fit(panel, "A", 1990)
    summary = result.summary()
    assert repr(summary) == str(summary)
    assert summary.isascii()
    assert "1960 to 1990 (31 periods), 5 donors" in summary
    assert float(re.search(r"ATT\) +(\S+)", summary)[1]) == pytest.approx(result.att, rel=0.005)
    assert f"{result.weights.max():.3f}" in summary
    assert "Effect (%)" in fit(panel, "A", 1990, log=True).summary()


def test_csv_holds_the_numbers_and_no_formula(hostile, tmp_path):
    hostile.to_csv(tmp_path / "fit.csv")
    table = pd.read_csv(tmp_path / "fit.csv", index_col="period")
    assert_allclose(table["effect"], hostile.effect)
    assert list(table.index[table["post"]]) == [1991, 1992, 1993, 1994]
    assert set(table["treated"]) == {"'=1+1"}


def test_names_stay_text_in_latex(hostile):
    latex = hostile.to_latex("weights")
    rows = [line for line in latex.splitlines() if line.endswith(r"\\")]
    assert [len(re.findall(r"(?<!\\)&", row)) for row in rows] == [1] * 6
    assert r"\input" not in latex
    assert not re.search(r"(?<!\\)[%$#_^]", latex)
    assert r"R\&D\_50\%" in latex


def test_latex_has_a_row_for_each_post_period(panel):
    result = fit(panel.set_axis(pd.date_range("1960", periods=44, freq="YS")), "A", 1990)
    rows = list(csv.reader(re.findall(r"(.*) \\\\", result.to_latex()), delimiter="&"))
    assert [row[0].strip() for row in rows[1:]] == [f"199{y}-01-01" for y in "1234"] + ["Mean"]
    assert rows[-1][-1].strip() == text.latex_escape(text.number(result.att))


def test_plots_return_axes_that_render_any_name(hostile):
    drawn = [hostile.plot(), hostile.plot_effect(level=0.8), hostile.plot_weights()]
    drawn += [hostile.placebo_in_space().plot(), hostile.backtest(["sbc", "sc"]).plot()]
    drawn += hostile.plot_decomposition()
    assert all(isinstance(ax, Axes) and ax.has_data() for ax in drawn)
    for figure in {ax.figure for ax in drawn}:
        figure.draw_without_rendering()


def test_a_plot_draws_the_counterfactual_on_the_axes_given(economies):
    result = fit(economies(index=pd.period_range("1980Q1", periods=60, freq="Q")), "A", "1990Q2")
    ax = plt.subplots()[1]
    assert result.plot(ax) is ax
    x, y = next(line for line in ax.lines if line.get_label() == "SBC").get_data()
    assert_allclose(y, result.counterfactual)
    assert x[-1] == pytest.approx(1992.25, abs=0.01)


def test_only_sbc_has_a_trend(panel):
    with pytest.raises(SpecificationError, match="no single trend"):
        fit(panel, "A", 1990, method="sc_diff").plot_decomposition()
