"""What is said of any study, in the paper and the report alike."""

from collections.abc import Iterator, Mapping
from typing import Any

from synthcycle import methods
from synthcycle.common.text import (
    CONVENTION_NAMES,
    WEIGHT_NAMES,
    count,
    level,
    number,
    ordinal,
    percent,
    series_of,
)
from synthcycle.pipeline.replication.layouts.studies import BOTH

#: The permutation p-value at or below which an effect is said to stand out.
STANDS_OUT = 0.1


def replication(study: Mapping[str, Any], dataset: Mapping[str, Any]) -> str:
    weights, unit = study["weights"][0], _unit(study)
    outcome = f" Outcome: {dataset['label']}." if dataset["label"] else ""
    largest = (f"{name} ({number(w, 2)})" for name, w in study["largest_weights"].items())
    sentences = [
        f"Data: {dataset['title']}, from {study['first']} on.{outcome}",
        f"{study['treated']} is treated after {study['last_pre']}, with "
        f"{count(study['donors'], 'donor')}, h = {study['h']} and p = {study['p']}.",
        f"With {WEIGHT_NAMES[weights]} weights, the mean effect over "
        f"{count(study['horizon'], 'period')} is "
        f"{_compared(study['fits']['event'], weights, 'att', None, unit)}.",
        f"Under the {CONVENTION_NAMES[study['convention']]}, SBC's largest weights go to "
        f"{series_of(largest)}.",
    ]
    if study["placebo"] and _has_percentages(study["fits"]["placebo"], weights):
        errors = _compared(study["fits"]["placebo"], weights, "post_rmse_percent", 1, "%")
        sentences.append(f"With the treatment dated {study['placebo']}, the RMSE is {errors}.")
    return " ".join(sentences)


def additions(study: Mapping[str, Any]) -> str:
    found = study["findings"][study["convention"]]
    return " ".join([_mean(study, found), *_placebos(study, found), *_robustness(study, found)])


def _mean(study: Mapping[str, Any], found: Mapping[str, Any]) -> str:
    sentence = (
        f"Under the {CONVENTION_NAMES[study['convention']]}, the mean effect by "
        f"{methods.get(study['method']).in_words} is {_effect(study, found['att'])}"
    )
    if found["att_level"] is None:
        return f"{sentence}. The history is too short for an interval."
    lower, upper = (_effect(study, found[f"att_{end}"]) for end in ("lower", "upper"))
    return f"{sentence}, and its {level(found['att_level'])} interval runs from {lower} to {upper}."


def _placebos(study: Mapping[str, Any], found: Mapping[str, Any]) -> Iterator[str]:
    if found["units"] is None:
        yield "There are too few donors to say whether the effect stands out from placebos."
    elif found["p_value"] is None:
        yield (
            "The fit before treatment is exact, so it cannot be said whether the effect stands out "
            "from placebos. Fewer donors or a longer sample would allow that."
        )
    else:
        verb = "stands" if found["p_value"] <= STANDS_OUT else "does not stand"
        behind = f", behind {found['ranked_above']}" if found["ranked_above"] else ""
        yield (
            f"With each donor treated in turn, it {verb} out at the {percent(STANDS_OUT)} level: "
            f"{study['treated']} ranks {ordinal(found['rank'])} of {found['units']:.0f}{behind} "
            f"(p = {found['p_value']:.2f}; the smallest possible is "
            f"{found['smallest_p_value']:.2f})."
        )
        if found["smallest_p_value"] > STANDS_OUT:
            yield "With so few units, no rank could reach that level."
    if found["dates"]:
        yield (
            f"The mean gap is at least as large at {found['larger_placebos']:.0f} of "
            f"{count(int(found['dates']), 'earlier date')}."
        )
    if found["placebo_rank"]:
        yield (
            f"By its own error, from the smallest up, the placebo of {study['placebo']} ranks "
            f"{ordinal(found['placebo_rank'])} among them."
        )


def _robustness(study: Mapping[str, Any], found: Mapping[str, Any]) -> Iterator[str]:
    kept = round(found["same_sign"] * found["specifications"])
    yield f"The effect keeps its sign in {kept} of {found['specifications']:.0f} specifications."
    if found["lowest_without"] is not None:
        low, high = (_effect(study, found[f"{end}_without"]) for end in ("lowest", "highest"))
        yield f"With one donor left out it runs from {low} to {high}."
    if found["best_of_all"]:
        best = methods.get(found["best_of_all"]).in_words
        yield f"Before treatment, the smallest forecast errors are those of {best}."


def _unit(study: Mapping[str, Any]) -> str:
    return "%" if study["log"] else ""


def _effect(study: Mapping[str, Any], value: float) -> str:
    return number(value) + _unit(study)


def _has_percentages(fits: Mapping[str, Any], weights: str) -> bool:
    return all(fits[name][weights]["sbc"]["post_rmse_percent"] is not None for name in BOTH)


def _compared(
    fits: Mapping[str, Any], weights: str, column: str, decimals: int | None, unit: str
) -> str:
    first, second = (
        [number(fits[convention][weights][m][column], decimals) + unit for m in ("sbc", "sc")]
        for convention in BOTH
    )
    return (
        f"{first[0]} by SBC and {first[1]} by SC under the {CONVENTION_NAMES[BOTH[0]]}, and "
        f"{second[0]} and {second[1]} under the {CONVENTION_NAMES[BOTH[1]]}"
    )
