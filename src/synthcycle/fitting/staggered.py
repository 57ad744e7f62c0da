"""Several treated units, each at its own date."""

import warnings
from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd

from synthcycle.common.names import as_list, listing
from synthcycle.errors import SpecificationError, SynthcycleError
from synthcycle.fitting.estimation import fit, set_up
from synthcycle.fitting.result import Fit
from synthcycle.fitting.sample import Timeline
from synthcycle.fitting.window import select_units


def fit_many(
    panel: pd.DataFrame, treated: Mapping[Hashable, object], **options: Any
) -> dict[Hashable, Fit]:
    """Fit several treated units, each at its own date. None is a donor to another.

    Args:
        panel: As for `fit`.
        treated: {unit: last_pre}.
        **options: The keywords of `fit`.

    Returns:
        A dict of each unit's `Fit`, with the keys of `treated`. `pool` makes one answer of it.

    Raises:
        SynthcycleError: As `fit` does. Errors and warnings name the unit that they are about.

    Example:
        >>> import synthcycle
        >>> panel = synthcycle.load_bundled("pwt91")
        >>> fits = synthcycle.fit_many(panel, {"Finland": 1990, "Korea": 1997}, log=True)
        >>> {unit: round(each.att, 1) for unit, each in fits.items()}
        {'Finland': -15.1, 'Korea': -20.3}
    """
    if not isinstance(treated, Mapping | pd.Series) or not len(treated):
        raise SpecificationError(
            "Give the treated units as {unit: last_pre}, at least one.", option="treated"
        )
    if unknown := [name for name in options if name not in (fit.__kwdefaults__ or {})]:
        raise TypeError(f"fit_many() got an unexpected keyword argument {unknown[0]!r}")
    dates, columns = dict(treated.items()), Timeline(panel).panel.columns
    if options.get("donors") is not None:
        options["donors"] = as_list(options["donors"])
    # A misspelt name is reported as a treated unit's, before any fit.
    units = [select_units(columns, unit, options.get("donors"), ())[0] for unit in dates]
    if twice := [unit for unit in units if units.count(unit) > 1]:
        raise SpecificationError(
            f"{listing(twice[:1])} is treated twice. Give it one last_pre.", option="treated"
        )
    options["exclude"] = [*as_list(options.get("exclude", ())), *units]
    fits = {}
    for unit, last_pre in dates.items():
        try:
            fits[unit] = Fit(*set_up(panel, unit, last_pre, **options))
        except SynthcycleError as error:
            error.args = (f"For {listing([unit])}: {error}",)
            raise
        for caution in fits[unit].cautions():
            caution.args = (f"For {listing([unit])}: {caution}",)
            warnings.warn(caution, stacklevel=2)
    return fits
