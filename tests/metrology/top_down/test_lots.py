"""A control's lots, and the findings and the default U that a routine laboratory meets."""

from math import sqrt
from statistics import fmean, stdev, variance

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from labmu.metrology import evaluate, parse_document
from labmu.metrology.top_down.changes import common_steps
from labmu.metrology.top_down.scatter_by import Sample, merged
from labmu.refusal import Refusal

LOTS = st.lists(
    st.lists(st.integers(900, 1100).map(lambda x: x / 10), min_size=2, max_size=9), min_size=1, max_size=5
)


def result_of(*components, basis="absolute", **keys):
    ranges = [{"basis": basis, "components": list(components)}]
    return evaluate(
        parse_document(
            {"format": "labmu-budget/1", "title": "Made up", "approach": "top-down", "ranges": ranges, **keys}
        )
    )


def control(lots):
    return result_of({"kind": "control", "lots": lots}).ranges[0].components[0]


@given(LOTS.filter(lambda lots: stdev(lots[0])), st.integers(-50, 50))
def test_s_is_pooled_within_lots_whatever_their_levels_and_however_they_are_given(lots, shift):
    dof = sum(len(lot) - 1 for lot in lots)
    pooled = sqrt(sum((len(lot) - 1) * variance(lot) for lot in lots) / dof)
    shifted = [{"values": [x + n * shift for x in lot]} for n, lot in enumerate(lots)]
    summaries = [{"mean": fmean(lot), "s": stdev(lot), "n": len(lot)} for lot in lots]
    for found in map(control, (shifted, summaries)):
        assert (found.u, found.dof) == (pytest.approx(pooled), dof)


@given(LOTS)
def test_merged_summaries_are_those_of_all_the_results(lots):
    values = [x for lot in lots for x in lot]
    assert merged([Sample.of(lot) for lot in lots]) == pytest.approx(
        (len(values), fmean(values), stdev(values)), abs=1e-9
    )


@pytest.mark.parametrize("analytes", [1, 12, 200])
def test_a_common_step_is_found_at_its_day_and_noise_has_none(analytes):
    rng = np.random.default_rng(1)
    noise = [rng.normal(100, 3, (analytes, 50)) + rng.normal(0, 1, 50) for _ in range(60)]
    assert sum(bool(common_steps(each)) for each in noise) <= 1
    assert sum(common_steps(each + 15 * (np.arange(50) >= 38)) == [38] for each in noise) >= 55


def test_two_controls_whose_variances_are_added_get_a_finding():
    first, second = ({"kind": "control", "name": name, "values": [9, 10, 11]} for name in "AB")
    assert "controls-added" in [each.code for each in result_of(first, second).findings]
    assert "controls-added" not in [each.code for each in result_of(first).findings]


def test_a_default_U_is_a_fraction():
    with pytest.raises(Refusal, match="a fraction"):
        result_of({"kind": "control", "values": [9, 10, 11]}, basis="relative", default_U=50)
