"""`synthcycle simulate`."""

import csv
import io
import os
from argparse import ArgumentParser, Namespace

from synthcycle.cli import destinations, terminal
from synthcycle.common.files import write_text
from synthcycle.common.progress import bar
from synthcycle.fitting.spec import check_count
from synthcycle.simulation.variants import TABLE1_CONVENTIONS

EXAMPLES = """\
  synthcycle simulate --replications 10000 --out table1.csv
  synthcycle simulate --replications 1000 --convention text --seed 7
"""
_THREAD_COUNTS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--replications", type=int, default=10_000, metavar="N", help="per design (default: 10000)")
    add(
        "--out",
        type=destinations.user_path,
        metavar="FILE",
        help="CSV file to write (default: standard output)",
    )
    add(
        "--convention",
        choices=TABLE1_CONVENTIONS,
        default="authors",
        help="follow the authors' code (the default) or the paper's text; unit_loadings is the "
        "authors' Model 2 with every loading set to one; zero_drift, equal_drift and "
        "random_drift are the authors' Model 1 with that one drift in the place of all three",
    )
    add("--seed", type=int, metavar="N", help="random seed (default: the pipeline's)")


def run(arguments: Namespace) -> int:
    check_count("--replications", arguments.replications, least=2)
    if arguments.seed is not None:
        check_count("--seed", arguments.seed, least=0)
    out = arguments.out and destinations.check_file(arguments.out)
    os.environ.update(dict.fromkeys(_THREAD_COUNTS, "1"))  # read when NumPy loads, just below
    from synthcycle.simulation import runner
    from synthcycle.simulation.runs import BLOCK

    runs = runner.table1_runs(arguments.convention, arguments.replications)
    steps = len(list(runner.blocks(runner.table1_runs(arguments.convention, 1))))
    track = bar("Simulating", steps * -(-arguments.replications // BLOCK))
    seed = runner.SEED if arguments.seed is None else arguments.seed
    rows = runner.table(runner.simulate(track(runner.blocks(runs)), seed), "table1")

    content = io.StringIO()
    writer = csv.DictWriter(content, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    if out:
        write_text(out, content.getvalue())
        terminal.say(f"Wrote {len(rows)} cells to {arguments.out}")
    else:
        print(content.getvalue(), end="")
    return 0
