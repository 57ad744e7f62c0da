"""Results that do not depend on how many threads BLAS has.

Most BLAS libraries have one limit for the whole process. Two Python threads that each set it and
put it back could leave it at one, or lift it under the other's fit. So they take turns.
"""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from typing import Any

from synthcycle.core import nnls

#: BLAS libraries leave a matrix with fewer entries than this to one thread of their own accord.
_THREADED_FROM = 2500

_turn = threading.RLock()
#: The libraries that the thread whose turn it is has limited already.
_limited: list[Any] = []

if hasattr(os, "register_at_fork"):  # a child must not inherit a turn that nobody will end
    os.register_at_fork(
        before=_turn.acquire, after_in_parent=_turn.release, after_in_child=_turn.release
    )


def one_thread(units: int, periods: int) -> AbstractContextManager[None]:
    """Keep the algebra on a panel of this size to one thread, since threads reorder its sums."""
    return nullcontext() if units * max(units, periods) < _THREADED_FROM else _limit()


@contextmanager
def _limit() -> Iterator[None]:
    with _turn:
        libraries = _libraries("scipy.linalg" in sys.modules or nnls.MODULE in sys.modules)
        if libraries in _limited:
            yield
            return
        with libraries.limit(limits=1, user_api="blas"):
            _limited.append(libraries)
            try:
                yield
            finally:
                _limited.pop()


@cache
def _libraries(with_scipy: bool) -> Any:
    """The loaded libraries. SciPy brings a BLAS of its own, so they are looked up again then."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
