"""Checks of the forecast: what it rests on, and where it lands."""

import numpy as np

from synthcycle.common import advice
from synthcycle.common.text import count, message_number
from synthcycle.core.vectors import Floats
from synthcycle.diagnostics.case import Case
from synthcycle.fitting.lags import degrees_of_freedom, suffice

#: The standard error of a forecast trend, in cycles. Every trending series extrapolates a little:
#: in our backtest the largest is 1.1 in logs, and 2.7 in levels.
TREND_ERROR = 3.0
#: The donors whose lags are examined: those with the most weight.
LEADING_DONORS = 3
#: A gap is wide at this many times the root mean square of the earlier ones.
WIDE_GAP = 3.0
#: The fewest earlier gaps that say what is usual.
USUAL_FROM = 8
#: Upper bounds that a series may have: of a share, and of a percentage.
CEILINGS = (1.0, 100.0)
_UNFILTERED = ("sc_diff", "sc", "mean_change")


def past_h(case: Case) -> str | None:
    horizon, reach = case.sample.horizon, case.reach
    if horizon <= reach:
        return None
    cause = (
        f"past h = {reach}, where the theory stops: later trends rest on earlier forecasts"
        if case.decomposes
        else "long for the HP filter, which carries each trend on in a straight line"
    )
    return f"The horizon of {horizon} periods is {cause}. {case.stop_short()}"


def short_filter(case: Case) -> str | None:
    shape = case.sample.t0, case.filter_horizon, case.spec.p
    if suffice(*shape):
        return None
    coefficients, degrees = case.spec.p + 1, degrees_of_freedom(*shape)
    return (
        f"The filter has only {count(degrees, 'degree')} of freedom: {degrees + coefficients} "
        f"observations for {coefficients} coefficients, so its trend forecast can be far off. Use "
        f"a longer sample{case.advice(', or {}, which has no filter', *_UNFILTERED)}."
    )


def unfamiliar_lags(case: Case) -> str | None:
    """The lags' distance from those fitted is their leverage, which sets the forecast's error."""
    sample, h, p = case.sample, case.filter_horizon, case.spec.p
    # A donor's filter that is fitted past the treatment has seen the lags in question.
    leading = np.argsort(-np.abs(case.weights), kind="stable")[:LEADING_DONORS]
    units = np.append(0, leading + 1) if case.spec.donor_window == "pre" else np.zeros(1, int)
    lags = case.history[units][:, np.add.outer(np.arange(sample.t0 - p + 1), np.arange(p))]
    # A direct forecast of any step rests on the latest lags.
    used = lags[:, -h:][:, : sample.horizon] if case.decomposes else lags[:, -1:]
    variances = _leverage(lags[:, :-h], used)
    # A donor counts by its weight, and by the size of its movements beside the treated unit's.
    sizes = (lags[:, 1:-h, 0] - lags[:, : -h - 1, 0]).std(axis=1)
    reach = case.weights[units[1:] - 1] * sizes[1:] / sizes[0]
    variances[1:] *= np.minimum(reach**2, 1.0)
    worst = int(np.where(variances > 0, variances, 0).argmax())
    if not variances[worst] > TREND_ERROR**2:
        return None
    unit = int(units[worst])
    start = max(sample.t0 - (h if case.decomposes else 1) - p + 1, 0)
    return (
        f"The forecast rests on lags far outside those it was fitted on: {case.name(unit)} moves "
        f"between {case.period(start)} and {case.period(sample.t0 - 1)} as it never did before, "
        "so the trend forecast is an extrapolation. Check those values"
        f"{case.advice(', or use {}, which forecasts no trend', 'sdid', 'sc', *_UNFILTERED)}."
    )


def _leverage(fitted: Floats, used: Floats) -> Floats:
    """For each unit, the largest leverage of a row of `used` in a regression on `fitted`."""
    mean = fitted.sum(axis=1, keepdims=True) / fitted.shape[1]
    fitted, used = fitted - mean, used - mean
    moments = fitted.mT @ fitted
    # The ridge makes collinear lags, such as those of a straight line, invertible.
    ridge = 1e-12 * moments[:, :1, :1] + 1e-24 * mean[..., :1] ** 2 + 1e-300
    solved = np.linalg.solve(moments + ridge * np.eye(fitted.shape[2]), used.mT)
    return np.asarray(np.vecdot(used, solved.mT).max(axis=1))


def impossible(case: Case) -> str | None:
    """A bound is taken from the data: it holds if no unit crosses it in any period used."""
    sample = case.sample
    path = sample.to_levels(case.estimate.path[0, -sample.horizon :])
    seen = sample.levels[:, : sample.end]
    lowest, highest, low, high = seen.min(), seen.max(), path.min(), path.max()
    ceiling = next((bound for bound in CEILINGS if lowest >= 0 and highest <= bound), np.inf)
    # Where some donor is negative, the treated unit must keep well clear of zero.
    never_negative = lowest >= 0 or seen[0].min() > 2 * case.swings[0] * sample.unit
    if not np.isfinite(path).all():
        step, why = np.isfinite(path).argmin(), "it overflows"
    elif low < 0 and never_negative:
        step, why = path.argmin(), "the series is never negative"
    elif high > 0 >= highest:
        step, why = path.argmax(), "the series is never positive"
    elif high > ceiling:
        step, why = path.argmax(), f"no unit ever exceeds {ceiling:g}, as with a share or a rate"
    else:
        return None
    cures = [
        case.in_logs("fit logs with {}") if path[step] < 0 else "",
        case.with_nonnegative_weights("use {}")
        or case.advice("use {}, which has no filter", "sc", "sdid", *_UNFILTERED),
    ]
    cure = ", or ".join(filter(None, cures)) or "choose other donors"
    return (
        f"The counterfactual is {message_number(path[step])} in "
        f"{case.period(sample.t0 + int(step))}, which looks impossible: {why}. "
        f"{cure[0].upper()}{cure[1:]}."
    )


def early_gap(case: Case) -> str | None:
    """The mean gap over the last one, two, ... periods, against the gaps before those."""
    gaps = case.gaps
    longest = min(len(gaps) - USUAL_FROM, len(gaps) // 4)
    if longest < 1 or case.exact:
        return None
    spans = np.arange(1, longest + 1)
    recent = gaps[: -longest - 1 : -1].cumsum() / spans
    usual = np.sqrt((gaps**2).cumsum()[-2 : -longest - 2 : -1] / (len(gaps) - spans))
    ratios = np.abs(recent) / usual
    at = int(ratios.argmax())
    if not ratios[at] > WIDE_GAP:
        return None
    sample = case.sample
    first, last = case.period(sample.t0 - at - 1), case.period(sample.t0 - 1)
    now, before = (message_number(sample.to_effects(each)[at]) for each in (recent, usual))
    unit = "%" if sample.log else ""
    earlier = advice.period("last_pre", sample.periods[sample.t0 - at - 2])
    can_run = case.spec.periods_needed(sample.horizon) <= sample.t0 - at - 1
    cure = f"Compare with {earlier}, or choose" if can_run else "Choose"
    return (
        f"The gap is already wide before treatment: {now}{unit} "
        f"{f'on average from {first} to {last}' if at else f'in {last}'}, against a usual "
        f"{before}{unit}. Part of the effect may be anticipation or another shock. {cure} other "
        "donors."
    )
