"""The published studies' files, as the config pins them, from a loopback server."""

import pytest
from published_study import stand_in

from synthcycle.pipeline.running import config, download, status
from synthcycle.project import ROOT

CONFIG = config.resolve(config.read(ROOT / config.FILE))
DATASETS = [study.data for study in CONFIG.published_studies.values() if study.data != "oecd"]


def fetched(server, name, content):
    source = CONFIG.sources[name]
    assert source["sources"][0]["url"].endswith(f"/{source['file']}")
    here = {**source, "sources": [{"url": server.serve(f"/{source['file']}", content)}]}
    return download.run({name: here}, CONFIG.readers, "pinned", False, 0)["datasets"]


@pytest.mark.parametrize("name", DATASETS)
def test_the_pinned_file_is_accepted(original_data, server, workplace, name):
    if not (file := original_data / CONFIG.sources[name]["file"]).is_file():
        pytest.skip(f"needs {file.name}")
    assert fetched(server, name, file.read_bytes())[name]["pinned"]
    assert (workplace / "data/raw" / file.name).read_bytes() == file.read_bytes()


@pytest.mark.parametrize("reply", [404, stand_in().to_csv().encode()], ids=["gone", "other values"])
def test_without_it_the_run_goes_on_and_says_what_goes_where(server, reply):
    found = fetched(server, "abadie_gardeazabal_2003", reply)
    (gap,) = status.missing(CONFIG.readers, found)
    assert (
        "did not run: basque_terrorism. Put basque_jasa.csv at data/raw/basque_jasa.csv" in gap.text
    )
