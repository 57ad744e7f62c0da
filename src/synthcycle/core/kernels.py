"""Loops that are written once and run either interpreted or compiled.

A single fit runs them as plain Python, and never waits for Numba. A large batch runs the same
source compiled. Kernels allocate nothing, take C-contiguous arrays, and leave their long inner
loops to the operations in `vectors`.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from synthcycle.core.vectors import LOOPS

#: The smallest batch that is compiled for.
COMPILED_FROM = 64

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS: Any = {
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract"},
    "no_cfunc_wrapper": True,
    "_nrt": False,
}
#: Read on import, so that an edit during a run cannot be credited with the code that was loaded.
_SOURCE = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("[!.]*.py")))
_unregistered: list[tuple[Callable[..., Any], Callable[..., Any]]] = list(LOOPS.items())
_compiling: ContextVar[bool | None] = ContextVar("compiling", default=None)


def helper(function: _Function) -> _Function:
    """Mark a function that kernels call."""
    _unregistered.append((function, function))
    return function


def kernel(function: _Function) -> _Function:
    """Mark a loop over the batch axis of its first argument."""

    @wraps(function)
    def run(*args: Any) -> None:
        if compiles(len(args[0])):
            _compile(function)(*args)
        else:
            with np.errstate(all="ignore"):  # what overflows or divides by zero is not trusted
                function(*args)

    return cast(_Function, run)


def compiles(batch: int) -> bool:
    """Whether kernels run compiled on a batch of this size."""
    chosen = _compiling.get()
    return batch >= COMPILED_FROM if chosen is None else chosen


@contextmanager
def compiling(chosen: bool) -> Iterator[None]:
    """Run kernels compiled, or interpreted, whatever the size of the batch."""
    token = _compiling.set(chosen)
    try:
        yield
    finally:
        _compiling.reset(token)


@cache
def _compile(function: Callable[..., None]) -> Callable[..., None]:
    import numba
    from numba.core.compiler_lock import global_compiler_lock
    from numba.extending import overload

    from synthcycle.core import code_cache

    with global_compiler_lock:
        while _unregistered:
            called, compiled = _unregistered.pop()
            overload(called, jit_options=_OPTIONS, strict=False)(_choosing(compiled))
    dispatcher = numba.njit(**_OPTIONS)(function)
    dispatcher.compile = global_compiler_lock(_for_short_loops()(dispatcher.compile))
    code_cache.attach(dispatcher, _SOURCE)
    return dispatcher


@contextmanager
def _for_short_loops() -> Iterator[None]:
    """LLVM would unroll a loop to take 32 numbers a step, which does not pay on short series.

    Its options hold for the whole process, so unrolling is turned on again for other code.
    """
    from llvmlite.binding import set_option

    set_option("", "-force-vector-interleave=1")
    set_option("", "-unroll-runtime=false")
    try:
        yield
    finally:
        set_option("", "-force-vector-interleave=0")
        set_option("", "-unroll-runtime=true")


def _choosing(loop: _Function) -> Callable[..., _Function]:
    return lambda *types: loop
