"""Periods in other languages than English, rewritten so that one set of patterns reads them."""

import re

#: English, German, French, Spanish, Portuguese, Italian and Dutch.
_MONTHS = [
    "january januar jänner janvier enero janeiro gennaio januari",
    "february februar février febrero fevereiro febbraio februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august août agosto augustus",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dezembro dicembre",
]
#: The year before the first of each Japanese era, and of the Republic of China.
_ERAS = {"大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018, "民國": 1911, "民国": 1911}
ERA = re.compile(rf"({'|'.join(_ERAS)}) ?(\d{{1,3}}|元)")
_NUMERALS = str.maketrans("一二三四元", "12341")
_EAST_ASIAN = [
    (
        rf" ?\((?:\d{{4}}|(?:{'|'.join(_ERAS)})\d+)(?:年度?)?\)",
        "",
    ),  # the year in the other calendar
    *((rf"(?<!\d){3 * n - 2} ?[-~〜] ?{3 * n}月期?$", f"q{n}") for n in (1, 2, 3, 4)),
    (r"第? ?([1-4]) ?(?:/4 ?)?(?:季度?|四半期|분기)$", r"q\1"),
    (r"(\d+) ?[月월] ?(\d+) ?[日일]$", r"m\1d\2"),
    (r"(\d+) ?[月월][末份말]?$", r"m\1"),
    (r"(?<=\d) ?(?:年[度末底]?|년[도말]?) ?", " "),
]


def month_number(name: str) -> int:
    """The month whose name starts so, or 0."""
    months = enumerate(_MONTHS, 1)
    return next((n for n, names in months if f" {name}" in f" {names}"), 0)


def in_latin(text: str) -> str:
    """Such as "2019 q1" for 2019年第一季度, and "1990" for 平成2年."""
    if text.isascii():
        return text
    text = text.translate(_NUMERALS)
    if era := ERA.match(text):
        text = f"{_ERAS[era[1]] + int(era[2])}{text[era.end() :]}"
    for pattern, latin in _EAST_ASIAN:
        text = re.sub(pattern, latin, text)
    return text.strip()
