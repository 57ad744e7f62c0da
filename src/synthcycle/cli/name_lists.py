"""Lists of units joined by commas, when names such as "Korea, Rep." have commas of their own."""

from collections.abc import Iterable

from synthcycle.common.names import fold, listing
from synthcycle.errors import SpecificationError


def split_names(words: Iterable[str], units: Iterable[object]) -> list[str]:
    """The names in `words`. One that is not among `units` is kept, for the fit to report."""
    spellings: dict[tuple[str, ...], list[str]] = {}
    for unit in map(str, units):
        spellings.setdefault(_key(_pieces(unit)), []).append(unit)
    whole = {fold(unit) for group in spellings.values() for unit in group}
    return [
        name
        for word in words
        for name in ([word] if fold(word) in whole else _split(word, spellings))
    ]


def _split(word: str, spellings: dict[tuple[str, ...], list[str]]) -> list[str]:
    pieces, longest = _pieces(word), max(1, *map(len, spellings))
    # For each position, the two readings of the rest that leave the fewest pieces unknown.
    best: dict[int, list[tuple[int, list[str]]]] = {len(pieces): [(0, [])]}
    for start in reversed(range(len(pieces))):
        readings = []
        for end in range(start + 1, min(start + longest, len(pieces)) + 1):
            known = spellings.get(_key(pieces[start:end]), [])
            if known or end == start + 1:
                name = known[0] if len(known) == 1 else ", ".join(pieces[start:end])
                readings += [(unknown + (not known), [name, *rest]) for unknown, rest in best[end]]
        best[start] = sorted(readings)[:2]
    if len(best[0]) > 1 and best[0][1][0] == 0:
        raise SpecificationError(
            f"{listing([word])} could mean {' or '.join(listing(names) for _, names in best[0])}. "
            "Give each name as an argument of its own."
        )
    return best[0][0][1]


def _pieces(text: str) -> list[str]:
    return [bare for piece in text.split(",") if (bare := piece.strip().strip('"'))]


def _key(pieces: list[str]) -> tuple[str, ...]:
    return tuple(map(fold, pieces))
