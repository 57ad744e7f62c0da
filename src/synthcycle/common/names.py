"""Matching a name that someone typed to the names in their data."""

import difflib
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeVar

from synthcycle.errors import SpecificationError

T = TypeVar("T")

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2060\ufeff"))
_TYPOGRAPHY = str.maketrans("\u2018\u2019\u201c\u201d\u2010\u2013\u2014", "''\"\"---")
_SUGGESTIONS = 5


def tidy(name: object) -> str:
    """The name as composed text, without stray spaces; the number 3.0 is "3"."""
    if isinstance(name, float) and name.is_integer():
        name = int(name)
    return " ".join(unicodedata.normalize("NFC", str(name)).translate(_INVISIBLE).split())


def fold(name: object) -> str:
    """A key that ignores case, stray spaces, curly quotes, long dashes and normal form."""
    return unicodedata.normalize("NFKC", tidy(name)).casefold().translate(_TYPOGRAPHY)


def listing(names: Iterable[object], most: int = 8) -> str:
    """The first few names, quoted and cut to length, for a message."""
    texts = [str(name) for name in names]
    shown = ", ".join(repr(text if len(text) <= 60 else f"{text[:57]}...") for text in texts[:most])
    return shown if len(texts) <= most else f"{shown} and {len(texts) - most} more"


def as_list(names: object) -> list[Any]:
    """Names as a list, whether one is given or several."""
    return list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]


def match_name(name: object, candidates: Iterable[T], *, what: str, option: str | None = None) -> T:
    """The candidate that `name` spells, exactly or but for case, spaces and normal form.

    A merely similar name is suggested in the error, never chosen. `what` says what is being
    looked for, such as "treated unit", and `option` which keyword named it.
    """
    pool = list(candidates)
    with suppress(ValueError, TypeError):
        exact = pool[pool.index(name)]  # type: ignore[arg-type]
        if isinstance(exact, str) == isinstance(name, str):
            return exact
    key = fold(name)
    matches = [candidate for candidate in pool if fold(candidate) == key]
    if len(matches) == 1:
        return matches[0]
    if matches:
        problem = f"could be any of {listing(matches)}. Spell it exactly."
    elif nearest := _nearest(key, pool):
        problem = f"is not in the data. Nearest: {listing(nearest)}."
    else:
        problem = f"is not in the data, which has {listing(pool) or 'none'}."
    raise SpecificationError(f"The {what} {listing([name])} {problem}", option=option)


def _nearest(key: str, pool: list[T]) -> list[T]:
    by_key = {fold(candidate): candidate for candidate in pool}
    overlapping = [
        other for other in by_key if min(len(key), len(other)) > 1 and _overlap(key, other)
    ]
    overlapping.sort(key=lambda other: abs(len(other) - len(key)))
    similar = difflib.get_close_matches(key, by_key, n=_SUGGESTIONS)
    ranked = dict.fromkeys([*overlapping[: _SUGGESTIONS - 1], *similar])
    return [by_key[other] for other in ranked][:_SUGGESTIONS]


def _overlap(key: str, other: str) -> bool:
    return key in other or f" {other} " in f" {key} "
