"""The command line. Each command is a module with `add_arguments`, `run` and `EXAMPLES`."""

import argparse
import shlex
import sys
from collections.abc import Sequence
from importlib import import_module

from synthcycle import __version__
from synthcycle.cli import terminal
from synthcycle.common import advice

COMMANDS = {
    "fit": "Estimate the effect of a treatment on a unit of your panel.",
    "backtest": "Find which method best forecast a unit before its treatment.",
    "simulate": "Run the Monte Carlo behind Table 1 of the paper.",
    "replicate": "Build every table, figure and the replication paper in a folder.",
    "verify": "Compare the numbers of a replication with the released ones.",
}
EXAMPLES = """\
  synthcycle fit pwt91 --treated "Hong Kong" --last-pre 1997
  synthcycle fit --help
  synthcycle replicate replication --cores 2
"""


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    return terminal.guarded(lambda: _run(words))


def _run(words: list[str]) -> int:
    about = "Synthetic business cycle estimators, and a replication of Shi, Xi and Xie (2025)."
    parser = _parser("synthcycle", about, EXAMPLES)
    parser.add_argument("--version", action="version", version=f"synthcycle {__version__}")
    listed = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        listed.add_parser(name, help=summary)
    if not words:
        parser.print_help(sys.stderr)
        return terminal.USAGE
    name, *rest = words
    if name not in COMMANDS:
        parser.parse_args([name])
    # Only the chosen command is imported, so that none waits for the libraries of another.
    command = import_module(f"{__name__}.{name}")
    parser = _parser(f"synthcycle {name}", COMMANDS[name], command.EXAMPLES)
    command.add_arguments(parser)
    if parser.get_default("passed_on") is None:
        arguments = parser.parse_args(rest)
    else:
        arguments, unknown = parser.parse_known_args(rest)
        # The value of another program's option must not be taken for our positional.
        if options := [word for word in unknown if word.startswith("-")]:
            parser.parse_known_args(rest[: rest.index(options[0])])
        arguments.passed_on = unknown
    arguments.command_line = terminal.printable(terminal.typed(shlex.join(["synthcycle", *words])))
    with advice.addressed_to("shell"):
        return int(command.run(arguments))


def _parser(program: str, description: str, examples: str) -> argparse.ArgumentParser:
    return argparse.ArgumentParser(
        program,
        description=description,
        epilog=f"examples:\n{examples}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
