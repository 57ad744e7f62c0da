"""Every method's answer on a fit's sample, beside its errors before the treatment."""

from dataclasses import dataclass, replace

from synthcycle import methods
from synthcycle.common import advice, text
from synthcycle.common.progress import Track
from synthcycle.display import sentences
from synthcycle.display.rows import Rows
from synthcycle.errors import SpecificationError, SynthcycleError
from synthcycle.fitting.fitted import Fitted
from synthcycle.fitting.spec import Spec
from synthcycle.inference import backtest
from synthcycle.inference.backtest import Backtest
from synthcycle.inference.intervals import Intervals


@dataclass(frozen=True)
class Comparison:
    """The fit itself comes first."""

    fits: list[Fitted]
    #: The methods that cannot run, by reason.
    left_out: dict[str, list[str]]

    @classmethod
    def of(cls, fit: Fitted) -> "Comparison":
        fits = [fit]
        left_out: dict[str, list[str]] = {}
        for name in methods.forecasts():
            if name != fit.spec.method:
                try:
                    fits.append(Fitted(fit.sample, _suited(fit, name)))
                except SynthcycleError as error:
                    left_out.setdefault(str(error), []).append(name)
        return cls(fits, left_out)

    def testable(self) -> list[str]:
        """The methods that the history is long enough to backtest."""
        sample, specs = self.fits[0].sample, [fit.spec for fit in self.fits]
        room = sample.t0 - sample.horizon
        specs = [spec for spec in specs if not sample.predictors_of(spec)]
        return [spec.method for spec in specs if spec.periods_needed(sample.horizon) <= room]

    def past_errors(self, most: int, track: Track) -> Backtest:
        """A backtest of the first `most` of those."""
        own = self.fits[0]
        names = self.testable()[:most] or [own.spec.method]
        return backtest.on_treated(own.sample, own.spec, names, track)

    def sentence(self, intervals: Intervals | None = None) -> str:
        """How far the other methods agree: in sign, and with the fit's interval."""
        own, effects = self.fits[0], [fit.att for fit in self.fits[1:]]
        if not effects:
            return "No other method can run on this sample."
        basis = "With the same data and options"
        if own.balance is not None:
            basis = "From the outcome alone, without the predictors"
        if len(effects) == 1:
            other = f"{self.fits[1].spec.method} is {text.number(effects[0])}{sentences.unit(own)}"
            found = f"{basis}, the mean effect by {other}."
        else:
            agreeing = sum(effect * own.att > 0 for effect in effects)
            share = {0: "none", len(effects): "all"}.get(agreeing, f"{agreeing} of them")
            span = text.span(min(effects), max(effects), sentences.unit(own))
            found = (
                f"{basis}, {len(effects)} other methods give mean effects from {span}, "
                f"{share} with the same sign as this estimate."
            )
        if failing := [fit.spec.method for fit in self.fits[1:] if fit.alarms]:
            found += f" Do not rely on {text.series_of(failing)}: a basic check fails there."
        return f"{found} {self.disagreement(intervals)}".strip()

    def outside(self, intervals: Intervals | None) -> list[str]:
        """The other methods whose mean effect lies outside the fit's interval."""
        if intervals is None:
            return []
        lower, upper = intervals.att
        return [fit.spec.method for fit in self.fits[1:] if fit.att < lower or fit.att > upper]

    def disagreement(self, intervals: Intervals | None) -> str:
        if intervals is None or not (names := self.outside(intervals)):
            return ""
        others, (lower, upper) = len(self.fits) - 1, intervals.att
        who = f"{len(names)} of the {others} other methods ({text.series_of(names)})"
        if len(names) == others:
            who = "Every other method"
        verb = "lies" if len(names) in (1, others) else "lie"
        span = text.span(lower, upper, sentences.unit(self.fits[0]))
        return (
            f"{who} {verb} outside this estimate's {text.level(intervals.level)} interval, {span}. "
            "The size of the effect depends on the method more than that interval shows."
        )

    def warnings(self) -> dict[str, list[str]]:
        """The other methods' warnings, by the name of each method that has any."""
        return {_name(fit.spec): notes for fit in self.fits[1:] if (notes := fit.notes)}

    def rows(self, past: Backtest | None) -> Rows:
        header = ["Method", text.effect_label(self.fits[0].sample.log, "Mean effect")]
        if past is not None:
            header.append(text.effect_label(past.in_percent, "Past error"))
        table = [[*header, "Warnings"]]
        for fit in self.fits:
            row = [_name(fit.spec), text.number(fit.att)]
            if past is not None:
                row.append(text.number(past.rmse.get(fit.spec.method, float("nan"))))
            table.append([*row, str(len(fit.notes))])
        return table


def _name(spec: Spec) -> str:
    """In words, and then as it is typed."""
    words = spec.entry.in_words
    return f"{words[0].upper()}{words[1:]} ({spec.method})"


def _suited(fit: Fitted, name: str) -> Spec:
    """The fit's options with another method. The reasons for a refusal name no method."""
    entry, own = methods.get(name), fit.spec
    if not entry.honours("filter"):  # the choice of a filter says nothing of the other methods
        own = replace(own, filter=Spec.filter)
    if refused := entry.refused(own):
        raise SpecificationError(
            f"This fit sets {advice.option(refused[0])}, which does not apply there."
        )
    spec, sample = replace(own, method=name), fit.sample
    sample.check_limits(spec)
    if (needed := spec.periods_needed(sample.horizon)) > sample.t0:
        raise SpecificationError(
            f"{needed} pre-treatment periods are needed, and there are {sample.t0}."
        )
    return spec
