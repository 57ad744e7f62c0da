"""What the paper's templates share: their syntax, their filters and their error messages."""

import math
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from synthcycle import methods
from synthcycle.common import text
from synthcycle.errors import ConfigError
from synthcycle.pipeline.documents import lookup
from synthcycle.pipeline.documents.assumptions import Assume
from synthcycle.pipeline.documents.table import VERDICT_NAMES

_WORDS = ("none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def environment(
    folders: Sequence[Path],
    results: Mapping[str, pd.DataFrame],
    escape: Callable[[Any], str] | None = None,
) -> jinja2.Environment:
    """`escape` is applied to every value, unless it is marked safe or comes from a macro."""
    found = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folders),
        block_start_string=r"\BLOCK{",
        block_end_string="}",
        variable_start_string=r"\VAR{",
        variable_end_string="}",
        comment_start_string=r"\#{",
        comment_end_string="}",
        extensions=[Assume],
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
        autoescape=escape is not None,
        finalize=escape or defined,
    )
    found.globals |= lookup.functions(results)
    found.filters.update(
        number=lambda value, *decimals: text.number(defined(value), *decimals),
        percent=lambda value, *decimals: text.percent(defined(value), *decimals),
        series=text.series_of,
        ordinal=lambda rank: text.ordinal(defined(rank)),
        spelled=lambda count: _WORDS[int(count)] if count < 10 else text.number(count, 0),
        in_words=lambda method: methods.get(method).in_words,
        verdict=lambda claim: VERDICT_NAMES[claim["verdict"]].lower(),
    )
    return found


def defined(value: Any) -> Any:
    if isinstance(value, jinja2.Undefined):
        str(value)  # raises, with the name that is missing
    if value is None or (isinstance(value, float) and math.isnan(value)):
        raise jinja2.UndefinedError("a value has no number in this run")
    if callable(value):
        raise jinja2.UndefinedError(f"{value.__name__!r} is a function, not a value")
    return value


@contextmanager
def explained(template: Path) -> Iterator[None]:
    """A mistake in a template is named by its file and line."""
    try:
        yield
    except (jinja2.TemplateError, ArithmeticError, LookupError, TypeError, ValueError) as error:
        frames = traceback.extract_tb(error.__traceback__)
        places = [
            f"{x.filename}, line {x.lineno}" for x in frames if not x.filename.endswith(".py")
        ]
        raise ConfigError(
            f"{places[-1] if places else template}: {error}. Correct the template. The values that "
            "it may use are in results/values.json, and docs/templates.md describes them."
        ) from error
