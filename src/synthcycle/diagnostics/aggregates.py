"""Donors that are totals or means of other units, known by their names or by their numbers."""

import re

import numpy as np

from synthcycle.common.advice import setting
from synthcycle.common.names import listing
from synthcycle.common.text import percent
from synthcycle.core.threads import one_thread
from synthcycle.core.vectors import Floats
from synthcycle.diagnostics.case import Case

_PLACES = (
    "africa|asia|europe|americas?|oceania|caribbean|pacific|middle east|north africa|baltics"
    "|latin america|sub-saharan africa|mena"
)
_SIDES = "north|south|east|west|central|(?:north|south|east|west)ern|south-?east(?:ern)?"
_REGION = rf"(?:the )?(?:(?:{_SIDES}) )?(?:{_PLACES})"
#: Names of everything together, which contain any treated unit.
_WHOLE = re.compile(
    r"(?:the )?(?:world|wld|owid_wrl|global|(?:grand |sub)?total|all|average|mean|aggregate"
    r"|national|nationwide)(?: (?:total|average|economy))?(?: ?\(.*\))?"
    r"|all (?:countries|regions|states|provinces|areas|units|industries|sectors)\b.*"
    r"|total[,:]? (?:all|of|for)\b.*|.*\b(?:total|average)\)?|rest of (?:the )?\w+"
)
#: Groups of countries or states, as the World Bank, IMF, OECD, Eurostat, UN and BEA name them.
_GROUP = re.compile(
    rf"(?!(?:the )?(?:south africa|america|pacific)$){_REGION}"
    rf"(?:(?:,| &| and|, and) {_REGION})*(?: (?:eastern|western) and \w+)?(?: ?\(.*\))?"
    r"|(?:euro ?area|euro ?zone|european union|oecd|ibrd|asean|brics|opec|arab world)\b.*"
    r"|ida (?:blend|only)"
    r"|(?:eu|ea)(?:[-_ ]?\d\d(?:_\d{4})?)?|g-?(?:7|20)|euu|emu|oed|hic|lmy"
    r"|.*\b(?:countries|economies|small states|demographic dividend|affected situations)\b.*"
    r"|.*\b(?:low|middle|high)[- ]income\b.*|emerging and developing .*"
    r"|new england|mideast|midwest|great lakes|plains|south(?:east|west)|rocky mountain|far west"
)
#: The United States is an aggregate in a panel of its states, of which these stand for all.
_NATION = re.compile(r"(?:united states|usa?|u\.s\.)\W*")
_STATES = {"california", "florida", "illinois", "new york", "ohio", "pennsylvania", "texas"}
#: An aggregate's changes are explained by its parts but for this share of their variance, and
#: leave this little beside the panel's typical noise. A donor that follows another very closely
#: can pass both by chance, as one of the US sectors does up to 1990.
UNEXPLAINED, BESIDE_NOISE = 0.002, 0.01
#: The periods to spare, beyond one for each unit, without which a close fit can be chance.
SPARE_PERIODS = 5
#: The parts of an aggregate have positive weights, but for this share of estimation error.
NEGATIVE_SHARE = 0.1
#: A donor with this share of those weights on one other donor is a copy of it, and no sum.
COPY_SHARE = 0.95


def among_donors(case: Case) -> str | None:
    named = _by_name([str(unit) for unit in case.sample.units.tolist()])
    summed = _by_numbers(case.sample.levels[:, : case.sample.t0])
    found = sorted({*named, *summed}, key=lambda unit: (-abs(case.weights[unit - 1]), unit))
    if not found:
        return None
    shares = np.abs(case.weights)
    weight = percent(shares[np.array(found) - 1].sum() / shares.sum() if shares.any() else 0)
    labels = [str(unit) for unit in case.sample.units[found]]
    leave_out = setting("exclude", labels)
    signs = [sign for sign, units in (("name", named), ("numbers", summed)) if units]
    if len(found) > 1:
        return (
            f"{len(found)} donors, with {weight} of the weight, look like aggregates of other "
            f"units. One that contains {case.name()} shares its treatment and hides the effect. "
            f"Leave them out with {leave_out}."
        )
    return (
        f"The donor {listing(labels)}, with {weight} of the weight, looks like an aggregate of "
        f"other units by its {' and its '.join(signs)}. If it contains {case.name()}, it shares "
        f"the treatment and hides the effect. Leave it out with {leave_out}."
    )


def _by_name(names: list[str]) -> list[int]:
    """Where the treated unit is itself a group, other groups are its peers."""
    treated, *donors = (name.strip().casefold() for name in names)
    patterns = [pattern for pattern in (_WHOLE, _GROUP) if not pattern.fullmatch(treated)]
    if _STATES.intersection([treated, *donors]):
        patterns.append(_NATION)
    return [
        unit
        for pattern in patterns
        for unit, name in enumerate(donors, 1)
        if pattern.fullmatch(name)
    ]


def _by_numbers(levels: Floats) -> list[int]:
    """The donors whose changes are a sum, with fixed positive weights, of other units' changes."""
    changes = levels[:, 1:] - levels[:, :-1]
    sizes = np.abs(changes).max(axis=1)
    moving = np.flatnonzero(sizes)
    if len(moving) < 3 or moving[0] != 0:
        return []
    # Scaling a unit or a period keeps a sum a sum, and stops one large shock, which moves every
    # unit, from making them all look alike.
    scaled = changes[moving] / sizes[moving, None]
    spread = np.sqrt(np.vecdot(scaled.T, scaled.T))
    scaled = scaled[:, spread > 0] / spread[spread > 0]
    if scaled.shape[1] >= len(moving) + SPARE_PERIODS:
        with one_thread(*scaled.shape):
            found = _weighted_sums(scaled)
    else:
        found = _plain_sums(scaled * (sizes[moving, None] / sizes.max()))
    # The treated unit is no donor, and a plain copy of it shows as an exact fit.
    return [unit for unit in moving[found].tolist() if (levels[unit] != levels[0]).any()]


def _weighted_sums(changes: Floats) -> list[int]:
    """Regress each unit on all the others, through the inverse of their correlations."""
    units, periods = changes.shape
    changes = changes / np.sqrt(np.vecdot(changes, changes))[:, None]
    correlations = changes @ changes.T
    precision = np.linalg.inv(correlations + 1e-9 * np.eye(units))
    unexplained = periods / (periods - units + 1) / precision.diagonal()
    if unexplained.min() > UNEXPLAINED:
        return []
    noise = np.linalg.eigvalsh(correlations)[units // 2]
    parts = np.eye(units) - precision / precision.diagonal()[:, None]
    positive, negative = parts.clip(min=0).sum(axis=1), -parts.clip(max=0).sum(axis=1)
    # Two donors that copy each other are no sum. One that follows the treated unit may contain it.
    is_copy = parts[:, 1:].max(axis=1) > COPY_SHARE * positive
    is_sum = (negative < NEGATIVE_SHARE * positive) & ~is_copy
    close = unexplained < min(UNEXPLAINED, BESIDE_NOISE * noise)
    return np.flatnonzero(close & is_sum).tolist()


def _plain_sums(changes: Floats) -> list[int]:
    """With too few periods for a regression: the units in proportion to the sum of the others."""
    if changes.shape[1] < SPARE_PERIODS:
        return []
    others = changes.sum(axis=0) - changes
    lengths = np.vecdot(changes, changes) * np.vecdot(others, others)
    unexplained = 1 - np.vecdot(changes, others).clip(min=0) ** 2 / lengths
    bound = min(UNEXPLAINED, BESIDE_NOISE * float(np.median(unexplained)))
    return np.flatnonzero(unexplained < bound).tolist()
