"""Verdicts follow the evidence: for every claim, altered results give another verdict."""

import pytest

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.checks import long_placebos
from synthcycle.pipeline.replication.exhibits import (
    captions,
    replication_tables,
    simulation_tables,
    study_tables,
)
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.scorecard import card
from synthcycle.pipeline.replication.scorecard.claim import Claim, Finding, Section, judge

CLAIMS = {claim.name: claim for claim in card.CLAIMS}
SBC, SC, TREND = ({"method": method} for method in ("sbc", "sc", "trend"))
SIGNED, NONNEGATIVE = {"weights": "signed"}, {"weights": "nonnegative"}
MODEL_3, PRINTED = {"design": "model_3"}, "rms_remainder_as_printed"

#: Claim: (table, column, new value, the rows that get it), ...
ALTERATIONS = {
    "table1_model1": [("table1", "matched", False, {})],
    "table1_model2": [("table1", "matched", False, {"convention": "text"})],
    "table1_model2_nonnegative": [("table1", "matched", True, {})],
    "table1_model3": [("table1", "matched", True, {})],
    "unrestricted_long": [("simulation", "ratio", 0.9, {})],
    "unrestricted_short": [("simulation", "ratio", 0.9, {"t0": 50})],
    "unrestricted_cointegrated": [("simulation", "ratio", 1.2, {"model": 3})],
    "constraints_sharpen": [("simulation", "ratio", 1.1, {"t0": 50})],
    "tenfold": [("simulation", "ratio", 0.2, {"weights": "nonnegative"})],
    "cointegrated_gain": [("simulation", "ratio", 0.8, {"model": 3})],
    "persistence_model2": [("simulation", "ratio", 1.2, {"parameter": "0.8"})],
    "persistence_model3": [("simulation", "ratio", 1.2, {"parameter": "0.8"})],
    "five_units": [("simulation", "ratio", 3.0, {"units": 5})],
    "drift_matters_little": [("theory", "value", 0.5, {"experiment": "added_drift"})],
    "spurious_fit": [("theory", "value", 0.6, {"statistic": "r_squared"})],
    "theorem_bias": [("theory", "value", 1.0, {"statistic": "bias", "t0": 6400, "h": 4})],
    "simplex_spurious": [
        ("theory", "value", 0.09, {"statistic": "half_explained", "t0": 100} | NONNEGATIVE)
    ],
    "pretest_worse": [("theory", "value", 1.06, {"method": "pretest"})],
    "var_robust": [("theory", "value", 3.0, {"design": "spillovers", "t0": 200} | SIGNED)],
    "weights_near_simplex": [("theory", "value", 0.5, {"statistic": "distance"} | MODEL_3)],
    "theorem_remainder": [("theory", "value", 0.1, {"statistic": PRINTED, "t0": 6400})],
    "theorem_consistency": [("theory", "value", 0.0, {"experiment": "consistency", "t0": 6400})],
    "cycles_stationary": [("theory", "value", 50.0, {"statistic": "rms_cycle", "t0": 1600})],
    "filter_consistent": [("theory", "value", 1.0, {"statistic": "rms_filter_error"})],
    "germany_envelope": [("decomposition", "outcome", 1.0, {"unit": "West Germany"})],
    "germany_tracks_donors": [("decomposition", "cycle", 1.0, {"unit": "West Germany"})],
    "germany_trend_dominates": [("decomposition", "trend", 1.0, {"unit": "West Germany"})],
    "germany_fit": [("fits", "pre_rmse_percent", 5.1, SC)],
    "germany_sc_fits_better": [("fits", "pre_rmse_percent", 3.0, SC)],
    "germany_effect": [("fits", "att", -900.0, SC)],
    "germany_boom_sbc": [("estimates", "effect", -1.0, {"period": "1992"})],
    "germany_boom_sc": [("estimates", "effect", 1.0, {"period": "1993"})],
    "germany_trend_donors": [("weights", "weight", 0.0, {"donor": "USA"})],
    "germany_cycle_donors": [("weights", "weight", 0.0, {"donor": "Italy"})],
    "germany_donor_names": [
        ("donor_names", "true_name", name, {"header": name})
        for name in ("Australia", "Belgium", "Japan", "Portugal")
    ],
    "germany_distinct_donors": [("weights", "weight", 0.6, {"donor": "Spain"})],
    "germany_sc_mixes": [("weights", "weight", 0.0, SC)],
    "germany_placebo_span": [("long_placebos", "rmse_percent", 4.9, SBC)],
    "germany_placebo_contrast": [("fits", "post_rmse_percent", 1.0, SBC)],
    "hong_kong_negative_cycles": [("decomposition", "cycle", 1.0, {"unit": "Hong Kong"})],
    "hong_kong_sbc_fit": [("fits", "pre_rmse_percent", 14.0, SBC)],
    "hong_kong_sc_fit": [("fits", "pre_rmse_percent", 4.9, SC)],
    "hong_kong_effect": [("fits", "att", -9000.0, SBC | SIGNED)],
    "hong_kong_blend": [("weights", "weight", 1.0, SC)],
    "hong_kong_opposite_signs": [("weights", "weight", 0.0, TREND)],
    "hong_kong_placebo_span": [("long_placebos", "rmse_percent", 4.9, SBC)],
    "hong_kong_placebo_sc": [("fits", "att_percent", -1.0, SC | SIGNED)],
    "hong_kong_placebo_contrast": [("fits", "post_rmse_percent", 1.0, SBC)],
    "asia_poorer_donors": [("decomposition", "outcome", 100.0, {"unit": "Hong Kong"})],
    "asia_sharp_moves": [("decomposition", "outcome", 100.0, {})],
    "asia_signed_overlay": [("fits", "post_rmse_percent", 6.0, SC)],
    "asia_placebo": [("fits", "post_rmse_percent", 50.0, SBC)],
    "superior_accuracy": [("contest_summary", "sbc_wins", 15, {})],
}


@pytest.fixture(scope="module")
def original(original):
    errors = long_placebos.errors(original["placebo_span"])
    return original | {"long_placebos": tables.frame("long_placebos", errors, LAYOUTS)}


@pytest.mark.filterwarnings("ignore:invalid value")  # the correlation with a constant
@pytest.mark.parametrize("name", CLAIMS)
def test_altered_evidence_flips_the_verdict(name, request):
    claim = CLAIMS[name]
    results = request.getfixturevalue("released" if claim.needs == ("simulation",) else "original")
    altered = dict(results)
    for table, column, value, rows in ALTERATIONS[name]:
        altered[table] = altered[table].copy()
        altered[table].loc[tables.where(altered[table], **rows).index, column] = value
    before, after = (judge(claim, each)["verdict"] for each in (results, altered))
    assert "not_run" not in (before, after)
    assert before != after


@pytest.mark.parametrize(
    ("authors", "text", "wanted"),
    [
        ((True, False), (True, False), "reproduced"),
        ((True, False), (False, False), "conditional"),
        ((False, False), (True, False), "conditional"),
        ((False, True), (False, True), "conditional"),
        ((False, False), (False, False), "not_reproduced"),
    ],
)
def test_the_verdict_from_each_conventions_finding(authors, text, wanted):
    def test(evidence):
        holds, narrowly = {"authors": authors, "text": text}[evidence.convention]
        return Finding(holds, "", narrowly)

    claim = Claim(Section([], "", "simulation", "simulation"), test, "", "")
    assert judge(claim, {})["verdict"] == wanted


def test_with_the_original_data_every_claim_is_judged(original):
    verdicts = [row["verdict"] for row in card.score(original, {})]
    assert len(verdicts) >= 20
    assert "not_run" not in verdicts


def test_without_it_the_studies_claims_are_not_run(released):
    rows = tables.frame("scorecard", card.score(released, {"hong_kong": "Fetch it."}), LAYOUTS)
    assert ((rows["verdict"] == "not_run") == (rows["needs"] != "simulation")).all()
    assert rows.set_index("claim").loc["superior_accuracy", "evidence"].endswith("Fetch it.")


def test_a_few_claims_are_central_and_none_describes_the_data():
    kinds = [claim.section.kind for claim in card.CLAIMS if claim.central]
    assert 5 <= len(kinds) <= len(CLAIMS) / 4
    assert set(kinds) == {"theory", "simulation", "application"}


def test_the_theorems_equation_and_the_placebos_as_worded_are_central():
    names = "theorem_remainder", "germany_placebo_span", "hong_kong_placebo_span"
    assert all(CLAIMS[name].central for name in names)


@pytest.mark.parametrize(
    ("name", "changed"),
    [
        ("theorem_remainder", {"statistic": "rms_remainder", "t0": 6400}),
        ("pretest_worse", {"statistic": "mse_over_right_choice"}),
    ],
)
def test_a_claim_that_holds_in_its_narrower_sense_alone_is_conditional(released, name, changed):
    theory = released["theory"].copy()
    theory.loc[tables.where(theory, **changed).index, "value"] = 0.1 if "t0" in changed else 2
    assert judge(CLAIMS[name], released | {"theory": theory})["verdict"] == "conditional"


def test_the_remainder_is_quoted_as_printed_and_as_corrected(released):
    rows = tables.where(released["theory"], weights="unrestricted", h=1, t0=6400)
    printed, corrected = (
        tables.where(rows, statistic=name)["value"].item() for name in (PRINTED, "rms_remainder")
    )
    remark = judge(CLAIMS["theorem_remainder"], released)["remark"]
    assert f"remainder is {printed:.2f} standard deviations" in remark
    assert f"as printed, and {corrected:.2f} once" in remark


def test_the_long_placebos_errors_are_those_of_their_paths(original):
    keys = ["study", "convention", "weights", "method"]
    found = original["long_placebos"]
    paths = original["placebo_span"].assign(square=lambda x: x["effect"] ** 2).groupby(keys)
    wanted = 100 * paths["square"].mean() ** 0.5 / paths["observed"].mean()
    assert found.set_index(keys)["rmse_percent"].to_dict() == pytest.approx(wanted.to_dict())


@pytest.mark.parametrize(("study", "error"), [("germany", "11.5%"), ("hong_kong", "19.7%")])
def test_a_long_placebo_gives_scs_error_too(original, study, error):
    assert f"SC by {error}" in judge(CLAIMS[f"{study}_placebo_span"], original)["remark"]


def test_every_claim_names_exhibits_that_exist(configured, released):
    originals = [study for study in configured.studies.values() if study.kind == "original"]
    figures = captions.overview([]) | captions.comparisons()
    for study in originals:
        figures |= captions.study(study)
    built = simulation_tables.build(released)
    built |= study_tables.build(released, {}) | replication_tables.build(released, {}, {})
    labels = {*(f"figure:{name}" for name in figures), *(f"table:{name}" for name in built)}
    for row in card.score(released, {}):
        assert set() < set(row["exhibits"].split()) <= labels, row["claim"]


def test_the_mislabelled_donors_count_as_one_failure(original):
    names = ["germany_trend_donors", "germany_cycle_donors", "germany_donor_names"]
    verdicts = [judge(CLAIMS[name], original)["verdict"] for name in names]
    assert verdicts.count("not_reproduced") == 1


def test_a_claim_is_not_judged_on_part_of_its_evidence(released):
    short = {name: tables.where(released[name], t0=[50, 100]) for name in ("simulation", "table1")}
    assert judge(CLAIMS["unrestricted_long"], released | short)["verdict"] == "not_run"
    assert judge(CLAIMS["table1_model1"], released | short)["verdict"] == "not_run"


def test_the_theorem_is_not_judged_on_noise(released):
    noisy = released | {"simulation_theorem": released["simulation_theorem"].assign(se=0.1)}
    assert judge(CLAIMS["theorem_bias"], noisy)["verdict"] == "not_run"
    few = released | {"theory": released["theory"].assign(replications=10)}
    assert judge(CLAIMS["spurious_fit"], few)["verdict"] == "not_run"


@pytest.mark.parametrize("change", [{"placebo": "1980"}, {"treated": "Austria"}])
def test_a_claim_is_not_judged_on_another_event_than_the_papers(original, change):
    moved = original | {"studies": original["studies"].assign(**change)}
    row = judge(CLAIMS["germany_placebo_contrast"], moved)
    assert (row["verdict"], "is not the paper's" in row["evidence"]) == ("not_run", True)
