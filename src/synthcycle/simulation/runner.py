"""Which designs run, block by block, and the tables that come of it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product
from typing import Any, NamedTuple

from synthcycle.core import heap
from synthcycle.core.kernels import COMPILED_FROM, compiling
from synthcycle.fitting.conventions import CONVENTIONS
from synthcycle.fitting.spec import check_choice, check_count
from synthcycle.simulation import theory
from synthcycle.simulation.designs import MIDDLE_PARAMETERS, PARAMETERS, THEOREM_MODEL, Design
from synthcycle.simulation.designs import UNITS as UNITS
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.experiments import EXPERIMENTS, PAPER_SPEC, supports_interval
from synthcycle.simulation.runs import Run, SharedShocks, sharing_shocks
from synthcycle.simulation.settings import LENGTHS as LENGTHS
from synthcycle.simulation.settings import SEED as SEED
from synthcycle.simulation.settings import SimulationSettings
from synthcycle.simulation.tally import Labels, Tally
from synthcycle.simulation.theory import Trial
from synthcycle.simulation.variants import ONE_DRIFT, TABLE1_CONVENTIONS

FEW_UNITS = 5
THEOREM_LENGTHS = (25, 50, 100, 200, 400)
#: Pooled errors are for short histories. The first is too short for a unit's own.
POOLED_LENGTHS = (16, 50)
#: A replication of pooled errors treats six units, so a fifth as many are about as precise.
POOLED_SHARE = 0.2


class Block(NamedTuple):
    """The replications that one random stream serves."""

    work: SharedShocks | Trial
    number: int
    size: int


def table1_runs(
    convention: str, replications: int, units: int = UNITS, lengths: Sequence[int] = LENGTHS
) -> list[Run]:
    check_choice("convention", convention, TABLE1_CONVENTIONS)
    check_count("replications", replications)
    check_count("units", units, least=2)
    for t0 in lengths:
        check_count("t0", t0, least=PAPER_SPEC.periods_needed(PAPER_SPEC.h))
    if convention in ONE_DRIFT:
        models = [1]
    else:
        models = [2] if CONVENTIONS[convention].unit_loadings else list(PARAMETERS)
    designs = _designs({model: PARAMETERS[model] for model in models}, lengths, units)
    return [Run("table1", convention, design, replications) for design in designs]


def pipeline_runs(settings: SimulationSettings | Mapping[str, Any]) -> list[Run | Trial]:
    """Every run that the `simulation` section of the config asks for.

    Coverage is measured only at the lengths that support an interval.
    """
    if isinstance(settings, Mapping):
        settings = SimulationSettings(**{key: settings[key] for key in settings if key != "part"})
    count, lengths = settings.replications, settings.t0
    runs = [run for name in TABLE1_CONVENTIONS for run in table1_runs(name, count, UNITS, lengths)]
    runs += table1_runs("authors", count, FEW_UNITS, lengths)
    middle = {model: [value] for model, value in MIDDLE_PARAMETERS.items()}
    every = _designs(PARAMETERS, lengths, UNITS)
    long_enough = _designs(middle, list(filter(supports_interval, lengths)), UNITS)
    for_theorem = _designs({THEOREM_MODEL: ("1", "0")}, THEOREM_LENGTHS, FEW_UNITS + 1)
    short = _designs(middle, POOLED_LENGTHS, UNITS)
    for experiment, designs, count in (
        ("methods", every, settings.methods_replications),
        ("coverage", long_enough, settings.coverage_replications),
        ("pooled", short, max(round(POOLED_SHARE * settings.coverage_replications), 2)),
        ("theorem", for_theorem, settings.theorem_replications),
    ):
        runs += [Run(experiment, "text", design, count) for design in designs]
    return [*runs, *theory.trials(settings.theory_replications)]


def _designs(
    models: Mapping[int, Sequence[str]], lengths: Sequence[int], units: int
) -> list[Design]:
    return [
        Design(model, parameter, t0, units)
        for model, parameters in models.items()
        for parameter, t0 in product(parameters, dict.fromkeys(lengths))
    ]


def blocks(runs: Sequence[Run | Trial], part: int = 0, parts: int = 1) -> Iterator[Block]:
    """The share of one of `parts` jobs. Blocks are dealt in turn, so jobs take about as long."""
    works: list[SharedShocks | Trial] = [
        *sharing_shocks(run for run in runs if isinstance(run, Run)),
        *(run for run in runs if isinstance(run, Trial)),
    ]
    every = (
        Block(work, number, min(work.block_size, work.replications - start))
        for work in works
        for number, start in enumerate(range(0, work.replications, work.block_size))
    )
    return islice(every, part, None, parts)


def simulate(share: Iterable[Block], seed: int) -> Tally:
    heap.keep()
    tally = Tally()
    for work, number, size in share:
        # A short last block is compiled like those before it, whichever job it falls to. A trial
        # makes so many fits of each panel that compiling always pays.
        with compiling(isinstance(work, Trial) or work.replications >= COMPILED_FROM):
            for labels, sums in work.measure(Draws(seed, number, size)):
                tally.add(labels, sums)
    return tally


def table(tally: Tally, name: str) -> list[Labels]:
    """The results of one of `EXPERIMENTS`, or of "theory", as rows in long form."""
    if name == "theory":
        return theory.table(tally)
    rows = []
    for labels, value, se, count in tally.results([name]):
        del labels["experiment"]
        rows.append(labels | {EXPERIMENTS[name].value: value, "se": se, "replications": count})
    return rows
