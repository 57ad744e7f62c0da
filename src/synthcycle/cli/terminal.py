"""Warnings and failures as short messages on stderr, each with its exit status."""

import io
import os
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress

from synthcycle.errors import SynthcycleError, SynthcycleWarning

FAILED, USAGE, INTERRUPTED, CLOSED_PIPE = 1, 2, 130, 141


def say(message: object) -> None:
    """Print to stderr, if there is one."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(printable(message), file=sys.stderr, flush=True)


def printable(message: object) -> str:
    """The text with its control characters spelled out, so that a file cannot steer a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in str(message))


def typed(argument: str) -> str:
    """An argument as text. Bytes that the locale could not decode are taken as UTF-8."""
    return argument.encode(errors="surrogateescape").decode(errors="surrogateescape")


def guarded(command: Callable[[], int]) -> int:
    """Run a command so that nothing ends in a traceback, unless SYNTHCYCLE_DEBUG is set."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    said: set[str] = set()

    def show(message: object, *_: object, **__: object) -> None:
        """Once, though the summary, a figure and the page may each meet the same warning."""
        if str(message) not in said:
            said.add(str(message))
            say(f"warning: {message}")

    try:
        with warnings.catch_warnings(action="default", category=SynthcycleWarning):
            warnings.showwarning = show
            try:
                return command()
            finally:
                _flush()
    except SystemExit as stop:  # argparse has printed its help, or what is wrong
        return int(stop.code or 0)
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        return CLOSED_PIPE
    except Exception as error:
        if os.environ.get("SYNTHCYCLE_DEBUG"):
            raise
        say(f"error: {_describe(error)}")
        return FAILED


def _flush() -> None:
    if sys.stdout is None:
        return
    try:
        sys.stdout.flush()
    except OSError:  # Python would try again on exit, and print that failure itself
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


def _describe(error: Exception) -> str:
    if isinstance(error, SynthcycleError):
        return str(error)
    if isinstance(error, OSError):
        where = f"{error.filename}: " if error.filename else ""
        return f"{where}{error.strerror or error}. Check the path, its permissions and free space."
    if isinstance(error, MemoryError):
        return "There is not enough memory. Use fewer units or periods."
    return (
        f"{type(error).__name__}: {error}. This is a fault in synthcycle. To report it, "
        "run the command again with SYNTHCYCLE_DEBUG=1 for the details."
    )
