"""Published studies, estimated again: their config, tables, exhibits and verification."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from published_study import EFFECT_PERCENT, TOTAL, TREATED, stand_in

from synthcycle.errors import ConfigError, SynthcycleError
from synthcycle.pipeline import tables
from synthcycle.pipeline.publishing import manifest
from synthcycle.pipeline.replication.exhibits import published_tables
from synthcycle.pipeline.replication.figures import published as figure
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.release import expected
from synthcycle.pipeline.replication.studies import published
from synthcycle.pipeline.running import config

#: From an independent prototype: the mean gap in log points, and the half-width of its interval.
PROTOTYPE = {
    "germany_reunification": [(-7.8, 14.2), (-8.6, 10.1), (-7.6, 10.4)],
    "basque_terrorism": [(-7.5, 20.7), (-11.5, 12.8), (-8.2, 12.4)],
    "california_prop99": [(-30.4, 10.6), (-27.3, 10.5), (-28.3, 8.5)],
    "sweden_carbon_tax": [(-11.0, 98.7), (-13.9, 16.0), (-15.9, 15.2)],
    "kansas_tax_cut": [(-2.9, 5.7), (-4.8, 3.1), (-3.6, 3.5)],
}
STORED = tables.Results.in_folder(expected.FOLDER, ["published_studies", "published_weights"])


def as_read(found, folder):
    tables.write({name: folder / f"{name}.csv" for name in found}, LAYOUTS, **found)
    return dict(tables.Results.in_folder(folder, found))


@pytest.fixture
def revisit(given, tmp_path):
    def run(long, **entry):
        long.to_csv(file := tmp_path / "panel.csv", index=False)
        data = {"file": str(file), "unit": "regionname", "time": "year", "outcome": "gdpcap"}
        entry |= {"data": data, "treated": TREATED, "exclude": [TOTAL], "last_pre": 1969}
        found = config.resolve(given | {"published_studies": {"mine": {"horizon": 10} | entry}})
        results = published.revisit(
            [found.published_studies["mine"]], found.sources, {"mine": file}
        )
        return as_read(results, tmp_path)

    return run


@pytest.mark.parametrize("study", PROTOTYPE)
def test_the_release_agrees_with_the_prototype(study):
    rows = tables.where(STORED["published_studies"], study=study, log=True).set_index("method")
    found = rows.loc[["sc", "sc_diff", "combined_panel"], ["log_points", "log_half_width"]]
    assert found.to_numpy() == pytest.approx(np.array(PROTOTYPE[study]), abs=0.051)


def test_and_with_the_published_german_weights():
    rows = tables.where(STORED["published_weights"], method="sc_predictors").query("weight > 0")
    printed = {
        "Austria": 0.42,
        "USA": 0.22,
        "Japan": 0.16,
        "Switzerland": 0.11,
        "Netherlands": 0.09,
    }
    assert rows.set_index("donor")["weight"].to_dict() == pytest.approx(printed, abs=0.01)


def test_the_german_placebo_reads_nothing_from_after_1975(original_data, configured, tmp_path):
    long = pd.read_stata(original_data / "repgermany.dta")
    later, changed = long["year"] > 1975, ["gdp", "trade", "infrate", "industry", "schooling"]
    long = long.astype(dict.fromkeys([*changed, "invest80"], float))
    noise = np.random.default_rng(0).uniform(0.9, 1.1, (later.sum(), len(changed) + 1))
    long.loc[later, [*changed, "invest80"]] *= noise
    long.to_stata(file := tmp_path / "changed.dta", write_index=False)
    study = replace(configured.published_studies["germany_reunification"], predictors=[])
    study = replace(study, training=[], validation=None)
    fits = published._fits(study, configured.sources["oecd"], file)
    placebos = {about["method"]: fit for about, fit in fits if about["date"] == "placebo"}
    assert len(placebos) == 3
    for method, fit in placebos.items():
        stored = tables.where(STORED["published_weights"], method=method).set_index("donor")
        assert fit.weights.to_dict() == pytest.approx(stored["weight"].to_dict(), abs=1e-6)


def test_a_known_effect_is_found_whether_or_not_the_file_is_in_logs(revisit):
    long = stand_in()
    found = revisit(long)
    rows = found["published_studies"]
    (row,) = tables.where(rows, recommended=True, log=True).itertuples()
    assert row.lower < row.att == pytest.approx(EFFECT_PERCENT, abs=3)
    assert (row.errors, row.donors, row.same_sign, row.excludes_zero) == ("donors", 11, True, True)
    logged = revisit(long.assign(gdpcap=np.log(long["gdpcap"])), logged=True)["published_studies"]
    assert logged["att"].to_numpy() == pytest.approx(rows["att"].to_numpy())


def test_the_recommended_method_has_the_interval_from_pooled_errors_too(revisit):
    rows = revisit(stand_in(), horizon=5)["published_studies"]
    assert (rows["errors"] == "donors").all()
    assert (rows["past_errors"] == "pooled").tolist() == rows["recommended"].tolist()
    both = tables.where(rows, recommended=True)
    assert both.eval("past_lower < att < past_upper and past_upper != upper").all()


def test_few_donors_and_an_outcome_without_a_logarithm(revisit):
    long = stand_in(donors=4)
    found = revisit(long.assign(gdpcap=long["gdpcap"] - 6), horizon=2)
    assert not found["published_studies"]["log"].any()
    assert "mine has too few donors" in published_tables.build(found)["published_studies"]["note"]
    assert "units" in figure.draw(found["published_studies"]).axes[0].get_xlabel()


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"logged": True}, "too large to be a logarithm"),
        ({"horizon": 29}, "horizon"),
        ({"predictors": ["invest@1960..1975"]}, "1975"),
        ({"placebo": {"last_pre": 1965, "horizon": 5, "predictors": ["invest"]}}, "horizon"),
    ],
)
def test_a_mistake_names_its_entry(revisit, entry, message):
    long = stand_in()
    with pytest.raises(ConfigError, match=rf"^published_studies\.mine: .*{message}"):
        revisit(long.assign(gdpcap=100 * long["gdpcap"]), **entry)


def test_a_fit_with_an_alarm_is_never_shown_as_a_number(revisit):
    long = stand_in()
    last_years = (long["regionname"] == TREATED) & long["year"].between(1960, 1969)
    long.loc[last_years, "gdpcap"] *= np.exp(0.01 * 1.5 ** np.arange(10))
    found = revisit(long, horizon=28)
    (row,) = tables.where(found["published_studies"], method="sbc", log=True).itertuples()
    assert row.alarm
    assert pd.isna([row.same_sign, row.excludes_zero]).all()
    (counts,) = tables.where(found["published_survival"], method="sbc", log=True).itertuples()
    assert (counts.studies, counts.alarms, counts.same_sign) == (1, 1, 0)
    assert ["SBC", "Alarm"] in published_tables.build(found)["published_studies"]["rows"]
    ax = figure.draw(found["published_studies"]).axes[0]
    written = {text.get_position()[1]: text.get_text() for text in ax.texts}
    assert written[published.METHODS.index("sbc")] == "Alarm: no estimate"
    assert row.att not in [line.get_xdata()[0] for line in ax.lines]


def test_with_no_study_there_are_empty_tables_and_no_exhibit(tmp_path):
    found = as_read(published.revisit([], {}, {}), tmp_path)
    assert [len(table) for table in found.values()] == [0, 0, 0]
    assert published_tables.build(found) == {}
    assert (
        "No published study" in figure.draw(found["published_studies"]).axes[0].texts[0].get_text()
    )


def test_only_runs_those_that_it_names(given):
    assert config.resolve(given | {"only": ["germany"]}).published_studies == {}
    found = config.resolve(given | {"only": ["kansas_tax_cut"]})
    assert found.readers == {"kansas_tax_cut": "ben_michael_2021"}
    assert "oecd" not in found.datasets


def test_verify_covers_a_study_that_ran_and_names_one_that_did_not(configured, monkeypatch):
    monkeypatch.setattr(expected, "NAMES", list(STORED))
    found = {name: {"available": name != "abadie_2010"} for name in configured.datasets}
    record = manifest.build(configured, found, [], None, None)
    results = {name: table.query("study != 'california_prop99'") for name, table in STORED.items()}
    assert "did not run: california_prop99, dataset abadie_2010." in expected.verify(
        results, record
    )
    results["published_studies"].loc[0, "upper"] += 0.01
    with pytest.raises(
        SynthcycleError, match=r"published_studies.csv, study=germany_reun.*: upper is"
    ):
        expected.verify(results, record)


def test_verify_passes_with_none_of_their_data(configured, monkeypatch, tmp_path):
    monkeypatch.setattr(expected, "NAMES", list(STORED))
    found = {name: {"available": False} for name in configured.datasets}
    results = as_read(published.revisit([], {}, {}), tmp_path)
    message = expected.verify(results, manifest.build(configured, found, [], None, None))
    assert ", ".join(PROTOTYPE) in message.partition("Not checked, because it did not run")[2]
