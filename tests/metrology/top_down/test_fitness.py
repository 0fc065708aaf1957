import math

import pytest

from labmu.metrology import evaluate, parse_document


def test_with_a_curve_its_U_is_judged_and_not_the_range_s():
    """Made up: both ranges lie on u = √(0.3² + (0.04 x)²), which at x = 2 is under the first range's 0.5."""
    ranges = [
        {"from": 2, "to": 20, "level": 10, "components": [{"kind": "stated", "u": 0.5}]},
        {"from": 20, "to": 200, "level": 100, "components": [{"kind": "stated", "u": math.hypot(0.3, 4)}]},
    ]
    document = {
        "format": "labmu-budget/1",
        "approach": "top-down",
        "ranges": [part | {"basis": "absolute"} for part in ranges],
        "target": {"U": 0.4, "basis": "relative"},
    }
    assert evaluate(parse_document(document)).ranges[0].fit_for_purpose is False
    low = evaluate(parse_document(document | {"smooth": True})).ranges[0]
    assert (low.fit_for_purpose, low.compared_U) == (True, pytest.approx(2 * math.hypot(0.3, 0.08)))


def test_a_target_that_cannot_be_converted_gives_no_verdict():
    part = {"basis": "relative", "level": 5e-324, "components": [{"kind": "stated", "u": 0.1}]}
    document = {"format": "labmu-budget/1", "approach": "top-down", "ranges": [part]}
    [result] = evaluate(parse_document(document | {"target": {"U": 1, "basis": "absolute"}})).ranges
    assert (result.fit_for_purpose, result.target_U) == (None, None)
