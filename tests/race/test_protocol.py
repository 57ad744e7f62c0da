import subprocess
import sys

import pytest

from synthcycle.errors import SpecificationError
from synthcycle.pipeline.replication.race import protocol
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


def test_a_small_run_takes_some_panels_and_origins():
    (panel,) = protocol.panels(["rich_gdp"])
    assert Cases.of(panel, origin_step=10).years == [1985, 1995, 2005]
    with pytest.raises(SpecificationError, match="no panel 'rich'"):
        protocol.panels(["rich"])


def test_the_protocol_imports_nothing_heavy():
    code = f"import sys, {protocol.__name__}; print({{'numpy', 'pandas'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
