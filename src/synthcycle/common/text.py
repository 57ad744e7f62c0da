"""Numbers as text, and text that stays text in LaTeX, spreadsheets and file names."""

import math
import re
import unicodedata
from collections.abc import Iterable

CONVENTION_NAMES = {"authors": "authors' code", "text": "text"}
WEIGHT_NAMES = {"nonnegative": "non-negative", "signed": "signed", "unrestricted": "unrestricted"}

_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "[": "{[}",  # after a line break or an \item, a bare [ or * would start an argument
    "]": "{]}",
    "*": "{*}",
    "\N{MINUS SIGN}": r"\ensuremath{-}",
    "\N{EN DASH}": "--",
    "\N{EM DASH}": "---",
    "\N{LEFT SINGLE QUOTATION MARK}": "`",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    "\N{LEFT DOUBLE QUOTATION MARK}": "``",
    "\N{RIGHT DOUBLE QUOTATION MARK}": "''",
    "\N{EURO SIGN}": r"\texteuro{}",
    "\N{GREEK SMALL LETTER MU}": r"\ensuremath{\mu}",
    "\N{GREEK SMALL LETTER PHI}": r"\ensuremath{\phi}",
    "\N{SUBSCRIPT ZERO}": r"\ensuremath{_0}",
}
_NOT_IN_TEX_FONTS = "\u0126\u0127\u0138\u013f\u0140\u0149\u0166\u0167\u017f"
_FORMULA = re.compile(r"'*[\s]*[=+\-@]|'*[\t\r]")
_NUMBER = re.compile(r"-?\d+(\.\d+)?")


class Text(str):
    """A string that shows as it prints, at a prompt or in a notebook."""

    def __repr__(self) -> str:
        return str(self)


def plain(lines: list[str]) -> Text:
    """The lines as one text, with signs that any terminal shows."""
    return Text("\n".join(lines).replace("\N{MINUS SIGN}", "-"))


def aligned(rows: list[list[str]]) -> list[str]:
    """Lines of a table whose first column is flush left, and the others flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
        for row in rows
    ]


def effect_label(in_percent: bool, name: str = "Effect") -> str:
    return f"{name} (%)" if in_percent else name


def latex_escape(value: object) -> str:
    """LaTeX that prints the text. A letter that TeX's fonts lack prints as its code point."""
    text = " ".join(unicodedata.normalize("NFC", str(value)).split())
    return "".join(map(_latex_character, text))


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if character.isprintable() and ord(character) < 0x180 and character not in _NOT_IN_TEX_FONTS:
        return character
    return f"{{[}}U+{ord(character):04X}{{]}}"


def spreadsheet_escape(value: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    risky = isinstance(value, str) and _FORMULA.match(value) and not _NUMBER.fullmatch(value)
    return f"'{value}" if risky else value


def spreadsheet_unescape(value: object) -> object:
    escaped = isinstance(value, str) and value.startswith("'") and _FORMULA.match(value)
    return str(value)[1:] if escaped else value


def slug(value: object) -> str:
    """A safe file name."""
    plain = unicodedata.normalize("NFKD", str(value)).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "_", plain.lower()).strip("_")[:60] or "unit"


def number(value: float, decimals: int | None = None) -> str:
    """With thousands separators and a true minus sign; by default to three or more digits."""
    if value is None or math.isnan(value):
        return "\N{EN DASH}"
    if decimals is None and value and not 1e-5 <= abs(value) < 1e15:
        text = f"{value:.3g}"
    else:
        if decimals is None:
            decimals = max(0, 2 - math.floor(math.log10(abs(value)))) if value else 0
        text = f"{value:z,.{decimals}f}"
    return text.replace("-", "\N{MINUS SIGN}")


def message_number(value: float) -> str:
    """A number for a message, with a minus sign that any terminal shows."""
    return number(float(value)).replace("\N{MINUS SIGN}", "-")


def resolved(values: Iterable[float], gap: float) -> list[str]:
    """Numbers with enough digits to show a difference of `gap` between them to three digits."""
    listed = list(values)
    largest = max(map(abs, listed))
    if not 0 < largest < math.inf:
        return [number(value) for value in listed]
    size = math.floor(math.log10(largest))
    # A gap below a billionth of the numbers is rounding error.
    finest = math.floor(math.log10(gap)) if 1e-9 * largest < gap < largest else size
    if 1e-5 <= largest < 1e15:
        return [number(value, max(0, 2 - finest)) for value in listed]
    return [f"{value:.{size - finest + 2}e}".replace("-", "\N{MINUS SIGN}") for value in listed]


def span(lower: float, upper: float, unit: str = "") -> str:
    """An interval, such as "1.20% to 3.40%", with enough digits to tell its ends apart."""
    if math.isnan(lower) or math.isnan(upper):
        return "none"
    ends = [number(lower), number(upper)]
    if 0 < upper - lower < 0.1 * max(abs(lower), abs(upper)):
        ends = resolved([lower, upper], 10 * (upper - lower))
    return f"{ends[0]}{unit} to {ends[1]}{unit}"


def level(share: float) -> str:
    """An interval's level, such as "90%" or "87.5%"."""
    return f"{100 * share:g}%"


def count(amount: int, noun: str) -> str:
    """Such as "1 donor" or "2 donors"."""
    return f"{amount} {noun}" if amount == 1 else f"{amount} {noun}s"


def ordinal(rank: float) -> str:
    """Such as "first" or "21st"."""
    whole = int(rank)
    if whole <= 3:
        return ("first", "second", "third")[whole - 1]
    ending = "th" if whole % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(whole % 10)
    return f"{whole}{ending or 'th'}"


def percent(share: float, decimals: int = 0) -> str:
    return number(100 * share, decimals) + ("" if math.isnan(share) else "%")


def series_of(items: Iterable[object]) -> str:
    """Items as a phrase: "a, b and c"."""
    *most, last = [str(item) for item in items] or ["none"]
    return f"{', '.join(most)} and {last}" if most else last


def period_label(period: object) -> str:
    """A period as text, without the midnight that a timestamp carries."""
    return re.sub(r" 00:00:00([+-]\d\d:\d\d)?$", "", str(period))
