"""`synthcycle replicate`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from synthcycle.cli import destinations

EXAMPLES = """\
  synthcycle replicate replication --cores 2
  synthcycle replicate my_folder studies
  synthcycle replicate replication --cores all --dry-run
  synthcycle replicate replication --config require_data=true

`studies` builds a short paper and a page for each study, and nothing else. For your own, put
the data in DIR, and these lines in DIR/config/config.yaml:

  studies:
    sweden: {data: gdp.csv, treated: Sweden, last_pre: 1990, log: true}

Further arguments, after DIR, are passed to Snakemake.
"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s DIR [studies] [--cores N] [SNAKEMAKE ARGUMENTS]"
    parser.set_defaults(passed_on=[])
    parser.add_argument(
        "directory",
        type=destinations.user_path,
        metavar="DIR",
        help="folder to build in; running again finishes or updates it",
    )
    parser.add_argument(
        "--cores", "-c", type=_cores, default="all", metavar="N", help="a number (default: all)"
    )


def _cores(text: str) -> int | str:
    if text == "all":
        return text
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a number of cores. Give 1 or more, or 'all'.")
    return int(text)


def run(arguments: Namespace) -> int:
    # Not at the top, so that --help does not wait for the pipeline.
    from synthcycle.pipeline.running.launch import replicate

    return replicate(arguments.directory, arguments.cores, arguments.passed_on)
