"""Claims about German reunification."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from synthcycle.common.text import number, series_of
from synthcycle.pipeline.replication.scorecard import criteria
from synthcycle.pipeline.replication.scorecard.claim import Claim, Finding, Section
from synthcycle.pipeline.replication.scorecard.criteria import (
    CLOSE,
    IS_CLOSE,
    VISIBLE,
    by_method,
    listed,
)
from synthcycle.pipeline.replication.scorecard.evidence import Event, Evidence, NotRunError

CLAIMS: list[Claim] = []
EVENT = Event("West Germany", "1990", "1975")
section = Section(CLAIMS, "Section 5.1", "germany", "application", event=EVENT)
data = replace(section, kind="description")

TREND_DONORS = ("Australia", "Belgium")
CYCLE_DONORS = ("Italy", "Japan", "Portugal")


@data.claim(
    "West Germany's GDP lies inside the donors' range.",
    "It does in every year before treatment.",
    see="figure:germany_decomposition",
)
def germany_envelope(evidence: Evidence) -> Finding:
    outcome = evidence.series("outcome", post=False)
    donors = outcome.iloc[:, 1:]
    inside = outcome.iloc[:, 0].between(donors.min(axis=1), donors.max(axis=1))
    return Finding(inside.all(), f"{criteria.count(inside)} years")


@data.claim(
    "Its trend and its cycle move closely with those of several donors.",
    "Any two rising trends are correlated, so we compare their changes. For those and for cycles, "
    "three or more correlations before treatment are 0.7 or higher.",
    see="figure:germany_decomposition",
)
def germany_tracks_donors(evidence: Evidence) -> Finding:
    changes = evidence.series("trend", post=False).diff()
    close = {
        "trend": changes.iloc[:, 1:].corrwith(changes.iloc[:, 0]) >= 0.7,
        "cycle": evidence.correlations("cycle") >= 0.7,
    }
    found = ", ".join(f"{criteria.count(flags)} {part}s" for part, flags in close.items())
    return Finding(all(flags.sum() >= 3 for flags in close.values()), found)


@data.claim(
    "The trend is much larger than the cycle.",
    "Its standard deviation is twice the cycle's or more.",
    see="figure:germany_decomposition",
)
def germany_trend_dominates(evidence: Evidence) -> Finding:
    trend, cycle = (evidence.series(part, post=False).iloc[:, 0] for part in ("trend", "cycle"))
    return Finding(trend.std() >= 2 * cycle.std(), f"{trend.std() / cycle.std():.0f} times")


@section.claim(
    "SBC and SC both fit closely before reunification.",
    f"Each has an {IS_CLOSE}.",
    date="event",
    see="figure:germany_estimate",
)
def germany_fit(evidence: Evidence) -> Finding:
    errors = by_method(evidence, "pre_rmse_percent")
    return Finding(max(errors.values()) <= CLOSE, listed(errors))


@section.claim(
    "SC fits a little better.",
    "Its RMSE is the lower, over the same years.",
    date="event",
    see="figure:germany_estimate",
)
def germany_sc_fits_better(evidence: Evidence) -> Finding:
    errors = by_method(evidence, "pre_rmse_percent")
    return Finding(errors["sc"] < errors["sbc"], listed(errors))


@section.claim(
    "SBC finds a larger loss from German reunification than SC does.",
    "SBC's mean effect is negative, and SC's loss is at most 3/4 of it.",
    central=True,
    date="event",
    see="table:estimates figure:germany_estimate table:windows",
)
def germany_effect(evidence: Evidence) -> Finding:
    effects = by_method(evidence, "att")
    by_text = by_method(evidence.under("text"), "att")
    remark = (
        f"SBC's and SC's effects are {number(effects['sbc'], 0)} and {number(effects['sc'], 0)} "
        f"dollars a head with the authors' code, and {number(by_text['sbc'], 0)} and "
        f"{number(by_text['sc'], 0)} under the text."
    )
    return Finding(criteria.clearly_larger_loss(effects), listed(effects, 0, ""), remark=remark)


def _boom_lasts(evidence: Evidence, method: str, years: int) -> Finding:
    """It holds narrowly if it takes the last untreated year to reach that length."""
    length = int((evidence.effects(method) > 0).cumprod().sum())
    found = "1 year" if length == 1 else f"{length} years"
    earlier = evidence.effects(method, post=False).iloc[-1] > 0
    if earlier:
        year = evidence.about["last_pre"]
        found += f" ({length + 1} with {year}, which the fit takes as untreated)"
    return Finding(length == years, found, earlier and length + 1 == years)


@section.claim(
    "By SBC, the boom after reunification lasts about a year.",
    "The effect is positive in the first year and not in the second.",
    date="event",
    see="figure:germany_estimate",
)
def germany_boom_sbc(evidence: Evidence) -> Finding:
    return _boom_lasts(evidence, "sbc", 1)._replace(narrowly=False)


@section.claim(
    "By SC, it lasts three years.",
    "The effect is positive for three years and not in the fourth.",
    "if the year of reunification is counted",
    date="event",
    see="figure:germany_estimate",
)
def germany_boom_sc(evidence: Evidence) -> Finding:
    return _boom_lasts(evidence, "sc", 3)


def donor_headers(results: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The identified columns of the authors' German file, less the treated unit's."""
    names = results["donor_names"].dropna(subset="true_name")
    return names[names["true_name"] != EVENT.treated]


def _series_under(evidence: Evidence, headers: Sequence[str]) -> pd.Series:
    """The countries whose series stand under these headers of the authors' file."""
    names = donor_headers(evidence.results).set_index("header")["true_name"].reindex(headers)
    if names.isna().any():
        raise NotRunError("The authors' German file was not matched to the original panel.")
    evidence.used["donor_names"] = None
    return names


def _named_donors(evidence: Evidence, method: str, headers: Sequence[str], share: float) -> Finding:
    weights, named = evidence.weights()[method], _series_under(evidence, headers)
    largest, total = weights.nlargest(len(named)), weights.reindex(named).sum()
    found = f"{total:.2f}; the largest are {listed(largest.to_dict(), 2, '')}"
    remark = f"In the authors' file those names stand over {series_of(named)}."
    return Finding(set(largest.index) == set(named) and total >= share, found, remark=remark)


@section.claim(
    f"The trend weights go almost wholly to two donors, named as {series_of(TREND_DONORS)}.",
    "The series that the authors' file so names have the largest weights, 0.8 or more together.",
    date="event",
    see="figure:germany_weights",
)
def germany_trend_donors(evidence: Evidence) -> Finding:
    return _named_donors(evidence, "trend", TREND_DONORS, 0.8)


@section.claim(
    f"The cycle weights go mostly to three donors, named as {series_of(CYCLE_DONORS)}.",
    "The series that the authors' file so names have the largest weights, 0.5 or more together.",
    date="event",
    see="figure:germany_weights",
)
def germany_cycle_donors(evidence: Evidence) -> Finding:
    return _named_donors(evidence, "sbc", CYCLE_DONORS, 0.5)


@section.claim(
    "The five main German donors are the countries named.",
    "In the authors' file, each name stands over that country's series.",
    see="table:donor_names",
)
def germany_donor_names(evidence: Evidence) -> Finding:
    names = _series_under(evidence, [*TREND_DONORS, *CYCLE_DONORS])
    right = names == names.index
    remark = "Names play no part in the fit, so no estimate changes."
    return Finding(right.all(), f"{criteria.count(right)} names", remark=remark)


@section.claim(
    "Trend and cycle are matched by different donors.",
    "The two weight vectors have less than half of their weight in common.",
    date="event",
    see="figure:germany_weights",
)
def germany_distinct_donors(evidence: Evidence) -> Finding:
    shared = evidence.weights()[["trend", "sbc"]].min(axis=1).sum()
    return Finding(shared < 0.5, f"{shared:.2f} in common")


@section.claim(
    "SC draws on both groups, and more on the trend donors.",
    f"SC gives {VISIBLE} or more to the three largest cycle donors, and more to the two largest "
    "trend donors, whatever their names. A donor in both groups counts in one.",
    date="event",
    see="figure:germany_weights",
)
def germany_sc_mixes(evidence: Evidence) -> Finding:
    weights = evidence.weights()
    trend = weights["trend"].nlargest(len(TREND_DONORS)).index
    cycle = weights["sbc"].nlargest(len(CYCLE_DONORS)).index
    for donor in trend.intersection(cycle):  # it counts once, where it weighs more
        if weights.loc[donor, "trend"] >= weights.loc[donor, "sbc"]:
            cycle = cycle.drop(donor)
        else:
            trend = trend.drop(donor)
    on_trend, on_cycle = weights["sc"][trend].sum(), weights["sc"][cycle].sum()
    found = f"{on_trend:.2f} on trend donors, {on_cycle:.2f} on cycle donors"
    return Finding(on_trend > on_cycle >= VISIBLE, found)


@section.claim(
    "With a placebo in 1975, SBC tracks the data all the way to 1990.",
    f"Over that span it has an {IS_CLOSE}.",
    date="placebo",
    central=True,
    see="table:long_placebos",
)
def germany_placebo_span(evidence: Evidence) -> Finding:
    return criteria.placebo_stays_close(evidence, ["nonnegative"])


@section.claim(
    "In the German placebo of 1975, SC drifts below the data and SBC does not.",
    "Over h years SC lies below the data on average, and SBC's RMSE is at most 3/4 of SC's.",
    central=True,
    date="placebo",
    see="table:estimates figure:germany_placebo table:windows",
)
def germany_placebo_contrast(evidence: Evidence) -> Finding:
    errors = by_method(evidence, "post_rmse_percent", date="placebo")
    below = evidence.fit("sc", date="placebo")["att"] > 0
    remark = criteria.placebo_errors(evidence, "nonnegative")
    return Finding(below and criteria.clearly_closer(errors), listed(errors), remark=remark)
