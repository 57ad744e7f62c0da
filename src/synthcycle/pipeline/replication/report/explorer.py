"""What the report's explorer can show, from the result tables.

Every number is written out here, so that the page's script only picks and draws.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.colors import to_hex

from synthcycle import methods
from synthcycle.common.text import CONVENTION_NAMES, WEIGHT_NAMES, resolved
from synthcycle.pipeline.documents.table import VERDICT_NAMES, Results
from synthcycle.pipeline.percentages import Columns, gap_percent, rmse_percent
from synthcycle.pipeline.replication import catalogue
from synthcycle.pipeline.replication.layouts.studies import BOTH
from synthcycle.pipeline.replication.report import explorer_words as words
from synthcycle.pipeline.replication.scorecard.card import CLAIMS
from synthcycle.pipeline.tables import where

Json = dict[str, Any]

#: With the study, they name a fit. Its key on the page is their values, joined by "|".
_FIT = ["convention", "weights", "last_pre", "method"]


def build(values: Mapping[str, Any], results: Results) -> Json:
    return {
        "conventions": {name: CONVENTION_NAMES[name] for name in BOTH},
        "weights": WEIGHT_NAMES,
        "methods": {name: _method(methods.get(name)) for name in methods.forecasts()},
        "paper": methods.PAPER,
        "studies": [_study(study, values, results) for study in values["studies"].values()],
    }


def own_page(study: Mapping[str, Any]) -> str:
    """The link from the report to a study's own page, which only a user's study has."""
    page = Path(catalogue.page(study["name"])).relative_to("results")
    return page.as_posix() if study["kind"] == "own" else ""


def links(values: Mapping[str, Any], labels: Iterable[str]) -> list[tuple[str, str]]:
    """The address and text of a link to each exhibit, such as "table:theory", that this run has."""
    return [
        (f"#{kind}-{name}", f"{kind} “{name.replace('_', ' ')}”")
        for kind, name in (label.split(":") for label in labels)
        if name in values[f"{kind}s"]
    ]


def _method(entry: methods.Entry) -> Json:
    return {
        "name": words.method_name(entry),
        "label": entry.label,
        "colour": to_hex(entry.colour),
        "dashes": entry.dashes,
        "ownWeights": not entry.honours("weights"),
    }


def _study(study: Mapping[str, Any], values: Mapping[str, Any], results: Results) -> Json:
    own = {name: where(results[name], study=study["name"]) for name in catalogue.EXPLORER_TABLES}
    # SC is fitted on every period, where a method with lags loses the first few.
    whole = where(own["estimates"], last_pre=study["last_pre"], method="sc")
    observed = whole.drop_duplicates("period").set_index("period")["observed"]
    earlier = own["placebo_paths"].assign(post=True)
    # At the study's own placebo date, `estimates` has the same forecast with the fit before it.
    parts = [part for part in (own["estimates"], earlier) if len(part)]
    paths = pd.concat(parts).drop_duplicates([*_FIT, "period"])
    dates, fitted = set(paths["last_pre"]), set(paths["method"])
    return {key: study[key] for key in ("name", "title", "convention", "method", "weights")} | {
        "event": study["last_pre"],
        "placebo": study["placebo"],
        "dates": [period for period in observed.index if period in dates],
        "methods": [name for name in methods.forecasts() if name in fitted],
        "outcome": values["datasets"][study["data"]]["label"],
        "inPercent": study["log"],
        "periods": observed.index.tolist(),
        "observed": _points(observed),
        "fits": _fits(study, paths, observed.index, own),
        "contests": _contests(study, own["placebo_contest"], own["contest_summary"]),
        "claims": _claims(study["name"], values),
        "notes": study["notes"],
        "page": own_page(study),
    }


def _fits(study: Mapping[str, Any], paths: pd.DataFrame, periods: pd.Index, own: Results) -> Json:
    intervals = own["effect_intervals"].set_index(_FIT).to_dict("index")
    donors = {key: rows.set_index("donor")["weight"] for key, rows in own["weights"].groupby(_FIT)}
    fits = {}
    for key, path in _each_fit(paths):
        convention, weights, date, method = key
        after = {name: column[path["post"]] for name, column in path.items()}
        mean = after["effect"].mean()
        outcome = words.Outcome(
            entry=methods.get(method),
            convention=convention,
            weights=weights,
            periods=after["period"].tolist(),
            at_event=date == study["last_pre"],
            mean=mean,
            mean_percent=mean if study["log"] else gap_percent(after),
            rmse_percent=rmse_percent(after),
            interval=intervals.get(key),
        )
        fits["|".join(key)] = {
            "start": periods.get_loc(path["period"][0]),
            "counterfactual": _points(path["counterfactual"]),
            "gap": _points(path["effect"]),
            "answer": words.answer(study, outcome),
            "caveat": words.caveat(study, outcome),
            "donors": words.largest_weights(donors[key]) if key in donors else "",
            "summary": words.summary(study, outcome),
            "rows": _by_period(after),
        }
    return fits


def _each_fit(paths: pd.DataFrame) -> Iterator[tuple[tuple[str, ...], Columns]]:
    """As arrays, since there are thousands and a DataFrame for each would take seconds."""
    columns = {name: paths[name].to_numpy() for name in paths.columns}
    rows = defaultdict(list)
    for row, key in enumerate(zip(*(columns[name] for name in _FIT), strict=True)):
        rows[key].append(row)
    for key, own in rows.items():
        yield key, {name: column[own] for name, column in columns.items()}


def _by_period(after: Columns) -> list[tuple[str, ...]]:
    """The period, both paths and the gap, with one precision a column."""
    observed, counterfactual, gaps = after["observed"], after["counterfactual"], after["effect"]
    widest = float(abs(observed - counterfactual).max())
    levels = resolved([*observed, *counterfactual], widest)
    columns = levels[: len(gaps)], levels[len(gaps) :], resolved(gaps, math.inf)
    return list(zip(after["period"], *columns, strict=True))


def _contests(study: Mapping[str, Any], errors: pd.DataFrame, summaries: pd.DataFrame) -> Json:
    contests = {}
    for summary in summaries.to_dict("records"):
        dates = where(errors, convention=summary["convention"], weights=summary["weights"])
        ranks = (dates["sbc_rmse"] / dates["sc_rmse"]).rank(method="max")
        contests[f"{summary['convention']}|{summary['weights']}"] = {
            "dates": dates["last_pre"].tolist(),
            "errors": {name: _points(dates[f"{name}_rmse_percent"]) for name in methods.PAPER},
            "overall": words.contest(summary),
            "closer": {row["last_pre"]: words.closer(row) for row in dates.to_dict("records")},
            "at": {
                row["last_pre"]: words.contest_date(row, len(dates), study["log"])
                for row in dates.assign(rank=ranks).to_dict("records")
            },
        }
    return contests


def _claims(study: str, values: Mapping[str, Any]) -> list[Json]:
    """Those that rest on the study's fits."""
    rows = [values["claims"][claim.name] for claim in CLAIMS if claim.date and study in claim.needs]
    return [
        {key: row[key] for key in ("published", "criterion", "replicated", "remark", "date")}
        | {"central": row["central"], "verdict": VERDICT_NAMES[row["verdict"]]}
        | {"under": {name: row[f"under_{name}"] for name in BOTH}}
        | {"evidence": links(values, (row["exhibits"] or "").split())}
        for row in rows
        if row["verdict"] != "not_run"
    ]


def _points(series: Iterable[float]) -> list[float | None]:
    """Values to plot, with more digits than a screen shows."""
    return [float(f"{x:.8g}") if math.isfinite(x) else None for x in series]
