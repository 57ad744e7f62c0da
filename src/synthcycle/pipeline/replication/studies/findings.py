"""What a study's placebo tests and robustness checks add up to."""

from collections.abc import Iterator, Mapping

import pandas as pd

from synthcycle import methods
from synthcycle.common.text import series_of
from synthcycle.inference.backtest import LEAST_ORIGINS
from synthcycle.inference.placebo import SpacePlacebo
from synthcycle.inference.robustness import same_sign
from synthcycle.pipeline.percentages import gap_percent
from synthcycle.pipeline.replication.layouts.studies import BOTH, FIT, STUDY_LAYOUTS
from synthcycle.pipeline.running.settings import StudySettings
from synthcycle.pipeline.tables import where

Row = dict[str, object]


def findings(results: Mapping[str, pd.DataFrame], study: StudySettings) -> Iterator[Row]:
    """A row for each convention. What could not be run is empty."""
    placebo = where(results["studies"], study=study.name)["placebo"].item()
    for convention in BOTH:
        labels: Row = {"study": study.name, "convention": convention}
        own = {name: where(x, **labels) for name, x in results.items() if "convention" in x}
        fits = where(own["fits"], method=study.method, weights=study.weights[0], date="event")
        fit = fits.iloc[0]
        yield (
            dict.fromkeys(STUDY_LAYOUTS["findings"].values)
            | labels
            | {"att": fit["att"]}
            | _in_space(own["placebo_space"])
            | _in_time(where(own["placebo_time"], method=study.method), fit, placebo)
            | _robustness(own["specification_curve"], own["leave_one_out"])
            | _intervals(own["intervals"])
            | _mean_interval(where(own["effect_intervals"], method=study.method))
            | _last_gap(where(own["estimates"], **fit[FIT]), study.log)
            | _backtest(where(own["study_backtest"], step="all"))
        )


def _in_space(units: pd.DataFrame) -> Row:
    """The treated unit comes first."""
    if units.empty:
        return {}
    if units["pre_rmspe"].iloc[0] == 0:  # an exact fit has no ratio to rank
        return {"units": len(units)}
    placebo = SpacePlacebo(pd.DataFrame(), units.set_index("unit"), None)
    return {
        "units": len(units),
        "rank": 1 + len(placebo.ranked_above),
        "p_value": placebo.p_value,
        "smallest_p_value": placebo.smallest_p_value,
        "ranked_above": series_of(map(str, placebo.ranked_above)),
    }


def _in_time(dates: pd.DataFrame, fit: pd.Series, placebo: str) -> Row:
    if dates.empty:
        return {}
    in_percent = dates["att_percent"].notna().all()
    att, rmse = ("att_percent", "rmse_percent") if in_percent else ("att", "rmse")
    row: Row = {"dates": len(dates), "larger_placebos": (dates[att].abs() >= abs(fit[att])).sum()}
    if len(chosen := where(dates, last_pre=placebo)):
        row["placebo_rank"] = (dates[rmse] <= chosen[rmse].item()).sum()
    return row


def _robustness(curve: pd.DataFrame, without: pd.DataFrame) -> Row:
    row: Row = {}
    if len(curve):
        row |= {"specifications": len(curve), "same_sign": same_sign(curve)}
    if len(without):
        row |= {"lowest_without": without["att"].min(), "highest_without": without["att"].max()}
    return row


def _intervals(bounds: pd.DataFrame) -> Row:
    if bounds.empty:
        return {}
    excluding = (bounds["lower"] > 0) | (bounds["upper"] < 0)
    return {"level": bounds["level"].iloc[0], "excluding_zero": excluding.sum()}


def _mean_interval(rows: pd.DataFrame) -> Row:
    return {f"att_{name}": rows[name].max() for name in ("level", "lower", "upper")}


def _last_gap(path: pd.DataFrame, log: bool) -> Row:
    """The gap that is already there in the last untreated period."""
    last = path[~path["post"]].tail(1)
    return {"last_gap_percent": last["effect"].item() if log else gap_percent(last)}


def _backtest(errors: pd.DataFrame) -> Row:
    """`best_method` is the best of those that `backtest()` races by default."""
    if errors.empty or errors["origins"].iloc[0] < LEAST_ORIGINS:
        return {}
    rmse = errors.set_index("method")["rmse"]
    return {"best_method": rmse.filter(methods.RELEASED).idxmin(), "best_of_all": rmse.idxmin()}
