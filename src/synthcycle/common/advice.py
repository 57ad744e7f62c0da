"""An option named in a message as its reader would type it: as a keyword, a flag or a key."""

import json
import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

from synthcycle.common.text import period_label

Caller = Literal["python", "shell", "config"]
Value = bool | int | str | list[str]

_CALLER: ContextVar[Caller] = ContextVar("caller", default="python")
#: The keywords whose flags have other names.
_FLAGS = {"errors": "interval_errors", "scale": "interval_scale", "level": "interval"}
#: The keywords that take one value, and whose keys in the config take a list.
_LISTS = ("weights",)


@contextmanager
def addressed_to(caller: Caller) -> Iterator[None]:
    """Word the messages that are made inside this block for `caller`."""
    token = _CALLER.set(caller)
    try:
        yield
    finally:
        _CALLER.reset(token)


def caller() -> Caller:
    return _CALLER.get()


def option(name: str) -> str:
    """Such as last_pre, --last-pre or `last_pre`."""
    return {"python": name, "shell": flag(_FLAGS.get(name, name)), "config": f"`{name}`"}[caller()]


def setting(name: str, value: Value) -> str:
    """Such as log=True, --log or `log: true`."""
    if caller() == "python":
        return f"{name}={value!r}"
    if caller() == "config":
        return f"`{name}: [{value}]`" if name in _LISTS else f"`{name}: {_yaml(value)}`"
    if isinstance(value, bool):
        return flag(name if value else f"no_{name}")
    words = value if isinstance(value, list) else [str(value)]
    return " ".join([option(name), *map(quoted, words)])


def period(name: str, label: object) -> str:
    """The `setting` of an option to a period, such as last=2015 or --last 2015Q4."""
    text = period_label(label)
    return setting(name, int(text) if text.isdecimal() else text)


def narrow_the_window() -> str:
    return f"narrow the window with {option('first')}, {option('last')} or {option('horizon')}"


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def quoted(word: str) -> str:
    """The word as it can be pasted into a shell. Double quotes work on Windows too."""
    if re.search(r'["$`\\!]', word) or shlex.quote(word) == word:
        return shlex.quote(word)
    return f'"{word}"'


def _yaml(value: Value) -> str:
    """JSON is YAML. A name in a list keeps its quotes, since YAML reads Norway's NO as false."""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
