"""`synthcycle backtest`."""

from argparse import ArgumentParser, Namespace

from synthcycle import methods
from synthcycle.cli import inputs, output, sections
from synthcycle.cli.name_lists import split_names
from synthcycle.common.progress import bar
from synthcycle.errors import SpecificationError
from synthcycle.fitting.estimation import backtest

EXAMPLES = """\
  synthcycle backtest pwt91 --treated "Hong Kong" --last-pre 1997 --methods all
  synthcycle backtest pwt91 --treated Spain --methods sbc sc combined --horizon 2 --out spain
"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE --treated NAME [--last-pre PERIOD] [options]"
    inputs.add_treated(parser, "the unit to forecast")
    add = parser.add_argument
    add(
        "--last-pre",
        metavar="PERIOD",
        help="the last untreated period; nothing later is read (default: the unit's last)",
    )
    add(
        "--methods",
        nargs="+",
        action="extend",
        metavar="METHOD",
        help=f"to compare with the first of them: {', '.join(methods.forecasts())}; or "
        f"{methods.ALL} (default: {', '.join(methods.RELEASED)})",
    )
    inputs.add_arguments(parser)


def run(arguments: Namespace) -> int:
    treated, *others = arguments.treated
    if others:
        raise SpecificationError("A backtest takes one --treated. Give the others to --exclude.")
    panel, options = inputs.load(arguments)
    if arguments.methods:
        options["methods"] = split_names(arguments.methods, [*methods.names(), methods.ALL])
    result = backtest(panel, treated, arguments.last_pre, track=bar("Backtest"), **options)
    reports = {treated: [sections.ranking(result)]}
    output.deliver(reports, as_json=arguments.json, out=arguments.out, source=arguments.file)
    return 0
