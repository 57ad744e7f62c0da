"""The paper's text and the authors' code define different estimators. These are the switches."""

from dataclasses import dataclass, replace
from typing import Literal

from synthcycle.fitting.spec import DonorWindow, Spec


@dataclass(frozen=True)
class Convention:
    #: Sample for the donors' filter coefficients.
    donor_window: DonorWindow = "pre"
    #: Divide each period by its standard deviation across units, for non-negative weights.
    period_scaling: bool = False
    #: Whether unrestricted SBC has an intercept. Unrestricted SC always has one.
    sbc_intercept: bool = True
    #: What T0^(-1/3) is for the random-walk loadings of Model 3.
    walk_loadings: Literal["variance", "sd"] = "variance"
    #: Whether SC's pre-treatment MSE covers SBC's window (h+p..T0) or all of 1..T0.
    sc_mse_window: Literal["common", "all"] = "common"
    #: Set every loading of Model 2 to one.
    unit_loadings: bool = False

    def apply(self, spec: Spec) -> Spec:
        """`spec` with those of the switches that its method honours."""
        options = replace(
            spec.options,
            donor_window=self.donor_window,
            period_scaling=self.period_scaling and spec.weights == "nonnegative",
            intercept=self.sbc_intercept or "cycles" not in spec.entry.matches,
        )
        return Spec.adapted(spec.method, options)


TEXT = Convention()
AUTHORS = Convention(
    donor_window="horizon",
    period_scaling=True,
    sbc_intercept=False,
    walk_loadings="sd",
    sc_mse_window="all",
)
CONVENTIONS = {
    "authors": AUTHORS,
    "text": TEXT,
    "unit_loadings": replace(AUTHORS, unit_loadings=True),
}
