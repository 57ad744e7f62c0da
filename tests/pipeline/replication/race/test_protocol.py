import subprocess
import sys

import pytest

from synthcycle import methods
from synthcycle.errors import SpecificationError
from synthcycle.pipeline.replication.race import horizon_protocol, protocol
from synthcycle.pipeline.replication.race.cases import Cases


def test_the_panels_have_their_committed_cases():
    cases = {panel.name: Cases.of(panel) for panel in protocol.PANELS}
    assert {name: len(each) for name, each in cases.items()} == {
        "rich_gdp": 696,
        "poorer_gdp": 1044,
        "rich_consumption": 696,
        "rich_employment": 696,
        "us_jobs": 368,
    }
    assert {(each.years[0], each.years[-1]) for each in cases.values()} == {(1985, 2013)}
    assert set(cases["us_jobs"].last_pre.quarter) == {1, 2, 3, 4}


def test_the_race_by_horizon_has_its_committed_panels():
    added = horizon_protocol.panels()[len(protocol.PANELS) :]
    assert {panel.name: len(Cases.of(panel)) for panel in added} == {
        "us_jobs_adjusted": 368,
        "state_income": 48 * 52,
        "rich_fertility": 23 * 23,
    }
    assert horizon_protocol.ADJUSTED_JOBS not in horizon_protocol.panels(["rich_gdp"])


def test_every_method_of_the_library_runs_in_the_race_by_horizon():
    assert set(horizon_protocol.FIELD) == {*methods.forecasts(), horizon_protocol.SBC_HP}


def test_a_small_run_takes_some_panels_and_origins():
    (panel,) = protocol.panels(["rich_gdp"])
    assert Cases.of(panel, origin_step=10).years == [1985, 1995, 2005]
    with pytest.raises(SpecificationError, match="no panel 'rich'"):
        protocol.panels(["rich"])


def test_the_protocol_imports_nothing_heavy():
    code = (
        f"import sys, {horizon_protocol.__name__}; print({{'numpy', 'pandas'}} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
