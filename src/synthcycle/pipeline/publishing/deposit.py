"""What an archive says of itself, and what a public one must not hold."""

import csv
import io
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import jinja2

from synthcycle import __version__
from synthcycle.pipeline.running import status
from synthcycle.pipeline.running.settings import Config
from synthcycle.project import ROOT
from synthcycle.sources import local
from synthcycle.sources.acquisition import remedy
from synthcycle.sources.store import read_receipt

TEMPLATE = ROOT / "workflow" / "deposit.md.j2"


def restricted(used: Config, found: status.Records) -> list[str]:
    """The datasets of the run that nothing says may be passed on."""
    entries = used.record["datasets"]
    return [
        name
        for name, record in found.items()
        if record["available"]
        and not (entries[name].get("bundled") or entries[name].get("redistribute"))
    ]


def without_series(path: Path, open_studies: Collection[str]) -> bytes | None:
    """A product with no series but those of `open_studies`, or None if nothing is left of it.

    A page embeds its data. So does a table by period: its gaps and paths would give the data back.
    """
    own = path.parts[2] if path.parts[:2] == ("results", "studies") else None
    if path.suffix not in (".csv", ".html") or own in open_studies:
        return path.read_bytes()
    if path.suffix == ".html":
        return None
    header, *rows = csv.reader(io.StringIO(path.read_text(encoding="utf-8"), newline=""))
    if "period" not in header or not (own or "study" in header):
        return path.read_bytes()
    if own:
        return None
    kept = [row for row in rows if row[header.index("study")] in open_studies]
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows([header, *kept])
    return text.getvalue().encode()


def page(
    entries: Mapping[str, Mapping[str, Any]],
    found: status.Records,
    files: Mapping[str, tuple[Path, Path]],
    *,
    left_out: Sequence[str],
    unsettled: Sequence[str],
    wheels_for: str | None,
) -> str:
    """`entries` are the archive's `datasets`, and `files` their places in it and on this disk."""
    datasets = [
        _facts(name, entries[name], record, files.get(name)) for name, record in found.items()
    ]
    template = jinja2.Template(
        TEMPLATE.read_text(encoding="utf-8"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return template.render(
        version=__version__,
        today=date.today(),
        datasets=datasets,
        left_out=left_out,
        unsettled=unsettled,
        wheels_for=wheels_for,
    )


def _facts(
    name: str, entry: Mapping[str, Any], record: Mapping[str, Any], file: tuple[Path, Path] | None
) -> dict[str, Any]:
    place, path = file or (None, None)
    is_file = bool(path and path.is_file())
    receipt = read_receipt(path) if path and is_file and record["url"] else None
    return {
        "name": name,
        "title": entry["title"],
        "terms": entry.get("terms"),
        "bundled": entry.get("bundled"),
        "available": record["available"],
        "fingerprint": record["fingerprint"],
        "place": place and place.as_posix(),
        "sha256": local.checksum(path) if path and is_file else None,
        "addresses": (record["url"] or "").split(),
        "accessed": receipt and receipt.date,
        "modified": path and date.fromtimestamp(path.stat().st_mtime),
        "remedy": None if entry.get("bundled") else remedy(entry),
    }
