import time
from datetime import date
from pathlib import Path

import numpy as np
import pytest
import requests
from pandas.testing import assert_frame_equal

from synthcycle.sources.panel import fingerprint, load

DATED = "/alfred/graph/alfredgraph.csv?id={}&vintage_date=2020-05-01"
TODAY = "/fred/graph/fredgraph.csv?id={}"


def series(column, values, missing=""):
    rows = [f"{year}-01-01,{missing if np.isnan(v) else v}\n" for year, v in values.items()]
    return "".join([f"observation_date,{column}\n", *rows]).encode()


def publish(server, route, panel, suffix="", missing=""):
    for unit, values in panel.items():
        server.serve(route.format(unit.upper()), series(unit.upper() + suffix, values, missing))


@pytest.fixture
def dataset(panel):
    ids = {unit: unit.upper() for unit in panel}
    return {"fred": ids, "vintage": "2020-05-01", "fingerprint": fingerprint(panel)}


def test_a_dated_release_comes_before_other_sources(server, get, dataset, hosted, panel, good):
    publish(server, DATED, panel, "_20200501")
    dataset = hosted(server.serve("/copy", good)) | dataset | {"unit": "country"}
    for record in (get(dataset), get(dataset)):
        assert record["pinned"] and record["drift"] is None
        assert record["url"].split() == [server.url + path for path in server.requests]
        assert record["accessed"] == date.today().isoformat()
        assert_frame_equal(load(dataset, record), panel, check_names=False)
    assert server.requests == [DATED.format(unit.upper()) for unit in panel]
    assert server.agents == {requests.utils.default_user_agent()}
    assert not list(Path("data/raw/fred").glob(".*"))


def test_an_earlier_receipt_gains_the_names_of_its_series(server, get, dataset, panel):
    publish(server, DATED, panel, "_20200501")
    first = get(dataset)
    (receipt,) = Path("data/raw/fred").glob("*.source.json")
    bare = first["url"].partition("?")[0] + "?vintage_date=2020-05-01"
    receipt.write_text(receipt.read_text().replace(first["url"], bare))
    assert "id=" not in receipt.read_text()
    assert get(dataset)["url"] == first["url"]


def test_a_dated_release_with_other_values_gives_way(server, get, dataset, hosted, panel, good):
    publish(server, DATED, panel * 1.01, "_20200501")
    record = get(hosted(server.serve("/copy", good)) | dataset)
    assert (record["source"], record["pinned"]) == ("data/raw/gdp.csv", True)
    assert "not the pinned" in record["notes"][-1]
    assert not list(Path("data/raw/fred").iterdir())


def test_a_release_of_another_date_passes_only_by_its_pin(server, get, dataset, panel):
    publish(server, DATED, panel, "_20240101")
    assert "holds ALBA_20240101" in get(dataset | {"fingerprint": None})["notes"][-1]
    assert get(dataset)["pinned"]


@pytest.mark.parametrize("reply", [b"Error: no such series", b"observation_date,ALBA\n1990-0", b""])
def test_a_reply_that_is_no_series_is_refused(server, get, reply):
    server.serve(TODAY.format("ALBA"), reply)
    record = get({"fred": ["ALBA"]})
    assert "ALBA: the reply is not a FRED series" in record["notes"][-1]
    assert "data/raw/fred/latest-" in record["remedy"]


def test_an_interrupted_release_resumes(server, get, dataset, panel):
    publish(server, DATED, panel, "_20200501")
    server.routes[last := DATED.format("CORA")].insert(0, 404)
    assert not get(dataset)["available"]
    server.requests.clear()
    assert get(dataset)["pinned"]
    assert server.requests == [last]


def test_many_slow_series_may_take_longer_than_the_budget(server, get, panel):
    def slowly(content):
        return lambda handler: (time.sleep(0.08), handler.send(content))

    ids = [f"S{n}" for n in range(19)]
    for code in ids:
        server.serve(TODAY.format(code), slowly(series(code, panel["Alba"])))
    record = get({"fred": ids}, budget=1.5)
    assert load({"fred": ids}, record).columns.tolist() == ids


@pytest.mark.parametrize("missing", [".", ""])
def test_todays_release_has_all_years_and_gaps_and_is_reused(server, get, panel, missing):
    panel.loc[1995, "Brio"] = np.nan
    publish(server, TODAY, panel, missing=missing)
    dataset = {"fred": ["ALBA", "BRIO", "CORA"], "rename": {u.upper(): u for u in panel}}
    for record in (get(dataset), get(dataset)):
        assert_frame_equal(load(dataset, record), panel, check_names=False)
        assert "FRED's release as of" in record["notes"][-1]
    assert len(server.requests) == 3


def test_todays_release_reports_its_drift_and_is_kept_apart(server, get, dataset, panel):
    revised = panel.copy()
    revised.loc[1993, "Brio"] *= 1.09
    publish(server, DATED, panel, "_20200501")
    publish(server, TODAY, revised)
    latest, pinned = get(dataset, "latest"), get(dataset)
    assert (latest["pinned"], pinned["pinned"]) == (False, True)
    assert_frame_equal(load(dataset, latest), revised, check_names=False)
    moved = latest["drift"]
    assert (moved["unit"], moved["period"], moved["compared"]) == ("Brio", "1993", 36)
    assert (moved["max"], moved["mean"]) == pytest.approx((0.09, 0.09 / 36))


def test_todays_release_never_stands_in_for_the_pinned_one(server, get, dataset, panel):
    publish(server, TODAY, panel)
    latest = get(dataset, "latest")
    assert latest["drift"]["max"] is None and "No pinned copy" in latest["drift"]["text"]
    assert not get(dataset)["available"]


def test_the_pinned_release_never_stands_in_for_todays(server, get, dataset, panel):
    publish(server, DATED, panel, "_20200501")
    assert get(dataset)["available"]
    latest = get(dataset, "latest")
    assert not latest["available"]
    assert "fred_release: pinned" in latest["remedy"]


def test_a_single_quarterly_series_keeps_its_name_and_frequency(server, get):
    rows = "observation_date,GDP\n2000-01-01,1.250\n2000-04-01,1.375\n2000-07-01,1.125\n"
    server.serve(TODAY.format("GDP"), rows.encode())
    dataset = {"fred": {"Alba": "GDP"}, "first": "2000Q2"}
    loaded = load(dataset, get(dataset)).rename(index=str)
    assert loaded.to_dict() == {"Alba": {"2000Q2": 1.375, "2000Q3": 1.125}}
