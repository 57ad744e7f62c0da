"""Named guesses at what produced the cells of Table 1 that the stated design does not give."""

from synthcycle.fitting.conventions import CONVENTIONS

#: The authors' Model 1 with one of its three drifts in the place of all three.
ONE_DRIFT = {"zero_drift": "0", "equal_drift": "0.5", "random_drift": "random"}
#: Every name that Table 1 can be run under.
TABLE1_CONVENTIONS = (*CONVENTIONS, *ONE_DRIFT)
