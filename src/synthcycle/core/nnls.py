"""SciPy's non-negative least squares, without the wait for the rest of `scipy.optimize`.

That package takes longer to import than a study's placebos take to run. So the compiled routine is
loaded by itself, from the releases of SciPy whose private layout is known.
"""

import sys
from collections.abc import Callable
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path

import numpy as np

from synthcycle.core.vectors import Floats

MODULE = "scipy.optimize._slsqplib"
KNOWN_RELEASES = ("1.17.", "1.18.")
_OUT_OF_STEPS = 3


def load() -> Callable[..., tuple[Floats, float]]:
    """`scipy.optimize.nnls`, or its equal. `maxiter` must be given."""
    import scipy

    if "scipy.optimize" not in sys.modules and scipy.__version__.startswith(KNOWN_RELEASES):
        if MODULE in sys.modules:
            return _routine
        spec = PathFinder.find_spec(MODULE, [str(Path(scipy.__file__).with_name("optimize"))])
        if spec and spec.loader:
            module = module_from_spec(spec)
            spec.loader.exec_module(module)
            sys.modules[MODULE] = module
            return _routine
    from scipy.optimize import nnls

    return nnls


def _routine(system: Floats, target: Floats, *, maxiter: int) -> tuple[Floats, float]:
    arrays = (np.asarray_chkfinite(each, float, "C") for each in (system, target))
    solution, distance, status = sys.modules[MODULE].nnls(*arrays, maxiter)
    if status == _OUT_OF_STEPS:
        raise RuntimeError("too many steps")
    return solution, distance
