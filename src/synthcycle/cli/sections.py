"""The fit, and each check of it, as a section of output."""

from argparse import Namespace
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from functools import partial

import pandas as pd

from synthcycle import methods
from synthcycle.cli.output import PAGE, Section, folder_name
from synthcycle.common import text
from synthcycle.common.progress import bar
from synthcycle.display import effort, latex, rows, sentences, summary
from synthcycle.errors import SpecificationError
from synthcycle.fitting import groups
from synthcycle.fitting.result import Fit
from synthcycle.fitting.staggered import Fits
from synthcycle.inference.backtest import Backtest
from synthcycle.inference.intervals import Intervals, check_options
from synthcycle.inference.rolling import Errors, Scale


@dataclass(frozen=True)
class IntervalOptions:
    level: float
    errors: Errors
    scale: Scale

    def __post_init__(self) -> None:
        check_options(self.level, self.scale, self.errors)


def estimate(fit: Fit, intervals: Intervals | None, *, in_group: bool) -> Section:
    """A group gets its advice once, and not for each unit."""
    entry, sample = fit.spec.entry, fit.sample
    options = asdict(fit.spec) | dict.fromkeys(sample.unset)
    data = {
        "treated": fit.treated,
        "last_pre": fit.last_pre,
        "att": fit.att,
        "weights": fit.weights,
        "effect": fit.effect,
        "cumulative_effect": fit.cumulative_effect,
        "observed": fit.observed,
        "counterfactual": fit.counterfactual,
        "post_periods": fit.post_periods,
        "periods_left_out": sample.periods_left_out,
        "intercept": fit.intercept,
        "pre_rmse": fit.pre_rmse,
        "options": options | {"horizon": sample.horizon, "log": sample.log},
        "alarms": fit.alarms,
        "notes": fit.notes,
        "diagnostics": fit.diagnostics(),
    } | ({} if in_group else {"advice": fit.advice})
    tables = {"effect": fit.to_frame, "weights": lambda: fit.weights.reset_index()}
    figures: dict[str, Callable[[], object]] = {
        "counterfactual": fit.plot,
        "effect": fit.plot_effect,
    }
    if entry.has_weights:
        figures["weights"] = fit.plot_weights
    if entry.has_decomposition:
        tables["decomposition"] = lambda: _long(trend=fit.trends, cycle=fit.cycles)
        figures["decomposition"] = fit.plot_decomposition
    typeset = {
        "effect": lambda: latex.tabular(rows.effects(fit, intervals), total=True),
        "weights": lambda: fit.to_latex("weights"),
    }
    words = partial(summary.of_fit, fit, intervals, notes=False, advice=not in_group)
    return Section(words, data, tables, typeset, figures)


def interval(fit: Fit, found: Intervals, asked: IntervalOptions) -> Section:
    """The intervals' data and files. Their text is part of the estimate's."""
    periods, joint = found.periods, found.joint
    table = periods.assign(effect=fit.effect)[["lower", "effect", "upper"]]
    table = table.join(joint.add_prefix("joint_")).reset_index()
    about = {"level": found.level, "errors": found.errors}
    data = {
        "interval": about | dict(periods.items()) | {"joint": dict(joint.items())},
        "att_interval": about | found.att.to_dict(),
        "cumulative_interval": about | dict(found.cumulative[["lower", "upper"]].items()),
        "interval_notes": list(found.notes),
    }
    mean = pd.DataFrame([{"att": fit.att, **found.att.to_dict(), **about}])
    figures = {
        "interval": partial(fit.plot_effect, **asdict(asked)),
        "counterfactual": partial(fit.plot, **asdict(asked)),
    }
    return Section(
        "",
        data,
        {
            "interval": lambda: table.assign(**about),
            "att_interval": lambda: mean,
            "cumulative": lambda: found.cumulative.reset_index().assign(**about),
        },
        figures=figures,
    )


def spans(fit: Fit, found: Intervals | None, asked: list[list[str]]) -> Section:
    means = [rows.mean_over(fit, found, *span) for span in asked]
    table = pd.DataFrame([{"first": None, "last": None, **x.to_dict(), **x.attrs} for x in means])
    lines = rows.spans(fit, means)
    return Section(
        text.plain(text.aligned(lines)),
        {"spans": table},
        {"spans": lambda: table},
        {"spans": lambda: latex.tabular(lines)},
    )


def placebo_in_space(fit: Fit) -> Section:
    placebo = fit.placebo_in_space(track=bar("Placebo in space"))
    table = placebo.table.reset_index()

    def draw() -> None:
        from synthcycle.plots import donors

        donors.placebo_ratios(placebo.ratios)

    data = {
        "p_value": placebo.p_value,
        "smallest_p_value": placebo.smallest_p_value,
        "informative": placebo.informative,
        "ranked_above": placebo.ranked_above,
        "table": table,
    }
    return Section(
        f"Placebo in space, by post- over pre-treatment RMSPE: {placebo.summary()}",
        {"placebo_in_space": data},
        {"placebo_in_space": lambda: table, "placebo_gaps": lambda: _long(gap=placebo.gaps)},
        figures={"placebo_in_space": draw, "placebo_gaps": placebo.plot},
    )


def placebo_in_time(fit: Fit) -> Section:
    table = fit.placebo_in_time(track=bar("Placebo in time"))

    def draw() -> None:
        from synthcycle.plots import checks

        checks.placebo_dates({fit.spec.method: table["att"]}, label=_label(fit))

    sentence = sentences.placebo_in_time(fit, table)
    return _check("placebo_in_time", sentence, table.reset_index(), draw)


def leave_one_out(fit: Fit) -> Section:
    table = fit.leave_one_out(track=bar("Leaving one out"))

    def draw() -> None:
        from synthcycle.plots import donors

        donors.leave_one_out(table, fit.att, label=_label(fit))

    return _check("leave_one_out", sentences.leave_one_out(fit, table), table.reset_index(), draw)


def specification_curve(fit: Fit) -> Section:
    table = fit.specification_curve(track=bar("Specification curve"))

    def draw() -> None:
        from synthcycle.plots import checks

        checks.specification_curve(table, label=_label(fit))

    return _check("specification_curve", sentences.specification_curve(fit, table), table, draw)


def backtest(fit: Fit) -> Section:
    """The default methods and the fit's own; or all that can run, if one of those cannot."""
    own = [fit.spec.method] if fit.spec.entry.is_forecast else []
    try:
        result = fit.backtest([*methods.RELEASED, *own], track=bar("Backtest"))
    except SpecificationError:
        result = fit.backtest(methods.ALL, track=bar("Backtest"))
    return ranking(result, key="backtest")


def ranking(result: Backtest, key: str | None = None) -> Section:
    """A backtest, whose JSON goes under `key` if there is one."""
    data = {
        "best": result.best,
        "rmse": result.rmse,
        "in_percent": result.in_percent,
        "origins": result.origins,
        "table": result.table,
    }
    return Section(
        result.summary(),
        {key: data} if key else data,
        {"backtest": lambda: result.table},
        figures={"backtest": result.plot},
    )


def pool(table: pd.DataFrame, fits: Fits) -> Section:
    about = {key: table.attrs[key] for key in ("level", "errors", "weighted", "att")}
    return Section(
        summary.of_pool(table, fits.values()),
        {"pool": about | {"table": table.reset_index()}},
        {"pool": table.reset_index},
        {"pool": lambda: latex.tabular(rows.pooled(table), total=True)},
        {"pool": partial(groups.plot_pool, table)},
    )


def page(fit: Fit, asked: IntervalOptions, arguments: Namespace, *, in_group: bool) -> Section:
    def make() -> str:
        from synthcycle.display.page import of_fit

        track = bar("Page")
        return of_fit(
            fit,
            partial(fit.intervals, **asdict(asked), track=track),
            made_by=arguments.command_line,
            always=[check for check in effort.CHECKS if getattr(arguments, check)],
            track=track,
            spans=arguments.span,
            group=f"../{PAGE}" if in_group else None,
        )

    return Section("", {}, page=make)


def group_page(fits: Fits, pooled: pd.DataFrame | str, command: str) -> Section:
    def make() -> str:
        from synthcycle.display.page import of_group

        numbered = enumerate(fits.values(), 1)
        pages = {f"{folder_name(at, fit.treated)}/{PAGE}": fit for at, fit in numbered}
        return of_group(pages, pooled, fits.left_out, command)

    return Section("", {}, page=make)


def advice(fits: Fits) -> Section:
    """That of the unit with the longest horizon. It depends little on which unit it is."""
    better = max(fits.values(), key=lambda fit: fit.sample.horizon).advice
    return Section(f"Advice: {better}" if better else "", {"advice": better})


def left_out(fits: Fits) -> Section:
    """The treated units that have no fit, each with the reason."""
    lines = [f"Left out: {unit}. {reason}" for unit, reason in fits.left_out.items()]
    return Section("\n".join(lines), {"left_out": fits.left_out})


def not_run(reasons: Mapping[str, str]) -> Section:
    """The checks that were asked for and could not run, each with the reason."""
    lines = [f"Not run: {name.replace('_', ' ')}. {reason}" for name, reason in reasons.items()]
    return Section("\n".join(lines), {"not_run": reasons})


def _check(name: str, sentence: str, table: pd.DataFrame, draw: Callable[[], None]) -> Section:
    return Section(
        text.plain([sentence]), {name: table}, {name: lambda: table}, figures={name: draw}
    )


def _label(fit: Fit) -> str:
    return text.effect_label(fit.sample.log, "Mean effect")


def _long(**frames: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({name: frame.unstack() for name, frame in frames.items()}).reset_index()
