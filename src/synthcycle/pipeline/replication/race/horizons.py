"""The tables of the race at 4, 10 and 20 years. docs/race.md explains their columns."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from synthcycle.core.vectors import Floats
from synthcycle.pipeline.replication.race import horizon_protocol as rules
from synthcycle.pipeline.replication.race import protocol
from synthcycle.pipeline.replication.race.forecasts import HORIZON_RUNNERS, Horizons, Losses
from synthcycle.pipeline.replication.race.ranges import ROUNDING, Resamples

#: A case is wild if its error is above this many percent.
WILD = 100

_PUBLISHED = HORIZON_RUNNERS["method"].isin(rules.PUBLISHED).to_numpy()
_LOG = HORIZON_RUNNERS["log"].to_numpy()


def accuracy(found: Horizons) -> Iterator[pd.DataFrame]:
    """On one panel, a row for each horizon and runner."""
    units = np.array(found.cases.units)
    for years, (squares, origins) in found.by_years().items():
        drawn = Resamples([origins], years)
        scores = drawn.scores([squares])
        by_unit = squares.reshape(len(squares), len(units), -1).sum(axis=2)
        columns = {
            "panel": found.panel.name,
            "years": years,
            "cases": len(origins),
            "blocks": drawn.blocks,
            **drawn.of_log(scores).columns("rmse"),
            "median": np.median(np.sqrt(squares), axis=1),
            "worst": np.sqrt(squares.max(axis=1)),
            "wild": np.mean(squares > WILD**2, axis=1),
            "worst_unit": units[by_unit.argmax(axis=1)],
            "worst_share": by_unit.max(axis=1) / by_unit.sum(axis=1),
            **drawn.of_log(_behind(scores)).columns("to_best"),
            "may_be_best": _may_be_best(drawn, scores),
        }
        yield pd.DataFrame({**HORIZON_RUNNERS, **columns})


def choice(fitted: Sequence[Horizons]) -> list[pd.DataFrame]:
    """The protocol's rule, step by step. It needs a panel of each group, and gives none without."""
    losses = {each.panel.name: each.by_years() for each in fitted}
    standings = []
    for years in rules.YEARS:
        unseen, design = (
            {name: losses[name][years] for name in names if years in losses.get(name, ())}
            for names in (rules.GROUPS[rules.UNSEEN], rules.GROUPS[rules.DESIGN])
        )
        if unseen and design:
            ratios = without_worst_units(unseen)
            standings.append(standing(years, unseen, design).assign(to_published_trimmed=ratios))
    return [decide(pd.concat(standings, ignore_index=True))] if standings else []


def standing(
    years: int, unseen: Mapping[str, Losses], design: Mapping[str, Losses]
) -> pd.DataFrame:
    """How each runner does at one horizon, and whether it is eligible and tied on its scale."""
    drawn = Resamples([each.years for each in unseen.values()], years)
    scores = drawn.scores([each.squares for each in unseen.values()])
    by_panel = {name: np.sqrt(x.squares.mean(axis=1)) for name, x in {**unseen, **design}.items()}
    earlier = np.log([by_panel[name] for name in design]).mean(axis=0)
    eligible, tied = np.zeros((2, len(_LOG)), dtype=bool)
    for scale in _LOG, ~_LOG:
        own = scale & (earlier <= earlier[scale & _PUBLISHED].min() + ROUNDING)
        near = np.exp(_behind(scores[:, own])[0]) <= 1 + protocol.NEAR_BEST
        eligible[own], tied[own] = True, near & drawn.may_be_best(scores[:, own])
    to_best = pd.DataFrame({name: rmse / rmse.min() for name, rmse in by_panel.items()})
    columns = {
        "years": years,
        **drawn.of_log(_behind(scores)).columns("to_best"),
        "may_be_best": _may_be_best(drawn, scores),
        **drawn.of_log(_behind(scores, scores[:, _PUBLISHED])).columns("to_published"),
        "design_to_best": np.exp(earlier - earlier.min()),
        "design_to_published": np.exp(earlier - earlier[_PUBLISHED].min()),
        "worst_panel": to_best.idxmax(axis=1),
        "worst_to_best": to_best.max(axis=1),
        "median": _median(unseen),
        "design_median": _median(design),
        "eligible": eligible,
        "tied": tied,
    }
    return pd.DataFrame({**HORIZON_RUNNERS, **columns})


def without_worst_units(panels: Mapping[str, Losses]) -> Floats:
    """The RMSE over the best published method's, without that method's worst unit in each panel.

    It was added after the race, decides nothing, and favours the published method.
    """
    by_unit = [
        each.squares.reshape(len(_LOG), -1, len(np.unique(each.years))).mean(axis=2)
        for each in panels.values()
    ]

    def scores(squares: Sequence[Floats]) -> Floats:
        return np.asarray(np.exp(np.log([x.mean(axis=1) for x in squares]).mean(axis=0) / 2))

    rival = np.where(_PUBLISHED, scores(by_unit), np.inf).argmin()
    rest = scores([np.delete(x, x[rival].argmax(), axis=1) for x in by_unit])
    return np.asarray(rest / rest[_PUBLISHED].min())


def decide(rows: pd.DataFrame) -> pd.DataFrame:
    """From the standings at all horizons, whose methods come simplest first."""
    runner, contest = [rows["method"], rows["log"]], [rows["years"], rows["log"]]
    always = rows["tied"].groupby(runner).transform("all")
    candidate = always.where(always.groupby(contest).transform("any"), rows["tied"])
    recommended = candidate & (candidate.groupby(contest).cumsum() == 1)

    def to_recommended(name: str) -> pd.Series:
        return rows[name] / rows[name].where(recommended).groupby(contest).transform("first")

    rmse = {f"{x}to_recommended": to_recommended(f"{x}to_best") for x in ("", "design_")}
    medians = {f"{x}_to_recommended": to_recommended(x) for x in ("median", "design_median")}
    poor = (pd.DataFrame(rmse) >= rules.POOR).all(axis=1) & (pd.DataFrame(medians) > 1).all(axis=1)
    near_best = rows["may_be_best"].fillna(True) & (rows["to_best"] <= 1 + protocol.NEAR_BEST)
    return rows.assign(
        **rmse,
        **medians,
        recommended=recommended,
        poor=poor,
        meets_goal=near_best & (rows["to_published"] <= rules.GOAL),
    ).sort_values(["years", "to_best"], kind="stable")


def _behind(scores: Floats, rivals: Floats | None = None) -> Floats:
    """Scores (draw, runner), less those of the rival that is best in the sample itself."""
    rivals = scores if rivals is None else rivals
    return np.asarray(scores - rivals[:, [rivals[0].argmin()]])


def _may_be_best(drawn: Resamples, scores: Floats) -> pd.Series:
    """Empty where there is no range, rather than true of all."""
    return pd.Series(
        drawn.may_be_best(scores) if len(scores) > 1 else [None] * len(_LOG), dtype="boolean"
    )


def _median(panels: Mapping[str, Losses]) -> Floats:
    """The median case's error, as a geometric mean over the panels."""
    medians = [np.median(np.sqrt(each.squares), axis=1) for each in panels.values()]
    return np.asarray(np.exp(np.log(medians).mean(axis=0)))
