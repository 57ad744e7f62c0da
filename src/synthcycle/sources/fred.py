"""A release of several FRED series: today's, or a dated one from FRED's archive, ALFRED."""

import io
import re
import shutil
from collections.abc import Iterable
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import requests
from pandas_datareader.fred import FredReader

from synthcycle.common.files import write_bytes
from synthcycle.errors import DownloadError
from synthcycle.sources.client import LIBRARY_AGENT, Client, Network
from synthcycle.sources.failures import RequestError
from synthcycle.sources.local import LATEST

# Without dates the reader keeps the last five years only. These are the limits of a timestamp.
START, END = "1678-01-01", "2261-12-31"

# A missing value is a dot, or nothing.
OBSERVATION = re.compile(r"\d{4}-\d\d-\d\d,(\.|-?\d*\.?\d+([eE][-+]?\d+)?)?")


def release_url(network: Network, release: str) -> str:
    """The address of a release, less the `id` of a series."""
    if release == LATEST:
        return f"{network.fred.rstrip('/')}/graph/fredgraph.csv"
    return f"{network.alfred.rstrip('/')}/graph/alfredgraph.csv?vintage_date={release}"


def names_no_series(url: str) -> bool:
    return bool(re.search(r"fredgraph\.csv(\?vintage_date=[\d-]+)?$", url))


def addresses(url: str, series: Iterable[str]) -> str:
    """The address of each series, from `release_url`, with spaces between them."""
    base, _, query = url.partition("?")
    each = (f"{base}?{urlencode({'id': name})}&{query}" for name in dict.fromkeys(series))
    return " ".join(address.rstrip("&") for address in each)


def download(client: Client, series: list[str], release: str, target: Path, pinned: bool) -> bytes:
    """One CSV file with a column for each series.

    Each series is kept beside `target` as it arrives, so an interrupted download resumes. Today's
    release resumes on the same day only, or it would mix releases.
    """
    folder = _parts(target) / (date.today().isoformat() if release == LATEST else release)
    session = _Session(client, release, folder, pinned)
    reader = FredReader(list(dict.fromkeys(series)), start=START, end=END, session=session)
    try:
        frame = reader.read().sort_index()
    except (KeyError, TypeError, ValueError) as error:
        discard_parts(target)
        raise DownloadError(f"the series cannot be joined ({error})") from error
    return str(frame.to_csv(index_label="date", lineterminator="\n")).encode()


def discard_parts(target: Path) -> None:
    """Remove the single series from which `download` assembled a release."""
    shutil.rmtree(_parts(target), ignore_errors=True)


def _parts(target: Path) -> Path:
    return target.with_name(f".{target.stem}.parts")


class _Session(requests.Session):
    """Answers the reader's requests through our client, from the release that was asked for."""

    def __init__(self, client: Client, release: str, folder: Path, pinned: bool) -> None:
        super().__init__()
        self.client, self.release, self.folder, self.pinned = client, release, folder, pinned

    def get(self, url: Any, *args: Any, **kwargs: Any) -> requests.Response:
        response = requests.Response()
        response.status_code = 200
        response.raw = io.BytesIO(self._series(url.partition("?id=")[2]))
        return response

    def _series(self, series: str) -> bytes:
        part = self.folder / f"{quote(series, safe='')}.csv"
        try:
            return self._checked(part.read_bytes(), series)
        except (OSError, DownloadError):
            url = addresses(release_url(self.client.network, self.release), [series])
        try:
            content = self.client.get(url, partial(self._checked, series=series), LIBRARY_AGENT)
        except RequestError as error:
            raise error.about(series) from None
        write_bytes(part, content)
        return content

    def _checked(self, content: bytes, series: str) -> bytes:
        header, *rows = content.decode(errors="replace").strip().splitlines() or [""]
        column = header.partition(",")[2]
        if not rows or not all(map(OBSERVATION.fullmatch, rows)):
            raise RequestError("the reply is not a FRED series")
        # ALFRED appends the date of the release, and serves another if it lacks the one asked for.
        # Where the values are pinned, they decide.
        suffix = "" if self.release == LATEST else f"_{self.release}"
        if self.pinned:
            column, suffix = re.sub(r"_[\d-]{8,10}$", "", column), ""
        if column.replace("-", "").upper() != (series + suffix).replace("-", "").upper():
            raise RequestError(f"the reply holds {column}, not {series}{suffix}")
        return content
