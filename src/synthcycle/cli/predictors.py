"""The flags of `synthcycle fit` for predictors, and the balance table's files."""

from argparse import ArgumentParser, Namespace
from typing import Any

from synthcycle.cli import inputs, terminal
from synthcycle.cli.output import Section
from synthcycle.display import balance, latex
from synthcycle.fitting.predictor_spans import SPELLING, read_predictors
from synthcycle.fitting.result import Fit


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("predictors, for --method sc").add_argument
    terms: dict[str, Any] = {"nargs": "+", "action": "extend", "type": terminal.typed}
    add(
        "--predictors",
        metavar="COLUMN@PERIODS",
        help="columns of a long file to match in place of the outcome's path, each averaged over "
        f"its periods, like {SPELLING} (default periods: all up to --last-pre)",
        **terms,
    )
    add(
        "--importance",
        metavar="SHARE",
        help="how much each predictor counts, in their order (default: what fits the outcome best)",
        nargs="+",
        action="extend",
        type=float,
    )
    add(
        "--training",
        metavar="COLUMN@PERIODS",
        help="earlier predictors, one for each of --predictors, to choose the importances on",
        **terms,
    )
    add(
        "--validation",
        metavar="PERIODS",
        help="the periods whose outcome judges the importances, such as 1981..1990 (default: all "
        "up to --last-pre, or those after --training)",
    )


def load(arguments: Namespace) -> dict[str, Any]:
    """The keywords of `fit`. Call `inputs.load` first."""
    names = "predictors", "importance", "training", "validation"
    given = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    for name in {"predictors", "training"} & set(given):
        given[name] = read_predictors(arguments.file, given[name], **inputs.read_as(arguments))
    return given


def sections(fit: Fit) -> list[Section]:
    """The table's text is part of the estimate's."""
    if (found := fit.balance) is None:
        return []
    table = found.reset_index()
    data = {"importance": fit.importance, "balance": table}
    typeset = {"balance": lambda: latex.tabular(balance.rows(fit))}
    return [Section("", data, {"balance": lambda: table}, typeset)]
