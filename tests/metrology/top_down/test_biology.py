import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from budgets.library import example
from labmu.metrology import evaluate
from labmu.metrology.top_down import uncertainty_at
from labmu.metrology.top_down.counts_and_toxicity import log_limits, score_interval
from labmu.metrology.top_down.sample import sample_result
from labmu.refusal import Refusal

PAIRS = evaluate(example("coliform-analyst-pairs").document)
DAPHNIA = evaluate(example("daphnia").document)


def test_60_colonies_from_10_ml_as_in_cala_a2_9_3():
    assert sample_result(PAIRS, 60, 10).statement == "600 ± 200"
    assert uncertainty_at(PAIRS, 600) is None
    assert sample_result(PAIRS, 0, 10).statement == "< 10"


@settings(derandomize=True, max_examples=50)
@given(st.floats(1e-3, 1e9), st.sampled_from([20, 80]))
def test_a_range_holds_both_its_ends_at_any_dilution(dilution, count):
    assert pytest.approx(0.3336467 * count * dilution) == uncertainty_at(PAIRS, count * dilution, dilution).U


@pytest.mark.parametrize("dilution", [0, -1, float("nan"), float("inf")])
def test_an_impossible_dilution_is_refused(dilution):
    with pytest.raises(Refusal, match="dilution factor"):
        uncertainty_at(PAIRS, 60, dilution)


@settings(derandomize=True, max_examples=100)
@given(st.floats(0, 100) | st.sampled_from([0.0, 100.0]))
def test_mortality_stays_within_0_and_100_and_is_never_exact(x):
    found = uncertainty_at(DAPHNIA, x)
    assert 0 <= found.low <= x <= found.high <= 100
    assert found.U > 0
    assert found.high - found.low > 10


@pytest.mark.parametrize("dead", [0, 3, 15, 30])
def test_the_score_interval_agrees_with_scipy(dead):
    expected = stats.binomtest(dead, 30).proportion_ci(0.95, "wilson")
    assert score_interval(dead / 0.3, 30, stats.norm.ppf(0.975)) == pytest.approx(
        [100 * x for x in expected], abs=1e-9
    )


def test_warning_limits_are_factors_of_the_geometric_mean():
    assert log_limits([1, 10, 100]).warning == pytest.approx((0.1, 1000))
    assert log_limits([0, 1]) is None


def test_findings_are_those_of_the_discipline():
    assert {finding.code for finding in PAIRS.findings} == {"few-pairs"}
    assert {finding.code for finding in DAPHNIA.findings} >= {"groups-of-zeros", "organisms-assumed"}
    assert "no-bias" not in {finding.code for finding in DAPHNIA.findings}
