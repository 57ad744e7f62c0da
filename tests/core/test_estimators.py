from dataclasses import replace

import numpy as np
import pytest
from core import plain
from threadpoolctl import threadpool_limits

from synthcycle import methods
from synthcycle.core.kernels import COMPILED_FROM, compiling
from synthcycle.core.panels import Panels
from synthcycle.errors import DataError, SpecificationError
from synthcycle.fitting.conventions import AUTHORS, TEXT
from synthcycle.fitting.spec import WEIGHT_SETS, Spec

T0 = 30
every_method = pytest.mark.parametrize("method", methods.names())
with_options = pytest.mark.parametrize("method", [*methods.RELEASED, "trend"])
every_set = pytest.mark.parametrize("weights", WEIGHT_SETS)


@with_options
@pytest.mark.parametrize(
    ("horizon", "spec"),
    [
        (3, Spec(h=3)),
        (2, Spec(donor_window="horizon", period_scaling=True)),
        (4, Spec(h=2, p=3, weights="signed", donor_window="full")),
        (2, Spec(h=2, p=1, weights="unrestricted", period_scaling=True)),
        (1, Spec(h=1, weights="unrestricted", intercept=False, donor_window="horizon")),
    ],
)
def test_each_method_is_its_definition(method, horizon, spec):
    y, spec = plain.walks(1, 6, 40), replace(spec, method=method)
    estimate = Panels(y[None], T0, horizon).estimate(spec)
    expected = plain.path(y, T0, horizon, spec)
    assert estimate.start == np.isnan(expected).sum()
    np.testing.assert_allclose(estimate.path[0], expected[estimate.start :], atol=1e-6)


@every_method
@pytest.mark.parametrize("window", ["pre", "horizon", "full"])
@pytest.mark.usefixtures("either_way")
def test_no_method_reads_the_treated_unit_after_treatment_or_donors_past_its_reach(method, window):
    values = plain.walks(2, 2, 6, 45)
    spec = Spec.adapted(method, Spec(donor_window=window, period_scaling=True))
    for horizon in (2, 7):
        hidden = values.copy()
        hidden[:, 0, T0:] = hidden[..., spec.donor_periods(T0, horizon, 45) :] = np.nan
        expected = Panels(values, T0, horizon).estimate(spec).path
        assert np.isfinite(expected).all()
        np.testing.assert_array_equal(Panels(hidden, T0, horizon).estimate(spec).path, expected)


@pytest.fixture(scope="module")
def mixed_batch():
    """Ordinary panels, among them some that the quick solvers hand over to the careful ones."""
    values = plain.walks(3, COMPILED_FROM, 7, T0 + 3)
    values[1, 2] = values[1, 3]
    values[2, 4] = 5.0
    values[3] += 1e5
    values[4] *= 1e150
    values[5] *= 1e-150
    return values


@every_method
@every_set
def test_a_compiled_batch_equals_interpreted_fits_one_at_a_time(mixed_batch, method, weights):
    spec = AUTHORS.apply(Spec.adapted(method, Spec(weights=weights)))
    batch = Panels(mixed_batch, T0, 3).estimate(spec)
    for member, values in enumerate(mixed_batch[:10]):
        single = Panels(values[None], T0, 3).estimate(spec)
        size = np.abs(values).max()
        np.testing.assert_allclose(batch.path[member], single.path[0], rtol=0, atol=1e-8 * size)
        found, expected = batch.weights.values[member], single.weights.values[0]
        np.testing.assert_allclose(found, expected, atol=1e-7)
        if weights == "nonnegative":
            np.testing.assert_array_equal(found == 0, expected == 0)
        assert batch.weights.unique[member] == single.weights.unique[0]


@every_method
@pytest.mark.usefixtures("either_way")
def test_the_rest_of_a_batch_changes_no_digit(mixed_batch, method):
    batch = Panels(mixed_batch[:8], T0, 3).estimate(Spec(method))
    for member in (0, 1, 4, 7):
        single = Panels(mixed_batch[[member]], T0, 3).estimate(Spec(method))
        np.testing.assert_array_equal(batch.path[member], single.path[0])


def test_specs_estimated_together_equal_those_estimated_apart():
    values = plain.walks(4, 2, 6, T0 + 4)
    specs = [
        convention.apply(Spec(method, weights=weights))
        for method in ("sbc", "sc", "combined")
        for weights in WEIGHT_SETS
        for convention in (TEXT, AUTHORS)
    ]
    shared = Panels(values, T0, 4)
    for spec in specs:
        apart = Panels(values, T0, 4).estimate(spec)
        np.testing.assert_array_equal(shared.estimate(spec).path, apart.path)


@every_method
@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_counterfactuals_scale_with_the_data(method, scale):
    values = 100 + plain.walks(5, 1, 6, T0 + 4)
    for options in (Spec(period_scaling=True), Spec(weights="unrestricted")):
        spec = Spec.adapted(method, options)
        found = Panels(scale * values, T0, 4).estimate(spec).path / scale
        np.testing.assert_allclose(found, Panels(values, T0, 4).estimate(spec).path, rtol=1e-8)


@pytest.mark.usefixtures("either_way")
def test_any_layout_or_type_of_array_gives_the_same_fit():
    whole = np.rint(10 * plain.walks(6, 2, 5, T0 + 4))
    expected = Panels(whole, T0, 4).estimate(Spec("combined")).path
    frozen = whole.copy()
    frozen.flags.writeable = False
    for values in (whole.astype(int), whole.astype(np.float32), np.asfortranarray(whole), frozen):
        found = Panels(values, T0, 4).estimate(Spec("combined")).path
        np.testing.assert_array_equal(found, expected)


@every_set
@pytest.mark.parametrize(("units", "periods"), [(150, 300), (300, 120), (3, 12_000)])
def test_blas_threads_change_no_digit_of_a_large_fit(weights, units, periods):
    values = plain.walks(7, 1, units, periods)
    values[0, 0] = values[0, 1:].mean(axis=0)
    values[0, 1] = values[0, 2]
    paths = []
    for threads in (1, 2):
        with threadpool_limits(threads), compiling(False):
            paths.append(Panels(values, periods - 4, 4).estimate(Spec("sc", weights=weights)).path)
    np.testing.assert_array_equal(*paths)


@every_method
def test_the_shortest_history_allowed_gives_a_fit(method):
    spec = Spec(method)
    t0 = spec.periods_needed(3)
    assert np.isfinite(Panels(plain.walks(8, 2, 5, t0 + 3), t0, 3).errors(spec)).all()


@pytest.mark.parametrize(
    "option", [{"method": "SBC"}, {"h": 0}, {"p": 1.5}, {"h": True}, {"period_scaling": "yes"}]
)
def test_a_wrong_option_is_named(option):
    with pytest.raises(SpecificationError, match=f"^{next(iter(option))} is"):
        Spec(**option)


def test_the_authors_scale_only_nonnegative_weights_and_drop_only_sbcs_intercept():
    scaled = [AUTHORS.apply(Spec(weights=weights)).period_scaling for weights in WEIGHT_SETS]
    assert scaled == [True, False, False]
    assert [AUTHORS.apply(Spec(method)).intercept for method in ("sbc", "sc")] == [False, True]
    assert TEXT.apply(Spec()) == Spec()


def test_a_ready_made_decomposition_takes_the_place_of_the_filter():
    values, spec = plain.walks(9, 1, 6, T0 + 4), Spec()
    own, handed = Panels(values, T0, 4), Panels(values, T0, 4)
    expected, filtered = own.estimate(spec), own.filtered(spec)
    handed.use_filtered(spec, filtered)
    np.testing.assert_array_equal(handed.estimate(spec).path, expected.path)

    cycles = filtered.cycles.copy()
    cycles[0, 1:, -1] += 1.0  # the weights sum to one
    handed.use_filtered(spec, filtered._replace(cycles=cycles))
    assert handed.estimate(spec).path[0, -1] == pytest.approx(expected.path[0, -1] + 1)


def test_a_decomposition_that_does_not_fit_the_panel_is_refused():
    panels = Panels(plain.walks(9, 1, 6, T0 + 4), T0, 4)
    filtered = panels.filtered(Spec())
    with pytest.raises(DataError, match="does not fit the panel"):
        panels.use_filtered(Spec(h=2), filtered)
    with pytest.raises(DataError, match="missing value"):
        panels.use_filtered(Spec(), filtered._replace(cycles=filtered.cycles * np.nan))
