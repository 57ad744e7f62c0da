"""The search for one dataset: local copies first, then each download in turn."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from synthcycle.errors import DataError, DownloadError, SpecificationError
from synthcycle.sources import dataverse, fred, local, remote
from synthcycle.sources.client import Client
from synthcycle.sources.failures import BrowserError, OfflineError, RequestError
from synthcycle.sources.local import LATEST, Dataset, Place
from synthcycle.sources.notes import Kind, Note
from synthcycle.sources.panel import fingerprint, read_dataset
from synthcycle.sources.store import read_receipt, store


class Copy(NamedTuple):
    """A copy of a dataset that has passed its checks."""

    place: Place
    panel: pd.DataFrame
    url: str | None = None
    #: The date of the download.
    accessed: str | None = None


class Download(NamedTuple):
    """A source: an address to show, and a function that stores its file and says where."""

    url: str
    run: Callable[[], Place]


@dataclass
class Search:
    """Looks for a copy with the fingerprint `pin`, or any sound one if there is no pin."""

    dataset: Dataset
    raw: Path
    client: Client
    pin: str | None
    notes: list[Note] = field(default_factory=list)

    def first_of(self, places: list[Place], downloads: list[Download]) -> Copy | None:
        for place in places:
            if not place.path.exists():
                self.notes.append(Note(Kind.ABSENT, f"{place.label}: not there"))
                continue
            try:
                return self.open(place)
            except DataError as error:
                text = f"{place.label} is corrupted or has changed: {error}"
                self.notes.append(Note(Kind.REJECTED, text))
        for url, run in sorted(downloads, key=lambda source: self.client.is_troubled(source.url)):
            try:
                return self.open(run())
            except (DataError, DownloadError) as error:
                kind = Kind.OFFLINE if isinstance(error, OfflineError) else Kind.FAILED
                cure = error.cure if isinstance(error, RequestError) else ""
                self.notes.append(Note(kind, f"{url}: {error}", cure))
        return None

    def open(self, place: Place) -> Copy:
        """Read and check a local copy."""
        panel = self._read(place.path, place.label)
        receipt = read_receipt(place.path) if place.path.is_file() else None
        if receipt and receipt.sha256 != local.checksum(place.path):
            if not self.pin and not local.is_own(self.dataset):
                raise DataError(
                    f"it is not the file downloaded on {receipt.date}. To use it as it is, "
                    f"delete {local.receipt_path(place.path).name} beside it."
                )
            receipt = None
        if receipt and place in local.latest_places(self.dataset, self.raw):
            text = f"{place.label} is FRED's release as of {receipt.date}."
            self.notes.append(Note(Kind.REMARK, f"{text} Delete it for a newer one."))
        if not receipt:
            return Copy(place, panel)
        url = receipt.url
        if fred.names_no_series(url):  # as version 0.1.0 wrote it
            url = fred.addresses(url, local.fred_series(self.dataset).values()) or url
        return Copy(place, panel, url, receipt.date)

    def downloads(self) -> list[Download]:
        """The dataset's FRED release, then its `sources`."""
        if not self.dataset.get("fred"):
            return self.sources()
        return [self.release(local.fred_release(self.dataset)), *self.sources()]

    def sources(self) -> list[Download]:
        """The dataset's `sources`, then their mirrors if a pin can vouch for what those send."""
        network, found = self.client.network, {}
        for source in self.dataset.get("sources") or []:
            if doi := source.get("dataverse"):
                file_id = source.get("file_id")
                fetch = partial(dataverse.download, self.client, doi, file_id)
                found[dataverse.page(network, doi, file_id)] = fetch
            else:
                found[source["url"]] = partial(remote.from_url, self.client, source["url"])
        for url in list(found):
            if self.pin and (mirror := remote.mirror(network, url)):
                found.setdefault(mirror, partial(remote.from_url, self.client, mirror))
        return [Download(url, partial(self._get_file, url, fetch)) for url, fetch in found.items()]

    def release(self, release: str = LATEST) -> Download:
        url = fred.release_url(self.client.network, release)
        return Download(url, partial(self._get_release, release, url))

    def _get_file(self, url: str, fetch: Callable[[remote.Wanted], tuple[bytes, str]]) -> Place:
        place = local.in_raw(local.file_name(self.dataset), self.raw)
        name = place.path.name
        wanted = remote.Wanted(name, partial(self._check, name), bool(self.pin))
        try:
            self._store(place, *fetch(wanted))
        except BrowserError as error:
            error.cure = (
                f"Open {url} in a browser, download {name} in its original format, save it as "
                f"{place.label}, then run again."
            )
            raise
        return place

    def _get_release(self, release: str, url: str) -> Place:
        place = local.in_raw(local.release_name(self.dataset, release), self.raw)
        series = list(local.fred_series(self.dataset).values())
        content = fred.download(self.client, series, release, place.path, bool(self.pin))
        try:
            self._check(place.path.name, content)
        except DataError:
            fred.discard_parts(place.path)
            raise
        self._store(place, content, fred.addresses(url, series))
        fred.discard_parts(place.path)
        return place

    def _store(self, place: Place, content: bytes, url: str) -> None:
        if aside := store(place.path, content, url):
            text = f"{place.label} was replaced; the old file is now {aside.name}"
            self.notes.append(Note(Kind.REMARK, text))

    def _check(self, name: str, content: bytes) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, name)
            path.write_bytes(content)
            self._read(path, name)

    def _read(self, path: Path, label: str) -> pd.DataFrame:
        try:
            panel = read_dataset(self.dataset, path)
        except (DataError, SpecificationError, OSError) as error:
            reason = str(error).removeprefix(f"{path}: ").replace(str(path), label)
            raise DataError(reason) from error
        if self.pin and (found := fingerprint(panel)) != self.pin:
            raise DataError(f"its values have the fingerprint {found}, not the pinned {self.pin}")
        return panel
