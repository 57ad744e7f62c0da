"""Sample moments against those that each design implies, to within five standard errors."""

import numpy as np
import pytest

from synthcycle.fitting.conventions import AUTHORS, CONVENTIONS, TEXT
from synthcycle.simulation.designs import THEOREM_MODEL, Design, Shocks, build

T0, UNITS, PERIODS = 27, 5, 10
TIME = np.arange(1.0, PERIODS + 1)
SUM = np.tril(np.ones((PERIODS, PERIODS)))
WALK = SUM @ SUM.T  # the covariance over time of a walk from zero


@pytest.fixture(scope="module")
def shocks():
    return Shocks(seed=1, block=0, count=20_000, units=UNITS, periods=PERIODS)


def ar_covariance(phi):
    response = np.tril(phi ** np.abs(TIME[:, None] - TIME))
    return response @ response.T


def assert_mean(draws, expected):
    error = np.abs(draws.mean(axis=0) - expected)
    assert (error < 5 * draws.std(axis=0) / np.sqrt(len(draws))).all()


def assert_moments(panels, mean, own, between=0.0):
    """Each unit has this mean and covariance over time, and this covariance with its neighbour."""
    assert_mean(panels, mean)
    centred = panels - mean
    assert_mean(centred[..., None] * centred[..., None, :], own)
    assert_mean(centred[:, 1:, :, None] * centred[:, :-1, None], between)


@pytest.mark.parametrize(
    ("drift", "mean", "variance"), [("0", 0, 0), ("0.5", 0.5, 0), ("random", 0, 0.25)]
)
def test_model_1(shocks, drift, mean, variance):
    panels = build(Design(1, drift, T0, UNITS), TEXT, shocks)
    assert_moments(panels, mean * TIME, WALK + variance * np.outer(TIME, TIME))


@pytest.mark.parametrize("phi", ["0.2", "0.8"])
@pytest.mark.parametrize("convention", ["text", "unit_loadings"])
def test_model_2(shocks, phi, convention):
    panels = build(Design(2, phi, T0, UNITS), CONVENTIONS[convention], shocks)
    common = 2 * SUM @ ar_covariance(float(phi)) @ SUM.T
    assert_moments(panels, 0, WALK + common, common if convention == "unit_loadings" else 0)


@pytest.mark.parametrize(("convention", "variance"), [(TEXT, 1 / 3), (AUTHORS, 1 / 9)])
def test_model_3(shocks, convention, variance):
    panels = build(Design(3, "0.5", T0, UNITS), convention, shocks)
    own = 2 * variance * WALK + 2 * ar_covariance(0.5) + np.eye(PERIODS)
    assert_moments(panels[:, :2], 0, own)
    model_2 = build(Design(2, "0.5", T0, UNITS), convention, shocks)
    np.testing.assert_allclose(panels[:, 2:], model_2[:, 2:], atol=1e-12)


def test_half_of_model_3_is_cointegrated():
    panels = build(Design(3, "0.5", 2000, 12), TEXT, Shocks(1, 0, 64, 12, 2002))
    spreads = np.linalg.svd(panels.reshape(64, 2, 6, -1), compute_uv=False) / np.sqrt(2002)
    cointegrated, others = np.median(spreads[..., -1], axis=0)  # of the steadiest combination
    assert cointegrated == pytest.approx(1, abs=0.1)
    assert others > 2


@pytest.mark.parametrize("own_shocks", [0, 1])
def test_the_theorems_design(shocks, own_shocks):
    panels = build(Design(THEOREM_MODEL, str(own_shocks), T0, UNITS), TEXT, shocks)
    assert_moments(panels, 0.5 * TIME, (2 + own_shocks) * WALK)
    assert np.linalg.matrix_rank(panels[0] - 0.5 * TIME, tol=1e-9) == (UNITS if own_shocks else 2)


def test_a_stream_is_numpys_for_its_seed_size_and_block():
    stream = np.random.SFC64(np.random.SeedSequence(7, spawn_key=(4, 9, 3)))
    expected = np.random.Generator(stream).standard_normal((2, 4, 9))
    np.testing.assert_array_equal(Shocks(7, 3, 2, 4, 9).noise, expected)
