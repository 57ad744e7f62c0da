"""Synthetic control on predictors: against cvxpy, pysyncon and the published German weights."""

import html
import pickle
import re
import warnings

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest

import synthcycle
from synthcycle import DataError, SpecificationError, methods
from synthcycle.display.comparison import Comparison
from synthcycle.fitting.predictor_spans import read_predictors

TERMS = ["y@1985..1989", "a@1980..1989", "b@1984+1988", "c"]
EARLIER = ["y@1975..1979", "a@1970..1979", "b@1974+1978", "c@1970..1979"]


@pytest.fixture(autouse=True)
def quiet():
    with warnings.catch_warnings(action="ignore", category=synthcycle.SynthcycleWarning):
        yield


def invented(seed, donors, count, periods=20):
    """Predictors and outcomes that share three factors. Unit 0 is treated after `periods`."""
    rng = np.random.default_rng(seed)
    loadings = rng.normal(size=(3, donors + 1))
    trends = rng.normal(size=(periods, 3)).cumsum(axis=0) @ loadings
    outcomes = 100 + trends + rng.normal(size=(periods, donors + 1))
    table = rng.normal(size=(count, 3)) @ loadings + rng.normal(size=(count, donors + 1))
    panel = pd.DataFrame(np.vstack([outcomes, outcomes[:4] + 1]), range(1, periods + 5))
    return panel.add_prefix("u"), pd.DataFrame(table).add_prefix("u").add_prefix("x", axis=0)


def fitted(panel, table, **options):
    return synthcycle.fit(panel, "u0", 20, **{"method": "sc", "predictors": table} | options)


@pytest.fixture
def long():
    rng = np.random.default_rng(7)
    units, years = [f"u{i}" for i in range(11)], range(1970, 1994)
    data = pd.MultiIndex.from_product([units, years], names=["unit", "year"]).to_frame(index=False)
    for name in "yabc":
        walks = 3 * rng.normal(size=(11, 1)) + rng.normal(size=(11, 24)).cumsum(axis=1)
        data[name] = 50 + walks.ravel()
    return data


def from_file(data, terms=TERMS, last_pre=1989, training=None, **options):
    where = {"unit": "unit", "time": "year"}
    if training:
        options["training"] = read_predictors(data, training, **where)
    panel = synthcycle.read_panel(data, outcome="y", **where)
    table = read_predictors(data, terms, **where)
    return synthcycle.fit(panel, "u0", last_pre, method="sc", predictors=table, **options)


def failures(fit):
    return fit.diagnostics().query("not ok").set_index("check")["message"]


@pytest.mark.parametrize("seed", range(4))
def test_given_importances_give_the_weights_of_cvxpy(seed):
    panel, table = invented(seed, 9, 7)
    shares = pd.Series(np.random.default_rng(seed).random(7), table.index)
    fit = fitted(panel, table, importance=shares[::-1])
    scaled = table.div(table.std(axis=1), axis=0).mul(np.sqrt(shares), axis=0).to_numpy()
    w = cp.Variable(9, nonneg=True)
    gap = cp.sum_squares(scaled[:, 1:] @ w - scaled[:, 0])
    cp.Problem(cp.Minimize(gap), [cp.sum(w) == 1]).solve(cp.CLARABEL)
    assert fit.weights.to_numpy() == pytest.approx(w.value, abs=1e-4)
    assert fit.importance.to_numpy() == pytest.approx(shares / shares.sum())
    assert fit.balance["synthetic"].to_numpy() == pytest.approx(table.iloc[:, 1:] @ fit.weights)
    assert fit.balance["donor_mean"].to_numpy() == pytest.approx(table.iloc[:, 1:].mean(axis=1))


def test_of_several_exact_matches_the_best_on_the_outcome_is_taken():
    panel, table = invented(5, 25, 2)
    fit, x, y = fitted(panel, table), table.to_numpy(), panel.loc[:20].to_numpy()
    w = cp.Variable(25, nonneg=True)
    gap = cp.sum_squares((y[:, 1:] - y[:, :1]) @ w)
    cp.Problem(cp.Minimize(gap), [cp.sum(w) == 1, x[:, 1:] @ w == x[:, 0]]).solve(cp.CLARABEL)
    assert fit.weights.to_numpy() == pytest.approx(w.value, abs=1e-4)
    assert "fits the outcome best" in failures(fit)["unique_weights"]


def test_every_outcome_as_a_predictor_is_plain_synthetic_control():
    panel, _ = invented(1, 12, 1)
    plain = synthcycle.fit(panel, "u0", 20, method="sc")
    assert fitted(panel, panel.loc[:20]).weights.to_numpy() == pytest.approx(
        plain.weights, abs=1e-6
    )


#: The RMSE of pysyncon 1.7.0's `Synth().fit`, at its defaults, by (seed, donors, predictors).
PYSYNCON = {
    (0, 8, 3): 1.272289,
    (1, 12, 5): 0.805078,
    (2, 20, 4): 1.230748,
    (3, 15, 8): 1.653352,
    (4, 30, 7): 1.125802,
    (5, 25, 2): 3.070999,
}


@pytest.mark.parametrize("case", PYSYNCON)
def test_the_search_fits_as_well_as_pysyncon_in_any_order_and_units(case):
    panel, table = invented(*case)
    fit = fitted(panel, table)
    assert fit.pre_rmse <= PYSYNCON[case]
    again = fitted(panel, table, importance=fit.importance)
    assert again.weights.to_numpy() == pytest.approx(fit.weights, abs=1e-7)
    # Other units of measurement change the last bits, as another processor does.
    other = fitted(panel.iloc[:, ::-1] * 1.7, table.iloc[::-1, ::-1] * 1e200 / 3)
    assert other.weights[::-1].to_numpy() == pytest.approx(fit.weights, abs=1e-7)
    assert other.importance[::-1].to_numpy() == pytest.approx(fit.importance, abs=1e-7)


def test_repeated_donors_and_predictors_share_evenly():
    panel, table = invented(1, 12, 5)
    shares = pd.Series(1.0, table.index)
    top = fitted(panel, table, importance=shares).weights.idxmax()
    panel["twin"], table["twin"] = panel[top], table[top]
    weights = fitted(panel, table, importance=shares).weights
    assert weights["twin"] == pytest.approx(weights[top]) != 0
    table.loc["again"] = table.loc["x3"]
    found = fitted(panel, table).importance
    assert found["again"] == pytest.approx(found["x3"], abs=1e-6)


STUDIES = {
    "germany": (
        ("repgermany.dta", "country", "gdp", "West Germany", 1990, {}),
        "gdp@1981..1990 trade@1981..1990 infrate@1981..1990 industry@1981..1990 "
        "schooling@1980+1985 invest80@1980",
        119.536,
    ),
    "basque": (
        (
            *("basque_jasa.csv", "regionname", "gdpcap", "Basque Country (Pais Vasco)", 1969),
            {"first": 1960, "exclude": ["Spain (Espana)"]},
        ),
        "school.illit@1964..1969 school.prim@1964..1969 school.med@1964..1969 popdens@1969 "
        "school.high@1964..1969 invest@1964..1969 gdpcap@1960..1969 sec.agriculture@1961..1969 "
        "sec.energy@1961..1969 sec.industry@1961..1969 sec.construction@1961..1969 "
        "sec.services.venta@1961..1969 sec.services.nonventa@1961..1969",
        0.094152,
    ),
    "sweden": (
        ("carbontax_data.dta", "country", "CO2_transport_capita", "Sweden", 1989, {}),
        "GDP_per_capita@1980..1989 gas_cons_capita@1980..1989 vehicles_capita@1980..1989 "
        "urban_pop@1980..1989 CO2_transport_capita@1970 CO2_transport_capita@1980 "
        "CO2_transport_capita@1989",
        0.036377,
    ),
}


@pytest.mark.parametrize("name", STUDIES)
def test_published_studies_fit_as_well_as_with_pysyncon(name, original_data):
    (file, unit, outcome, treated, last_pre, options), terms, theirs = STUDIES[name]
    if not (path := original_data / file).is_file():
        pytest.skip(f"needs {file} in SYNTHCYCLE_DATA")
    panel = synthcycle.read_panel(path, unit, "year", outcome)
    table = read_predictors(path, terms.split(), unit=unit, time="year")
    fit = synthcycle.fit(panel, treated, last_pre, method="sc", predictors=table, **options)
    assert fit.pre_rmse <= theirs
    assert ("shared_importance" in failures(fit)) == (name == "basque")


def test_means_pass_over_missing_years_and_say_so(long):
    long.loc[(long["unit"] == "u3") & long["year"].between(1981, 1982), "a"] = np.nan
    long.loc[long["year"] == 1985, "a"] = np.nan
    fit = from_file(long, importance=[1, 1, 1, 1])
    means = long[long["year"].between(1980, 1989)].groupby("unit")["a"].mean()
    assert fit.balance.loc["a@1980..1989", "donor_mean"] == pytest.approx(means.drop("u0").mean())
    assert fit.balance.loc["c", "treated"] == pytest.approx(long["c"][:20].mean())
    assert "every unit in 1985 and 'u3' in 1981..1982" in failures(fit)["predictor_values"]
    long.loc[long["unit"] == "u3", "a"] = np.nan
    with pytest.raises(DataError, match=r"no finite value for 'u3'.*exclude=\['u3'\]"):
        from_file(long)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"terms": ["a@1985..1990"]}, "runs to 1990, past last_pre=1989"),
        ({"terms": ["a@1989..1985"]}, "1989 is after 1985"),
        ({"terms": ["a@1950"]}, "In the predictor 'a@1950': The period 1950"),
        ({"terms": ["a@"]}, "is not a predictor"),
        ({"terms": ["wages"]}, "'wages' cannot be read"),
        ({"terms": ["a", "a"]}, "listed twice"),
        ({"terms": []}, "no predictor"),
        ({"importance": [1, 2]}, "2 importances for 4 predictors"),
        ({"importance": [1, 1, 1, -1]}, "at least zero"),
        ({"importance": {"y": 1, "A": 1, "b": 1}}, "no importance for 'c'"),
        ({"importance": [1] * 4, "training": EARLIER}, "Leave out one of the two"),
        ({"training": EARLIER[:2]}, "2 training predictors for 4"),
        ({"training": TERMS}, "Set validation"),
        ({"validation": "1985..1991"}, "must lie within"),
        ({"weights": "signed"}, "cannot honour weights='signed'"),
    ],
)
def test_mistakes_are_named(long, options, message):
    with pytest.raises((SpecificationError, DataError), match=message):
        from_file(long, **options)


def test_a_table_is_matched_by_name_and_checked():
    panel, table = invented(1, 12, 5)
    fit = fitted(panel, table)
    loud = table.rename(columns=str.upper).assign(other=np.nan)
    loud.loc["constant"] = 0.1
    same = fitted(panel, loud)
    assert same.weights.to_numpy() == pytest.approx(fit.weights)
    assert same.importance["constant"] == 0
    assert "the same 'constant'" in failures(same)["predictor_values"]
    for bad, message in [
        (table.drop(columns="u4"), "no values for 'u4'"),
        (table.T, "transpose"),
        (table.assign(u2="many"), "no finite value for 'u2'"),
        (table * 0, "No predictor differs"),
    ]:
        with pytest.raises(DataError, match=message):
            fitted(panel, bad)
    with pytest.raises(SpecificationError, match="no use without predictors"):
        fitted(panel, None, importance=[1])


@pytest.mark.parametrize("method", [name for name in methods.names() if name != "sc"])
def test_other_methods_refuse_predictors(method):
    with pytest.raises(SpecificationError, match="cannot use predictors"):
        fitted(*invented(1, 12, 5), method=method)


def test_training_chooses_on_its_own_predictors_and_periods_in_any_order(long):
    fit = from_file(long, training=EARLIER)
    turned = from_file(long, TERMS[::-1], training=EARLIER[1:] + EARLIER[:1])
    assert turned.importance[::-1].to_numpy() == pytest.approx(fit.importance, abs=1e-9)
    long.loc[long["year"] > 1979, ["a", "b", "c"]] **= 2
    assert from_file(long, training=EARLIER).importance.equals(fit.importance)
    before = from_file(long, EARLIER, validation="1980..1989")
    assert before.importance.to_numpy() == pytest.approx(fit.importance, abs=1e-9)


def test_validation_names_the_periods_that_judge_the_importances():
    panel, table = invented(1, 12, 5)
    late = fitted(panel, table, validation="16..20").weights
    assert late.to_numpy() == pytest.approx(fitted(panel, table, first=16).weights)
    assert late.to_numpy() != pytest.approx(fitted(panel, table).weights, abs=0.01)


@pytest.mark.parametrize("log", [False, True])
def test_placebos_and_leave_one_out_are_fits_on_predictors(log):
    panel, table = invented(1, 10, 5)
    fit = fitted(panel, table, log=log)
    assert fit.leave_one_out().at["u3", "att"] == pytest.approx(
        fitted(panel, table, log=log, exclude=["u3"]).att
    )
    placebo = synthcycle.fit(panel, "u3", 20, method="sc", predictors=table, exclude="u0", log=log)
    assert fit.placebo_in_space().gaps["u3"].to_numpy() == pytest.approx(placebo.effect)
    found = fit.intervals(0.9)
    assert (found.errors, found.count) == ("donors", 10)
    curve = fit.specification_curve().set_index("log")
    assert (len(curve), curve.at[log, "att"]) == (2, pytest.approx(fit.att))


def test_a_bare_table_serves_no_earlier_date():
    panel, table = invented(1, 10, 5)
    fit = fitted(panel, table, importance=[1] * 5)
    with pytest.raises(SpecificationError, match="has no dates"):
        fit.placebo_in_time()
    for errors in "own", "pooled":
        with pytest.raises(SpecificationError, match=r"no past errors.*errors='donors'"):
            fit.interval(0.8, errors=errors)
    with pytest.warns(synthcycle.SkippedCheckWarning, match="on the outcome alone"):
        race = fit.backtest(["sc", "drift"])
    assert race.rmse.equals(synthcycle.backtest(panel, "u0", 20, methods=["sc", "drift"]).rmse)


@pytest.mark.parametrize("training", [None, EARLIER])
def test_a_placebo_in_time_reads_no_later_predictor(long, training):
    clean = from_file(long, training=training).placebo_in_time()
    if not training:
        moved = ["y@1980..1984", "a@1975..1984", "b@1979+1983", "c"]
        assert clean.at[1984, "att"] == pytest.approx(from_file(long, moved, 1984).att)
    later = long["year"] > 1982
    long.loc[later, ["a", "b", "c"]] = np.random.default_rng(0).normal(size=(later.sum(), 3))
    poisoned = from_file(long, training=training).placebo_in_time()
    assert len(clean.loc[:1982]) > 2
    assert poisoned.loc[:1982].equals(clean.loc[:1982])
    assert not poisoned.loc[1983:].equals(clean.loc[1983:])


def test_a_value_kept_in_a_later_row_counts_from_its_stated_date(long):
    fit = from_file(long, ["y", "a@1992 as 1980"], importance=[1, 1])
    assert fit.balance["treated"].iloc[1] == long["a"][22]
    assert fit.placebo_in_time().index.tolist() == list(range(1980, 1986))


def test_several_units_take_the_means_before_their_own_dates(long):
    panel = synthcycle.read_panel(long, "unit", "year", "y")
    table = read_predictors(long, ["a", "b", "c"], unit="unit", time="year")
    dates = {"u0": 1985, "u1": 1989}
    fits = synthcycle.fit_many(panel, dates, method="sc", predictors=table, importance=[1, 2, 3])
    assert fits["u0"].balance.at["a", "treated"] == pytest.approx(long["a"][:16].mean())
    assert synthcycle.pool(fits, 0.8).attrs["errors"] == "donors"


@pytest.mark.parametrize("source", ["file", "frame"])
def test_the_balance_is_shown_and_the_page_has_a_call_that_works(long, tmp_path, source):
    long.to_csv(path := tmp_path / "long.csv", index=False)
    fit = pickle.loads(
        pickle.dumps(from_file(path if source == "file" else long, training=EARLIER))
    )
    fit.to_html(tmp_path / "page.html")
    page = html.unescape((tmp_path / "page.html").read_text())
    for shown in fit.summary(), fit.to_latex("balance"), page:
        assert re.search(r"Treated.*Synthetic.*Donors' mean.*b@1984\+1988", shown, re.DOTALL)
    assert "has no past error" in page
    names = {"panel": synthcycle.read_panel(long, "unit", "year", "y")}
    exec(re.search(r'<pre id="python">(.*?)</pre>', page, re.DOTALL)[1], names)
    assert names["fit"].att == pytest.approx(fit.att)


def test_a_fit_on_predictors_claims_nothing_from_fits_without_them():
    panel, table = invented(0, 8, 3, periods=30)
    panel.index += 1970
    fit = synthcycle.fit(panel, "u0", 1994, method="sc", predictors=table, horizon=10)
    assert "track_record" not in set(fit.diagnostics()["check"])
    assert Comparison.of(fit).sentence().startswith("From the outcome alone")
