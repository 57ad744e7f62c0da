"""A study: an entry of the config, with its panel."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import pandas as pd

from synthcycle.errors import ConfigError, DataError, SpecificationError
from synthcycle.fitting.conventions import CONVENTIONS, Convention
from synthcycle.fitting.result import Fit
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec, WeightSet
from synthcycle.periods import STYLE, parse_periods, resolve_period
from synthcycle.pipeline import tables
from synthcycle.pipeline.replication.layouts.studies import BOTH, Date
from synthcycle.pipeline.running.settings import Config, StudySettings
from synthcycle.pipeline.studies import estimator


class Study:
    def __init__(self, settings: StudySettings, panel: pd.DataFrame) -> None:
        self.settings, self.panel, self.name = settings, panel, settings.name
        #: Warnings, and analyses that the sample is too short for, as rows of `notes`.
        self.notes: list[dict[str, str]] = []

    def set_up(
        self,
        convention: str | Convention = "text",
        method: str = "sbc",
        weights: WeightSet | None = None,
        date: Date = "event",
        horizon: int | None = None,
    ) -> tuple[Sample, Spec]:
        """The sample and the estimator of one fit. A mistake is named by its key in the config."""
        own = self.settings
        switches = CONVENTIONS[convention] if isinstance(convention, str) else convention
        instead: dict[str, object] = {"horizon": horizon or own.horizon}
        if date == "placebo":  # with the event's donors, and never reaching past the event
            sample, spec = self.main
            instead = {
                "horizon": min(horizon or own.horizon or spec.h, self.placebo_span),
                "last_pre": str(self.placebo),
                "donors": list(sample.donors),
            }
        else:
            switches = estimator.at_the_event(own, switches)
        with estimator.named_by_key(own, "placebo" if date == "placebo" else None):
            spec = Spec(method, weights=weights or own.weights[0])
            spec = Spec.adapted(method, replace(spec.options, filter=own.filter))
            return estimator.set_up(own, self.panel, switches.apply(spec), **instead)

    def fit(
        self,
        convention: str | Convention = "text",
        method: str = "sbc",
        weights: WeightSet | None = None,
        date: Date = "event",
        horizon: int | None = None,
    ) -> Fit:
        """One fit, at the `event` date or the `placebo` date."""
        return Fit(*self.set_up(convention, method, weights, date, horizon))

    def at_earlier_dates(
        self, convention: str, method: str, weights: WeightSet | None = None
    ) -> tuple[Sample, Spec]:
        """The event's sample, with the estimator that the study uses at a placebo date."""
        sample, spec = self.set_up(convention, method, weights)
        return sample, CONVENTIONS[convention].apply(spec)

    def own_fits(self) -> dict[str, Fit]:
        """By convention, the fit that the placebo tests and robustness checks are about."""
        return {convention: self.fit(convention, self.settings.method) for convention in BOTH}

    @cached_property
    def main(self) -> tuple[Sample, Spec]:
        """SBC at the event, under the study's own convention."""
        return self.set_up(self.settings.convention)

    @cached_property
    def placebo(self) -> str | None:
        """The config's placebo date, or else the latest whose horizon ends by the event."""
        sample, spec = self.main
        if self.settings.placebo is None:
            length = sample.t0 - (self.settings.horizon or spec.h)
            if length >= spec.periods_needed(sample.horizon):
                return str(sample.periods[length - 1])
            self.note("placebo", "The sample is too short for a placebo date.")
            return None
        periods = parse_periods(sample.periods[: sample.t0 - 1])
        try:
            date = resolve_period(self.settings.placebo, periods, style=self.panel.attrs.get(STYLE))
        except (DataError, SpecificationError) as error:
            raise ConfigError(
                f"studies.{self.name}.placebo must be a period before last_pre: {error}",
                option="placebo",
            ) from error
        return str(sample.periods[periods.get_loc(date)])

    @property
    def placebo_span(self) -> int:
        """The number of periods from the placebo date to the event."""
        sample = self.main[0]
        return int(sample.t0 - 1 - sample.periods.get_loc(self.placebo))

    @property
    def dates(self) -> list[Date]:
        return ["event", "placebo"] if self.placebo else ["event"]

    def labelled(self, table: pd.DataFrame, convention: str) -> pd.DataFrame:
        return table.assign(study=self.name, convention=convention)

    def labels(self, convention: str, fit: Fit) -> dict[str, object]:
        """The key columns of a fit."""
        return {
            "study": self.name,
            "convention": convention,
            "last_pre": fit.last_pre,
            "method": fit.spec.method,
            "weights": fit.spec.weights,
        }

    def note(self, topic: str, text: str) -> None:
        if text not in [row["note"] for row in self.notes]:
            self.notes.append({"study": self.name, "topic": topic, "note": text})

    @contextmanager
    def if_feasible(self, topic: str) -> Iterator[None]:
        """An analysis that the sample is too small for is noted, and the others go on."""
        try:
            yield
        except SpecificationError as error:
            self.note(topic, str(error))


def load(studies: Iterable[StudySettings], inputs: Mapping[str, Path]) -> list[Study]:
    """Those of the studies whose panel is among a rule's inputs, as `panel_DATASET`."""
    return [
        Study(settings, tables.read_panel(inputs[f"panel_{settings.data}"]))
        for settings in studies
        if f"panel_{settings.data}" in inputs
    ]


def mistakes(config: Config, dataset: str, panel: pd.DataFrame) -> Iterator[str]:
    """Where a study that its own method can fit does not allow the replication's other fits."""
    for settings in config.studies.values():
        if dataset not in settings.datasets:
            continue
        try:
            study = Study(settings, panel)
            for date in study.dates:
                study.set_up("authors", date=date)
            for weights in settings.weights:
                study.set_up("authors", settings.method, weights)
        except ConfigError as error:
            if dataset != settings.data:
                yield f"{error} (On other_data {dataset}.)"
            elif error.option in ("placebo", "weights"):
                yield str(error)
            else:
                yield (
                    f"{error} (The replication fits SBC to every study, under both conventions. "
                    "The target `studies`, as in `make studies`, needs only the study's method.)"
                )
