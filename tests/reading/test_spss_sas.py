import datetime as dt
import gzip
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest
from agency_exports import CLEAN
from pandas.testing import assert_frame_equal

from synthcycle import limits
from synthcycle.errors import DataError

WRITERS = {
    "sav": pyreadstat.write_sav,
    "zsav": lambda *args, **more: pyreadstat.write_sav(*args, compress=True, **more),
    "por": pyreadstat.write_por,
    "xpt 5": lambda *args, **more: pyreadstat.write_xport(*args, file_format_version=5, **more),
    "xpt 8": pyreadstat.write_xport,
}


@pytest.fixture
def saved(tmp_path):
    def saved(kind, frame, **options):
        WRITERS[kind](frame, tmp_path / "written", **options)
        return (tmp_path / "written").read_bytes()

    return saved


@pytest.fixture
def plain(long):
    return long.replace({"Côte d'Ivoire": "Cote"})


@pytest.mark.parametrize("kind", WRITERS)
def test_formats_are_told_by_content(read, saved, plain, panel, kind):
    content = saved(kind, plain)
    for each in (content, gzip.compress(content)):
        assert_frame_equal(read(each, "download"), panel.rename(columns={"Côte d'Ivoire": "Cote"}))
    with pytest.raises(DataError, match="cut short"):
        read(content[:-90])


def test_labels_name_the_units_and_declared_gaps_are_gaps(read, saved):
    frame = pd.DataFrame({"land": [1, 1, 2, 2], "year": [1990, 1991] * 2, "y": [1, -99, 3, 4]})
    labels = {"land": {1: "Côte", 2: "B"}, "y": {-99: "refused"}}
    panel = read(saved("sav", frame, variable_value_labels=labels, missing_ranges={"y": [-99]}))
    assert panel.fillna(0).to_dict("list") == {"B": [3, 4], "Côte": [1, 0]}


@pytest.mark.parametrize(
    ("kind", "shown"), [("sav", "QYR8"), ("sav", "MOYR8"), ("xpt 8", "YYQ6."), ("xpt 8", "MONYY7.")]
)
def test_dates_shown_as_quarters_or_months(read, saved, kind, shown):
    frame = pd.DataFrame({"when": [dt.date(1990, n, 1) for n in (1, 4, 7)], "A": [1.5, 2, 3]})
    panel = read(saved(kind, frame, variable_format={"when": shown}))
    assert panel.index.astype(str).tolist() == ["1990Q1", "1990Q2", "1990Q3"]


@pytest.mark.parametrize("kind", WRITERS)
def test_the_table_limit(read, saved, plain, monkeypatch, kind):
    monkeypatch.setattr(limits, "MAX_TABLE_CELLS", 10)
    with pytest.raises(DataError, match="cells; the limit is 10"):
        read(saved(kind, plain))


def test_the_size_limit_applies_once_unpacked(read, saved, plain, monkeypatch):
    content = saved("zsav", pd.concat([plain.assign(remark="a" * 200)] * 50))
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", len(content) + 1)
    with pytest.raises(DataError, match="bytes; the limit is"):
        read(content)


def test_a_sas_data_set(read, monkeypatch):
    content = gzip.decompress((Path(__file__).parents[1] / "cases/clean.sas7bdat.gz").read_bytes())
    assert_frame_equal(read(content, "download"), CLEAN)
    with pytest.raises(DataError, match="cut short"):
        read(content[:-90])
    monkeypatch.setattr(limits, "MAX_TABLE_CELLS", 100)
    with pytest.raises(DataError, match="cells; the limit is 100"):
        read(content)
