import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from budgets.selftest.running import paper_runs
from labmu.metrology import evaluate, parse_document, parse_result
from labmu.refusal import Refusal
from tests.support.respiration import HEAD, curves, simulated_runs

EXACT = dict.fromkeys(
    ["temperature_tolerance", "meter_temperature", "probe_temperature", "meter_oxygen", "probe_oxygen"], 0
) | {"oxygen_resolution": 0}


def result_of(**keys):
    return evaluate(parse_document(HEAD | keys))


def named(result, name):
    return next(output for output in result.outputs if output.name == name)


def codes(result):
    return {finding.code for finding in result.findings}


def runs(rates, atu=False):
    return [
        {"concentration": c, "atu": atu, "rho1": 7, "rho2": 7 - rate / 12, "dt": 5}
        for c, rate in rates.items()
    ]


@pytest.mark.parametrize(
    ("terms", "correlated", "gum", "simulated"),
    [("shared", False, (40.49, 48.24), (40.41, 48.01)), ("separate", True, (38.65, 50.08), (38.52, 49.63))],
)
def test_neunteufel_2025_at_10_mg_per_litre(terms, correlated, gum, simulated):
    """Table 11 prints 40.47 to 48.25 (GUM) and 38.49 to 49.65 (Monte Carlo), which come from two models.

    The runs are made up to have the means that follow from the paper's sensitivities.
    """
    result = result_of(
        runs=paper_runs(),
        instrument_terms=terms,
        correlated=correlated,
        coverage={"k": 2, "probability": 0.95},
        monte_carlo={"trials": 400_000, "seed": 1, "digits": 1},
    )
    inhibition = named(result, "I at 10 mg/L")
    assert (inhibition.value - inhibition.U, inhibition.value + inhibition.U) == pytest.approx(gum, abs=0.01)
    # Means of 46 runs are drawn from t here, which is 2 % wider than the paper's normal distribution.
    assert inhibition.monte_carlo.symmetric == pytest.approx(simulated, abs=0.1)
    assert (inhibition.validation.delta, inhibition.validation.validated) == (0.5, True)
    assert named(result, "R_T at 10 mg/L").U_correlated == pytest.approx(1.99, abs=0.01)  # Table 9
    assert parse_result(result.as_json()) == result


def test_the_three_inhibitions_and_the_reference_ranges():
    data = runs({0: 50, 1: 40, 10: 20, 100: 4}) + runs({0: 20, 1: 19, 10: 16, 100: 3}, atu=True)
    result = result_of(runs=data, dichlorophenol=True, repeatability=0.02)
    assert [named(result, f"{i} at 10 mg/L").value for i in ("I", "I_H", "I_N")] == pytest.approx(
        [60, 20, 260 / 3]
    )
    assert [(e.expected, e.as_expected) for e in result.ec50] == [
        ((2, 25), True),
        ((5, 40), True),
        ((0.1, 10), True),
    ]
    assert "reference-outside-range" in codes(
        result_of(runs=runs({0: 50, 30: 40, 90: 9}), dichlorophenol=True)
    )


def test_the_blank_counts_once_in_both_neighbours_of_the_ec50():
    """At 25 and 75 %, a logit moves by 4 and 4/3 times a rate's relative error; the blank moves both."""
    [ec50] = result_of(runs=runs({0: 40, 1: 30, 9: 10}), repeatability=0.03, **EXACT).ec50
    u = 0.03 / 2 * math.hypot(4, 4 / 3, 4 + 4 / 3)
    assert (ec50.value, ec50.u_ln) == pytest.approx((3, u))
    assert ec50.interval == pytest.approx((3 * math.exp(-2 * u), 3 * math.exp(2 * u)))


@pytest.mark.parametrize("count", [1, 2, 5])
def test_a_flat_curve_keeps_the_resolution_of_its_two_readings(count):
    """Each is uniform within half a digit, so u is 0.1/√6 mg/L in 5 minutes. The blank is 40 mg/(L·h)."""
    result = result_of(runs=runs({0: 40, 1: 30}) + runs({9: 0}) * count, oxygen_resolution=0.1)
    flat = named(result, "I at 9 mg/L")
    assert (flat.value, flat.u) == pytest.approx((100, 0.1 / math.sqrt(6) * 12 / 40 * 100))


def test_flat_replicates_keep_their_own_scatter():
    """Rates of ± 0.6 mg/(L·h) have a mean of 0, with s/√2 = 0.6."""
    data = runs({0: 40, 1: 30, 9: 0.6}) + runs({9: -0.6})
    flat = named(result_of(runs=data, repeatability=0.03, **EXACT), "I at 9 mg/L")
    assert (flat.value, flat.u, flat.dof) == pytest.approx((100, 0.6 / 40 * 100, 1))


def test_a_flat_fitted_curve_keeps_the_scatter_of_its_slope():
    oxygen = [8.02, 7.98, 8.0, 7.98, 8.02]
    readings = [{"vessel": "T", "time": t, "oxygen": y} for t, y in enumerate(oxygen)]
    data = {"vessels": [{"vessel": "T", "concentration": 9}], "readings": readings, "runs": runs({0: 40})}
    _, covariance = np.polyfit(range(5), oxygen, 1, cov=True)
    assert named(result_of(**data, **EXACT), "R_T at 9 mg/L").u == pytest.approx(60 * covariance[0, 0] ** 0.5)


def test_a_flat_curve_without_a_resolution_is_a_finding():
    assert "no-uncertainty" in codes(result_of(runs=runs({0: 40, 9: 0}), oxygen_resolution=0))


def test_the_interval_covers_a_known_ec50():
    random, held = np.random.default_rng(1), []
    for _ in range(60):
        found = result_of(runs=simulated_runs(random, (3, 20)), coverage={"probability": 0.9}).ec50
        held += [e.interval[0] <= 8 <= e.interval[1] for e in found if e.interval]
    assert len(held) > 170
    assert 0.83 <= np.mean(held) <= 0.98


@pytest.mark.parametrize(
    ("rates", "status"),
    [
        ({1: 39, 9: 30}, "above"),
        ({1: 9, 9: 0}, "below"),
        ({1: 30, 3: 15, 9: 25}, "ambiguous"),
        ({1: 9, 9: 30}, "ambiguous"),
    ],
)
def test_no_ec50_without_one_rise_through_50(rates, status):
    result = result_of(runs=runs({0: 40} | rates))
    assert (result.ec50[0].status, result.ec50[0].value) == (status, None)
    assert "no-replicates" in codes(result)


def test_an_outlier_is_only_proposed_until_it_is_excluded():
    data = curves()
    before = result_of(**data)
    [outlier] = [p for curve in before.curves for p in curve.proposed]
    t, y = np.array(
        [(r["time"], r["oxygen"]) for r in data["readings"] if r["vessel"] == "T10" and 2 <= r["oxygen"] <= 7]
    ).T
    whole, without = np.polyfit(t, y, 1), np.polyfit(t[t != 9], y[t != 9], 1)
    variance = np.sum((y - np.polyval(whole, t)) ** 2) / (len(t) - 2)
    assert outlier.cooks_distance == pytest.approx(
        np.sum(np.polyval(whole - without, t) ** 2) / (2 * variance)
    )
    assert named(before, "R_T at 10 mg/L").value == pytest.approx(-60 * whole[0])
    after = result_of(**data, exclusions=[outlier.reading.model_dump() | {"reason": "Bubble"}])
    assert named(after, "R_T at 10 mg/L").value == pytest.approx(-60 * without[0])
    assert "outliers-proposed" in codes(before) - codes(after)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "Enter the oxygen curves"),
        ({"runs": runs({1: 30})}, "no blank without ATU"),
        ({"runs": runs({0: 0, 1: 30})}, "consumes no oxygen"),
        ({"readings": curves()["readings"]}, "concentration in “B1”"),
    ],
)
def test_refusals(keys, words):
    with pytest.raises(Refusal, match=words):
        result_of(**keys)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([-3, 0, 10, 20, 20.001, 40, 60]), min_size=5, max_size=5))
def test_any_rates_give_finite_figures(rates):
    data = runs({0: 40, 1: rates[0], 5: rates[1]}) + runs(
        {0: abs(rates[2]) + 20, 1: rates[3], 5: rates[4]}, True
    )
    result = result_of(runs=data)
    json.dumps(result.as_json(), allow_nan=False)
    assert all(output.U > 0 for output in result.outputs)
    assert all(e.between[0] * 0.999 <= e.value <= e.between[1] * 1.001 for e in result.ec50 if e.value)
