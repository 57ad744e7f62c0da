"""`synthcycle verify`."""

import runpy
from argparse import ArgumentParser, Namespace

from synthcycle.cli import destinations
from synthcycle.project import ROOT

EXAMPLES = """\
  synthcycle verify replication
  synthcycle verify --all
"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "directory",
        nargs="?",
        default=".",
        type=destinations.user_path,
        metavar="DIR",
        help="folder of a finished run (default: this one)",
    )
    parser.add_argument("--all", action="store_true", help="fail if anything did not run")


def run(arguments: Namespace) -> int:
    # As with `replicate`, it is the workflow that knows which paper is replicated.
    script = runpy.run_path(str(ROOT / "workflow" / "scripts" / "verify.py"))
    script["main"](arguments.directory, arguments.all)
    return 0
