"""Compiled kernels kept between runs, in a way that cannot fail a run or change a result.

Numba's own store raises on a damaged file or a full disk, runs damaged machine code unchecked, and
does not notice an edit to a function that the kernel calls. This one keeps Numba's choice of folder
and its format, and treats every fault as a miss. It leans on Numba's private classes, so a fault
that is not the disk's is also a warning.
"""

import hashlib
import pickle
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np

from synthcycle.common import files
from synthcycle.errors import SynthcycleWarning

SUFFIX = ".kernel"
_SEAL_BYTES = hashlib.sha256().digest_size


def attach(dispatcher: Any, source: bytes) -> None:
    """Cache a function compiled from `source`, unless there is nowhere to write it."""
    versions = sys.version, numba.__version__, llvmlite.__version__, np.__version__
    origin = repr(versions).encode() + source
    with _survived():
        from numba.core.caching import FunctionCache

        class Forgiving(FunctionCache):
            def load_overload(self, signature: Any, context: Any) -> Any:
                # Numba would first import all that its compiler needs, which takes far longer.
                with _survived():
                    return self._load_overload(signature, context)

            def save_overload(self, signature: Any, compiled: Any) -> None:
                with _survived():
                    super().save_overload(signature, compiled)

        try:
            store: Any = Forgiving(dispatcher.py_func)
        except RuntimeError:  # Numba found no folder to write to
            return
        store._cache_file = _SealedFiles(Path(store.cache_path), dispatcher.__name__, origin)
        dispatcher._cache = store


@contextmanager
def _survived() -> Iterator[None]:
    try:
        yield
    except OSError:  # no file yet, or no room for one
        pass
    except Exception as error:
        warnings.warn(
            f"Compiled code cannot be kept between runs with Numba {numba.__version__} "
            f"({error!r}). Results are the same, but each long run starts some seconds later. "
            "To avoid that, install the version in requirements.lock.",
            SynthcycleWarning,
            stacklevel=1,
        )


class _SealedFiles:
    """A file for each signature and processor, headed by a digest of its content and its origin.

    There is no index for concurrent processes to disagree on, and a file appears whole or not at
    all. One that is damaged or out of date fails its digest, and is compiled and written anew.
    """

    def __init__(self, folder: Path, name: str, origin: bytes) -> None:
        self.folder, self.name, self.origin = folder, name, origin

    def load(self, key: tuple[Any, ...]) -> Any:
        stored = self._path(key).read_bytes()
        seal, content = stored[:_SEAL_BYTES], stored[_SEAL_BYTES:]
        return pickle.loads(content) if seal == self._seal(key, content) else None

    def save(self, key: tuple[Any, ...], compiled: Any) -> None:
        from numba.core.serialize import dumps

        content = dumps(compiled)
        files.write_bytes(self._path(key), self._seal(key, content) + content)

    def _path(self, key: tuple[Any, ...]) -> Path:
        variant = hashlib.sha256(repr(key[:2]).encode()).hexdigest()[:16]
        return self.folder / f"{self.name}.{sys.implementation.cache_tag}.{variant}{SUFFIX}"

    def _seal(self, key: tuple[Any, ...], content: bytes) -> bytes:
        return hashlib.sha256(self.origin + repr((self.name, key)).encode() + content).digest()
