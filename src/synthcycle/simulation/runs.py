"""Experiments on the paper's models, and the work that they share."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from synthcycle.core.panels import Panels
from synthcycle.fitting.conventions import CONVENTIONS, Convention
from synthcycle.simulation.designs import Design, build
from synthcycle.simulation.draws import Draws
from synthcycle.simulation.experiments import EXPERIMENTS
from synthcycle.simulation.tally import Labels, Sums, sums
from synthcycle.simulation.variants import ONE_DRIFT

#: Replications per random stream. Part of the results' definition: changing it redraws them.
BLOCK = 100


class Run(NamedTuple):
    experiment: str
    convention: str
    design: Design
    replications: int

    def resolved(self) -> tuple[Design, Convention]:
        """What is drawn and how it is estimated, whatever a variant labels it."""
        if self.convention in ONE_DRIFT:
            design = self.design._replace(parameter=ONE_DRIFT[self.convention])
            return design, CONVENTIONS["authors"]
        return self.design, CONVENTIONS[self.convention]


class SharedShocks(NamedTuple):
    """Runs of one experiment on panels of one size. What two of them need is computed once."""

    experiment: str
    units: int
    t0: int
    replications: int
    #: For each design as drawn, and each convention, the runs that report it.
    runs: dict[Design, dict[Convention, list[Run]]]

    @property
    def block_size(self) -> int:
        return BLOCK

    def measure(self, draws: Draws) -> Iterator[tuple[Labels, Sums]]:
        experiment = EXPERIMENTS[self.experiment]
        shocks = draws.shocks(self.units, self.t0 + experiment.horizon)
        for design, conventions in self.runs.items():
            built: dict[object, Panels] = {}
            for convention, runs in conventions.items():
                if (kind := design.reads(convention)) not in built:
                    values = build(design, convention, shocks)
                    built[kind] = Panels(values, self.t0, experiment.horizon)
                places = [
                    {"experiment": run.experiment, "convention": run.convention}
                    | run.design._asdict()
                    for run in runs
                ]
                for labels, numerator, denominator in experiment.measure(built[kind], convention):
                    found = sums(numerator, denominator)
                    yield from ((place | labels, found) for place in places)


def sharing_shocks(runs: Iterable[Run]) -> list[SharedShocks]:
    groups: dict[tuple[str, int, int, int], SharedShocks] = {}
    for run in runs:
        key = (run.experiment, run.design.units, run.design.t0, run.replications)
        group = groups.setdefault(key, SharedShocks(*key, {}))
        design, convention = run.resolved()
        group.runs.setdefault(design, {}).setdefault(convention, []).append(run)
    return list(groups.values())
