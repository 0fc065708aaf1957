import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from budgets.library.catalogue import example
from labmu.metrology import evaluate, parse_document
from labmu.refusal import Refusal

# Data: Hamilton, Russo and Thurston (1977), as concentrations, exposed and dead.
HAMILTON = {
    "1c": ([15.54, 20.47, 27.92, 35.98, 55.52], [20, 20, 20, 19, 20], [0, 1, 0, 3, 20]),
    "4b": ([7.8, 13, 22, 36, 60, 100], [10, 10, 10, 10, 10, 10], [0, 0, 7, 10, 10, 10]),
    "4c": ([7.8, 13, 22, 36, 60, 100], [10, 10, 10, 10, 10, 10], [0, 0, 1, 4, 10, 10]),
    "4d": ([7.8, 13, 22, 36, 60, 100], [10, 10, 10, 10, 10, 10], [0, 0, 2, 7, 10, 10]),
}
TRIMS = [0, 0.05, 0.1, 0.2]
# LC50 and its limits at each trim, from the US EPA's TSK program.
EPA = {
    "1c": [[41.73, 39.14, 44.49], [42.53, 39.86, 45.38], [42.79, 39.51, 46.34], [42.91, 40.77, 45.17]],
    "4b": [[19.7, 17, 22.84], [19.52, 16.6, 22.96], [19.36, 16.22, 23.09], [19.07, 15.56, 23.37]],
    "4c": [[36.14, 30.09, 43.4], [36.96, 30.39, 44.96], [37.49, 30.69, 45.81], [38.18, 29.41, 49.56]],
    "4d": [[29.55, 24.33, 35.88], [29.69, 24.04, 36.67], [29.79, 23.87, 37.18], [29.74, 24, 36.85]],
}
# The limits by the plain delta method, calculated independently.
DELTA = {
    "1c": [[39.1374, 44.4935], [39.9219, 45.3054], [40.1828, 45.563], [40.7728, 45.1666]],
    "4b": [[16.9994, 22.8371], [16.6143, 22.9428], [16.2864, 23.0031], [15.885, 22.895]],
    "4c": [[30.0939, 43.3958], [30.3865, 44.9568], [30.6907, 45.8077], [30.249, 48.1909]],
    "4d": [[24.3286, 35.8801], [24.0419, 36.6703], [23.8712, 37.1776], [24.0034, 36.8488]],
}
DOSES = [1, 2, 4, 8, 16]


def result_of(**keys):
    return evaluate(parse_document({"format": "labmu-budget/1", "approach": "dose-response", **keys}))


def counted(doses, exposed, affected, **keys):
    rows = zip(doses, np.broadcast_to(exposed, len(doses)), affected, strict=True)
    counts = [{"concentration": c, "exposed": int(n), "affected": int(r)} for c, n, r in rows]
    return result_of(counts=counts, **keys)


def measured(doses, responses, **keys):
    rows = [{"concentration": float(c), "response": float(y)} for c, y in zip(doses, responses, strict=True)]
    return result_of(responses=rows, fit="log-logistic", **keys)


@pytest.mark.parametrize("name", HAMILTON)
def test_spearman_karber_gives_the_epa_programs_figures(name):
    for trim, published, delta in zip(TRIMS, EPA[name], DELTA[name], strict=True):
        (e,) = counted(*HAMILTON[name], fit="spearman-karber", trim=trim).estimates
        assert [e.value, e.low, e.high] == pytest.approx(published, abs=0.005)
        assert (e.other_limits or (e.low, e.high)) == pytest.approx(delta, abs=1e-4)


def test_the_least_trim_is_found():
    assert counted(DOSES, 20, [1, 4, 9, 14, 17], fit="spearman-karber").fit.trim == pytest.approx(0.15)


def test_ryegrass_gives_the_figures_of_drc():
    """The R package drc, LL.4, on the data of Inderjit et al. (2002)."""
    result = evaluate(example("ryegrass").document)
    b_c_d_e = sorted(result.fit.parameters, key=lambda p: p.name)
    assert [p.value for p in b_c_d_e] == pytest.approx([2.98222, 0.48141, 7.79296, 3.05795], abs=2e-5)
    assert [p.se for p in b_c_d_e] == pytest.approx([0.46506, 0.21219, 0.18857, 0.18573], abs=2e-5)
    assert result.fit.s == pytest.approx(0.5196256, abs=1e-7)
    assert result.estimates[0].value == pytest.approx(1.46371, abs=2e-5)
    assert result.estimates[1].other_limits == pytest.approx((2.67053, 3.44538), abs=2e-5)


@pytest.mark.parametrize(("fit", "shape"), [("probit", stats.norm), ("log-logistic", stats.logistic)])
@pytest.mark.parametrize("dead", [[0, 2, 9, 22, 35, 47], [4, 6, 12, 24, 36, 47], [0, 1, 16, 17, 43, 46]])
def test_a_line_agrees_with_a_simplex_search_and_fiellers_defining_equation(fit, shape, dead):
    x, r, size = np.log10(DOSES), np.array(dead), 3 if dead[0] else 2
    used = slice(0 if dead[0] else 1, None)

    def P(theta):
        a, b, C = (*theta, 0)[:3]
        return np.append(C, C + (1 - C) * shape.cdf(a + b * x))[used]

    theta = optimize.minimize(
        lambda theta: -stats.binom.logpmf(r[used], 50, P(theta)).sum(),
        [-2, 3, 0.08][:size],
        method="Nelder-Mead",
        options={"xatol": 1e-7},
    ).x
    J, variance = optimize.approx_fprime(theta, P), P(theta) * (1 - P(theta)) / 50
    V, t = np.linalg.inv(J.T @ (J / variance[:, None]))[:2, :2], stats.norm.ppf(0.975)
    chi_squared = np.sum((r[used] / 50 - P(theta)) ** 2 / variance)
    if is_heterogeneous := stats.chi2.sf(chi_squared, 3) < 0.05:
        V, t = V * chi_squared / 3, stats.t.ppf(0.975, 3)
    a, b = theta[0] - shape.ppf(0.2), theta[1]
    limits = np.roots([b * b - t * t * V[1, 1], 2 * (a * b - t * t * V[0, 1]), a * a - t * t * V[0, 0]])

    result = counted([0, *DOSES], 50, dead, fit=fit, effects=[20], coverage={"probability": 0.95})
    (e,) = result.estimates
    assert np.log10([e.value, e.low, e.high]) == pytest.approx([-a / b, *sorted(limits)], abs=1e-4)
    codes = {finding.code for finding in result.findings}
    assert ("heterogeneity" in codes) == is_heterogeneous == (dead[2] == 16)
    assert ("control-corrected" in codes) == bool(dead[0])


@pytest.mark.parametrize(
    ("dead", "keys", "code", "remedy"),
    [
        ([0, 0, 0, 10, 10], {}, "no-partial-response", "binomial"),
        ([0, 0, 0, 10, 10], {"fit": "spearman-karber"}, "no-partial-response", "binomial"),
        ([0, 0, 4, 10, 10], {}, "one-partial-response", "Choose trimmed"),
        ([0, 0, 0, 0, 0], {}, "not-bracketed", "wider range"),
        ([10, 10, 10, 10, 10], {}, "not-bracketed", "wider range"),
        ([0, 0, 1, 2, 4], {}, "not-bracketed", "wider range"),
        ([0, 10, 9, 1, 10], {}, "not-monotone", "dilutions"),
        ([4, 5, 4, 5, 6], {}, "limits-unbounded", "Choose trimmed"),
        ([1, 3, 5, 8, 10], {"fit": "spearman-karber", "trim": 0}, "trim-too-small", "Choose probit"),
        ([0, 3, 5, 8, 10], {"fit": "spearman-karber", "effects": [10]}, "median-only", "Choose probit"),
    ],
)
def test_counts_that_support_no_figure_give_none(dead, keys, code, remedy):
    result = counted(DOSES, 10, dead, **keys)
    assert result.estimates[0].value is None
    assert result.findings[0].code == code
    assert remedy in result.findings[0].remedy


@pytest.mark.parametrize(
    ("means", "plateau", "code"),
    [
        ([10, 10, 10, 0, 0, 0], "zero", "no-partial-response"),
        ([10, 9, 2, 9, 2, 1], "zero", "not-monotone"),
        ([10, 10, 9.7, 9.3, 8.5, 7], "zero", "not-bracketed"),
        ([1, 1.5, 3, 6, 9, 10], "zero", "rising-response"),
        ([20, 19, 18, 16, 12, 4], "fitted", "no-convergence"),
    ],
)
def test_responses_that_support_no_figure_give_none(means, plateau, code):
    result = measured(np.repeat([0, *DOSES], 2), np.repeat(means, 2) + [0.1, -0.1] * 6, plateau=plateau)
    assert (result.estimates[0].value, result.findings[0].code) == (None, code)


def test_none_affected_has_an_upper_limit_and_all_affected_a_lower():
    none, every = counted([1, 2], 10, [0, 10], coverage={"probability": 0.95}).groups
    assert (none.low, none.high) == pytest.approx((0, 100 * (1 - 0.025**0.1)))
    assert (every.low, every.high) == pytest.approx((100 * 0.025**0.1, 100))


def test_more_affected_than_exposed_is_refused():
    with pytest.raises(Refusal, match=r"affected \(11\) than were exposed \(10\)"):
        counted([1], 10, [11])


@pytest.mark.parametrize("control", [0, 0.08])
@pytest.mark.parametrize("fit", ["probit", "spearman-karber", "log-logistic"])
def test_coverage_of_the_lc50(fit, control):
    """Made-up tests with an LC50 of 4.5. -s prints the figures of docs/methods/dose-response.md."""
    p = control + (1 - control) * np.append(0, stats.norm.cdf(3 * np.log10(np.array(DOSES) / 4.5)))
    tests = np.random.default_rng(1).binomial(20, p, (200, 6))
    check_coverage(
        [counted([0, *DOSES], 20, dead, fit=fit, coverage={"probability": 0.95}) for dead in tests]
    )


@pytest.mark.parametrize("plateau", ["zero", "fitted"])
def test_coverage_of_the_ec50(plateau):
    doses = np.repeat([0, *DOSES, 32], 3)
    tests = np.random.default_rng(1).normal(100 / (1 + (doses / 4.5) ** 2), 5, (200, len(doses)))
    check_coverage([measured(doses, y, plateau=plateau, coverage={"probability": 0.95}) for y in tests])


def check_coverage(results):
    covered = [e.low < 4.5 < e.high for result in results for e in result.estimates if e.value]
    print(f"{len(covered)} gave limits, of which {np.mean(covered):.1%} hold the true value")
    assert len(covered) > 0.9 * len(results)
    assert np.mean(covered) == pytest.approx(0.95, abs=0.04)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.integers(0, 10), min_size=2, max_size=6),
    st.booleans(),
    st.sampled_from(["probit", "spearman-karber", "log-logistic", "zero", "fitted"]),
)
def test_any_data_give_ordered_limits_or_a_reason(values, is_sorted, fit):
    doses, values = [0, *DOSES][: len(values)], sorted(values) if is_sorted else values
    if fit in ("zero", "fitted"):
        result = measured(doses, values[::-1], plateau=fit, effects=[10, 50])
    else:
        result = counted(doses, 10, values, fit=fit, effects=[10, 50])
    json.dumps(result.as_json(), allow_nan=False)
    assert all(e.explanation if e.value is None else 0 < e.low < e.value < e.high for e in result.estimates)
    assert all(0 <= g.low < g.high <= 100 for g in result.groups)
