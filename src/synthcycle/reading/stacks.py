"""Tables that stack several series: choosing one with `where`, and saying how to."""

import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from synthcycle.common import advice
from synthcycle.common.names import fold, listing, match_name, tidy
from synthcycle.errors import DataError, SpecificationError
from synthcycle.reading import columns as roles
from synthcycle.reading.options import Options
from synthcycle.reading.remarks import warn
from synthcycle.reading.table import Table
from synthcycle.reading.vocabulary import LABEL, PLACE, REMARK, SERIES, TIME, UNNAMED

_SHOWN = 12


def select(table: Table, options: Options) -> Table:
    """The rows that `where` asks for, without the columns that it has made constant."""
    spent: set[int] = set()
    for name, values in options.where.items():
        columns = _columns_called(table, name)
        try:
            found = [_rows_with(table, columns, value) for value in values]
        except SpecificationError as error:
            error.args = (f"where, column {listing([name])}: {error}",)
            raise
        _warn_of_near_misses(table, columns[0], kept_rows := np.any(found, axis=0))
        table = table.keep(kept_rows)
        if len(values) == 1:
            spent.update(at for at in columns if not table.is_named(at, PLACE, TIME))
    named = {fold(name) for name in (options.unit, options.time, options.treatment) if name}
    spent = {at for at in spent if fold(table.header[at]) not in named}
    return table.without(spent) if len(table.header) - len(spent) > 1 else table


def one_series(table: Table, options: Options) -> tuple[Table, Options]:
    """The rows of the series that `outcome` names, if not a column; and the options left."""
    if options.outcome is None or roles.columns_with(table, options.outcome):
        return table, options
    free = [at for at, name in enumerate(table.header) if fold(name) != fold(options.unit)]
    series = {at: table.texts(at) for at in free if table.is_named(at, SERIES, UNNAMED)} or {
        at: texts
        for at in free[:10]
        if table.holds_text(at) and not table.is_named(at, LABEL)
        if fold(options.outcome) in map(fold, set(texts := table.texts(at)))
    }
    if not series:
        return table, options
    names = pd.unique(np.concatenate(list(series.values())[::-1]))
    name = match_name(options.outcome, names, what="outcome")
    found = {at: texts == name for at, texts in series.items() if name in texts}
    table = table.keep(np.any(list(found.values()), axis=0))
    spent = {at for at in found if not table.is_named(at, SERIES)}
    return table.without(spent), replace(options, outcome=None)


def _warn_of_near_misses(table: Table, column: int, kept: np.ndarray) -> None:
    """Rows with "gdp" may be a slip for "GDP", or another series: codes can differ by case."""
    texts = table.texts(column)
    chosen = {fold(text).rstrip(".") for text in pd.unique(texts[kept])}
    others = set(texts[~kept]) - set(texts[kept])
    if near := sorted(text for text in others if fold(text).rstrip(".") in chosen):
        warn(
            f"The rows with {listing(near)} in column {listing([table.header[column]])} were left "
            f"out. If they are of the same series, give {advice.option('where')} that value too."
        )


def _spellings(text: str) -> set[str]:
    """A text such as "AT: Austria" also goes by its code and by its label, and "1.0" by "1"."""
    parts = re.fullmatch(r"([\w.-]+): ?(.+)|(\d+)[.,]0{1,2}", text := fold(text))
    return {text, *filter(None, parts.groups() if parts else ())}


def _columns_called(table: Table, name: str) -> list[int]:
    """There may be two, since exports put labels in "Measure" beside the codes in "MEASURE"."""
    found = [at for at, each in enumerate(table.header) if fold(name) in _spellings(each)]
    if not found:
        match_name(name, filter(None, table.header), what="where column", option="where")
    return found


def _rows_with(table: Table, columns: list[int], value: str) -> np.ndarray:
    """The rows with this value, spelled exactly if any is."""
    texts = [table.texts(at) for at in columns]
    known = list(pd.unique(np.concatenate(texts)))
    chosen = [text for text in known if text == tidy(value)]
    chosen = chosen or [text for text in known if fold(value) in _spellings(text)]
    if not chosen:
        match_name(value, known, what="value", option="where")
    return np.any([pd.Index(column).isin(chosen) for column in texts], axis=0)


def stack_error(
    table: Table, keys: np.ndarray, units: np.ndarray, others: list[int]
) -> DataError | None:
    """How to choose a series, if some of the `others` tell apart the rows that share a key."""
    columns = _telling_apart(table, keys, units, others)
    if not columns:
        return None
    facts = "; ".join(_describe(table, at, others) for at in columns)
    rows = pd.DataFrame({at: table.texts(at) for at in columns})
    sizes = rows.groupby(columns).transform("size")
    commonest = rows.loc[sizes.where((rows != "").all(axis=1), 0).idxmax()]
    example = {table.header[at]: commonest[at] for at in columns}
    cure = f"Choose one with {advice.option('where')}: for example{_to_copy(example)}"
    if len(columns) == 1 and table.is_named(columns[0], SERIES, UNNAMED):
        ((name, value),) = example.items()
        names = listing(pd.unique(table.texts(columns[0])), _SHOWN)
        choice = f"Set {advice.option('outcome')} to one of {names}"
        if table.is_named(columns[0], SERIES):
            facts = f"column {listing([name])} names them"
            cure = f"{choice}, or use {advice.option('where')}: for example{_to_copy(example)}"
        else:
            facts = f"{name} names them"
            cure = (
                f"If those are the units, set {advice.option('unit')} to {listing([name])}. "
                f"{choice}: for example\n  {advice.setting('outcome', value)}"
            )
    return DataError(f"The table stacks several series: {facts}. {cure}", option="where")


def _to_copy(where: dict[str, str]) -> str:
    flags = " ".join(f"--where {advice.quoted(f'{name}={value}')}" for name, value in where.items())
    return {
        "python": f" where={where} in Python, or on the command line\n  {flags}",
        "shell": f"\n  {flags}",
        "config": f"\n  where: {json.dumps(where, ensure_ascii=False)}",
    }[advice.caller()]


def _telling_apart(
    table: Table, keys: np.ndarray, units: np.ndarray, others: list[int]
) -> list[int]:
    """Few columns that explain most of the repeats. None, if the repeats look like a slip."""
    repeats = len(keys) - roles.count_distinct(keys)
    if repeats < max(2, len(keys) // 50):
        return []
    codes = {at: table.codes(at) for at in others if _may_name_series(table, at, units)}
    chosen: list[int] = []
    while codes:
        best = max(codes, key=lambda at: (roles.count_distinct(keys, codes[at]), -codes[at].max()))
        finer = roles.combined(keys, codes.pop(best))
        if roles.count_distinct(finer) == roles.count_distinct(keys):
            break
        keys, chosen = finer, [*chosen, best]
    return sorted(chosen) if 2 * (len(keys) - roles.count_distinct(keys)) < repeats else []


def _may_name_series(table: Table, column: int, units: np.ndarray) -> bool:
    """A series has a name that several units share, which a value or a remark has not."""
    if not table.header[column] or table.is_named(column, REMARK):
        return False
    codes = table.codes(column)
    if table.holds_numbers(column) and codes.max() >= len(codes) / 2:
        return False
    return units.max() == 0 or roles.count_distinct(codes, units) > codes.max() + 1


def _describe(table: Table, column: int, others: list[int]) -> str:
    """The column's values, each with its label if another column has one."""
    codes = table.codes(column)
    rows = np.unique(codes, return_index=True)[1]
    values = [listing([text]) for text in table.texts(column)[rows[:_SHOWN]]]
    twins = (at for at in others if at > column and np.array_equal(table.codes(at), codes))
    label = next((at for at in twins if table.holds_text(at)), None)
    if label is not None:
        labels = table.texts(label)[rows]
        pairs = zip(values, labels, strict=False)
        values = [f"{value} ({text[:60]})" if text else value for value, text in pairs]
    more = f" and {len(rows) - _SHOWN} more" if len(rows) > _SHOWN else ""
    return f"column {listing([table.header[column]])} has {', '.join(values)}{more}"
