"""Fitting a counterfactual to a labelled panel."""

import inspect
import textwrap
import warnings
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from synthcycle import methods as table
from synthcycle.common.advice import option
from synthcycle.common.names import as_list
from synthcycle.common.progress import Track
from synthcycle.errors import DataWarning, SpecificationError
from synthcycle.fitting import provenance
from synthcycle.fitting.lags import check_set, suggestion
from synthcycle.fitting.predictors import Given, Importance, line_up
from synthcycle.fitting.result import Fit
from synthcycle.fitting.sample import Sample, Timeline, position
from synthcycle.fitting.spec import (
    DonorWindow,
    Filter,
    Method,
    Solver,
    Spec,
    WeightSet,
    check_count,
)
from synthcycle.fitting.window import prepare, prepare_history, select_units
from synthcycle.inference.backtest import Backtest, on_treated
from synthcycle.reading.remarks import named_like


def fit(
    panel: pd.DataFrame,
    treated: Hashable,
    last_pre: object,
    *,
    method: Method = table.DEFAULT,
    donors: Iterable[Hashable] | None = None,
    exclude: Iterable[Hashable] = (),
    h: int | None = None,
    p: int | None = None,
    horizon: int | None = None,
    weights: WeightSet = "nonnegative",
    donor_window: DonorWindow = "pre",
    period_scaling: bool = False,
    intercept: bool = True,
    log: bool = False,
    first: object = None,
    last: object = None,
    drop_incomplete: bool = False,
    solver: Solver = "exact",
    filter: Filter = "hamilton",
    season_length: int | None = None,
    predictors: Given | None = None,
    importance: Importance | None = None,
    training: Given | None = None,
    validation: object = None,
) -> Fit:
    """Estimate what would have happened to `treated` after `last_pre` without the treatment.

    The default is the synthetic business cycle estimator of Shi, Xi and Xie (2025). Hamilton's
    regression, fitted up to T0 = `last_pre`, splits each unit i into a trend and a cycle:

        y[i,t] = a[i] + b[i,1] y[i,t-h] + ... + b[i,p] y[i,t-h-p+1] + cycle[i,t]
               = trend[i,t] + cycle[i,t]

    The weights w minimise the sum, up to T0, of (cycle[0,t] - sum_j w[j] cycle[j,t])^2, where unit
    0 is the treated one and j runs over the donors. Then, for t > T0,

        counterfactual[t] = trend[0,t] + sum_j w[j] cycle[j,t]
        effect[t] = y[0,t] - counterfactual[t]

    Past h periods, the counterfactual stands in for the treated unit's lags.

    The counterfactual of each method:

    {definitions}

    Args:
        panel: A row for each period, in any order, and a column for each unit.
        treated: The treated unit.
        last_pre: The last untreated period. A year of quarterly or monthly data means its end.
        method: One of those above.
        donors: The untreated units. By default, all the others.
        exclude: Units to leave out of the donors.
        h: The Hamilton filter's horizon: by default 4 years, 8 quarters or 24 months.
        p: Its number of lags: by default 2 years, 4 quarters or 12 months.
        horizon: The number of post-treatment periods: by default h, or as many as the data has.
            Daily and weekly data have no default h, so that a method without one takes them all.
        weights: `nonnegative` and `signed` weights sum to one; `unrestricted` ones need not.
        donor_window: The sample for the donors' filter: up to `last_pre` (`pre`), h periods more
            (`horizon`), or all of it (`full`).
        period_scaling: Divide each period by its standard deviation across units when fitting
            weights, as R's Synth does.
        intercept: Whether unrestricted weights come with an intercept.
        log: Fit the outcome's logarithm, and give effects in percent of the counterfactual.
        first: The first period used. By default, the treated unit's first.
        last: The last period used.
        drop_incomplete: Drop donors with a gap in the window used, with a warning.
        solver: `exact`, or `cvxpy`.
        filter: `hamilton`, or `hp` for the one-sided Hodrick-Prescott filter, which has no h or p.
        season_length: The periods in a year, or for daily data in a week. By default it follows
            from the labels, and whole numbers count as years.
        predictors: What `sc` matches in place of the outcome's path: a DataFrame of predictors by
            units, or the result of `read_predictors`.
        importance: How much each predictor counts: a Series by predictor, or a list in their order.
            By default, the importances that fit the outcome best over `validation`.
        training: Earlier predictors, one for each of `predictors`, to choose the importances on.
        validation: The periods whose outcome judges the importances, such as "1981..1990". By
            default all before treatment, or those that follow the `training` predictors.

    Returns:
        A `Fit`, with the mean effect (`att`), the paths, the weights, and methods for intervals,
        placebos, plots and a page to hand on.

    Raises:
        SpecificationError: A name or an option is wrong, or the history is too short. The error's
            `option` is the keyword at fault.
        DataError: A unit or period is listed twice, or a value is missing in the window used.
        SolverError: A solver did not reach the optimum.

    Warns:
        SynthcycleWarning: Data was set aside, or one of `Fit.diagnostics()` failed.

    Example:
        >>> import synthcycle
        >>> panel = synthcycle.load_bundled("pwt91")
        >>> result = synthcycle.fit(panel, treated="Finland", last_pre=1990, log=True)
        >>> print(f"{result.att:.1f}% from 1991 to {result.post_periods[-1]}")
        -15.1% from 1991 to 1994
    """
    sample, spec = set_up(
        panel,
        treated,
        last_pre,
        method=method,
        donors=donors,
        exclude=exclude,
        h=h,
        p=p,
        horizon=horizon,
        weights=weights,
        donor_window=donor_window,
        period_scaling=period_scaling,
        intercept=intercept,
        log=log,
        first=first,
        last=last,
        drop_incomplete=drop_incomplete,
        solver=solver,
        filter=filter,
        season_length=season_length,
        predictors=predictors,
        importance=importance,
        training=training,
        validation=validation,
    )
    result = Fit(sample, spec)
    for caution in result.cautions():
        warnings.warn(caution, stacklevel=2)
    return result


def set_up(
    panel: pd.DataFrame,
    treated: Hashable,
    last_pre: object,
    *,
    method: Method = table.DEFAULT,
    donors: Iterable[Hashable] | None = None,
    exclude: Iterable[Hashable] = (),
    h: int | None = None,
    p: int | None = None,
    horizon: int | None = None,
    log: bool = False,
    first: object = None,
    last: object = None,
    drop_incomplete: bool = False,
    season_length: int | None = None,
    predictors: Given | None = None,
    importance: Importance | None = None,
    training: Given | None = None,
    validation: object = None,
    **switches: Any,
) -> tuple[Sample, Spec]:
    """Check the arguments of `fit` and cut the sample, but estimate nothing.

    `switches` are the other fields of `Spec`.
    """
    timeline = Timeline(panel := named_like(panel, treated), first, last)
    units = select_units(panel.columns, treated, donors, exclude)
    unset = timeline.unset(h, p)
    switches["season_length"] = timeline.season_length if season_length is None else season_length
    h, p = timeline.lags(h, p, uses=())  # `prepare` asks for those that are needed and unset
    spec = Spec(method, h, p, **switches)
    sample = prepare(
        timeline,
        units,
        last_pre,
        spec,
        horizon=horizon,
        log=log,
        drop_incomplete=drop_incomplete,
        unset=unset,
    )
    # The labels may be views of the panel's, which is the caller's to change.
    periods, units = sample.periods.copy(deep=True), sample.units.copy(deep=True)
    given = predictors, importance, training, validation
    matching = line_up(panel, units, periods[: sample.t0], spec, *given)
    sample = replace(sample, periods=periods, units=units, predictors=matching)
    return provenance.noted(sample, panel), spec


def backtest(
    panel: pd.DataFrame,
    treated: Hashable,
    last_pre: object = None,
    *,
    methods: Sequence[Method] = table.RELEASED,
    donors: Iterable[Hashable] | None = None,
    exclude: Iterable[Hashable] = (),
    h: int | None = None,
    p: int | None = None,
    horizon: int | None = None,
    weights: WeightSet = "nonnegative",
    donor_window: DonorWindow = "pre",
    period_scaling: bool = False,
    intercept: bool = True,
    log: bool = False,
    first: object = None,
    last: object = None,
    drop_incomplete: bool = False,
    solver: Solver = "exact",
    filter: Filter = "hamilton",
    season_length: int | None = None,
    track: Track = iter,
) -> Backtest:
    """Which of `methods` best forecast `treated`, `horizon` periods ahead, up to `last_pre`.

    Each is refitted at every origin in the second half of the untreated periods. Nothing after
    `last_pre` is read, so the panel may end there, and a method can be chosen before any effect
    is seen.

    Args:
        last_pre: By default, the treated unit's last period.
        methods: Names, the first of which is the baseline, or "all" for every forecast.
        horizon: By default, h.
        track: Wraps the loop over origins, such as `tqdm.tqdm`. The others are those of `fit`.

    Returns:
        A `Backtest`: the `best` method, `rmse` by method, a `table` by method and step ahead,
        `summary()` and `plot()`.

    Raises:
        SpecificationError: A name or an option is wrong, or the history is too short.
        DataError: A unit or period is listed twice, or a value is missing up to `last_pre`.

    Example:
        >>> import synthcycle
        >>> panel = synthcycle.load_bundled("pwt91")
        >>> race = synthcycle.backtest(panel, "Finland", 1990, methods=["sbc", "sc", "drift"])
        >>> race.best, race.rmse.round(1).tolist()
        ('sc', [2.7, 3.1, 4.8])
    """
    timeline = Timeline(panel := named_like(panel, treated), first, last)
    units = select_units(panel.columns, treated, donors, exclude)
    methods = as_list(methods)
    named = [table.get(name) for name in methods if name != table.ALL]
    unset = timeline.unset(h, p)
    season = timeline.season_length if season_length is None else season_length
    check_count("season_length", season)
    if unset:
        known = timeline.periods, timeline.style
        t0 = len(known[0]) if last_pre is None else position("last_pre", last_pre, *known) + 1
        uses = {option for entry in named for option in entry.uses_with(filter)}
        check_set(unset, uses, suggestion(2 * t0 // 3, season, uses))  # the rest is forecast
    h, p = timeline.lags(h, p, uses=())
    if horizon is None and "h" in unset:
        raise SpecificationError(
            "The horizon has a default for annual, quarterly and monthly data only. Set "
            f"{option('horizon')} to the number of periods to forecast.",
            option="horizon",
        )
    switches = weights, donor_window, period_scaling, intercept, solver, filter
    spec = Spec(table.DEFAULT, h, p, *switches, season)
    horizon = spec.h if horizon is None else horizon
    sample = prepare_history(
        timeline,
        units,
        last_pre,
        horizon=horizon,
        log=log,
        drop_incomplete=drop_incomplete,
        unset=unset,
        reads_lags=any(entry.reads_lags for entry in named),
    )
    sample = provenance.noted(sample, panel)
    for note in sample.notes:
        warnings.warn(note, DataWarning, stacklevel=2)
    return on_treated(sample, spec, methods, track)


def definitions(width: int) -> str:
    """Each method's name and definition, in two columns."""
    margin = max(map(len, table.names())) + 2
    return "\n".join(
        textwrap.fill(
            entry.definition + (f". {entry.credit}" if entry.credit else ""),
            width,
            break_on_hyphens=False,
            initial_indent=entry.name.ljust(margin),
            subsequent_indent=" " * margin,
        )
        for entry in map(table.get, table.names())
    )


if fit.__doc__:  # python -OO has none
    fit.__doc__ = inspect.cleandoc(fit.__doc__).replace(
        "{definitions}", textwrap.indent(definitions(88), "    ")
    )
