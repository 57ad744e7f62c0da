"""The table in an SPSS or SAS file."""

import io
import re

import pandas as pd

from synthcycle import limits

#: How each kind of file starts, by the name of pyreadstat's function for it.
_MAGIC = {
    "read_sav": rb"\$FL[23]@\(#\)",
    "read_por": rb"(?s:.{40})ASCII SPSS PORT FILE",
    "read_sas7bdat": rb"\0{12}\xc2\xea\x81\x60\xb3\x14\x11\xcf",
    "read_xport": rb"HEADER RECORD\*{7}LIB",
}
MAGIC = re.compile(b"|".join(_MAGIC.values()))
#: Formats of dates that pyreadstat would leave as counts of days or seconds.
_DATES = re.compile(
    r"(QYR|MOYR|WKYR|YEAR|YYQ|YYMM|YYMON|MONYY|MMYY|WORDDAT|WEEKDAT)[A-Z]?\d*\.?\d*"
)


def read_table(content: bytes, encoding: str | None) -> pd.DataFrame:
    import pyreadstat

    name = next(name for name, magic in _MAGIC.items() if re.match(magic, content))
    if name == "read_xport" and len(content) % 80:
        raise EOFError("its end is missing")
    read = getattr(pyreadstat, name)
    settings = {"encoding": encoding} if encoding and name != "read_por" else {}
    about = read(io.BytesIO(content), metadataonly=True, **settings)[1]
    # These files may be compressed, and need not say how many rows they have.
    columns, width = about.number_columns, sum(about.variable_storage_width.values())
    most = min(limits.MAX_TABLE_CELLS // max(columns, 1), limits.MAX_FILE_BYTES // max(width, 1))

    def check(rows: int) -> None:
        limits.check_table(rows * columns)
        limits.check_bytes(rows * width)

    check(about.number_rows or 0)
    dates = [x for x in about.original_variable_types.values() if _DATES.fullmatch(x or "")]
    frame, about = read(
        io.BytesIO(content), row_limit=most + 1, extra_date_formats=dates, **settings
    )
    check(len(frame))
    for column, labels in about.variable_value_labels.items():
        # Labels name the units. A label for one odd value, or for 0 and 1, leaves numbers be.
        if (values := set(frame[column].dropna())) <= set(labels) and not values <= {0, 1}:
            frame[column] = frame[column].map(labels)
    return frame
