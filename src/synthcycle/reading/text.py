"""From the bytes of a delimited text file to rows of cells."""

import csv
import io
import re
from functools import cache
from itertools import islice

from synthcycle.errors import DataError
from synthcycle.limits import check_table
from synthcycle.reading.decoding import decode
from synthcycle.reading.numbers import looks_numeric
from synthcycle.reading.rows import Row, Rows

_DELIMITERS = ",;\t|"
_SAMPLE = 50_000
_MOST_REPAIRS = 10_000
_FORMATS = "Save the data as CSV, Excel, Stata, SPSS, SAS, R or Parquet."


def read_text(content: bytes, encoding: str | None) -> Rows:
    text = decode(content, encoding).lstrip("\ufeff").rstrip("\x1a\0")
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
    cells, lines = _split(io.StringIO(text, newline="").readlines(), delimiter)
    return Rows(cells, lines, delimiter, ends_abruptly=not text.endswith(("\n", "\r")))


def _split(lines: list[str], delimiter: str) -> tuple[list[Row], list[int]]:
    """The rows, and the line on which each starts."""
    cells, ends = list[Row](), [0]
    for _ in range(_MOST_REPAIRS):
        start = ends[-1]
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            for row in reader:
                cells.append(tuple(row))
                ends.append(start + reader.line_num)
            return cells, [end + 1 for end in ends[:-1]]
        except csv.Error as error:
            problem, line = error, ends[-1] + 1
        if (mended := _with_bare_quotes(lines[line - 1].strip("\r\n"), delimiter)) is None:
            break
        cells.append(mended)
        ends.append(line)
    raise DataError(
        f"Line {line} cannot be split into cells ({problem}). "
        "Check its quotation marks, and that the file is complete."
    ) from problem


def _with_bare_quotes(line: str, delimiter: str) -> Row | None:
    """A line whose quoted cells hold quotation marks that were not doubled, as notes do."""
    mark = re.escape(delimiter)
    found = (
        re.findall(rf' *(?:"(.*?)"|([^{mark}]*))(?:{mark}|\Z)', line)[:-1]
        if len(line) < 10**4
        else []
    )
    cells = tuple(quoted or plain for quoted, plain in found)
    if not any(map(looks_numeric, re.split(f'[{mark}"]', line)[1:])) and len(line.split()) > 2:
        return (line,) if len(cells) > 2 else cells  # prose, with no value to lose
    closed = all(cell.count('"') % 2 == 0 and not cell.startswith('"') for cell in cells)
    return cells if cells and closed else None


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
