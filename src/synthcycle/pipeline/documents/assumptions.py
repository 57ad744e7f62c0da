"""The statement `assume "what it takes for granted", condition`, which stands before a sentence.

If the condition is false, a caution stands there in the document. The cautions are found again in
the rendered text, so that any template of any format can have them.
"""

import html
import re

from jinja2 import nodes
from jinja2.ext import Extension
from jinja2.parser import Parser

_BEFORE, _AFTER = "Caution: what follows assumes that ", ", which this run does not bear out."
_CAUTION = re.compile(f"{re.escape(_BEFORE)}(.+?){re.escape(_AFTER)}")


class Assume(Extension):
    tags = {"assume"}  # noqa: RUF012 (Jinja's attribute)

    def parse(self, parser: Parser) -> nodes.Node:
        line = next(parser.stream).lineno
        words = parser.parse_expression()
        parser.stream.expect("comma")
        place = nodes.Const(f"{parser.name}, line {line}")
        call = self.call_method("caution", [words, parser.parse_expression(), place], lineno=line)
        return nodes.Output([call], lineno=line)

    def caution(self, words: str, holds: object, place: str) -> str:
        """`place` is for a subclass that records which assumptions were met, and where."""
        return "" if holds else f"[{_BEFORE}{words}{_AFTER}] "


def broken(*documents: str) -> list[str]:
    """The assumptions that failed in these rendered texts, whether plain, LaTeX or HTML."""
    found = (words for text in documents for words in _CAUTION.findall(text))
    return list(dict.fromkeys(re.sub(r"[\\{}]", "", html.unescape(words)) for words in found))


def notices(*documents: str) -> list[str]:
    """A line for each, for the end of a run."""
    return [
        f"Broken assumption: the text assumes that {words}. This run does not bear that out."
        for words in broken(*documents)
    ]
