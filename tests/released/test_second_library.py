"""What the docs of commit 4d0d5bf added to the library. SBC past h is left out: it was wrong."""

import inspect

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import tqdm

import synthcycle
from synthcycle import methods
from synthcycle.core.panels import Estimate
from synthcycle.core.weights import Weights

pytestmark = pytest.mark.filterwarnings("ignore::synthcycle.SynthcycleWarning")

RIVALS = ["sdid", "sdid_diff", "ascm", "ascm_diff", "mean_change"]
BUNDLED = ["pwt91_poorer", "pwt91_consumption", "pwt91_employment", "us_sector_jobs"]
FUNCTIONS = "fit fit_many backtest pool plot_pool read_panel read_treatment load_bundled"


@pytest.fixture
def fit(panel):
    return synthcycle.fit(panel, "Finland", 1990, log=True)


def test_names(fit, second):
    second.names("package", synthcycle.__all__)
    found = {"fit": fit, "intervals": fit.intervals(), "placebo": fit.placebo_in_space()}
    for name, result in (found | {"backtest": fit.backtest(["sbc", "sc"])}).items():
        second.names(f"members of {name}", (x for x in dir(result) if not x.startswith("_")))
    second.names("entry", inspect.signature(methods.Entry).parameters)
    second.names("checks", fit.diagnostics()["check"])
    second.names("diagnostics", fit.diagnostics().columns)


def test_arguments_keep_their_places_and_defaults(second):
    functions = {name: getattr(synthcycle, name) for name in FUNCTIONS.split()}
    members = inspect.getmembers(synthcycle.Fit, inspect.isfunction)
    functions |= {f"Fit.{name}": member for name, member in members if name[0] != "_"}
    found = {}
    for name, function in functions.items():
        found[name] = {}
        for place, argument in enumerate(inspect.signature(function).parameters.values()):
            if argument.kind != argument.VAR_KEYWORD:
                by_place = {} if argument.kind == argument.KEYWORD_ONLY else {"place": place}
                required = argument.default is argument.empty
                default = {} if required else {"default": repr(argument.default)}
                found[name][argument.name] = by_place | default
    second.values("signatures", found)


@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_panels(name, second):
    panel = synthcycle.load_bundled(name)
    whole = {"units": panel.columns, "periods": len(panel), "sums": panel.sum().tolist()}
    second.values(f"bundled {name}", whole)


@pytest.mark.parametrize("method", RIVALS)
@pytest.mark.parametrize("log", [False, True])
def test_each_rival(method, log, panel, second):
    fit = synthcycle.fit(panel, "Finland", 1990, method=method, log=log)
    found = {"att": fit.att, "weights": fit.weights, "effect": fit.effect[fit.post_periods]}
    second.values(f"{method}, log {log}", found | {"interval": fit.att_interval()})


@pytest.mark.parametrize("method", ["sc", "sc_diff", "sbc_direct", "combined", "sdid", "drift"])
def test_long_horizons(method, panel, second):
    fit = synthcycle.fit(panel, "Finland", 1990, method=method, log=True, horizon=12)
    second.values(f"{method} over 12 years", fit.effect[fit.post_periods])


@pytest.mark.parametrize("errors", ["auto", "own", "pooled"])
@pytest.mark.parametrize("log", [False, True])
def test_intervals(errors, log, panel, second):
    fit = synthcycle.fit(panel, "Finland", 1990, log=log)
    joint = fit.interval(0.9, joint=True, errors=errors)
    found = {"mean": fit.att_interval(0.9, errors=errors), "periods": fit.interval(errors=errors)}
    second.values(f"{errors} errors, log {log}", found | {"joint": joint, **joint.attrs})


def test_a_short_annual_history_borrows_errors(panel, second):
    bounds = synthcycle.fit(panel, "Finland", 1990, first=1973, log=True).att_interval(0.9)
    second.values("short history", {"bounds": bounds, "errors": bounds.attrs["errors"]})


def test_the_readmes_example(second):
    panel = synthcycle.load_bundled("pwt91")
    fit = synthcycle.fit(panel, treated="Finland", last_pre=1990, method="combined", log=True)
    second.values("readme", {"att": fit.att, "interval": fit.att_interval(0.9)})
    assert "90% interval" in fit.summary(0.9)


def test_pool(panel, second):
    fits = synthcycle.fit_many(panel, {"Finland": 1990, "Korea": 1997}, log=True)
    table = synthcycle.pool(fits, level=0.9, errors="own", scale="auto", track=tqdm.tqdm)
    second.values("pool", table)
    assert synthcycle.plot_pool(table).has_data()
    plt.close("all")


def test_the_placebo_says_what_it_can_show(fit, second):
    found = fit.placebo_in_space()
    second.values("placebo", [found.smallest_p_value, list(found.ranked_above)])


def test_the_page(fit, tmp_path):
    words = {"outcome": "Output a head", "title": "A slump", "call": "my own call"}
    options = {"level": 0.8, "errors": "pooled", "scale": "constant", "always": ["backtest"]}
    fit.to_html(tmp_path / "page.html", **words, **options)
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert [x for x in (*words.values(), "80%") if x not in page] == []


def test_a_warning_names_its_check_and_an_error_its_option(panel):
    with pytest.warns(synthcycle.FragileEstimateWarning) as given:
        synthcycle.fit(panel.assign(World=panel.mean(axis=1) + 5), "Finland", 1990)
    assert "aggregate_donors" in [warning.message.check for warning in given]
    with pytest.warns(synthcycle.SkippedCheckWarning):
        synthcycle.backtest(panel, "Finland", 1990, methods="all", weights="signed")
    with pytest.raises(synthcycle.SpecificationError) as raised:
        synthcycle.fit(panel, "Finland", 1990, weights="heavy")
    assert raised.value.option == "weights"


def test_a_method_of_ones_own(panel, second):
    def median_change(panels, options):
        batch, units, _ = panels.window.shape
        common = np.median(np.diff(panels.window[:, 1:]), axis=1).cumsum(axis=1)
        path = panels.history[:, -1:] + common - common[:, [panels.t0 - 2]]
        none = Weights(np.zeros((batch, units - 1)), np.zeros(batch), np.ones(batch, dtype=bool))
        return Estimate(start=1, path=path, weights=none)

    words = {"label": "Median change", "definition": "The donors' median change"}
    methods.register(methods.Entry(name="own", estimator=median_change, has_weights=False, **words))
    try:
        fit = synthcycle.fit(panel, "Finland", 1990, method="own", log=True)
        found = {"att": fit.att, "interval": fit.att_interval(errors="pooled")}
        found["rmse"] = synthcycle.backtest(panel, "Finland", 1990, methods=["sbc", "own"]).rmse
    finally:
        methods.unregister("own")
    second.values("own method", found)


def test_where_frequency_and_a_treatment_column(tmp_path, second):
    rows = [
        (unit, period, series, number + place, int(unit == "Peru" and period == "1991Q2"))
        for number, unit in enumerate(["Peru", "Chile"])
        for place, period in enumerate(["1990", "1991", "1990Q4", "1991Q1", "1991Q2"])
        for series in ("GDP", "Debt")
    ]
    table = pd.DataFrame(rows, columns=["country", "time", "series", "value", "policy"])
    table.to_csv(path := tmp_path / "data.csv", index=False)
    options = {"outcome": "value", "where": {"series": "GDP"}, "frequency": "quarterly"}
    second.values("where", synthcycle.read_panel(path, **options))
    second.values("treatment", dict(synthcycle.read_treatment(path, "policy", **options)))
