"""Checks of a fit on predictors."""

from typing import cast

import numpy as np

from synthcycle.common.advice import option
from synthcycle.common.names import listing
from synthcycle.common.text import message_number, percent
from synthcycle.core.predictors import Matched, varies
from synthcycle.diagnostics.case import Case
from synthcycle.fitting.predictors import Matching

#: One predictor takes nearly all of the importance from this share on.
NEARLY_ALL = 0.9
#: Importances, or weights, that differ by less are the same choice.
_SAME = 0.005


def applies(case: Case) -> bool:
    return case.sample.predictors_of(case.spec) is not None


def are_chosen(case: Case) -> bool:
    return applies(case) and (found := _parts(case)[0]).importance is None and len(found.names) > 1


def passed_over(case: Case) -> str | None:
    matching = _parts(case)[0]
    columns, said = matching.columns + matching.training, []
    missing = [
        f"{listing(dict.fromkeys(x.name for x in columns if x.note == note))} for {note}"
        for note in dict.fromkeys(column.note for column in columns if column.note)
    ]
    if missing:
        said.append(f"Missing values are passed over in these means: {'; '.join(missing)}.")
    if constant := [column.name for column in columns if not varies(column.means[:, None])]:
        said.append(
            f"All units have the same {listing(constant)}, which therefore plays no part. "
            "Leave it out."
        )
    return " ".join(said) or None


def open_importance(case: Case) -> str | None:
    (matching, panels), sample = _parts(case), case.sample
    others = panels.other_importances
    if not others or np.abs(np.array(others) - panels.importance).max() < _SAME:
        return None
    shares = np.array([panels.importance, *others])
    most = int(np.ptp(shares, axis=0).round(6).argmax())
    fact = (
        f"The choice of importances is not unique: that of {listing([matching.names[most]])} fits "
        f"as well anywhere from {shares[:, most].min():.2f} to {shares[:, most].max():.2f}. The "
        "most even are used."
    )
    found = [panels.with_importance(each) for each in shares] if matching.training else []
    if not found or np.ptp([each.weights.values for each in found], axis=0).max() < _SAME:
        return f"{fact} The others give the same weights, so do not read them as a ranking."
    gaps = panels.window[0, 0] - np.array([each.path[0] for each in found])
    effects = sample.to_effects(gaps[:, -sample.horizon :]).mean(axis=1)
    low, high = (message_number(x) + "%" * sample.log for x in (effects.min(), effects.max()))
    return (
        f"{fact} Others give other weights, and mean effects at least from {low} to {high}. Report "
        f"that range, or fix them with {option('importance')}."
    )


def one_takes_all(case: Case) -> str | None:
    matching, panels = _parts(case)
    if (share := panels.importance.max()) < NEARLY_ALL:
        return None
    return (
        f"The predictor {listing([matching.names[panels.importance.argmax()]])} takes nearly all "
        f"of the importance ({percent(share, 1)}), so the others may be matched poorly. Read the "
        f"balance table, or set {option('importance')} yourself."
    )


def _parts(case: Case) -> tuple[Matching, Matched]:
    return cast(Matching, case.sample.predictors), cast(Matched, case.sample.panels)
