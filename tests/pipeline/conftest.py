from dataclasses import replace

import pytest
import yaml

from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts import LAYOUTS, SIMULATION_TABLES
from synthcycle.pipeline.replication.release import expected
from synthcycle.pipeline.replication.studies import decomposition, fits, placebos
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.running import config
from synthcycle.project import ROOT
from synthcycle.sources.panel import read_dataset


@pytest.fixture
def given():
    return yaml.safe_load((ROOT / "config/config.yaml").read_bytes())


@pytest.fixture(scope="session")
def configured():
    return config.resolve(yaml.safe_load((ROOT / "config/config.yaml").read_bytes()))


@pytest.fixture(scope="session")
def panel_of(configured):
    def read(name, folder=None):
        dataset = configured.sources[name]
        panel = read_dataset(dataset, folder / dataset["file"] if folder else ROOT)
        return panel.rename(index=str)

    return read


@pytest.fixture(scope="session")
def study_of(configured, panel_of):
    def make(name, folder=None, /, **changes):
        settings = replace(configured.studies[name], **changes)
        return Study(settings, panel_of(settings.data, folder))

    return make


@pytest.fixture(scope="session")
def fitted():
    """A study's tables from the rules `filter` and `fit`."""

    def run(study):
        event, placebo = (
            tables.frame("decomposition", decomposition.table(study, date), LAYOUTS)
            for date in ("event", "placebo")
        )
        found = fits.estimate(study, {"event": event, "placebo": placebo})
        return found | {"decomposition": event, "placebo_decomposition": placebo}

    return run


@pytest.fixture(scope="session")
def released():
    """The released Monte Carlo, with no study."""
    results = {name: tables.frame(name, [], LAYOUTS) for name in LAYOUTS}
    names = {*SIMULATION_TABLES, "table1"} & {path.stem for path in expected.FOLDER.iterdir()}
    return results | {name: tables.read(expected.FOLDER / f"{name}.csv") for name in names}


@pytest.fixture(scope="session")
def original(original_data, study_of, fitted, released):
    """The same, with the paper's three studies computed afresh."""
    parts = []
    for name in "germany", "hong_kong", "hong_kong_asia":
        study = study_of(name, original_data)
        parts.append(fitted(study) | placebos.run(study))
    stored = tables.Results.in_folder(expected.FOLDER, ["contest_summary", "donor_names"])
    return {**released, **stored} | {
        name: tables.frame(
            name, [tables.frame(name, part[name], LAYOUTS) for part in parts], LAYOUTS
        )
        for name in parts[0]
    }
