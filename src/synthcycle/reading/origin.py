"""What a panel's file said beside the numbers. It travels with the panel, in its `attrs`."""

import json
import os
import re
import zlib
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from pathlib import Path

import numpy as np
import pandas as pd

from synthcycle import bundled
from synthcycle.common.names import fold, tidy
from synthcycle.reading import remarks
from synthcycle.reading.layout import Block
from synthcycle.reading.options import Options
from synthcycle.reading.treatment import TREATMENT, read_marks
from synthcycle.reading.vocabulary import CODE, SERIES, VALUE, is_called

KEY = "synthcycle_origin"


@dataclass(frozen=True)
class Origin:
    #: Of the panel as it was read, under each row of names that its file has. Once it is changed,
    #: `outcome` and `source` no longer hold.
    checksums: list[int]
    outcome: str | None = None
    #: The Python expression that reads the panel.
    source: str | None = None
    periods: list[str] = field(default_factory=list)
    #: By column and then by unit, a "0" or "1" for each period. Units with no 1 are left out.
    marks: dict[str, dict[str, str]] = field(default_factory=dict)
    #: Those of the columns that are a treatment, by their name or by the user's word.
    treatments: list[str] = field(default_factory=list)
    #: How the file spells a fiscal year that the panel holds as a number, such as "FY{}".
    spelling: str = "{}"


def record(panel: pd.DataFrame, block: Block | None, path: object, options: Options) -> None:
    """Keep the origin as JSON text, which pandas copies at no cost and can save to Parquet."""
    marks = {} if block is None else read_marks(block, options)
    is_file = isinstance(path, str | os.PathLike) and Path(path).parent != bundled.FOLDER
    aliases = [remarks.renamed(panel, names) for names in panel.attrs.get(remarks.OTHER_NAMES, ())]
    origin = Origin(
        [checksum(each) for each in (panel, *aliases)],
        options.outcome if block is None else _outcome(block, options),
        _call(str(path), options) if is_file else None,
        list(map(str, next(iter(marks.values())).index)) if marks else [],
        {name: _as_text(switches) for name, switches in marks.items()},
        [x for x in marks if is_called(x, TREATMENT) or fold(x) == fold(options.treatment)],
        "{}" if block is None or panel.index.dtype.kind != "i" else _spelling(block),
    )
    panel.attrs[KEY] = json.dumps(asdict(origin))


def of(panel: pd.DataFrame) -> Origin | None:
    return _parsed(panel.attrs[KEY]) if KEY in panel.attrs else None


def checksum(panel: pd.DataFrame) -> int:
    """Of the numbers and the units' names."""
    names = "\n".join(map(str, [*panel.index[:1], *panel.columns.tolist()]))
    return zlib.crc32(panel.to_numpy().tobytes(), zlib.crc32(names.encode(errors="replace")))


@lru_cache(maxsize=4)
def _parsed(text: str) -> Origin:
    return Origin(**json.loads(text))


def _as_text(switches: pd.DataFrame) -> dict[str, str]:
    digits = (switches.to_numpy().T == 1).astype(np.uint8) + ord("0")
    paths = zip(switches.columns, (row.tobytes().decode() for row in digits), strict=True)
    return {str(unit): path for unit, path in paths if "1" in path}


def _spelling(block: Block) -> str:
    found = re.match(r"(?i)(fy ?)?\d{4}( ?fy|年度)?(?![-/\d])", tidy(block.periods.flat[0]))
    return "{}".join(found.groups("")) if found else "{}"


def _outcome(block: Block, options: Options) -> str | None:
    """The heading of the outcome's column, or else the one series that the rows are of."""
    table, at = block.table, block.columns[0]
    if block.layout == "long" and table.header[at] and not table.is_named(at, VALUE):
        return table.header[at]
    for at in sorted(table.named(SERIES, block.others), key=lambda at: table.is_named(at, CODE)):
        if len(names := set(table.texts(at)) - {""}) == 1:
            return str(names.pop())
    return None if is_called(options.outcome, VALUE) else options.outcome


def _call(path: str, options: Options) -> str:
    given = {
        name: value for name, value in asdict(options).items() if value not in (None, {}, False)
    }
    keywords = "".join(
        f", {name}={value!r}" for name, value in given.items() if name != "treatment"
    )
    return f"synthcycle.read_panel({path!r}{keywords})"
