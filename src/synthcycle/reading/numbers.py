"""From cells to the nearest doubles, under one decimal convention for the whole table."""

import decimal as decimals
import re
from collections.abc import Callable
from contextlib import suppress
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import listing
from synthcycle.errors import DataError
from synthcycle.limits import MAX_FAULTS
from synthcycle.reading.marks import marks_a_gap, may_mark_a_gap, without_flag
from synthcycle.reading.remarks import warn

_CURRENCY = "$€£¥₹₩"
_SPACES = " \xa0\u202f\u2009'\u2019"
_NUMERIC = re.compile(rf"(?=\D*\d)[-+(\d.,%){_CURRENCY}{_SPACES}]+([eE][-+]?\d+)?")
_PLAIN = {mark: re.compile(rf"[-+0-9eE{mark}]*") for mark in ".,"}
_TO_ASCII = {0x2212: "-"} | {0xFEE0 + ord(sign): sign for sign in "+,-.0123456789"}
_MAYBE_THOUSANDS = re.compile(r"[-+]?(\d+|[1-9]\d{0,2}\.\d{3})")


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    whole = (
        rf"(\d+|[1-9]\d{{0,2}}([{group}{_SPACES}]\d{{3}})+|[1-9]\d?({group}\d\d)+{group}\d{{3}})"
    )
    return re.compile(rf"[-+]?({whole}({mark}\d*)?|{mark}\d+)([eE][-+]?\d+)?")


_GRAMMARS = {".": _grammar(r"\.", ","), ",": _grammar(",", r"\.")}


def is_blank(cell: object) -> bool:
    return not cell.strip() if isinstance(cell, str) else pd.isna(cell) is True


def is_missing(cell: object) -> bool:
    return marks_a_gap(cell) if isinstance(cell, str) else is_blank(cell)


def looks_numeric(cell: object) -> bool:
    """Whether a cell is meant as a number, even if a badly written one."""
    if isinstance(cell, str):
        return _NUMERIC.fullmatch(without_flag(cell.strip()).translate(_TO_ASCII)) is not None
    return _is_number(cell) and not is_blank(cell)


def _is_number(cell: object) -> bool:
    return isinstance(cell, float | Real | decimals.Decimal) and not isinstance(cell, bool)


class Source(NamedTuple):
    """What is known of the cells' file. `where` says where a cell is, for messages."""

    where: Callable[[int], str]
    decimal: str | None
    delimiter: str | None
    flags_expected: bool


def parse_numbers(cells: np.ndarray, source: Source) -> tuple[np.ndarray, dict[int, str]]:
    """The cells as float64, NaN where missing; and by cell, the fault of each that is no number."""
    where = source.where
    faults: dict[int, str] = {}
    if cells.dtype.kind in "fiu":
        values = cells.astype("float64")
    else:
        values = np.full(len(cells), np.nan)
        texts, flagged, marked = {}, [], []
        for at, cell in enumerate(cells.tolist()):
            if isinstance(cell, str):
                if marks_a_gap(text := cell.strip()):
                    continue
                if may_mark_a_gap(text):
                    marked.append(at)
                    continue
                texts[at] = without_flag(text)
                if texts[at] != text:
                    flagged.append(at)
            elif _is_number(cell):
                values[at] = cell
            elif not is_blank(cell):
                faults[at] = _not_a_number(cell, where(at))
        numbers = _parse(texts, source, faults)
        values[list(numbers)] = list(numbers.values())
        flagged = [at for at in flagged if at not in faults]
        if flagged and not source.flags_expected:
            warn(
                f"{where(flagged[0])}: {listing([cells[flagged[0]]])} was read as a number with a "
                f"flag, such as p for provisional. All {len(flagged)} flags were ignored."
            )
        if marked:
            warn(
                f"{where(marked[0])}: {listing([cells[marked[0]]])} was taken to mark a missing "
                f"value. Every such cell was read as empty ({len(marked)} in all)."
            )
    for at in np.flatnonzero(np.isinf(values)).tolist():
        faults[at] = _not_a_number(cells[at], where(at))
    return values, dict(sorted(faults.items()))


def _parse(texts: dict[int, str], source: Source, faults: dict[int, str]) -> dict[int, float]:
    decimal = source.decimal
    joined = "".join(plain := list(texts.values()))
    mark = decimal or ("," if "," in joined else ".")
    if _PLAIN[mark].fullmatch(joined):
        pointed = plain if mark == "." else [text.replace(",", ".") for text in plain]
        if decimal or mark not in joined or not all(map(_MAYBE_THOUSANDS.fullmatch, pointed)):
            with suppress(ValueError):
                return dict(zip(texts, map(float, pointed), strict=True))
    if not joined.isascii():
        texts = {at: text.translate(_TO_ASCII) for at, text in texts.items()}
    symbols = [symbol for symbol in _CURRENCY if symbol in joined]
    if len(symbols) == 1:
        bare = re.compile(rf"^(-?){re.escape(symbols[0])}\s*|\s*{re.escape(symbols[0])}$")
        texts = {at: bare.sub(r"\1", text) for at, text in texts.items()}
    mark = _decimal_mark(texts, source, faults)
    digits = str.maketrans(mark, ".", _SPACES + ".,".replace(mark, ""))
    return {at: float(text.translate(digits)) for at, text in texts.items() if at not in faults}


def _decimal_mark(texts: dict[int, str], source: Source, faults: dict[int, str]) -> str:
    where, decimal, delimiter, _ = source
    misfits = {
        mark: {at for at, text in texts.items() if not grammar.fullmatch(text)}
        for mark, grammar in _GRAMMARS.items()
    }
    mark = decimal or min(misfits, key=lambda each: len(misfits[each]))
    words = misfits["."] & misfits[","]
    for at in sorted(misfits[mark])[:MAX_FAULTS]:
        faults[at] = _not_a_number(texts[at], where(at), None if at in words else mark)
    if len(misfits[mark]) >= min(MAX_FAULTS, max(len(texts) / 2, 1)):
        raise DataError(faults[min(faults)])
    marked = [at for at, text in texts.items() if ("." in text or "," in text) and at not in words]
    if decimal or misfits["."] != misfits[","] or not marked:
        return mark
    # Every mark is followed by three digits, so it may be either kind.
    example = texts[marked[0]]
    doubt = f"{where(marked[0])}: {example!r} may have a decimal mark or a thousands separator"
    if delimiter == ",":
        if "," in example:
            cure = f"if that is wrong, set {advice.option('decimal')} to ','"
            message = f"{doubt}. It was read as thousands; {cure}."
            warn(message)
        return "."
    if "." in example and delimiter != ";" and len(marked) == len(texts) - len(words):
        return "."
    raise DataError(f"{doubt}. Set {advice.option('decimal')} to '.' or ','.")


def _not_a_number(cell: object, place: str, mark: str | None = None) -> str:
    fact = f"{place}: {listing([cell])} is not a number"
    if mark is None:
        return f"{fact}. Write a plain number, or leave the cell empty if the value is missing."
    cure = f"Use one mark throughout, and set {advice.option('decimal')} to it"
    return f"{fact} when the decimal mark is {mark!r}. {cure}."
