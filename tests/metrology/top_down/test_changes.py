"""How often the tests for a change speak up, on simulated normal results."""

import numpy as np
import pytest

from labmu.metrology.top_down import changes

RUNS = 1000


def rate(test, n, later=lambda x: x, runs=RUNS):
    """The share of series that are marked. `later` changes the last two fifths of each."""
    series = np.random.default_rng(n).normal(size=(runs, n))
    series[:, 3 * n // 5 :] = later(series[:, 3 * n // 5 :])
    return np.mean([test(values) is not None for values in series])


@pytest.mark.parametrize("test", [changes.wider_scatter, changes.jump, changes.two_levels])
@pytest.mark.parametrize("n", [16, 50])
def test_a_stable_series_is_marked_once_in_a_hundred_at_most(test, n):
    assert rate(test, n) <= 0.01 + 2 * np.sqrt(0.01 * 0.99 / RUNS)


def test_a_tripled_scatter_and_a_step_of_three_s_are_found():
    assert rate(changes.wider_scatter, 50, lambda x: 3 * x, runs=200) > 0.9
    assert rate(changes.jump, 50, lambda x: x + 3, runs=200) > 0.95


def test_a_smaller_scatter_or_one_outlier_is_no_wider_scatter():
    assert rate(changes.wider_scatter, 50, lambda x: x / 3, runs=200) == 0
    assert rate(changes.wider_scatter, 50, lambda x: x + 20 * (np.arange(20) == 15), runs=200) < 0.1


def test_coarse_rounding_makes_no_wider_scatter():
    assert rate(lambda values: changes.wider_scatter(np.round(0.4 * values)), 60, runs=300) <= 0.01


def test_coarse_rounding_makes_no_two_levels():
    assert changes.two_levels([7.0, 7.1] * 15 + [7.2]) is None
