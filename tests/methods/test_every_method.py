"""One entry is all that a method needs: each rival, and a toy that the package has never seen."""

import json

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import synthcycle
from synthcycle import methods
from synthcycle.cli import main
from synthcycle.core.estimators import from_changes
from synthcycle.core.weights import Weights
from synthcycle.pipeline.replication.layouts.studies import STUDY_LAYOUTS
from synthcycle.pipeline.replication.studies import decomposition, fits
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.running import config
from synthcycle.pipeline.tables import frame, where

pytestmark = pytest.mark.filterwarnings("ignore::synthcycle.SynthcycleWarning")

RIVALS = ["sdid", "ascm", "sdid_diff", "ascm_diff", "mean_change"]
LAST_PRE, EFFECT_PERCENT = 1999, 20


def first_donor(panels, options):
    batch, units, _ = panels.values.shape
    weights = np.zeros((batch, units - 1))
    weights[:, 0] = 1
    return from_changes(panels, Weights(weights, np.zeros(batch), np.ones(batch, dtype=bool)))


@pytest.fixture
def toy():
    definition = "The value at T0 plus the first donor's change"
    entry = methods.Entry(name="toy", estimator=first_donor, label="Shadow", definition=definition)
    methods.register(entry)
    yield entry
    methods.unregister("toy")


@pytest.fixture(params=["toy", *RIVALS])
def entry(request, toy):
    return methods.get(request.param)


@pytest.fixture(scope="module")
def panel():
    """Economies that grow together, until A is lifted."""
    normal = np.random.default_rng(0).normal
    growth = normal(0.02, 0.01, (44, 1)) + normal(0, 0.002, (44, 6))
    years = pd.RangeIndex(1960, 2004, name="year")
    panel = pd.DataFrame(100 * np.exp(growth.cumsum(axis=0)), years, list("ABCDEF"))
    panel.loc[LAST_PRE + 1 :, "A"] *= 1 + EFFECT_PERCENT / 100
    return panel


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_fit_runs_the_registered_function(toy, panel):
    fit = synthcycle.fit(panel, "A", LAST_PRE, method="toy")
    expected = panel["B"] - panel.at[LAST_PRE, "B"] + panel.at[LAST_PRE, "A"]
    np.testing.assert_allclose(fit.counterfactual.loc[2000:], expected.loc[2000:])


def test_a_backtest_of_all_races_it_and_the_default_does_not(toy, panel):
    race = synthcycle.backtest(panel, "A", LAST_PRE, methods="all", horizon=1)
    misses = np.diff(panel["A"] - panel["B"])[19:39] / panel["A"].to_numpy()[20:40]
    assert race.rmse["toy"] == pytest.approx(100 * np.sqrt(np.mean(misses**2)))
    assert {"toy", *RIVALS} < set(race.rmse.index)
    assert toy.label in legend(race.plot(Figure().subplots()))
    assert set(synthcycle.backtest(panel, "A", LAST_PRE).rmse.index) == set(methods.RELEASED)


@pytest.mark.parametrize("command", ["fit", "backtest"])
def test_the_commands_help_lists_it(toy, command, capsys):
    assert main([command, "--help"]) == 0
    assert "toy" in capsys.readouterr().out


def test_the_page_of_another_method_compares_with_it(toy, panel, tmp_path):
    synthcycle.fit(panel, "A", LAST_PRE).to_html(tmp_path / "page.html")
    assert toy.label in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_the_pipeline_accepts_and_fits_it(toy, panel):
    own = {"data": "own.csv", "treated": "A", "last_pre": LAST_PRE, "method": "toy"}
    given = config.read()
    given["studies"]["own"] = own
    study = Study(config.resolve(given).studies["own"], panel.rename(index=str))
    filtered = {
        date: frame("decomposition", decomposition.table(study, date), STUDY_LAYOUTS)
        for date in study.dates
    }
    found = where(
        frame("fits", fits.estimate(study, filtered)["fits"], STUDY_LAYOUTS),
        method="toy",
        date="event",
    )
    expected = synthcycle.fit(panel, "A", LAST_PRE, method="toy").att
    assert found["att"].tolist() == pytest.approx([expected, expected])  # both conventions


def test_it_finds_a_planted_effect_in_logs_with_an_interval_and_placebos(entry, panel):
    fit = synthcycle.fit(panel, "A", LAST_PRE, method=entry.name, log=True)
    lower, upper = fit.att_interval(0.9)
    assert EFFECT_PERCENT - 3 < lower < fit.att < upper < EFFECT_PERCENT + 3
    assert fit.placebo_in_space().p_value == pytest.approx(1 / 6)
    assert fit.placebo_in_time()["att"].abs().max() < 3
    assert fit.leave_one_out()["att"].to_numpy() == pytest.approx(EFFECT_PERCENT, abs=3)
    assert fit.specification_curve().query("baseline")["att"].tolist() == [pytest.approx(fit.att)]


def test_the_plots_name_it(entry, panel):
    fit = synthcycle.fit(panel, "A", LAST_PRE, method=entry.name)
    for plot in fit.plot, fit.plot_effect, fit.plot_weights:
        assert entry.label in legend(plot(Figure().subplots()))


def test_the_command_line_runs_it(entry, panel, tmp_path, capsys):
    panel.to_csv(tmp_path / "panel.csv")
    options = f"--treated A --last-pre {LAST_PRE} --method {entry.name} --interval --json"
    assert main(["fit", str(tmp_path / "panel.csv"), *options.split()]) == 0
    expected = synthcycle.fit(panel, "A", LAST_PRE, method=entry.name).att
    assert json.loads(capsys.readouterr().out)["att"] == pytest.approx(expected)


def test_it_refuses_an_option_that_it_does_not_use(entry, panel):
    with pytest.raises(synthcycle.SpecificationError, match="cannot honour weights='signed'"):
        synthcycle.fit(panel, "A", LAST_PRE, method=entry.name, weights="signed")
