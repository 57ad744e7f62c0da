"""A study's trends and cycles as a table, and back from that table into a fit."""

from collections.abc import Iterator

import pandas as pd

from synthcycle.core import estimators
from synthcycle.core.panels import Filtered, first_filtered
from synthcycle.fitting.sample import Sample
from synthcycle.fitting.spec import Spec
from synthcycle.pipeline.replication.layouts.studies import BOTH, Date
from synthcycle.pipeline.replication.studies.study import Study
from synthcycle.pipeline.tables import wide


def table(study: Study, date: Date) -> Iterator[pd.DataFrame]:
    """Outcome, trend and cycle under each convention, all in logs if the study is."""
    for convention in BOTH if date in study.dates else []:
        sample, spec = study.set_up(convention, date=date)
        parts = {
            "outcome": sample.panels.window,
            "trend": estimators.trends(sample.panels, spec.options),
            "cycle": sample.panels.filtered(spec).cycles,
        }
        periods, units = sample.periods[: sample.end], sample.units.rename("unit")
        columns = {
            name: pd.DataFrame(values[0].T * sample.unit, periods[-values.shape[-1] :], units)
            .reindex(periods)
            .unstack()
            for name, values in parts.items()
        }
        found = pd.DataFrame(columns).reset_index()
        found["post"] = found["period"].isin(periods[sample.t0 :])
        yield study.labelled(found, convention)


def supply(sample: Sample, spec: Spec, rows: pd.DataFrame) -> None:
    """Have the fits of `sample` use these rows of `table`, in place of filtering."""
    start = first_filtered(spec)
    periods, units = sample.periods[start : sample.end].astype(str), sample.units.astype(str)
    cycles, trends = (
        wide(rows, "unit", part).reindex(index=periods, columns=units).to_numpy().T / sample.unit
        for part in ("cycle", "trend")
    )
    sample.panels.use_filtered(spec, Filtered(start, cycles[None], trends[:1]))
