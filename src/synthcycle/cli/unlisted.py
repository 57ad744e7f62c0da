"""A run's files in a folder that has no list of them, as version 0.1.0 left it.

A name alone proves nothing, so each file must also have the content of ours, and lie beside a
`result.json` of ours, or beside our summary and table of effects.
"""

import re
from collections.abc import Collection
from pathlib import Path

from synthcycle.common.files import read_json

RESULT = "result.json"
#: A result has all the keys of one of these: of a fit, a backtest or several units.
_KEYS = (
    {"treated", "last_pre", "att", "counterfactual"},
    {"best", "rmse", "origins", "table"},
    {"pool"},
    {"not_run"},
)
#: How each table's header starts.
_HEADERS = {
    "att_interval": "att,lower,upper,level",
    "backtest": "method,step,rmse",
    "balance": "[a-z]*,treated,synthetic,donor_mean",
    "cumulative": "period,effect",
    "decomposition": "unit,period,trend,cycle",
    "effect": "treated,method,period,post",
    "interval": "period,lower,effect,upper",
    "leave_one_out": "left_out,weight,att",
    "placebo_gaps": "unit,period,gap",
    "placebo_in_space": "unit,pre_rmspe,post_rmspe",
    "placebo_in_time": "last_pre,att,rmse",
    "pool": "since,effect,lower,upper",
    "spans": "first,last,effect",
    "specification_curve": "[a-z_,]*donor_window,period_scaling",
    "weights": "donor,weight$",
}
_FIGURES = {*_HEADERS, "counterfactual"} - {"att_interval", "balance", "cumulative", "spans"}
_TABULAR = r"\A\\begin\{tabular\}\{lr+\}\n\\toprule\n(Period|Donor|Predictor)"
_CONTENT = {
    **{f"{stem}.csv": rf"\A{header}" for stem, header in _HEADERS.items()},
    **{f"{stem}.{kind}": "Matplotlib" for stem in _FIGURES for kind in ("pdf", "png")},
    **{f"{stem}.tex": _TABULAR for stem in ("effect", "weights", "pool", "spans", "balance")},
    "summary.txt": r" estimate for .*, treated after |^(Backtest|Pooled effect|Not run): ",
    "report.html": "<footer>Made by synthcycle ",
    RESULT: "",
}


def recognised(files: Collection[Path]) -> dict[Path, bool]:
    """Those of one folder's files that a run wrote, and whether each still has our content."""
    named = [path for path in files if path.name in _CONTENT]
    intact = {path for path in named if _is_ours(path)}
    names = {path.name for path in intact}
    if RESULT not in names and not {"summary.txt", "effect.csv"} <= names:
        return {}
    # A run writes the forms of a table together, so one that differs from ours has been edited.
    stems = {path.stem for path in intact} | {"summary", "result"}
    stems |= {"counterfactual"} if "effect" in stems else set()
    return {path: path in intact for path in named if path.stem in stems}


def _is_ours(path: Path) -> bool:
    if path.name != RESULT:
        return bool(re.search(_CONTENT[path.name].encode(), path.read_bytes(), re.MULTILINE))
    try:
        found = read_json(path)
    except ValueError:
        return False
    return isinstance(found, dict) and any(keys <= set(found) for keys in _KEYS)
