"""From a user's file and config to the study's fit, by way of the stored panel."""

import numpy as np
import pandas as pd
import pytest
import yaml
from agency_exports import CASES

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.running import config
from synthcycle.reading.remarks import OTHER_NAMES
from synthcycle.sources.panel import read_dataset


@pytest.fixture
def own(given, tmp_path):
    def study(name, text):
        settings = yaml.safe_load(text)
        settings["data"]["file"] = str(CASES / name)
        given["studies"]["own"] = {"treated": "Avia", **settings}
        configured = config.resolve(given)
        settings = configured.studies["own"]
        panel = read_dataset(configured.sources[settings.data], CASES / name)
        tables.write_panel(tmp_path / "panel.csv", panel)
        return Study(settings, tables.read_panel(tmp_path / "panel.csv"))

    return study


def test_where_and_frequency(own):
    data = "{where: {unit: EUR_HAB, geo: [Avia, Borea, Doria, Elva]}, frequency: annual}"
    study = own("sdmx_two_measures.csv", f"{{data: {data}, last_pre: 2015}}")
    expected = pd.read_csv(CASES / "clean.csv", index_col=0).drop(columns="Cyra")
    assert study.panel.to_dict("list") == expected.to_dict("list")


def test_a_period_written_as_the_file_spells_it_is_that_period(own):
    study = own("decimal_quarters.csv", "{data: {}, last_pre: 2012.0, placebo: 2010.0}")
    assert study.fit().att == pytest.approx(-4.0542, abs=5e-5)
    assert study.placebo == "2010Q1"
    cut = own("decimal_quarters.csv", "{data: {last: 2013.0}, last_pre: 2012.0}")
    assert cut.panel.index[-1] == "2013Q1"


@pytest.mark.filterwarnings("error")
def test_a_stored_panel_keeps_every_bit(tmp_path):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(500, 4)) * 10.0 ** rng.integers(-30, 30, (500, 4))
    tables.write_panel(tmp_path / "panel.csv", pd.DataFrame(values))
    np.testing.assert_array_equal(tables.read_panel(tmp_path / "panel.csv"), values)


def test_a_stored_panel_keeps_its_units_other_names(tmp_path):
    panel = pd.DataFrame({"SWE": [1.0, 2.0], "FIN": [3.0, 4.0]}, [2000, 2001])
    panel.attrs[OTHER_NAMES] = [{"SWE": "Sweden", "FIN": "Finland"}]
    tables.write_panel(tmp_path / "panel.csv", panel)
    assert tables.read_panel(tmp_path / "panel.csv").attrs == panel.attrs


@pytest.mark.parametrize(("old", "other"), [("AVA", "BOR"), ("Avaria", "Borland")])
def test_a_unit_is_renamed_by_its_code_or_its_name(old, other):
    panel = read_dataset({"rename": {old: "Home"}}, CASES / "offices" / "names_over_codes.xlsx")
    assert list(panel)[:2] == ["Home", other]
