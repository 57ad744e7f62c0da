"""The tables in R's .rda and .rds files: data frames, matrices and time series."""

import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from typing import Any
from zoneinfo import available_timezones

import numpy as np
import pandas as pd

from synthcycle import limits
from synthcycle.errors import DataError

#: How R starts a file, once unpacked: a workspace's mark if it is one, then the format and version.
MAGIC = re.compile(rb"(RD[ABX][23]\r?\n)?(X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6})")

#: A valid file that holds NULL.
_PROBE = b"X\n\0\0\0\2\0\4\0\0\0\2\3\0\0\0\0\xfe"

Attributes = Mapping[str, Any]


class LibraryError(Exception):
    """Reading failed, though nothing shows the file to be at fault. Its cause says why."""


def read_objects(content: bytes, encoding: str | None) -> dict[str, pd.DataFrame]:
    """Each table by its name, those inside lists too."""
    from rdata import conversion, parser

    constructors = dict(conversion.DEFAULT_CLASS_MAP) | {
        "factor": _factor,
        "ordered": _factor,
        "Date": _dates,
        "POSIXct": _times,
        "haven_labelled": _labelled,
        "ts": _series,
        "zoo": _zoo,
        "data.frame": _frame,
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # of classes, such as tibble, that add nothing
        try:
            parsed = parser.parse_data(content, altrep_constructor_dict=_bounded_sequences())
        except (AttributeError, NotImplementedError) as error:
            raise LibraryError from error
        except Exception:
            with _not_the_files_fault():
                parser.parse_data(_PROBE)
            raise
        # Files from before R 3.5 do not say how their text is encoded.
        default = encoding or parsed.extra.encoding or "utf-8"
        converter = conversion.SimpleConverter(constructors, default_encoding=default)
        with _not_the_files_fault():  # it was parsed to its end
            tables = dict(_tables(parsed.object, "", converter.convert))
    if not tables:
        raise DataError(
            "The R file holds no data frame, time series or matrix with named rows and columns. "
            "Save one, as with saveRDS(as.data.frame(x), 'panel.rds')."
        )
    return tables


@contextmanager
def _not_the_files_fault() -> Iterator[None]:
    try:
        yield
    except DataError:
        raise
    except Exception as error:
        raise LibraryError from error


def _bounded_sequences() -> dict[bytes, Callable[[Any], Any]]:
    """R stores 1:n in a few bytes however large n is, so count before writing them out."""
    from rdata.parser import DEFAULT_ALTREP_MAP

    cells = 0

    def bounded(expand: Callable[[Any], Any]) -> Callable[[Any], Any]:
        def checked(state: Any) -> Any:
            nonlocal cells
            cells += int(state.value[0])
            limits.check_table(cells)
            return expand(state)

        return checked

    return {
        name: bounded(expand) if name.startswith(b"compact_") else expand
        for name, expand in DEFAULT_ALTREP_MAP.items()
    }


def _tables(
    stored: Any, name: str, convert: Callable[[Any], Any]
) -> Iterator[tuple[str, pd.DataFrame]]:
    """Only tables are converted: a workspace may also hold functions and fitted models."""
    kind, attributes = stored.info.type.name, dict(_pairs(stored.attributes))
    classes = list(convert(attributes["class"])) if "class" in attributes else []
    if kind == "LIST":
        for key, each in _pairs(stored):
            yield from _tables(each, key, convert)
    elif kind == "VEC" and not classes:
        keys = convert(attributes["names"]) if "names" in attributes else map(str, count(1))
        for key, each in zip(keys, stored.value, strict=False):
            yield from _tables(each, f"{name}${key}".lstrip("$"), convert)
    elif "data.frame" in classes or (kind in ("REAL", "INT") and {"ts", "zoo"} & set(classes)):
        yield name or "data", convert(stored)
    elif kind in ("REAL", "INT") and "dimnames" in attributes:
        matrix = convert(stored)
        if len(getattr(matrix, "coords", ())) == matrix.ndim == 2:
            yield name or "data", matrix.to_pandas().rename_axis(index=None, columns=None)


def _pairs(pairs: Any) -> Iterator[tuple[str, Any]]:
    """The names and members of a pairlist, which is how R stores a workspace and attributes."""
    while pairs is not None and pairs.info.type.name == "LIST":
        symbol = pairs.tag.referenced_object or pairs.tag
        member, pairs = pairs.value
        yield symbol.value.value.decode(errors="replace"), member


def _plain(values: Any) -> np.ndarray:
    """An array with NaN where R has NA."""
    if isinstance(values, np.ma.MaskedArray):
        return np.asarray(np.ma.filled(values.astype(float), np.nan))
    return np.asarray(values)


def _factor(codes: Any, attributes: Attributes) -> np.ndarray:
    levels = np.array([None, *attributes["levels"].tolist()], dtype=object)
    return np.asarray(levels[np.nan_to_num(_plain(codes)).astype(int)])


def _dates(days: Any, _: Attributes) -> pd.Index:
    with np.errstate(invalid="ignore"):  # R's NA is a signalling NaN
        return pd.to_datetime(np.floor(_plain(days)) * 86_400, unit="s")


def _times(seconds: Any, attributes: Attributes) -> pd.Index:
    """A time with no zone is local, as it is in R."""
    from dateutil import tz

    zone = str(attributes.get("tzone", [""])[0])
    times = pd.to_datetime(_plain(seconds), unit="s", utc=True)
    # By name where that works: pandas 2 cannot use the named zones of dateutil 4.
    local = times.tz_convert(zone if zone in available_timezones() else tz.gettz(zone))
    return local.tz_localize(None)


def _labelled(values: Any, attributes: Attributes) -> np.ndarray:
    """Stata's value labels, as haven keeps them."""
    labels, plain = attributes.get("labels"), _plain(values)
    if labels is None or not hasattr(labels, "coords"):
        return plain
    names = {code: name for name, code in labels.to_series().items()}
    return np.array([names.get(value, value) for value in plain.tolist()], dtype=object)


def _columns(values: Any, attributes: Attributes, index: pd.Index) -> pd.DataFrame:
    names = (attributes.get("dimnames") or [None, None])[1]
    return pd.DataFrame(_plain(values), index=index.rename("time"), columns=names)


def _series(values: Any, attributes: Attributes) -> pd.DataFrame:
    start, _, per_year = attributes["tsp"]
    steps = round(start * per_year) + np.arange(len(values))
    if per_year in (4, 12):
        freq = "Q" if per_year == 4 else "M"
        index: pd.Index = pd.PeriodIndex.from_ordinals(steps - 1970 * int(per_year), freq=freq)
    else:
        index = pd.Index(steps / per_year)
    return _columns(values, attributes, index)


def _zoo(values: Any, attributes: Attributes) -> pd.DataFrame:
    return _columns(values, attributes, pd.Index(attributes["index"]))


def _frame(columns: Any, attributes: Attributes) -> pd.DataFrame:
    """The columns that have one value a row."""
    if not isinstance(columns, dict):
        return pd.DataFrame()
    if len(columns) < len(attributes["names"]):
        raise DataError("Two columns of the data frame have the same name. Rename one.")
    frame = pd.DataFrame(
        {
            str(name): _plain(values).ravel()
            for name, values in columns.items()
            if not isinstance(values, list | dict) and np.size(values) == len(values)
        }
    )
    names = attributes["row.names"]
    return frame if np.ma.is_masked(names) else frame.set_axis(pd.Index(names))  # NA means none
