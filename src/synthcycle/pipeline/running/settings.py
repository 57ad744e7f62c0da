"""The config, once it is checked, as typed objects. config/README.md explains each key.

Defaults are in the schema. A field that is None here leaves the choice to `synthcycle.fit`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, Self

from synthcycle.simulation.settings import SimulationSettings

if TYPE_CHECKING:
    from synthcycle.fitting.spec import Filter, WeightSet
    from synthcycle.inference.rolling import Errors

#: A unit's name or a period, as YAML reads it.
Label = str | int


@dataclass(frozen=True, kw_only=True)
class StudySettings:
    name: str
    title: str
    data: str
    treated: Label
    last_pre: Label
    placebo: Label | None = None
    donors: list[Label] | None = None
    exclude: list[Label] = field(default_factory=list)
    first: Label | None = None
    last: Label | None = None
    h: int | None = None
    p: int | None = None
    season_length: int | None = None
    filter: "Filter" = "hamilton"
    horizon: int | None = None
    log: bool
    drop_incomplete: bool = False
    weights: list["WeightSet"]
    convention: str
    authors_donor_window: Literal["horizon", "full"]
    method: str
    predictors: list[str] = field(default_factory=list)
    importance: list[float] | None = None
    training: list[str] = field(default_factory=list)
    validation: Label | None = None
    level: float
    scale: Literal["auto", "constant", "level"]
    errors: "Errors" = "auto"
    solver: str
    template: str | None = None
    replicates: dict[str, int | str] | None = None
    twin_of: str | None = None
    other_data: list[str]

    @property
    def kind(self) -> Literal["original", "twin", "own"]:
        """One of the paper's studies, its repeat on other data, or the user's."""
        if self.replicates is not None:
            return "original"
        return "twin" if self.twin_of else "own"

    @property
    def datasets(self) -> list[str]:
        return [self.data, *self.other_data]

    def untitled(self) -> Self:
        """What the study's numbers depend on, so that a new title refits nothing."""
        return replace(self, title="", replicates=None, template=None)


@dataclass(frozen=True, kw_only=True)
class PublishedStudySettings:
    name: str
    title: str
    data: str
    treated: Label
    last_pre: Label
    horizon: int
    donors: list[Label] | None = None
    exclude: list[Label] = field(default_factory=list)
    first: Label | None = None
    last: Label | None = None
    logged: bool = False
    predictors: list[str] = field(default_factory=list)
    importance: list[float] | None = None
    training: list[str] = field(default_factory=list)
    validation: Label | None = None
    #: The same study at an earlier date, with data that ends at its event.
    placebo: "PublishedStudySettings | None" = None


@dataclass(frozen=True, kw_only=True)
class DatasetSettings:
    title: str
    label: str
    #: Where it comes from and how to read it, in the form that `synthcycle.sources` takes.
    source: Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class BacktestSettings:
    data: str
    units: list[Label]
    first_origin: Label
    last_development_origin: Label
    last_origin: Label


@dataclass(frozen=True, kw_only=True)
class RaceSettings:
    panels: list[str]
    origin_step: int


@dataclass(frozen=True, kw_only=True)
class DonorNameSettings:
    file: str
    original: str


@dataclass(frozen=True, kw_only=True)
class PaperSettings:
    template: str | None
    engine: str


@dataclass(frozen=True, kw_only=True)
class Config:
    require_data: bool
    fred_release: str
    #: The studies that are to run, and the datasets that this run reads.
    studies: dict[str, StudySettings]
    published_studies: dict[str, PublishedStudySettings]
    datasets: dict[str, DatasetSettings]
    simulation: SimulationSettings
    backtest: BacktestSettings | None
    horse_race: RaceSettings | None
    donor_names: DonorNameSettings | None
    paper: PaperSettings
    #: The whole config with its defaults, as plain values: for the manifest and the archive.
    record: Mapping[str, Any]

    @property
    def readers(self) -> dict[str, str]:
        """The dataset of each study, the published ones included."""
        return {name: x.data for name, x in (self.published_studies | self.studies).items()}

    @property
    def sources(self) -> dict[str, Mapping[str, Any]]:
        return {name: dataset.source for name, dataset in self.datasets.items()}

    def predictors(self, dataset: str) -> list[str]:
        """Every predictor that is read from a dataset."""
        readers = [study for study in self.studies.values() if study.data == dataset]
        return sorted({term for study in readers for term in study.predictors + study.training})


def typed(record: Mapping[str, Any]) -> Config:
    """The settings of a config that has passed the schema, cut to what is to run."""
    studies = {
        name: StudySettings(name=name, solver=record["solver"], **study)
        for name, study in record["studies"].items()
        if name in record["only"] or not record["only"]
    }
    published = {
        name: _published(name, **study)
        for name, study in (record["published_studies"] or {}).items()
        if name in record["only"] or not record["only"]
    }
    backtest = BacktestSettings(**record["backtest"]) if record["backtest"] else None
    donor_names = DonorNameSettings(**record["donor_names"]) if record["donor_names"] else None
    needed = {name for study in studies.values() for name in study.datasets}
    if donor_names and donor_names.original in needed:
        needed.add(donor_names.file)
    needed |= {study.data for study in published.values()}
    if backtest:
        needed.add(backtest.data)
    return Config(
        require_data=record["require_data"],
        fred_release=record["fred_release"],
        studies=studies,
        published_studies=published,
        datasets={name: _dataset(x) for name, x in record["datasets"].items() if name in needed},
        simulation=SimulationSettings(**record["simulation"]),
        backtest=backtest,
        horse_race=RaceSettings(**record["horse_race"]) if record["horse_race"] else None,
        donor_names=donor_names,
        paper=PaperSettings(**record["paper"]),
        record=record,
    )


def _published(
    name: str, placebo: Mapping[str, Any] | None = None, **entry: Any
) -> PublishedStudySettings:
    study = PublishedStudySettings(name=name, **entry)
    if not placebo:
        return study
    unmatched = replace(study, last=study.last_pre, importance=None, training=[], validation=None)
    return replace(study, placebo=replace(unmatched, **placebo))


def _dataset(entry: Mapping[str, Any]) -> DatasetSettings:
    words = ("title", "label", "terms", "redistribute")
    source = {key: value for key, value in entry.items() if key not in words}
    return DatasetSettings(title=entry["title"], label=entry.get("label", ""), source=source)
