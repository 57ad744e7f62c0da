"""From a file to its table. The format is told by the content: extensions are often wrong."""

import bz2
import gzip
import io
import lzma
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

import pandas as pd

from synthcycle import limits
from synthcycle.common import advice
from synthcycle.errors import DataError, SpecificationError, SynthcycleError
from synthcycle.reading import r_objects, spss_sas
from synthcycle.reading.forms import plain_table
from synthcycle.reading.options import Options
from synthcycle.reading.rows import Rows
from synthcycle.reading.sheets import choose
from synthcycle.reading.table import Table, from_frame
from synthcycle.reading.text import read_text

_SUFFIXES = {".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".dta", ".parquet", ".gz"}
_SUFFIXES |= {".rda", ".rdata", ".rds", ".sav", ".zsav", ".por", ".sas7bdat", ".xpt"}
_PACKED: dict[str, tuple[bytes, Callable[[io.BytesIO], io.BufferedIOBase]]] = {
    "gzip": (rb"\x1f\x8b", lambda file: gzip.GzipFile(fileobj=file)),
    "bzip2": (rb"BZh\d1AY&SY", bz2.BZ2File),
    "xz": (rb"\xfd7zXZ\0", lzma.LZMAFile),
}
_XLS = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00")
_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")


def is_data_file(name: str) -> bool:
    """Whether a file in a folder or an archive is data, not a read-me, lock or hidden file."""
    path = PurePosixPath(name.lower())
    return path.suffix in _SUFFIXES and not path.name.startswith((".", "~$", "readme"))


def load_table(path: Path, options: Options) -> Table:
    try:
        limits.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            content = _bounded(file)
    except FileNotFoundError as error:
        raise DataError("There is no such file or folder. Check the path.") from error
    except (OSError, UnicodeError) as error:
        raise DataError(f"The file cannot be opened ({error}).") from error
    return plain_table(_source(_unpacked(content), options, nested=False))


def _unpacked(content: bytes) -> bytes:
    for kind, (magic, opener) in _PACKED.items():
        if re.match(magic, content):
            with _reading(kind), opener(io.BytesIO(content)) as file:
                return _bounded(file)
    return content


def _bounded(file: io.BufferedIOBase) -> bytes:
    """Read a stream that does not tell its size."""
    content = bytearray()
    while block := file.read(2**20):
        content += block
        limits.check_bytes(len(content))
    return bytes(content)


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    """Parsers raise all sorts of errors on a damaged file, and warn about styles."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except SynthcycleError:
        raise
    except (ImportError, r_objects.LibraryError) as error:
        cause = error.__cause__ if isinstance(error, r_objects.LibraryError) else error
        raise DataError(
            f"The library that reads {kind} files failed ({type(cause).__name__}: "
            f"{str(cause)[:200]}). Install the versions in requirements.lock, or save the data "
            "as CSV."
        ) from error
    except Exception as error:
        raise DataError(
            f"The {kind} file is cut short, damaged or protected by a password "
            f"({str(error)[:200] or type(error).__name__}). Download or save it again."
        ) from error


def _source(content: bytes, options: Options, *, nested: bool) -> Rows | Table:
    if content.startswith(b"PK\x03\x04"):
        return _zipped(content, options, nested=nested)
    if content.startswith(_XLS):
        return _xls(content, options.sheet)
    if r_objects.MAGIC.match(content):
        return _r_file(content, None if nested else options.sheet, options.encoding)
    if options.sheet is not None and not nested:
        raise SpecificationError(f"The file has no sheets. Leave {advice.option('sheet')} unset.")
    if content.startswith(b"PAR1"):
        return from_frame(_parquet(content))
    if spss_sas.MAGIC.match(content):
        with _reading("SPSS or SAS"):
            frame = spss_sas.read_table(content, options.encoding)
        return from_frame(frame)
    if _STATA.match(content):
        with _reading("Stata"):
            if content.startswith(b"<") and b"</stata_dta>" not in content[-100:]:
                raise EOFError("its end is missing")
            frame = pd.read_stata(io.BytesIO(content))
        return from_frame(frame)
    return read_text(content, options.encoding)


def _r_file(content: bytes, wanted: str | None, encoding: str | None) -> Table:
    with _reading("R"):
        frames = r_objects.read_objects(content, encoding)
    names = [name for name, frame in frames.items() if not frame.empty] or list(frames)
    return choose(names, lambda name: from_frame(frames[name]), wanted)


def _parquet(content: bytes) -> pd.DataFrame:
    import pyarrow.parquet

    with _reading("Parquet"):
        file = pyarrow.parquet.ParquetFile(io.BytesIO(content))
        about = file.metadata
        limits.check_table(about.num_rows * about.num_columns)
        groups = map(about.row_group, range(about.num_row_groups))
        limits.check_bytes(sum(group.total_byte_size for group in groups))
        return file.read(use_threads=False).to_pandas()


def _zipped(content: bytes, options: Options, *, nested: bool) -> Table:
    with _reading("Excel or zip"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check_bytes(sum(member.file_size for member in archive.infolist()))
        if "xl/workbook.xml" in archive.namelist():
            return _xlsx(content, None if nested else options.sheet)
        names = [] if nested else list(filter(is_data_file, archive.namelist()))
        if not names:
            raise DataError("The archive holds no data file. Save the data as CSV or .xlsx.")
        return choose(
            names,
            lambda name: _source(_unpacked(archive.read(name)), options, nested=True),
            options.sheet,
        )


def _xlsx(content: bytes, wanted: str | None) -> Table:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)

    def load(name: str) -> Rows:
        book[name].reset_dimensions()  # some programs record them wrongly
        return _sheet(book[name].iter_rows(values_only=True))

    names = [sheet.title for sheet in book.worksheets if wanted or sheet.sheet_state == "visible"]
    return choose(names, load, wanted)


def _xls(content: bytes, wanted: str | None) -> Table:
    import xlrd

    def value(cell: xlrd.sheet.Cell) -> Any:
        convert: dict[int, Callable[[Any], Any]] = {
            xlrd.XL_CELL_DATE: partial(xlrd.xldate_as_datetime, datemode=book.datemode),
            xlrd.XL_CELL_ERROR: xlrd.error_text_from_code.get,
            xlrd.XL_CELL_BOOLEAN: bool,
        }
        return convert[cell.ctype](cell.value) if cell.ctype in convert else cell.value

    def load(name: str) -> Rows:
        return _sheet(map(value, row) for row in book.sheet_by_name(name).get_rows())

    with _reading("Excel"):
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
        names = [sheet.name for sheet in book.sheets() if wanted or not sheet.visibility]
        return choose(names, load, wanted)


def _sheet(rows: Iterable[Iterable[Any]]) -> Rows:
    cells, count = [], 0
    for row in rows:
        cells.append(tuple("" if cell is None else cell for cell in row))
        count += len(cells[-1]) + 1
        limits.check_table(count)
    return Rows(cells, range(1, len(cells) + 1))
