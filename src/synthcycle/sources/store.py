"""Keeping a download, with a receipt, without ever losing a file that was there before."""

import itertools
import os
from datetime import date
from pathlib import Path
from typing import NamedTuple

from synthcycle.common.files import atomic, read_json, write_json
from synthcycle.sources.local import checksum, receipt_path


class Receipt(NamedTuple):
    """Where and when a file was downloaded, and the bytes it had."""

    url: str
    date: str
    sha256: str


def read_receipt(path: Path) -> Receipt | None:
    """The receipt of a download. A file that the user supplied has none."""
    try:
        return Receipt(**read_json(receipt_path(path)))
    except (OSError, TypeError, ValueError):
        return None


def store(path: Path, content: bytes, url: str) -> Path | None:
    """Write a checked download. Return the new name of the file that it displaced, if any."""
    aside = _set_aside(path) if path.is_dir() else None
    with atomic(path) as scratch:
        scratch.write_bytes(content)
        receipt = Receipt(url, date.today().isoformat(), checksum(scratch))
        write_json(receipt_path(path), receipt._asdict())
        return aside or _set_aside(path)


def _set_aside(path: Path) -> Path | None:
    if not os.path.lexists(path):
        return None
    names = (path.with_name(f"{path.name}.rejected-{n}") for n in itertools.count(1))
    return path.rename(next(name for name in names if not os.path.lexists(name)))
