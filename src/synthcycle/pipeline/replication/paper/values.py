"""Everything that a template is given. docs/templates.md describes it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from synthcycle.common.text import WEIGHT_NAMES
from synthcycle.pipeline.documents.table import Results
from synthcycle.pipeline.replication.checks.published import is_disputed
from synthcycle.pipeline.replication.checks.stationarity import SIZE
from synthcycle.pipeline.replication.exhibits import (
    backtest_tables,
    captions,
    coverage_tables,
    published_tables,
    race_tables,
    replication_tables,
    simulation_tables,
    study_tables,
)
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.paper import narrative, words
from synthcycle.pipeline.replication.scorecard import card, germany
from synthcycle.pipeline.running import status
from synthcycle.pipeline.running.settings import BacktestSettings, RaceSettings, StudySettings
from synthcycle.pipeline.tables import where
from synthcycle.simulation.settings import SimulationSettings

Values = dict[str, Any]

#: The figures that a config can skip, each with a table that is then empty.
_OPTIONAL = {"backtest": "backtest", "horse_race": "horse_race", "race_horizons": "horse_race"}
_OPTIONAL |= {"published_studies": "published_studies"}
_WINDOWS = {"pre": "before", "post": "after"}


def build(
    results: Results,
    studies: Mapping[str, StudySettings],
    datasets: Mapping[str, Mapping[str, Any]],
    simulation: SimulationSettings,
    backtest: BacktestSettings | None,
    race: RaceSettings | None,
    published: Mapping[str, str] | None = None,
) -> Values:
    """`published` names the dataset of each published study."""
    datasets = {name: _dataset(name, data) for name, data in datasets.items()}
    ran = {name: _study(results, studies[name], datasets) for name in results["studies"]["study"]}
    settings = {name: studies[name] for name in ran}
    tables = replication_tables.build(results, settings, datasets)
    tables |= study_tables.build(results, settings)
    for module in (
        simulation_tables,
        race_tables,
        coverage_tables,
        backtest_tables,
        published_tables,
    ):
        tables |= module.build(results)
    figures = captions.overview([name for name, x in _OPTIONAL.items() if results[x].empty])
    if ran:
        figures |= captions.comparisons()
    for name in ran:
        figures |= captions.study(studies[name])
    readers = {name: study.data for name, study in studies.items()}
    missing = status.missing({**readers, **(published or {})}, datasets)
    values = {
        "claims": _nested(results["scorecard"], ["claim"]),
        "derived": derived_values(results["derived"]),
        "how_to_read": card.HOW_TO_READ,
        "studies": ran,
        "datasets": datasets,
        "missing": [gap._asdict() | {"text": gap.text} for gap in missing],
        "simulation": {key: x for key, x in asdict(simulation).items() if key != "jobs"}
        | _simulation(results),
        "backtest": _backtest(results, backtest),
        "horse_race": asdict(race) if race else {},
        "checks": _checks(results),
        "results": {
            name: _nested(results[name], LAYOUTS[name].keys)
            for name in ("switches", "twins", "donor_names")
        },
        "tables": {name: table for name, table in tables.items() if table["rows"]},
        "figures": figures,
    }
    said = words.verdict(values, results) | {"advice": words.paragraphs("advice", values, results)}
    return said | values | words.with_findings(values, results)


def derived_values(derived: pd.DataFrame) -> Values:
    """By name and case. A count is an integer, so that it prints as one."""
    found: Values = {}
    for name, case, value in zip(derived["name"], derived["case"], derived["value"], strict=True):
        found.setdefault(name, {})[case] = int(value) if value % 1 == 0 else value
    return found


def _dataset(name: str, data: Mapping[str, Any]) -> Values:
    if not data["drift"]:
        return dict(data)
    title = f"FRED's latest release, in place of {data['title']}"
    return {**data, "title": title, "drift": f"{name}: {data['drift']['text']}"}


def _nested(table: pd.DataFrame, keys: Sequence[str]) -> Any:
    """Rows as plain values, reached by one key after another. An empty cell is None."""
    if not keys:
        return json.loads(table.iloc[0].to_json(double_precision=15))
    groups = table.groupby(keys[0], sort=False)
    return {str(key): _nested(rows.drop(columns=keys[0]), keys[1:]) for key, rows in groups}


def _study(results: Results, settings: StudySettings, datasets: Mapping[str, Any]) -> Values:
    own = {
        name: where(results[name], study=settings.name)
        for name in results
        if "study" in results[name]
    }
    keys = ("name", "title", "data", "convention", "method", "weights", "log", "scale", "kind")
    study = {key: getattr(settings, key) for key in keys} | _nested(own["studies"], [])
    main = {"convention": study["convention"], "last_pre": study["last_pre"], "method": "sbc"}
    donors = where(own["weights"], weights=study["weights"][0], **main)
    weights = donors.set_index("donor")["weight"]
    study |= {
        "fits": _nested(own["fits"], ["date", "convention", "weights", "method"]),
        "largest_weights": weights[weights >= 0.005].nlargest(3).to_dict(),
        "findings": _nested(own["findings"], ["convention"]),
        "notes": own["notes"]["note"].tolist(),
    }
    return study | {
        "replication": narrative.replication(study, datasets[study["data"]]),
        "additions": narrative.additions(study),
    }


def _simulation(results: Results) -> Values:
    def agreement(cells: pd.DataFrame) -> Values:
        gaps = (cells["ratio"] - cells["published"]).abs()
        return {
            "cells": len(cells),
            "matched": int(cells["matched"].sum()),
            "largest_difference": gaps.max() if len(cells) else None,
            "below_print": int((cells["ratio"] < cells["published"]).sum()),
            "missed_in": sorted(
                {
                    f"Model {x.model} with {WEIGHT_NAMES[x.weights]} weights "
                    f"{_WINDOWS[x.window]} treatment"
                    for x in cells[~cells["matched"]].itertuples()
                }
            ),
        }

    table1 = {
        convention: {
            "disputed": agreement(cells[is_disputed(cells)]),
            "others": agreement(cells[~is_disputed(cells)]),
        }
        for convention, cells in results["table1"].groupby("convention")
    }
    coverage = where(results["simulation_coverage"], statistic="coverage")
    methods = results["simulation_methods"].groupby(["model", "method"], as_index=False)["ratio"]
    return {
        "table1": table1,
        "coverage": {
            "level": coverage["level"].max(),
            "lowest": coverage["value"].min(),
            "highest": coverage["value"].max(),
        },
        "methods": _nested(methods.agg(lowest="min", highest="max"), ["model", "method"]),
    }


def _backtest(results: Results, settings: BacktestSettings | None) -> Values:
    if results["backtest"].empty or not settings:
        return {}
    errors, coverage = (where(results[x], step="all") for x in ("backtest", "backtest_coverage"))
    return asdict(settings) | {
        "errors": _nested(errors, ["origins", "baseline", "method"]),
        "coverage": _nested(coverage, ["method", "scale"]),
    }


def _checks(results: Results) -> Values:
    solver, names = results["solver_check"], germany.donor_headers(results)
    unique, power = solver[solver["unique"].astype(bool)], results["stationarity"]["power"]
    tests = results["stationarity"]
    twins = results["twins"].dropna(subset="sbc_placebo_percent")
    return {
        "rejected": (tests["p_value"] < SIZE).groupby(tests["series"]).mean().to_dict(),
        "placebos": {
            "compared": len(twins),
            "sbc_better": int((twins["sbc_placebo_percent"] < twins["sc_placebo_percent"]).sum()),
        },
        "solver": {
            "vectors": len(solver),
            "unique": len(unique),
            "largest_difference": unique["weight_difference"].max() if len(unique) else None,
        },
        "reference": {
            kind: {"compared": len(rows), "agree": int(rows["agrees"].sum())}
            for kind, rows in results["reference"].groupby("kind")
        },
        "headers": {
            "donors": len(names),
            "moved": int((names["header"] != names["true_name"]).sum()),
        },
        "power": {"lowest": power.min(), "highest": power.max()} if len(power) else {},
    }
