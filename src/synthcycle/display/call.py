"""The Python call that makes a fit again."""

from dataclasses import fields

import numpy as np

from synthcycle.common import text
from synthcycle.core.options import Options
from synthcycle.fitting.fitted import Fitted


def python(fit: Fitted) -> str:
    """It spells out the donors and the sample, so that it holds for a panel that has grown."""
    sample, spec = fit.sample, fit.spec
    keywords: dict[str, object] = {
        "treated": _literal(fit.treated),
        "last_pre": _literal(fit.last_pre),
        "method": spec.method,
        "donors": [_literal(donor) for donor in sample.donors],
        "first": _literal(sample.periods[0]),
        "horizon": sample.horizon,
    }
    if spec.filters and spec.donor_window != "pre":
        keywords["last"] = _literal(sample.periods[-1])
    for option in fields(Options):
        value = getattr(spec, option.name)
        if option.name in spec.entry.uses and (
            option.name in ("h", "p") or value != option.default
        ):
            keywords[option.name] = _literal(value)
    if sample.log:
        keywords["log"] = True
    lines = [f"    {name}={value!r}," for name, value in keywords.items()]
    return "\n".join(["fit = synthcycle.fit(", "    panel,", *lines, ")"])


def _literal(label: object) -> object:
    """A value whose repr needs no import."""
    if isinstance(label, np.number | np.bool_ | np.str_):
        return label.item()
    return label if isinstance(label, str | int | float | tuple) else text.period_label(label)
