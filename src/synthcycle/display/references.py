"""The works to cite for a fit, from the paper's bibliography."""

import re
import unicodedata
from typing import NamedTuple

from synthcycle import methods
from synthcycle.common import text
from synthcycle.project import ROOT

#: Keys in the bibliography, beside each method's own.
FILTER, PLACEBO = "hamilton2018", "abadie2010"
_ACCENTS = {'"': "\u0308", "'": "\u0301", "`": "\u0300", "^": "\u0302", "~": "\u0303"}
_ENTRY = re.compile(r"^@\w+\{([^,\s]+),.*?^\}", re.MULTILINE | re.DOTALL)
_FIELD = re.compile(r"(\w+)\s*=\s*\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}")


class Reference(NamedTuple):
    purpose: str
    citation: str
    bibtex: str


def for_method(entry: methods.Entry, *, placebo: bool, hamilton: bool = True) -> list[Reference]:
    """A method that the bibliography lacks is cited by its `credit`."""
    wanted = [(entry.citation, "the method")] if entry.citation else []
    wanted.append((methods.get(methods.DEFAULT).citation, "the paper that synthcycle replicates"))
    if entry.filters and hamilton:
        wanted.append((FILTER, "the filter"))
    if placebo:
        wanted.append((PLACEBO, "the placebo in space"))
    source = (ROOT / "paper" / "references.bib").read_text(encoding="utf-8")
    entries = {match[1]: match[0] for match in _ENTRY.finditer(source)}
    found: dict[str, Reference] = {}
    if entry.credit and entry.citation not in entries:
        found[entry.citation] = Reference("the method", entry.credit, "")
    for key, purpose in wanted:
        if key in entries:
            found.setdefault(key, Reference(purpose, _citation(entries[key]), entries[key]))
    return list(found.values())


def _citation(bibtex: str) -> str:
    fields = {name.lower(): _plain(value) for name, value in _FIELD.findall(bibtex)}
    names = (" ".join(reversed(name.split(", "))) for name in fields["author"].split(" and "))
    place = " ".join(fields[key] for key in ("journal", "howpublished", "volume") if key in fields)
    pages = f", {fields['pages']}" if "pages" in fields else ""
    title = fields["title"] if fields["title"].endswith("?") else f"{fields['title']}."
    return f"{text.series_of(names)} ({fields['year']}). {title} {place}{pages}."


def _plain(latex: str) -> str:
    accented = re.sub(r"""\\(["'`^~])\{?(\w)""", lambda m: m[2] + _ACCENTS[m[1]], latex)
    bare = re.sub(r"[{}\\]", "", accented).replace("--", "\N{EN DASH}")
    return unicodedata.normalize("NFC", " ".join(bare.split()))
