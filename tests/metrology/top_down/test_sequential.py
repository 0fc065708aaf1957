"""Noticing a recent change, and the rules of a control chart. All data are made up."""

import math
from statistics import median, stdev, variance

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from labmu.metrology.top_down.run_rules import broken_at
from labmu.metrology.top_down.sequential import Baseline, contrasts, recent_change

VALUES = st.lists(st.integers(-999, 999).map(float), min_size=3, max_size=20).filter(lambda x: x[0] != x[1])
KNOWN = Baseline(0.0, 30, 1.0, 29)


@given(VALUES)
def test_a_baseline_grows_into_the_mean_and_s_of_all_its_results(values):
    baseline = Baseline(sum(values[:2]) / 2, 2, stdev(values[:2]), 1)
    for value in values[2:]:
        baseline = baseline.including(value)
    assert (baseline.mean, baseline.s) == pytest.approx((sum(values) / len(values), stdev(values)), abs=1e-9)


@given(VALUES)
def test_contrasts_hold_the_sum_of_squares(values):
    assert math.fsum(x * x for x in contrasts(values)) == pytest.approx((len(values) - 1) * variance(values))


@pytest.mark.parametrize(("shift", "s", "change"), [(2, 1, "higher"), (-2, 1, "lower"), (0, 2.5, "wider")])
def test_a_change_after_a_long_good_period_is_found_with_its_start(shift, s, change):
    draws = [np.random.default_rng(seed) for seed in range(40)]
    alarms = [recent_change([*d.normal(0, 1, 125), *d.normal(shift, s, 30)], (), KNOWN, 1.0) for d in draws]
    assert {alarm.change for alarm in alarms} == {change}
    assert median(abs(alarm.start - 125) for alarm in alarms) <= 2


def test_one_outlier_a_harmless_shift_and_a_change_that_has_ended_raise_no_alarm():
    good = np.random.default_rng(1).normal(0, 1, 60).tolist()
    shifted = [x + 2.5 for x in good[:20]]
    assert recent_change(good + shifted, (), KNOWN, 1.0)
    assert not recent_change([*good, 1000.0], (), KNOWN, 1.0)
    assert not recent_change(good + shifted, (), KNOWN, 6.0)
    assert not recent_change(good + shifted + good, (), KNOWN, 1.0)


@pytest.mark.parametrize(
    ("rule_set", "z", "codes"),
    [
        ("limits", [2.5, 3.1], ["1-3s"]),
        ("nordtest", [2.1, 0, 2.1], ["2-of-3-2s"]),
        ("nordtest", [-2.1, 0, 2.1], []),
        ("nordtest", [2.1, 2.1, 0], []),
        ("nordtest", [-0.9, -0.6, -0.3, 0, 0.3, 0.6, 0.9], ["7-trend"]),
        ("nordtest", [0.5] * 5 + [-0.5] + [0.5] * 5, ["10-of-11"]),
        ("westgard", [2.1, 0, 2.1], []),
        ("westgard", [-2.1, -2.1], ["2-2s"]),
        ("westgard", [-2.1, 0, 2.1], ["R-4s"]),
        ("westgard", [1.1] * 4, ["4-1s"]),
        ("westgard", [0.1] * 9, []),
        ("westgard", [0.1] * 10, ["10-x"]),
    ],
)
def test_the_last_result_breaks(rule_set, z, codes):
    assert [rule.code for rule in broken_at(len(z) - 1, z, ["one day"] * len(z), rule_set)] == codes


def test_the_range_rule_does_not_span_days():
    assert broken_at(1, [-2.1, 2.1], ["Monday", "Tuesday"], "westgard") == []
