"""From the bytes of a delimited text file to rows of cells."""

import codecs
import csv
import io
import re
import warnings
from functools import cache
from itertools import islice

from synthcycle.common import advice
from synthcycle.common.names import listing
from synthcycle.errors import DataError, DataWarning, SpecificationError
from synthcycle.limits import check_table
from synthcycle.reading.numbers import looks_numeric
from synthcycle.reading.table import Rows

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DELIMITERS = ",;\t|"
_SAMPLE = 50_000
_FORMATS = "Save the data as CSV, Excel, Stata, R or Parquet."


def read_text(content: bytes, encoding: str | None) -> Rows:
    text = _decode(content, encoding).lstrip("\ufeff").rstrip("\x1a\0")
    _refuse_other_content(text[:_SAMPLE].lstrip())
    if text.lstrip().startswith("```"):
        text = re.sub(r"(?m)^```\w*", "", text)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text[:_SAMPLE])
    if delimiter == " ":
        text = "\n".join(line.strip() for line in text.splitlines())
    check_table(text.count(delimiter) + max(text.count("\n"), text.count("\r")))
    # A strict reader reports a quote left open, but also objects to a space after a closed one.
    text = re.sub(rf'" +(?=[{re.escape(delimiter.strip())}\r\n]|\Z)', '"', text)
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    cells, lines = [], [1]
    try:
        for row in reader:
            cells.append(tuple(row))
            lines.append(reader.line_num + 1)
    except csv.Error as error:
        raise DataError(
            f"Line {lines[-1]} cannot be split into cells ({error}). "
            "Check its quotation marks, and that the file is complete."
        ) from error
    return Rows(cells, lines[:-1], delimiter, ends_abruptly=not text.endswith(("\n", "\r")))


def _set_encoding() -> str:
    return f"set {advice.option('encoding')} to the file's code page, such as 'cp1250' or 'cp1251'"


def _decode(content: bytes, encoding: str | None) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(content[:1000])
    try:
        return content.decode(known or "utf-8")
    except LookupError as error:
        raise SpecificationError(f"Unknown encoding {encoding!r}: {_set_encoding()}.") from error
    except UnicodeError as error:
        if known:
            cure = (
                "The file is cut short or damaged"
                if marked
                else f"Check {advice.option('encoding')}"
            )
            raise DataError(f"The text is not valid {known} ({error}). {cure}.") from error
    return _decode_western(content)


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_western(content: bytes) -> str:
    """Read Windows' Western code page and say so, unless the result is plainly not Western."""
    text = content.decode("cp1252", errors="replace")
    _refuse_other_content(text[:_SAMPLE].lstrip())
    garbled = re.search(r"\ufffd|[^\x00-\x7f\xa0]{3}|[ÂÃ][\xa1-\xbf]|[a-z][ŠŽŸ\xa1-\xa7]\w", text)
    found = garbled or re.search(r"[^\x00-\x7f]", text)
    at = found.start() if found else 0
    before = re.split(r'[,;\t|"\r\n]', text[max(at - 30, 0) : at])[-1]
    after = re.split(r'[,;\t|"\r\n]', text[at : at + 30])[0]
    example = f"line {len(text[: at + 1].splitlines())} as {listing([before + after])}"
    if garbled:
        raise DataError(
            f"The text is not UTF-8, and Windows-1252 would read {example}. "
            f"Save it as UTF-8, or {_set_encoding()}."
        )
    warnings.warn(
        f"The text is not UTF-8, so it was taken for Windows-1252, which reads {example}. "
        f"If that is wrong, {_set_encoding()}.",
        DataWarning,
        stacklevel=2,
    )
    return text


def _refuse_other_content(start: str) -> None:
    if not start:
        raise DataError("The file is empty. Download or save it again.")
    if re.search(r"[\x00-\x08\x0e-\x19]", start) or start.startswith("%PDF"):
        raise DataError(f"The file is binary, and of no format that can be read. {_FORMATS}")
    if re.match(r"<(!|\?xml|html|head|body|table|meta|div|script|h1)", start, re.IGNORECASE):
        raise DataError(f"The file is a web page or XML, as a failed download leaves. {_FORMATS}")
    if re.match(r'[\[{]\s*["\[{]', start):
        raise DataError(f"The file is JSON. {_FORMATS}")
    if start.startswith("version https://git-lfs"):
        raise DataError("The file is a Git LFS pointer. Fetch the data with 'git lfs pull'.")


def _delimiter(sample: str) -> str:
    """The delimiter that frees the most numbers: a wrong one leaves them joined to other cells."""

    @cache
    def numbers(delimiter: str) -> list[int]:
        """How many each row has, of the rows that the delimiter splits."""
        reader = csv.reader(sample.splitlines(), delimiter=delimiter, skipinitialspace=True)
        return [sum(map(looks_numeric, row[:20])) for row in islice(reader, 100) if len(row) > 1]

    def score(delimiter: str) -> tuple[int, int]:
        rows = numbers(delimiter)
        return sum(map(bool, rows)) + len(rows), len(rows)

    # On a tie the comma loses, since it also occurs inside numbers and names.
    best = max(reversed(_DELIMITERS), key=score)
    if best == ",":  # it may have won by a comma in a title or a note
        close = [each for each in _DELIMITERS if score(each)[0] >= 0.8 * score(",")[0]]
        best = max(close, key=lambda each: sum(numbers(each)))
    return " " if score(best)[0] * 4 < score(" ")[0] else best
