"""The files were written by R itself: see tests/cases/r/make.R."""

import bz2
import gzip
import lzma

import numpy as np
import pytest
from agency_exports import CASES, CLEAN, QUARTERS
from pandas.testing import assert_frame_equal

from synthcycle import limits
from synthcycle.errors import DataError
from synthcycle.reading import read_panel, read_treatment

R = CASES / "r"


@pytest.mark.parametrize(
    "name",
    [
        "workspace.rda",
        "tibble.rds",
        "timestamps.rds",
        "row_names.rds",
        "annual_ts.rds",
        "matrix.rds",
    ],
)
def test_tables(name):
    assert_frame_equal(read_panel(R / name), CLEAN)


def test_a_quarterly_series():
    assert_frame_equal(
        read_panel(R / "quarterly_ts.rds"), CLEAN.set_axis(QUARTERS.rename("period"))
    )


def test_a_logical_treatment():
    assert read_treatment(R / "workspace.rda", "treated") == {"Avia": 2015}


def test_missing_integers_are_gaps():
    np.testing.assert_array_equal(read_panel(R / "gaps.rds")["Côte"], [np.nan, 7])


def test_one_of_several_tables_is_named():
    with pytest.raises(DataError, match=r"Set sheet to one of 'long', 'both\$twice'"):
        read_panel(R / "two_tables.RData")
    assert_frame_equal(read_panel(R / "two_tables.RData", sheet="both$twice"), 2 * CLEAN)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("no_table.rds", "holds no data frame"),
        ("long_sequence.rds", "2,000,000,000 cells; the limit"),
    ],
)
def test_unusable_files(name, message):
    with pytest.raises(DataError, match=message):
        read_panel(R / name)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_damage_and_limits_under_every_compression(read, monkeypatch, pack):
    content = pack(gzip.decompress((R / "tibble.rds").read_bytes()))
    assert_frame_equal(read(content), CLEAN)
    with pytest.raises(DataError, match="cut short"):
        read(content[:-60])
    monkeypatch.setattr(limits, "MAX_TABLE_CELLS", 200)
    with pytest.raises(DataError, match="cells; the limit is 200"):
        read(content)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 3000)
    with pytest.raises(DataError, match="bytes; the limit is 3,000"):
        read(content)


@pytest.mark.parametrize("step", ["parser.parse_data", "conversion.SimpleConverter.convert"])
@pytest.mark.parametrize("kind", [ValueError, TypeError, ImportError])
def test_another_librarys_error_is_not_called_damage(monkeypatch, step, kind):
    def fail(*_, **__):
        raise kind("numpy.dtype size changed")

    monkeypatch.setattr(f"rdata.{step}", fail)
    with pytest.raises(DataError, match=f"library .*{kind.__name__}: numpy.dtype") as refusal:
        read_panel(R / "tibble.rds")
    assert "damaged" not in str(refusal.value)
