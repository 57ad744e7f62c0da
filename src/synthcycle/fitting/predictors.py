"""A sample's predictors: checked, averaged, and lined up with its units and its date."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

from synthcycle import methods
from synthcycle.common import advice, text
from synthcycle.common.names import as_list, fold, listing, match_name
from synthcycle.core.predictors import Targets, varies
from synthcycle.core.vectors import Flags, Floats
from synthcycle.errors import DataError, SpecificationError
from synthcycle.fitting.predictor_spans import Calendar, Predictors, Term
from synthcycle.fitting.spec import Spec

Given: TypeAlias = pd.DataFrame | Predictors
Importance: TypeAlias = pd.Series | Mapping[Any, float] | Sequence[float]


@dataclass(frozen=True, eq=False)
class Column:
    """One predictor. One from a bare table has a single period, and no date."""

    name: Hashable
    #: The column of the file, or else the name.
    variable: Hashable
    series: Floats  # (unit, period of the calendar)
    span: Flags
    #: The period by which it is known.
    date: int | None = None
    #: The units and periods that lack a value, if any do.
    note: str = ""

    @property
    def means(self) -> Floats:
        """NaN for a unit that has no value."""
        values = self.series[:, self.span]
        with np.errstate(invalid="ignore"):
            return np.asarray(np.nansum(values, axis=1) / (~np.isnan(values)).sum(axis=1))

    def as_of(self, date: int, back: int) -> Self:
        """As it is if it is known by `date`, and otherwise over a span so many periods earlier."""
        if self.date is not None and self.date <= date:
            return self
        span = np.append(self.span[back:], np.zeros(back, bool))[: len(self.span)]
        return replace(self, span=span & (self.date is not None and not span[date + 1 :].any()))


@dataclass(frozen=True, eq=False)
class Matching:
    """All that a fit was told about its predictors."""

    columns: tuple[Column, ...]
    #: In the order of `columns`; empty without a training period.
    training: tuple[Column, ...]
    importance: Floats | None
    validation: Flags
    #: Where the calendar has each of the sample's periods before treatment.
    places: np.ndarray
    #: The Python expression for each keyword of `fit` that has a short one.
    sources: Mapping[str, str]

    @property
    def names(self) -> pd.Index:
        return pd.Index([x.name for x in self.columns], name="predictor", tupleize_cols=False)

    @property
    def targets(self) -> Targets:
        training = _means(self.training) if self.training else None
        return Targets(_means(self.columns), self.validation, self.importance, training)

    def earlier(self, starts: Iterable[int]) -> dict[int, Targets]:
        """For a treatment after each of these numbers of periods, if it has predictors."""
        if found := {t0: targets for t0 in starts if (targets := self._at(t0))}:
            return found
        cause = "No earlier date has values of every predictor from before it"
        if any(column.date is None for column in self.columns + self.training):
            cause = "A table of predictors has no dates, so they may come from after an earlier one"
        raise SpecificationError(
            f"{cause}. For a placebo in time, fit again with an earlier "
            f"{advice.option('last_pre')}, and predictors from before then."
        )

    def _at(self, t0: int) -> Targets | None:
        date, back = self.places[t0 - 1], self.places[-1] - self.places[t0 - 1]
        columns, training = (
            tuple(column.as_of(date, back) for column in each)
            for each in (self.columns, self.training)
        )
        judged = self.validation[-t0:] if self.validation[t0:].any() else self.validation[:t0]
        if not judged.any() or np.isnan(_means(columns + training)).any():
            return None
        return replace(self, columns=columns, training=training, validation=judged).targets


def _means(columns: Iterable[Column]) -> Floats:
    return np.column_stack([column.means for column in columns])


def line_up(
    panel: pd.DataFrame,
    units: pd.Index,
    before: pd.Index,
    spec: Spec,
    predictors: Given | None,
    importance: Importance | None,
    training: Given | None,
    validation: object,
) -> Matching | None:
    """The arguments of `fit`, for these `units` and these periods `before` treatment."""
    others = {"importance": importance, "training": training, "validation": validation}
    named = [name for name, value in others.items() if value is not None]
    _check_options(spec, predictors is not None, named)
    if predictors is None:
        return None
    tables = {"predictors": predictors} | ({} if training is None else {"training": training})
    files = {name: table for name, table in tables.items() if isinstance(table, Predictors)}
    calendar = Calendar(panel, [x for table in files.values() for x in table.columns.values()])
    places = calendar.places(panel.index)[panel.index.get_indexer(before)]
    found = {}
    for name, table in tables.items():
        with _about(name):
            found[name] = _columns(table, units, calendar, places)
    columns, trained = found["predictors"], found.get("training", ())
    sources = {name: table.source for name, table in files.items() if table.source}
    with _about("validation"):
        judged = _validation(validation, trained, calendar, places)
    if validation is not None or trained:
        sources["validation"] = repr(_spelled(judged, before))
    shares = None if importance is None else _shares(importance, columns)
    return Matching(columns, _paired(trained, columns), shares, judged, places, sources)


@contextmanager
def _about(option: str, what: str = "") -> Iterator[None]:
    try:
        yield
    except (DataError, SpecificationError) as error:
        error.option, error.args = option, (f"{what}{error}",)
        raise


def _check_options(spec: Spec, has_predictors: bool, others: list[str]) -> None:
    predictors = advice.option("predictors")
    if others and not has_predictors:
        raise SpecificationError(
            f"{advice.option(others[0])} has no use without {predictors}. Add those.",
            option=others[0],
        )
    if not has_predictors:
        return
    if not spec.entry.takes_predictors:
        able = next(name for name in methods.names() if methods.get(name).takes_predictors)
        raise SpecificationError(
            f"Method {spec.method!r} cannot use predictors. Use {advice.setting('method', able)}, "
            f"or leave out {predictors}.",
            option="predictors",
        )
    for name in "weights", "period_scaling", "solver":
        if (value := getattr(spec, name)) != getattr(Spec, name):
            raise SpecificationError(
                f"A fit on predictors cannot honour {advice.setting(name, value)}: its weights are "
                f"non-negative, exact, and matched on no periods. Leave out that, or {predictors}.",
                option=name,
            )
    if "importance" in others and len(others) > 1:
        raise SpecificationError(
            f"{advice.option(others[1])} is for choosing the importances, and "
            f"{advice.option('importance')} gives them. Leave out one of the two.",
            option=others[1],
        )


def _columns(
    table: object, units: pd.Index, calendar: Calendar, places: np.ndarray
) -> tuple[Column, ...]:
    if isinstance(table, Predictors):
        columns = [_dated(x, table.columns[x.column], units, calendar, places) for x in table.terms]
    elif isinstance(table, pd.DataFrame):
        rows = zip(table.index, _by_unit(table, units).T, strict=True)
        columns = [Column(name, name, row[:, None], np.ones(1, bool)) for name, row in rows]
    else:
        raise SpecificationError(
            "Give the predictors as a DataFrame with a row for each predictor and a column for "
            "each unit, or as read_predictors() returns them."
        )
    names = [column.name for column in columns]
    if not names:
        raise SpecificationError("There is no predictor. Give at least one.")
    if twice := [name for name in names if names.count(name) > 1]:
        raise SpecificationError(f"The predictor {listing(twice[:1])} is listed twice. Keep one.")
    for column in columns:
        if (lacking := ~np.isfinite(column.means)).any():
            cure = "Supply it, or change the predictor"
            if not lacking[0] and not lacking[1:].all():
                cure += f", or add {advice.setting('exclude', list(map(str, units[lacking])))}"
            who = "any unit" if lacking.all() else listing(units[lacking])
            raise DataError(
                f"The predictor {listing([column.name])} has no finite value for {who}. {cure}."
            )
    if not varies(_means(columns)).any():
        raise DataError("No predictor differs between the units. Add one that does.")
    return tuple(columns)


def _by_unit(table: pd.DataFrame, units: pd.Index) -> Floats:
    """The table's numbers (unit, row). A unit goes by its name, but for case and spaces."""
    exact, folded, places = table.columns.tolist(), list(map(fold, table.columns)), {}
    for unit in units:
        names, key = (exact, unit) if unit in exact else (folded, fold(unit))
        if names.count(key) > 1:
            raise DataError(f"The predictors list the unit {listing([unit])} twice. Keep one.")
        if key in names:
            places[unit] = names.index(key)
    if absent := [unit for unit in units if unit not in places]:
        cure = "Add a column for each, or leave such donors out"
        if fold(absent[0]) in map(fold, table.index):
            cure = "The units must be the table's columns: transpose it, with .T"
        raise DataError(f"The predictors have no values for {listing(absent)}. {cure}.")
    used = table.iloc[:, list(places.values())].apply(pd.to_numeric, errors="coerce")
    return np.array(used.to_numpy(dtype=float, na_value=np.nan).T)


def _dated(
    term: Term, panel: pd.DataFrame, units: pd.Index, calendar: Calendar, places: np.ndarray
) -> Column:
    labels = calendar.labels
    series, span = np.full((len(units), len(labels)), np.nan), np.zeros(len(labels), bool)
    absent = [unit for unit in units if fold(unit) not in set(map(fold, panel.columns))]
    series[:, calendar.places(panel.index)] = _by_unit(
        panel.reindex(columns=[*panel.columns, *absent]), units
    )
    with _about("predictors", f"In the predictor {listing([term.name])}: "):
        span[places] = True
        span = span if term.span is None else calendar.span(term.span)
        date = int(np.flatnonzero(span)[-1]) if term.known is None else calendar.place(term.known)
    if date > places[-1]:
        raise SpecificationError(
            f"The predictor {listing([term.name])} runs to {labels[date]}, past "
            f"{advice.period('last_pre', labels[places[-1]])}, so the treatment may have changed "
            f"it. End its span by {labels[places[-1]]}."
        )
    missing = np.isnan(series) & span
    everywhere = missing.all(axis=0)
    parts = [f"every unit in {_spelled(everywhere, labels)}"] if everywhere.any() else []
    some = np.flatnonzero((missing := missing & ~everywhere).any(axis=1))
    parts += [f"{listing([units[at]])} in {_spelled(missing[at], labels)}" for at in some[:5]]
    parts += [text.count(len(some) - 5, "more unit")] * (len(some) > 5)
    note = text.series_of(parts) if parts else ""
    return Column(term.name, term.column, series, span, date, note)


def _spelled(chosen: Flags, labels: pd.Index) -> str:
    """Periods as a span is typed."""
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
    runs = (dict.fromkeys(map(text.period_label, labels[[a, b - 1]])) for a, b in edges)
    return "+".join("..".join(run) for run in runs)


def _validation(
    given: object, training: tuple[Column, ...], calendar: Calendar, places: np.ndarray
) -> Flags:
    """By default all periods before treatment, or those after the training predictors' last."""
    option, labels = advice.option("validation"), calendar.labels
    if given is None:
        dates = [places[-1] if column.date is None else column.date for column in training]
        if not (judged := places > max(dates, default=-1)).any():
            raise SpecificationError(
                "No period before treatment is known to come after the training predictors. Set "
                f"{option} to the periods whose outcome is to judge them, such as 1981..1990."
            )
        return np.asarray(judged)
    with _about("validation", f"{option}: "):
        span = calendar.span(given)
    if span[: places[0]].any() or span[places[-1] + 1 :].any() or not span[places].any():
        raise SpecificationError(
            f"{option} is {given}. It must lie within the sample's periods before treatment, "
            f"{labels[places[0]]} to {labels[places[-1]]}."
        )
    return np.asarray(span[places])


def _paired(training: tuple[Column, ...], columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """Each predictor's stand-in: that of its name or its column, or else the next one left."""
    if not training:
        return ()
    if len(training) != len(columns):
        raise SpecificationError(
            f"There are {len(training)} training predictors for {len(columns)} predictors. Give "
            "one for each, since it hands on its importance.",
            option="training",
        )
    left, pairs = sorted(training, key=lambda x: x.date or 0), dict[Column, Column]()
    for key in "name", "variable":
        for column in sorted(columns, key=lambda x: x.date or 0):
            same = [x for x in left if fold(getattr(x, key)) == fold(getattr(column, key))]
            if same and column not in pairs and (key == "variable" or column.date is None):
                pairs[column] = left.pop(left.index(same[0]))
    rest = (column for column in training if column in left)
    return tuple(pairs.get(column) or next(rest) for column in columns)


def _shares(importance: Importance, columns: tuple[Column, ...]) -> Floats:
    """By name, or in the predictors' order; scaled to sum to one."""
    names, variables = [x.name for x in columns], [x.variable for x in columns]
    if isinstance(importance, pd.Series | Mapping):
        known = dict(zip(names, names, strict=True))
        known |= {x.variable: x.name for x in columns if variables.count(x.variable) == 1}
        keys = [
            known[match_name(x, known, what="predictor", option="importance")]
            for x in dict(importance)
        ]
        if lacking := [name for name in names if name not in keys]:
            raise SpecificationError(
                f"There is no importance for {listing(lacking)}. Give one for each predictor.",
                option="importance",
            )
        values = [value for _, value in importance.items()]
        values = [values[keys.index(x)] for x in names] if len(values) == len(names) else values
    else:
        values = as_list(importance)
    if len(values) != len(names):
        raise SpecificationError(
            f"There are {text.count(len(values), 'importance')} for "
            f"{text.count(len(names), 'predictor')}. Give one for each.",
            option="importance",
        )
    if not all(isinstance(x, Real) and 0 <= float(x) < np.inf for x in values) or not any(values):
        raise SpecificationError(
            f"The importances are {listing(values)}. Give numbers of at least zero, not all zero.",
            option="importance",
        )
    shares = np.array(values, dtype=float) / max(values)
    return np.asarray(shares / shares.sum())
