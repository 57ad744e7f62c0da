"""Verification against the released numbers."""

import pytest

from synthcycle.errors import SynthcycleError
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.release import expected

PUBLISHED = list(tables.read(expected.FOLDER / "published_studies.csv")["study"].unique())
EVERYTHING_RAN = {"studies_not_run": [], "published_studies_run": PUBLISHED, "datasets": {}}


@pytest.fixture
def results():
    return dict(tables.Results.in_folder(expected.FOLDER, expected.NAMES))


def test_the_release_agrees_with_itself_and_with_rounding_error(results):
    results["estimates"]["counterfactual"] *= 1 + 1e-8
    assert expected.verify(results, EVERYTHING_RAN).startswith("Verified")


@pytest.mark.parametrize(
    ("table", "column", "change", "named"),
    [
        ("estimates", "counterfactual", lambda x: x + 0.1, "study=germany, .*period=1965"),
        ("weights", "weight", lambda x: x + 1e-5, "donor=Australia: weight is"),
        ("simulation", "ratio", lambda x: x * 1.0001, "model=1, .*: ratio is"),
        ("simulation", "se", lambda x: float("nan"), "se is nan"),
        ("scorecard", "verdict", lambda x: "not_run", "claim=spurious_fit: verdict is not_run"),
    ],
)
def test_one_changed_value_is_named(results, table, column, change, named):
    rows = tables.where(results[table], **{"method": "sbc"} if "method" in results[table] else {})
    results[table].loc[rows.index[0], column] = change(rows[column].iloc[0])
    with pytest.raises(SynthcycleError, match=rf"(?s)^1 result.*results/{table}\.csv, .*{named}"):
        expected.verify(results, EVERYTHING_RAN)


def test_rows_may_be_absent_only_for_a_study_that_did_not_run(results):
    for name, table in results.items():
        results[name] = table[table["study"] != "germany"] if "study" in table else table
    with pytest.raises(SynthcycleError, match=r"study=germany, .*: missing"):
        expected.verify(results, EVERYTHING_RAN)
    message = expected.verify(results, EVERYTHING_RAN | {"studies_not_run": ["germany"]})
    assert message.endswith("Not checked, because it did not run: germany.")


def test_the_release_holds_no_observed_series(results):
    for table in results.values():
        if "period" in table:
            assert not {"observed", "outcome", "effect", "gap", "lower", "cycle"} & set(table)
    assert "last_gap_percent" not in results["findings"]


def test_nor_a_path_that_repeats_one(results):
    """A one-step forecast is the last observed value plus a change, which `drift` holds fixed."""
    paths = results["estimates"]
    fitted = paths[paths["period"].astype(int) <= paths["last_pre"].astype(int)]
    assert set(fitted["method"]) == {"sbc", "sc"}
    assert "drift" not in set(paths["method"])


def test_an_earlier_release_is_not_held_to_what_was_corrected_since(results):
    curve = results["specification_curve"]
    curve.loc[curve["h"] < 4, "att"] += 1
    with pytest.raises(SynthcycleError, match="specification_curve"):
        expected.verify(results, EVERYTHING_RAN)
    del results["long_placebos"]  # which no earlier release has
    assert "corrected since" in expected.verify(results, EVERYTHING_RAN)
    curve.loc[curve["h"] == 4, "att"] += 1
    with pytest.raises(SynthcycleError, match="specification_curve"):
        expected.verify(results, EVERYTHING_RAN)
