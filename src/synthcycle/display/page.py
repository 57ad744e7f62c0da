"""One self-contained page on a fit, or on several. The words are in `templates/`."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import TypeVar

import jinja2
import pandas as pd

from synthcycle import __version__
from synthcycle.common import text
from synthcycle.common.progress import Track
from synthcycle.display import balance, call, effort, figures, references, rows, sentences
from synthcycle.display.comparison import Comparison
from synthcycle.errors import SynthcycleError
from synthcycle.fitting.fitted import Fitted
from synthcycle.inference import placebo, robustness
from synthcycle.inference.intervals import Intervals

Found = TypeVar("Found")


def of_fit(
    fit: Fitted,
    intervals: Callable[[], Intervals],
    *,
    title: str | None = None,
    outcome: str | None = None,
    made_by: str | None = None,
    always: Collection[str] = (),
    track: Track = iter,
    spans: Sequence[tuple[object, object]] = (),
    group: str | None = None,
) -> str:
    """Run the checks, and word them. One that cannot run is named, with the reason.

    `spans` are first and last periods, for mean effects. `group` is the address of the page on all
    treated units, if this is one of several.
    """
    sample, spec = fit.sample, fit.spec
    not_run: dict[str, str] = {}

    def attempt(name: str, check: Callable[[], Found]) -> Found | None:
        try:
            if name in effort.CHECKS and name not in always:
                effort.require(fit, name)
            return check()
        except SynthcycleError as error:
            not_run[name] = str(error)
            return None

    bounds = attempt("interval", intervals)
    means = attempt("spans", lambda: [rows.mean_over(fit, bounds, *span) for span in spans])
    in_space = attempt("placebo_in_space", lambda: placebo.in_space(sample, spec, track))
    in_time = attempt("placebo_in_time", lambda: placebo.in_time(sample, spec, track))
    without = None
    if spec.entry.has_weights:
        without = attempt("leave_one_out", lambda: robustness.leave_one_out(sample, spec, track))
    comparison = Comparison.of(fit)
    most = len(comparison.fits) if "backtest" in always else effort.affordable(fit, "backtest")
    past = attempt("backtest", lambda: comparison.past_errors(most, track))
    return _render(
        "fit.html.j2",
        fit=fit,
        title=title or f"{fit.treated} after {fit.sample.label(fit.last_pre)}",
        outcome=outcome or call.outcome(fit),
        group=group,
        intervals=bounds,
        means=means,
        in_space=in_space,
        in_time=in_time,
        without=without,
        comparison=comparison,
        past=past,
        cut_short=effort.how_to_run("backtest") if most < len(comparison.testable()) else "",
        not_run=not_run,
        made_by=made_by,
        python=call.python(fit),
        source=call.source(fit),
        references=references.for_method(
            spec.entry, placebo=in_space is not None, hamilton=spec.filters
        ),
    )


def of_group(
    pages: Mapping[str, Fitted],
    pooled: pd.DataFrame | str,
    left_out: Mapping[Hashable, str],
    made_by: str,
) -> str:
    """The pooled effect, or why there is none, and a link to each unit's page by its address."""
    first = next(iter(pages.values()))
    return _render(
        "group.html.j2",
        title=text.count(len(pages), "treated unit"),
        pages=pages,
        pooled=pooled,
        left_out=left_out,
        first=first,
        outcome=call.outcome(first),
        made_by=made_by,
    )


def _render(template: str, **values: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(
        balance=balance,
        figures=figures,
        rows=rows,
        sentences=sentences,
        text=text,
        version=__version__,
    )
    return environment.get_template(template).render(values)
