"""`synthcycle fit`."""

import math
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import asdict

import pandas as pd

from synthcycle import methods
from synthcycle.cli import inputs, output, predictors, sections, terminal
from synthcycle.cli.sections import IntervalOptions
from synthcycle.common.advice import flag
from synthcycle.common.names import listing
from synthcycle.common.progress import bar
from synthcycle.errors import DataError, SkippedCheckWarning, SpecificationError, SynthcycleError
from synthcycle.fitting.estimation import fit
from synthcycle.fitting.groups import pool
from synthcycle.fitting.result import Fit
from synthcycle.fitting.staggered import Fits, fit_many
from synthcycle.inference.rolling import ERRORS, SCALES

EXAMPLES = """\
  synthcycle fit pwt91 --treated "Hong Kong" --last-pre 1997
  synthcycle fit pwt91 --treated "Hong Kong" --last-pre 1997 --donors Japan Korea Taiwan \\
      --log --interval 0.9 --placebo-in-space --out hong_kong
  synthcycle fit pwt91 --treated Finland --last-pre 1990 --treated Korea --last-pre 1997 --json
  synthcycle fit gdp.csv --unit country --time year --outcome gdp --treated Spain --last-pre 1985
  synthcycle fit states.csv --outcome sales --treatment treated
"""
LEVEL = 0.9
CHECKS = {
    "placebo_in_space": "treat each donor in turn, for a permutation p-value",
    "placebo_in_time": "refit at every feasible earlier date",
    "leave_one_out": "refit without each donor",
    "specification_curve": "refit over h, p, weight set, donor window, period scaling and logs",
    "backtest": "compare the methods' forecasts before the treatment",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = (
        "%(prog)s FILE --treated NAME --last-pre PERIOD [options]\n"
        "       %(prog)s FILE --treatment COLUMN [options]"
    )
    parser.set_defaults(usage_error=parser.error)
    inputs.add_treated(
        parser,
        "the treated unit; repeat it for several",
        or_treatment=True,
    )
    add = parser.add_argument
    add(
        "--last-pre",
        action="append",
        metavar="PERIOD",
        help="the last untreated period, such as 1990, 1990Q3 or 1990-07; one for all treated "
        "units, or one for each",
    )
    add(
        "--method",
        choices=methods.names(),
        default=methods.DEFAULT,
        metavar="METHOD",
        help=f"{', '.join(methods.names())} (default: %(default)s, the paper's estimator)",
    )
    inputs.add_arguments(parser)
    predictors.add_arguments(parser)
    add = parser.add_argument_group("several treated units").add_argument
    add(
        "--not-yet-treated",
        action="store_true",
        help="also take as donors the units treated after a fit's horizon (default: only those "
        "untreated throughout the sample)",
    )
    add(
        "--pool-weights",
        type=terminal.typed,
        metavar="COLUMN",
        help="weigh the units by this column, such as population, in their last untreated period; "
        "or by a file with such a panel (default: equally)",
    )
    add = parser.add_argument_group("uncertainty and robustness").add_argument
    add(
        "--interval",
        type=float,
        nargs="?",
        const=LEVEL,
        metavar="LEVEL",
        help="intervals for the mean effect, each period and the cumulative effect, and a band "
        "for all periods (default level: %(const)s)",
    )
    add(
        "--interval-errors",
        choices=ERRORS,
        help="the treated unit's own past errors, every unit's pooled, or the donors' at the same "
        "date (default: auto, which takes past errors if enough of them do not overlap)",
    )
    add(
        "--interval-scale",
        choices=SCALES,
        help="whether those errors have constant size or grow with the level (default: auto)",
    )
    add(
        "--span",
        nargs=2,
        action="append",
        default=[],
        metavar=("FIRST", "LAST"),
        help="also give the mean effect over these periods of the horizon; repeat it for more",
    )
    for name, about in CHECKS.items():
        add(flag(name), action="store_true", help=about)


def run(arguments: Namespace) -> int:
    dates = _typed_dates(arguments)
    asked = _interval_options(arguments)
    panel, options = inputs.load(arguments)
    dates = dates or list(inputs.treatment_dates(arguments).items())
    options |= {"method": arguments.method, **predictors.load(arguments)}
    sizes = (
        inputs.other_outcome(arguments, arguments.pool_weights) if arguments.pool_weights else None
    )
    if len(dates) == 1:
        if sizes is not None:
            raise SpecificationError("--pool-weights has no use with one treated unit. Remove it.")
        result = fit(panel, *dates[0], **options)
        reports, together = {str(result.treated): _report(result, arguments, asked)}, []
    else:
        later = arguments.not_yet_treated
        fits = fit_many(panel, dict(dates), not_yet_treated=later, track=bar("Fitting"), **options)
        weights = None if sizes is None else _at_last_pre(sizes, fits)
        reports = {
            str(each.treated): _report(each, arguments, asked, in_group=True)
            for each in bar("Checking")(fits.values())
        }
        together = _together(fits, arguments, asked, weights)
    output.deliver(
        reports, together, as_json=arguments.json, out=arguments.out, source=arguments.file
    )
    return 0


def _interval_options(arguments: Namespace) -> IntervalOptions:
    for name in "interval_errors", "interval_scale":
        if getattr(arguments, name) and arguments.interval is None:
            raise SpecificationError(f"{flag(name)} has no use without --interval. Add that.")
    return IntervalOptions(
        LEVEL if arguments.interval is None else arguments.interval,
        arguments.interval_errors or "auto",
        arguments.interval_scale or "auto",
    )


def _typed_dates(arguments: Namespace) -> list[tuple[Hashable, object]]:
    """Each --treated with its --last-pre. None with --treatment, where the file has them."""
    units, periods = arguments.treated, arguments.last_pre
    if arguments.treatment is not None:
        if units or periods:
            arguments.usage_error(
                "--treatment gives the treated units and their dates. Leave out either it, or "
                "--treated and --last-pre."
            )
        return []
    if missing := [flag(name) for name in ("treated", "last_pre") if not getattr(arguments, name)]:
        arguments.usage_error(f"the following arguments are required: {', '.join(missing)}")
    if len(periods) not in (1, len(units)):
        raise SpecificationError(
            f"There are {len(units)} --treated and {len(periods)} --last-pre. Give one "
            "--last-pre for all, or one for each in the same order."
        )
    if twice := [unit for unit in units if units.count(unit) > 1]:
        raise SpecificationError(f"--treated {listing(twice[:1])} is given twice. Keep one.")
    return list(zip(units, periods * len(units), strict=False))


def _report(
    result: Fit, arguments: Namespace, asked: IntervalOptions, *, in_group: bool = False
) -> list[output.Section]:
    not_run: dict[str, str] = {}
    intervals, checks, subject = None, [], listing([result.treated])
    if arguments.interval is not None:
        with _optional("interval", subject, not_run):
            intervals = result.intervals(**asdict(asked), track=bar("Interval"))
            checks.append(sections.interval(result, intervals, asked))
    if arguments.span:
        with _optional("spans", subject, not_run):
            checks.append(sections.spans(result, intervals, arguments.span))
    for name in CHECKS:
        if getattr(arguments, name):
            with _optional(name, subject, not_run):
                checks.append(getattr(sections, name)(result))
    checks += predictors.sections(result)
    page = sections.page(result, asked, arguments, in_group=in_group)
    return [
        sections.estimate(result, intervals, in_group=in_group),
        *checks,
        sections.not_run(not_run),
        page,
    ]


def _at_last_pre(sizes: pd.DataFrame, fits: Fits) -> dict[Hashable, float]:
    """Later values may have been moved by the treatment."""
    found = {}
    for each in fits.values():
        found[each.treated] = sizes.get(each.treated, pd.Series()).get(each.last_pre, math.nan)
        if not 0 < found[each.treated] < math.inf:
            raise DataError(
                f"--pool-weights has no positive number for {listing([each.treated])} in "
                f"{each.last_pre}, its last untreated period. Supply one."
            )
    return found


def _together(
    fits: Fits, arguments: Namespace, asked: IntervalOptions, weights: dict[Hashable, float] | None
) -> list[output.Section]:
    not_run: dict[str, str] = {}
    command, remarks = arguments.command_line, [sections.left_out(fits), sections.advice(fits)]
    with _optional("pool", "the treated units", not_run):
        table = pool(fits, **asdict(asked), weights=weights, track=bar("Pooling"))
        return [sections.pool(table, fits), *remarks, sections.group_page(fits, table, command)]
    page = sections.group_page(fits, not_run["pool"], command)
    return [sections.not_run(not_run), *remarks, page]


@contextmanager
def _optional(name: str, subject: str, not_run: dict[str, str]) -> Iterator[None]:
    """A check that cannot run is a warning and a line of the output, and costs nothing else."""
    try:
        yield
    except SynthcycleError as error:
        not_run[name] = str(error)
        message = f"There is no {name.replace('_', ' ').removesuffix('s')} for {subject}. {error}"
        warnings.warn(message, SkippedCheckWarning, stacklevel=1)
