import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from labmu.metrology import evaluate, parse_document
from labmu.metrology.assays.mpn import uncertainty_at
from labmu.refusal import Refusal

THREE = {"design": "own", "own_design": "3 x 1; 3 x 0,1; 3 × 0.01", "per": 1}
FIFTY = {"design": "own", "own_design": "50x2, 49x0.2, 49x0.02", "per": 1}


def document(*combinations, **keys):
    results = [{"positive": positive} for positive in combinations]
    return parse_document({"format": "labmu-budget/1", "approach": "mpn", "results": results, **keys})


def one(positive, **keys):
    return evaluate(document(positive, **keys)).samples[0]


@pytest.mark.parametrize(
    ("positive", "design", "printed", "rarity"),
    [
        ("2-2-0", THREE, [2.1, 0.71, 6.2], 0.069),
        ("311", THREE, [7.5, 1.9, 30], 0.209),
        ("50/34/7", FIFTY, [6.2, 4.5, 8.6], 0.746),
    ],
)
def test_jarvis_wilrich_and_wilrich_2010_tables_1_and_2(positive, design, printed, rarity):
    found = one(positive, **design)
    assert [float(f"{x:.2g}") for x in (found.mpn, found.low, found.high)] == printed
    assert round(found.rarity, 3) == rarity


def test_jarvis_table_1_with_no_tube_positive_and_all():
    none, every = one("0-0-0", **THREE), one("3-3-3", **THREE)
    assert (none.relation, none.low, none.high) == ("<", 0, pytest.approx(1.10777, rel=1e-5))
    assert (every.relation, every.low, every.high) == (">", pytest.approx(35.7821, rel=1e-5), None)


# Per mL, as printed: APHA's table; Haas (1989); Haas et al. (2014), example 6.4.
# The uncertainties and rarities were recomputed apart from LabMU.
@pytest.mark.parametrize(
    ("positive", "printed", "u", "rarity", "category"),
    [
        ("1-1-1", "0.061", 0.252022, 0.00570287, 3),
        ("2-1-0", "0.068", 0.254002, 0.353938, 1),
        ("3-1-0", "0.11", 0.224922, 0.564969, 1),
        ("3-2-0", "0.14", 0.203367, 0.147342, 1),
        ("5-0-2", "0.43", 0.238589, 0.00671007, 3),
        ("5-2-0", "0.49", 0.257264, 1, 1),
        ("5-3-0", "0.792", 0.252364, 1, 1),
        ("5-4-3", "2.78", 0.191191, 0.0679193, 1),
        ("5-5-4", "16.09", 0.24135, 1, 1),
    ],
)
def test_the_five_tube_table(positive, printed, u, rarity, category):
    found = one(positive, per=1)
    assert f"{found.mpn:.{len(printed.partition('.')[2])}f}" == printed
    assert (found.u_log10, found.rarity, found.category) == pytest.approx((u, rarity, category), rel=1e-5)


def test_trays_end_where_their_makers_tables_do():
    """IDEXX's tables, as the R package quantitray documents them."""
    assert one("51", design="51-well").mpn == pytest.approx(200.5, abs=0.05)
    assert one("49-48", design="97-well").mpn == pytest.approx(2419.57, rel=1e-4)
    assert one("0-0", design="97-well").high == pytest.approx(3.67, abs=0.02)


def test_a_stated_probability_sets_k():
    found = one("2-2-0", coverage={"probability": 0.95}, **THREE)
    assert (found.low, found.high) == pytest.approx((0.726768, 6.10543), rel=1e-4)


@pytest.mark.parametrize(("usual", "serious"), [(99, False), (98, True)])
def test_over_one_per_cent_unusual_is_a_non_conformance(usual, serious):
    result = evaluate(document("5-0-2", *["5-2-0"] * usual))
    assert any(finding.severity == "serious" for finding in result.findings) is serious


@pytest.mark.parametrize("positive", ["6-0-0", "5-2", "2000-05-02", "20", "5-x-0", ""])
def test_a_combination_that_does_not_fit_is_refused(positive):
    with pytest.raises(Refusal, match=r"results\.0\.positive"):
        document(positive)


def test_the_limits_of_a_reported_result():
    budget = document("0-0-0", **THREE)
    result = evaluate(budget)
    found = uncertainty_at(budget, result, 2.10648, positive="2-2-0")
    assert found == pytest.approx((0.2358, 2, 0.711141, 6.23961), rel=1e-4)
    assert uncertainty_at(budget, result, 2.1) is None


@given(st.lists(st.tuples(st.integers(2, 60), st.floats(0, 1), st.integers(-9, 3)), min_size=1, max_size=5))
def test_the_mpn_of_any_design_is_the_likeliest_density(levels):
    rows = [(round(n * share), n, 10.0**power) for n, share, power in levels]
    own = "; ".join(f"{n} x {a}" for _, n, a in rows)
    found = one("-".join(str(x) for x, _, _ in rows), design="own", own_design=own, per=1)

    def likelihood(m):
        return sum(x * math.log(stats.expon.cdf(m * a)) - (n - x) * m * a for x, n, a in rows)

    assert 0 <= found.rarity <= 1
    if found.relation == "=":
        assert likelihood(found.mpn) >= max(likelihood(found.mpn * 1.01), likelihood(found.mpn / 1.01))
