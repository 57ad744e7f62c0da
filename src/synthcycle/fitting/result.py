"""The result of a fit, and the ways to show it: as text, files and plots."""

import html
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Literal

import numpy as np

from synthcycle.common import csv_files
from synthcycle.common.files import StrPath, write_text
from synthcycle.common.names import as_list
from synthcycle.common.progress import Track
from synthcycle.display import balance, effort, latex, rows, summary
from synthcycle.fitting.spec import check_choice
from synthcycle.inference.assessed import Assessed
from synthcycle.inference.intervals import Intervals, check_options
from synthcycle.inference.rolling import Errors, Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Fit(Assessed):
    """An estimated counterfactual, as `synthcycle.fit` returns it.

    Series are indexed by the panel's own period labels. Each table is a copy, yours to change.
    `track` wraps a long loop, as `tqdm.tqdm` does. The members' examples are of this fit:

    >>> import synthcycle
    >>> donors = ["Denmark", "France", "Germany", "Norway", "Sweden", "United Kingdom"]
    >>> panel = synthcycle.load_bundled("pwt91")
    >>> fit = synthcycle.fit(panel, "Finland", 1990, donors=donors, log=True)
    >>> fit
    <Fit sbc: Finland after 1990, att=-12.6052>
    """

    def summary(
        self, level: float | None = None, *, errors: Errors = "auto", scale: Scale = "auto"
    ) -> str:
        """The estimate, weights and warnings as a text; with `level`, the intervals too.

        >>> print(fit.summary(0.9).splitlines()[5])
        90% interval        -24.1% to 0.611%
        """
        return summary.of_fit(self, self._asked(level, errors, scale))

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        return f'<pre style="white-space: pre-wrap">{html.escape(self.summary())}</pre>'

    def to_html(
        self,
        path: StrPath,
        *,
        level: float = 0.9,
        errors: Errors = "auto",
        scale: Scale = "auto",
        title: str | None = None,
        outcome: str | None = None,
        call: str | None = None,
        always: Collection[str] = (),
        track: Track = iter,
    ) -> None:
        """Write one page to hand on, which needs no other file and no network.

        It has the answer in a sentence, the figures, the warnings, the weights, the placebos, the
        other methods' answers and past errors, the call and the references. A check that cannot
        run is named there, with the reason.

        Args:
            level, errors, scale: As for `interval`.
            title: By default, the treated unit and its date.
            outcome: What is measured, such as "GDP per head".
            call: A command or config that made the fit, to show beside the Python call.
            always: On a large panel, the page leaves out a check that would take long, and says
                so. These run regardless: any of "placebo_in_space", "placebo_in_time",
                "leave_one_out" and "backtest".

        Raises:
            SpecificationError: `level`, `errors`, `scale` or `always` has no such value.
            OSError: The file cannot be written.

        >>> fit.to_html("finland.html", outcome="GDP per head")
        """
        from synthcycle.display import page

        check_options(level, scale, errors)
        for check in (always := as_list(always)):
            check_choice("always", check, effort.CHECKS)
        content = page.of_fit(
            self,
            lambda: self.intervals(level, errors=errors, scale=scale, track=track),
            title=title,
            outcome=outcome,
            made_by=call,
            always=always,
            track=track,
        )
        write_text(path, content)

    def to_csv(self, path: StrPath) -> None:
        """Write `to_frame()`, with text that a spreadsheet will not run as a formula.

        >>> fit.to_csv("finland.csv")
        """
        csv_files.write_table(path, self.to_frame())

    def to_latex(
        self,
        table: Literal["effect", "weights", "balance"] = "effect",
        *,
        level: float | None = None,
        errors: Errors = "auto",
        scale: Scale = "auto",
    ) -> str:
        """The post-treatment periods, the donors used or the predictors, as a booktabs `tabular`.

        With `level`, the effects come with their intervals.

        >>> print(fit.to_latex(level=0.9).splitlines()[0])
        \\begin{tabular}{lrrrrr}
        """
        check_choice("table", table, ("effect", "weights", "balance"))
        if table == "balance":
            return latex.tabular(balance.rows(self))
        if table == "weights":
            return latex.tabular(rows.weights(self))
        return latex.tabular(rows.effects(self, self._asked(level, errors, scale)), total=True)

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        level: float | None = None,
        errors: Errors = "auto",
        scale: Scale = "auto",
    ) -> "Axes":
        """Draw the outcome and its counterfactual; with `level`, the joint band. Returns the axes.

        >>> fit.plot(level=0.9).figure.savefig("finland.png")
        """
        from synthcycle.plots import paths

        return paths.of_fit(self, self._asked(level, errors, scale), ax)

    def plot_effect(
        self,
        ax: "Axes | None" = None,
        *,
        level: float | None = None,
        errors: Errors = "auto",
        scale: Scale = "auto",
    ) -> "Axes":
        """Draw the effect; with `level`, its intervals, band and mean too. Returns the axes.

        >>> fit.plot_effect(level=0.9).get_ylabel()
        'Effect (%)'
        """
        from synthcycle.plots import paths

        return paths.effects_of_fit(self, self._asked(level, errors, scale), ax)

    def plot_weights(self, ax: "Axes | None" = None) -> "Axes":
        """Draw a bar for each donor. Returns the axes.

        >>> fit.plot_weights().get_xlabel()
        'Weight'
        """
        from synthcycle.plots import donors

        return donors.weights(self.weights.to_frame(self.spec.method), ax)

    def plot_decomposition(self, axes: "Sequence[Axes] | None" = None) -> "Sequence[Axes]":
        """Draw every unit's outcome, trend and cycle before treatment. Returns the three axes.

        Raises:
            SpecificationError: The method has no single decomposition.

        >>> len(fit.plot_decomposition())
        3
        """
        from synthcycle.plots import paths

        outcome = np.log(self.outcomes) if self.sample.log else self.outcomes
        parts = [
            frame.iloc[: -self.sample.horizon] for frame in (outcome, self.trends, self.cycles)
        ]
        return paths.decomposition(parts, axes, "Log outcome" if self.sample.log else "Outcome")

    def _asked(self, level: float | None, errors: Errors, scale: Scale) -> Intervals | None:
        return None if level is None else self.intervals(level, errors=errors, scale=scale)
