"""The Python code that makes a fit again, and what its data is."""

from dataclasses import fields
from functools import cache

import numpy as np
import pandas as pd

from synthcycle import bundled
from synthcycle.common import text
from synthcycle.core.options import Options
from synthcycle.display import balance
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
        always = option.name in ("h", "p", "season_length")
        if option.name in spec.uses and (always or value != option.default):
            keywords[option.name] = _literal(value)
    if sample.log:
        keywords["log"] = True
    lines = [f"    {name}={value!r}," for name, value in keywords.items()]
    lines += [f"    {name}={code}," for name, code in balance.keywords(fit).items()]
    reading = f"panel = {found}" if (found := source(fit)) else "# panel: the DataFrame you fitted"
    start = ["import synthcycle", "", reading, "fit = synthcycle.fit(", "    panel,"]
    if any("=pd.DataFrame(" in line for line in lines):
        start.insert(0, "import pandas as pd")
    return "\n".join([*start, *lines, ")", "print(fit.summary())"])


def source(fit: Fitted) -> str | None:
    """The expression that reads the panel, if it is a file's or a bundled one."""
    if fit.sample.source:
        return fit.sample.source
    return f"synthcycle.load_bundled({name!r})" if (name := _bundled_name(fit)) else None


def outcome(fit: Fitted) -> str | None:
    """What the file or the bundled dataset calls the outcome."""
    if fit.sample.outcome or fit.sample.source:
        return fit.sample.outcome
    return bundled.OUTCOMES.get(_bundled_name(fit))


def _bundled_name(fit: Fitted) -> str:
    """The bundled dataset that holds the very numbers of this fit, or nothing."""
    used = fit.outcomes
    for name, panel in _bundled().items():
        if used.columns.isin(panel.columns).all() and used.index.dtype == panel.index.dtype:
            same = panel.reindex(index=used.index, columns=used.columns)
            if np.allclose(same, used, rtol=1e-13, atol=0):
                return name
    return ""


@cache
def _bundled() -> dict[str, pd.DataFrame]:
    return {name: bundled.load_bundled(name) for name in bundled.bundled_names()}


def _literal(label: object) -> object:
    """A value whose repr needs no import."""
    if isinstance(label, np.number | np.bool_ | np.str_):
        return label.item()
    return label if isinstance(label, str | int | float | tuple) else text.period_label(label)
