"""The released numbers: storing them, and comparing a run with them."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from synthcycle import methods
from synthcycle.common.csv_files import write_table
from synthcycle.common.files import read_json
from synthcycle.errors import SynthcycleError
from synthcycle.pipeline import tables
from synthcycle.pipeline.publishing.manifest import not_run
from synthcycle.pipeline.replication.layouts import LAYOUTS
from synthcycle.pipeline.replication.layouts.published_studies import PUBLISHED_TABLES
from synthcycle.pipeline.replication.layouts.studies import FIT
from synthcycle.pipeline.replication.scorecard.card import CLAIMS
from synthcycle.project import ROOT

FOLDER = ROOT / "data" / "expected"
#: Wide enough for another processor's rounding, and for nothing else.
RELATIVE, ABSOLUTE = 1e-6, 1e-7

#: Observed series are not ours to distribute, nor is what would give them back. The solver check
#: holds rounding error alone, notes are not numbers, and two tables follow from the others.
_LEFT_OUT = {
    "derived",
    "published_survival",
    "decomposition",
    "placebo_decomposition",
    "placebo_gaps",
    "placebo_span",
    "placebo_paths",
    "solver_check",
    "notes",
}
_COLUMNS = {
    "estimates": ["counterfactual"],
    "estimate_norms": ["norm"],
    "intervals": ["level", "width"],
    "joint_bands": ["level", "width"],
    "findings": [name for name in LAYOUTS["findings"].values if name != "last_gap_percent"],
    "specification_curve": ["att"],
    "reference": ["agrees"],
    "published_studies": [
        *["att", "lower", "upper", "level", "errors", "alarm", "same_sign", "excludes_zero"],
        *["past_lower", "past_upper", "log_points", "log_half_width", "rmse_percent"],
        *["pre_rmse_percent", "recommended", "date"],
    ],
    "scorecard": ["verdict"],
}
_READ = [name for name in LAYOUTS if name not in _LEFT_OUT]
NAMES = [*_READ, "estimate_norms"]
#: The tables of a run whose manifest does not list them.
_FIRST_TABLES = [
    *["studies", "estimates", "weights", "fits", "placebo_space", "placebo_time", "leave_one_out"],
    *["specification_curve", "intervals", "study_backtest", "findings", "backtest", "table1"],
    *["simulation", "simulation_methods", "simulation_coverage", "simulation_theorem", "twins"],
    *["backtest_coverage", "reference", "switches", "donor_names", "stationarity", "scorecard"],
]
#: The rows in which an earlier release was wrong, so that its runs are not held to them.
_CORRECTED = {
    # SBC past h, whose trend left the cycle out of its lags. The studies' horizon is four.
    "specification_curve": "h < 4",
    "theory": "method == 'sbc' and experiment in ('trend_hit', 'long_horizon') and ahead > 4",
    # Over eight quarters, auto took own errors that overlap, and covered too little.
    "interval_coverage": "panel == 'us_jobs' and errors == 'auto'",
    "pool_coverage": "panel == 'us_jobs'",
}
#: The same, for columns that sum up those rows.
_CORRECTED_COLUMNS = {"findings": ["same_sign", "best_of_all"]}

Results = Mapping[str, pd.DataFrame]


def store(results: Results, names: Iterable[str] = NAMES) -> None:
    for name in names:
        from_paths = name in ("estimates", "estimate_norms")
        safe = _without_recoverable(_with_norms(results)) if from_paths else results
        table = _compared(safe, name)
        rounded = table.select_dtypes("float").map(lambda value: float(f"{value:.9g}"))
        write_table(FOLDER / f"{name}.csv", table.assign(**rounded))


def verify_folder(folder: Path, *, everything: bool = False) -> str:
    """Verify the run whose results are in `folder`. With `everything`, all of it must have run."""
    _require(folder / "manifest.json")
    try:
        manifest = read_json(folder / "manifest.json")
        names = [name for name in _READ if name in manifest.get("tables", _FIRST_TABLES)]
        _require(*(folder / f"{name}.csv" for name in names))
        message = verify(_with_norms(tables.Results.in_folder(folder, names)), manifest)
    except (KeyError, ValueError) as error:
        raise SynthcycleError(
            f"A file in {folder} is damaged ({error}). Delete that folder, and run the pipeline."
        ) from error
    if everything and not_run(manifest):
        raise SynthcycleError(f"{message} {folder / 'summary.txt'} says how to supply it.")
    if everything and names != _READ:
        raise SynthcycleError(f"Not everything could be checked.\n{message}")
    return message


def _require(*paths: Path) -> None:
    if absent := [path for path in paths if not path.is_file()]:
        raise SynthcycleError(f"There is no {absent[0]}. Run the pipeline to its end first.")


def verify(results: Results, manifest: Mapping[str, Any]) -> str:
    """Raises on a difference. What did not run is named, and is neither passed nor failed.

    An earlier release made fewer tables. Of its runs, the numbers that they have are compared.
    """
    problems: list[str] = []
    count = 0
    earlier = any(name not in results for name in NAMES)
    for name in NAMES:
        if name not in results or (earlier and name == "scorecard"):
            continue
        released = _that_ran(name, tables.read(FOLDER / f"{name}.csv"), results, manifest)
        if earlier:
            released = _shared(name, released, results[name])
        problems += differences(name, results[name][released.columns], released)
        count += released.drop(columns=_keys(name)).size
    tolerance = f"a relative {RELATIVE:g} plus an absolute {ABSOLUTE:g}"
    if problems:
        heading = f"{len(problems)} result(s) differ from the release by more than {tolerance}:"
        raise SynthcycleError("\n  ".join([heading, *problems]))
    message = f"Verified: {count:,} values agree with the release, to {tolerance}."
    if stopped := not_run(manifest):
        message += f"\nNot checked, because it did not run: {', '.join(stopped)}."
    listed = [*stopped, *manifest.get("published_studies_run", [])]
    published = tables.read(FOLDER / "published_studies.csv")["study"].unique()
    if not earlier and (unlisted := [name for name in published if name not in listed]):
        message += f"\nNot checked, because the config does not list it: {', '.join(unlisted)}."
    if earlier:
        message += (
            "\nAn earlier release made this run. The results added since and the scorecard's "
            "verdicts were not checked; run the pipeline again to check them. Nor were the "
            "results corrected since."
        )
    return message


def _shared(name: str, released: pd.DataFrame, ours: pd.DataFrame) -> pd.DataFrame:
    """The released rows and columns that `ours` has too, but for those corrected since."""
    released = released.drop(columns=_CORRECTED_COLUMNS.get(name, []))
    if name in _CORRECTED:
        released = released.drop(released.query(_CORRECTED[name]).index)
    theirs, own = (pd.MultiIndex.from_frame(x[_keys(name)].astype(str)) for x in (released, ours))
    return released.loc[theirs.isin(own), released.columns.intersection(ours.columns)]


def differences(name: str, ours: pd.DataFrame, released: pd.DataFrame) -> Iterator[str]:
    keys = _keys(name)
    ours, released = (
        table.astype(dict.fromkeys(keys, str)).set_index(keys) for table in (ours, released)
    )

    def place(labels: Any) -> str:
        labels = labels if isinstance(labels, tuple) else (labels,)
        return f"results/{name.replace('_norm', '')}.csv, " + ", ".join(
            map("{}={}".format, keys, labels)
        )

    yield from (f"{place(row)}: listed twice" for row in ours.index[ours.index.duplicated()])
    yield from (f"{place(row)}: missing" for row in released.index.difference(ours.index))
    released = released[released.index.isin(ours.index)]
    ours = ours[~ours.index.duplicated()].reindex(released.index)
    for column, wanted in released.items():
        found = ours[column]
        same = (found == wanted) | (found.isna() & wanted.isna())
        new, old = (pd.to_numeric(x, errors="coerce").astype(float) for x in (found, wanted))
        same |= np.isclose(new, old, rtol=RELATIVE, atol=ABSOLUTE)
        for row in same.index[~same]:
            yield f"{place(row)}: {column} is {found[row]}, released {wanted[row]}"


def _with_norms(results: Results) -> Results:
    """One number for each fit, through which its values that are not released are checked."""
    paths = results["estimates"].set_index(FIT)
    squares = (paths[["observed", "counterfactual", "effect"]] ** 2).sum(axis=1)
    norms = squares.groupby(paths.index.names, sort=False).sum() ** 0.5
    return {**results, "estimate_norms": norms.reset_index(name="norm")}


def _without_recoverable(results: Results) -> Results:
    """Methods that start from the last observed value show it in their fitted paths."""
    paths = results["estimates"]
    publishable = paths["method"].map(lambda name: methods.get(name).publishable)
    safe = (publishable == "all") | ((publishable == "post") & paths["post"])
    return {**results, "estimates": paths[safe]}


def _compared(results: Results, name: str) -> pd.DataFrame:
    return results[name][[*_keys(name), *(_COLUMNS.get(name) or LAYOUTS[name].values)]]


def _keys(name: str) -> list[str]:
    return FIT if name == "estimate_norms" else LAYOUTS[name].keys


def _that_ran(
    name: str, released: pd.DataFrame, results: Results, manifest: Mapping[str, Any]
) -> pd.DataFrame:
    if name in PUBLISHED_TABLES:  # a config need not list them
        return released[released["study"].isin(manifest.get("published_studies_run", []))]
    skipped = set(manifest["studies_not_run"])
    if name == "scorecard":
        return released[~released["claim"].isin([c.name for c in CLAIMS if skipped & set(c.needs)])]
    if name == "donor_names" and results[name].empty:
        return released.iloc[:0]
    return released[~released["study"].isin(skipped)] if "study" in released else released
