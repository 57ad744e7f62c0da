"""From bytes to text, in the encoding that was named or that the bytes show."""

import codecs
import re
from contextlib import suppress

from synthcycle.common import advice
from synthcycle.common.names import listing
from synthcycle.errors import DataError, SpecificationError
from synthcycle.reading.remarks import warn

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_JAPANESE = r"\d ?年|年度|年次|時点|時間|地域|都道府県|平成|令和|(?m:^\W?年\W)"
#: Most bytes are valid in several of these, so each is known by words that tables have.
_EAST_ASIAN = {
    "gb18030": r"\d ?年|年 *[份度]|时间|地 *区|省份|国家|指标|日期",
    "cp932": _JAPANESE,
    "cp949": r"\d ?년|[연년]도|시점|지역|시도|국가|행정구역",
    "cp950": r"\d ?年|年[份度別]|時間|地區|縣市|國家",
    "euc_jp": _JAPANESE,
}


def _set_encoding() -> str:
    return f"set {advice.option('encoding')} to the file's code page, such as 'cp1250' or 'cp1251'"


def decode(content: bytes, encoding: str | None) -> str:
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
    return _guess(content)


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess(content: bytes) -> str:
    """An East Asian encoding that gives its language's words, or else Windows' Western one."""
    text = content.decode("cp1252", errors="replace")
    if re.search(r"[\x00-\x08\x0e-\x19]|^%PDF", text[:50_000]):
        return text  # it is binary, and will be refused as that
    readings, known = {}, []
    for name, words in _EAST_ASIAN.items():
        with suppress(UnicodeError):
            readings[name] = _example(whole := content.decode(name))
            known += [name] if re.search(words, whole[:50_000]) else []
    garbled = re.search(r"\ufffd|[^\x00-\x7f\xa0]{3}|[ÂÃ][\xa1-\xbf]|[a-z][ŠŽŸ\xa1-\xa7]\w", text)
    if len(known) == 1:
        name, text, garbled = known[0], content.decode(known[0]), None
    else:
        name = "Windows-1252"
    example = _example(text, garbled)
    if garbled or len(known) > 1:
        others = "".join(
            f"\n  {advice.setting('encoding', name)} reads {readings[name]}"
            for name in known or readings
        )
        raise DataError(
            f"The text is not UTF-8, and Windows-1252 would read {example}. "
            f"Save it as UTF-8, or {_set_encoding()}."
            + (others and f" If it is Chinese, Japanese or Korean:{others}"),
            option="encoding",
        )
    warn(
        f"The text is not UTF-8, so it was taken for {name}, which reads {example}. "
        f"If that is wrong, {_set_encoding()}."
    )
    return text


def _example(text: str, found: re.Match[str] | None = None) -> str:
    """The cell with this match, or with the first letter that is not ASCII."""
    found = found or re.search(r"[^\x00-\x7f]", text)
    at = found.start() if found else 0
    before = re.split(r'[,;\t|"\r\n]', text[max(at - 30, 0) : at])[-1]
    after = re.split(r'[,;\t|"\r\n]', text[at : at + 30])[0]
    return f"line {len(text[: at + 1].splitlines())} as {listing([before + after])}"
