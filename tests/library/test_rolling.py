import numpy as np
import pytest
from core import plain

from synthcycle.fitting.spec import Spec
from synthcycle.inference import rolling


def test_errors_are_those_of_refits_that_never_see_past_the_end():
    y, spec = plain.walks(1, 5, 21), Spec(h=2, donor_window="horizon")
    starts = rolling.origins(21, 2, spec)
    assert starts == range(11, 21)
    for origin, found in zip(starts, rolling.errors(y[None], starts, 2, spec)[0], strict=True):
        steps = min(2, 21 - origin)
        expected = y[0, origin : origin + steps] - plain.path(y, origin, steps, spec)[origin:]
        np.testing.assert_allclose(found[:steps], expected, atol=1e-6)
        assert np.isnan(found[steps:]).all()


@pytest.mark.parametrize(
    ("level", "count", "rank"), [(0.9, 9, 9), (0.9, 8, 9), (0.9, 20, 19), (0.55, 99, 55)]
)
def test_the_rank_is_the_ceiling_without_rounding_error(level, count, rank):
    assert rolling.rank(level, count) == rank


def test_half_widths_are_order_statistics_and_missing_with_too_few_errors():
    past = np.array([[[-4, 1], [2, 2], [1, 3], [-3, np.nan]]])
    values, starts = np.ones((1, 2, 8)), range(4, 8)
    np.testing.assert_array_equal(rolling.half_widths(values, starts, past, 0.5), [[3, 2]])
    np.testing.assert_array_equal(rolling.half_widths(values, starts, past, 0.8), [[4, np.nan]])


def test_on_the_level_scale_errors_grow_with_the_series():
    values = np.tile(2.0 ** np.arange(8), (1, 2, 1))
    past = 0.1 * values[:, 0, 3:7, None]
    found = rolling.half_widths(values, range(4, 8), past, 0.5, "level")
    np.testing.assert_allclose(found, 0.1 * values[:, 0, -1:])


@pytest.mark.parametrize("scale", [1e-150, 1.0, 1e150])
def test_proportional_growth_is_told_from_additive(scale):
    walks = plain.walks(2, 8, 100)
    panels = np.array([np.exp(0.05 * walks), 30 + walks + np.arange(100), walks - 30])
    assert list(rolling.grows_with_level(scale * panels)) == [True, False, False]
