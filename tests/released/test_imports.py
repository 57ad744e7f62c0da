"""The modules of commit 4d0d5bf can be imported, and a fit that it pickled can be loaded.

`imports.json` lists its modules, with the public names that each defined outside the
pipeline, the command line and the readers of files. `fit.pickle` is `FIT`, pickled by
that commit after its summary was printed.
"""

import importlib
import json
import pickle

import pandas as pd
import pytest
from released.recording import FOLDER, SECOND

import synthcycle

MODULES = json.loads((FOLDER / SECOND / "imports.json").read_text(encoding="utf-8"))
FIT = {"treated": "Finland", "last_pre": 1990, "method": "combined", "log": True}


@pytest.mark.parametrize("module", MODULES)
def test_a_released_module_has_its_names(module):
    found = importlib.import_module(module)
    assert [name for name in MODULES[module] if not hasattr(found, name)] == []


@pytest.mark.filterwarnings("ignore::synthcycle.SynthcycleWarning")
def test_a_pickled_fit_loads_and_works(panel, tmp_path):
    stored = pickle.loads((FOLDER / SECOND / "fit.pickle").read_bytes())
    fresh = synthcycle.fit(panel, **FIT)
    assert isinstance(stored, synthcycle.Fit)
    assert stored.att == pytest.approx(fresh.att)
    pd.testing.assert_series_equal(stored.att_interval(0.9), fresh.att_interval(0.9))
    pd.testing.assert_frame_equal(stored.interval(0.8), fresh.interval(0.8))
    assert stored.summary(0.9).splitlines()[:6] == fresh.summary(0.9).splitlines()[:6]
    assert stored.placebo_in_space().p_value == fresh.placebo_in_space().p_value
    stored.to_html(tmp_path / "page.html")
    assert "Finland" in (tmp_path / "page.html").read_text(encoding="utf-8")
