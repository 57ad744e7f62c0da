"""An output folder holds one run: a new one replaces the last one's files, and no other file."""

import hashlib
import json
import re
import shutil
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from synthcycle.cli import terminal, unlisted
from synthcycle.common.files import read_json
from synthcycle.common.progress import Track
from synthcycle.errors import SpecificationError, SynthcycleWarning

#: Lists the last run's files, each with its SHA-256.
MANIFEST = ".synthcycle.json"
LOCK, DRAFT, PREVIOUS = ".synthcycle.lock", ".synthcycle.new", ".synthcycle.old"
_UNIT_FOLDER = re.compile(r"\d+_[a-z0-9_]+")

#: By a file's path within the folder, what writes it to the path that it is given.
Files = Mapping[str, Callable[[Path], object]]


def check(folder: Path, names: Iterable[str], source: Path) -> None:
    """Refuse to write these files if that would cost the user one of theirs."""
    with _locked(folder):
        _check(folder, list(names), source, _earlier(folder))


def replace(folder: Path, files: Files, source: Path, track: Track = iter) -> None:
    """Write all of `files` in place of the last run's. A failure leaves that run as it was."""
    draft, previous = folder / DRAFT, folder / PREVIOUS
    with _locked(folder):
        _clear(draft, previous)  # of a run that was killed
        try:
            digests = {}
            for name, write in track(files.items()):
                with _naming(folder / name):
                    (draft / name).parent.mkdir(parents=True, exist_ok=True)
                    write(draft / name)
                    digests[name] = _digest(draft / name)
            with _naming(folder / MANIFEST):
                (draft / MANIFEST).write_text(json.dumps({"format": 1, "files": digests}, indent=1))
            earlier = _earlier(folder)
            _check(folder, list(files), source, earlier)
            _swap(folder, list(files), earlier)
        finally:
            _clear(draft, previous)


def _check(folder: Path, names: list[str], source: Path, earlier: Mapping[str, bool]) -> None:
    for target in folder, *(folder / name for name in [*names, *earlier]):
        if target.exists() and source.exists() and target.samefile(source):
            raise SpecificationError(f"{target} is the data being read. Choose another --out.")
    for name in names:
        path = folder / name
        if path.parent != folder and _exists(path.parent) and not path.parent.is_dir():
            path = path.parent
        if _exists(path) and name not in earlier:
            raise SpecificationError(
                f"{path} would be replaced, and no earlier run wrote it. Move it, or choose "
                "another --out."
            )


def _earlier(folder: Path) -> dict[str, bool]:
    """The files that an earlier run wrote, and whether each is still as it wrote it."""
    try:
        listed = dict(read_json(folder / MANIFEST)["files"])
    except (OSError, ValueError, LookupError, TypeError):
        listed = None
    units = [x for x in folder.iterdir() if _UNIT_FOLDER.fullmatch(x.name) and x.is_dir()]
    found: dict[str, bool] = {}
    for place in folder, *sorted(units):
        # A folder with a list of its own was some other run's --out.
        if place != folder and (place / MANIFEST).exists():
            continue
        names = {x: x.relative_to(folder).as_posix() for x in _plain_files(place)}
        known = {x for x in names if names[x] in (listed or {})}
        intact = {x for x in known if listed and _digest(x) == listed[names[x]]}
        # A version that keeps no list may have written here, even after one that does.
        if place / unlisted.RESULT not in intact:
            older = unlisted.recognised(set(names))
            known |= set(older)
            intact |= {x for x in older if older[x]}
        found |= {names[x]: x in intact for x in sorted(known)}
    return found


def _swap(folder: Path, names: list[str], earlier: Mapping[str, bool]) -> None:
    """Move the earlier files out and the new ones in, or undo every move."""
    moves = [(folder / x, folder / PREVIOUS / x) for x, intact in earlier.items() if intact]
    edited = {name: folder / name for name, intact in earlier.items() if not intact}
    kept = {name: _free_name(path) for name, path in edited.items() if name in names}
    moves += [(folder / name, path) for name, path in kept.items()]
    moves += [(folder / DRAFT / name, folder / name) for name in [*names, MANIFEST]]
    done = []
    try:
        for start, end in moves:
            with _naming(end if start.is_relative_to(folder / DRAFT) else start):
                end.parent.mkdir(parents=True, exist_ok=True)
                shutil.move(start, end)
            done.append((start, end))
    except BaseException:
        for start, end in reversed(done):
            shutil.move(end, start)
        raise
    for place in {(folder / name).parent for name in earlier} - {folder}:
        with suppress(OSError):  # it is in use, or holds the user's files
            place.rmdir()
    for name, path in edited.items():
        fate = (
            f"It is now {kept[name].name}." if name in kept else "It stays, but is not of this run."
        )
        message = f"{path} was changed after an earlier run wrote it. {fate}"
        warnings.warn(message, SynthcycleWarning, stacklevel=1)


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.edited{n if n > 1 else ''}") for n in count(1))
    return next(name for name in names if not _exists(name))


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """One run at a time. The system frees the lock of a run that dies."""
    import filelock

    lock = filelock.FileLock(folder / LOCK)
    with _naming(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(blocking=False)
        except filelock.Timeout:
            terminal.say(f"Waiting for another run to finish writing to {folder}")
            lock.acquire()
        except NotImplementedError:  # some network file systems have no locks
            pass
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """A full disk names no file, and a draft's name would mean nothing to the user."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error


def _plain_files(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if path.is_file() and not path.is_symlink()]


def _exists(path: Path) -> bool:
    return path.exists() or path.is_symlink()


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _clear(*folders: Path) -> None:
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
