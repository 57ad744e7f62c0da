"""SciPy's routine, loaded without its package. Each test needs a process of its own."""

import subprocess
import sys

PROGRAM = """
import sys
import numpy as np, pytest, scipy
from synthcycle.core import nnls
{before}
alone = nnls.load()
known = scipy.__version__.startswith(nnls.KNOWN_RELEASES)
assert ("scipy.optimize" not in sys.modules) == known

from scipy.optimize import nnls as public

for shape in (9, 4), (4, 9):
    *columns, target = np.random.default_rng(0).normal(size=(shape[1] + 1, shape[0]))
    system = np.array(columns).T
    found, expected = (solve(system, target, maxiter=100) for solve in (alone, public))
    assert found[0].any() and (found[0] == expected[0]).all()
with pytest.raises(RuntimeError):
    alone(np.eye(5), np.ones(5), maxiter=1)
with pytest.raises(ValueError):
    alone(system, np.nan * target, maxiter=100)
"""


def run(before=""):
    command = [sys.executable, "-c", PROGRAM.format(before=before)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_the_routine_by_itself_answers_and_fails_as_the_public_function_does():
    run()


def test_another_release_of_scipy_gets_the_public_function():
    run("nnls.KNOWN_RELEASES = ()")
