"""Getting every dataset, and recording where each came from or how to supply it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from synthcycle.errors import ConfigError, DataError, DownloadError
from synthcycle.sources import local
from synthcycle.sources.client import Client, Network
from synthcycle.sources.local import LATEST, RAW, Dataset
from synthcycle.sources.panel import drift, fingerprint
from synthcycle.sources.search import Copy, Search

Record = dict[str, Any]


def acquire(
    datasets: Mapping[str, Dataset],
    *,
    raw: Path = RAW,
    fred_release: str = "pinned",
    network: Network | None = None,
) -> dict[str, Record]:
    """Find or download each dataset, and return a record of each (see docs/data.md).

    A dataset that no source delivers is recorded as unavailable. A bundled or own file that cannot
    be used raises DataError, and a download that cannot be written raises DownloadError.
    """
    if fred_release not in {"pinned", LATEST}:
        raise ConfigError(f"fred_release must be 'pinned' or 'latest', not {fred_release!r}.")
    if mistakes := [line for item in datasets.items() for line in local.origin_mistakes(*item)]:
        raise ConfigError(" ".join(mistakes))
    client = Client(network or Network())
    records = {}
    for name, dataset in datasets.items():
        search = Search(dataset, Path(raw), client, _pin(dataset))
        try:
            if dataset.get("bundled") or local.is_own(dataset):
                records[name] = _required(name, search)
            elif fred_release == LATEST and dataset.get("fred"):
                records[name] = _latest(search)
            else:
                records[name] = _pinned(search)
        except OSError as error:
            # Not recorded as unavailable: the run would end well and never try again.
            raise DownloadError(
                f"The download of dataset {name!r} could not be written: {error}. Make sure that "
                f"{raw} is writable and the disk has space, then run again."
            ) from error
    return records


def _pin(dataset: Dataset) -> str | None:
    return str(dataset["fingerprint"]) if dataset.get("fingerprint") else None


def _required(name: str, search: Search) -> Record:
    """A file that nothing can stand in for: the first that exists is the one."""
    places = local.places(search.dataset, search.raw)
    for place in places:
        if place.path.exists():
            try:
                return _record(search, search.open(place))
            except DataError as error:
                raise DataError(f"Dataset {name!r} ({place.label}): {error}") from error
    raise DataError(
        f"Dataset {name!r}: there is no file {' or '.join(str(place.path) for place in places)}. "
        f"Put it there, or correct datasets.{name}.file."
    )


def _find(search: Search) -> Copy | None:
    return search.first_of(local.places(search.dataset, search.raw), search.downloads())


def _pinned(search: Search) -> Record:
    if copy := _find(search):
        return _record(search, copy)
    return _record(search, None) | {"remedy": _remedy(search)}


def remedy(dataset: Dataset) -> str:
    """How someone who lacks the dataset gets it. No connection is opened."""
    if local.is_own(dataset):
        return f"It has no public source. Ask the depositor, and put it at {dataset['file']}."
    return _remedy(Search(dataset, RAW, Client(Network()), _pin(dataset)))


def _remedy(search: Search) -> str:
    dataset = search.dataset
    if not dataset.get("file"):
        return _fred_remedy(search, local.fred_release(dataset))
    place = local.in_raw(local.file_name(dataset), search.raw)
    put = f"Put {place.path.name} at {place.label}, or in the folder that SYNTHCYCLE_DATA names."
    if downloads := search.sources():
        return f"{put} Download it in a browser from {' or '.join(x.url for x in downloads)}"
    return f"{put} It holds the FRED series {', '.join(local.fred_series(dataset).values())}."


def _latest(pinned: Search) -> Record:
    dataset, raw = pinned.dataset, pinned.raw
    search = Search(dataset, raw, pinned.client, pin=None)
    stored, today = local.latest_places(dataset, raw), search.release()
    copy = search.first_of(stored, [today])
    if not copy:
        remedy = f"{_fred_remedy(search, LATEST)} Or set `fred_release: pinned`."
        return _record(search, None) | {"remedy": remedy}
    reference = None
    if dataset.get("vintage") or dataset.get("file"):
        reference = pinned.first_of(
            [place for place in local.places(dataset, raw) if place not in stored],
            [source for source in pinned.downloads() if source.url != today.url],
        )
        search.notes += [note._replace(text=f"pinned copy: {note.text}") for note in pinned.notes]
    moved = drift(copy.panel, reference.panel if reference else None)
    return _record(search, copy) | {"drift": moved}


def _fred_remedy(search: Search, release: str) -> str:
    place = local.in_raw(local.release_name(search.dataset, release), search.raw)
    return (
        f"Run again where {search.release(release).url} can be reached and SYNTHCYCLE_OFFLINE is "
        f"unset, or copy {place.label} from a run made there. If FRED answered 404, check the "
        "series ids."
    )


def _record(search: Search, copy: Copy | None) -> Record:
    found = fingerprint(copy.panel) if copy else None
    return {
        "available": copy is not None,
        "path": str(copy.place.path) if copy else None,
        "source": copy.place.label if copy else "not available",
        "url": copy.url if copy else None,
        "accessed": copy.accessed if copy else None,
        "fingerprint": found,
        "pinned": found is not None and found == _pin(search.dataset),
        "notes": [str(note) for note in search.notes],
        "facts": [note._asdict() | {"kind": note.kind.value} for note in search.notes],
        "remedy": None,
        "drift": None,
    }
