"""Figures that would mislead without a finding. All data are made up."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from labmu.metrology import evaluate, parse_document
from labmu.metrology.top_down.censored import Bound, censored_normal
from labmu.metrology.units import unit_factor

CENSORED = "Below or above a limit, so there is no value to count."
HEAD = {"format": "labmu-budget/1", "title": "Made up"}


def normal(centre, s, n, seed=1):
    return np.random.default_rng(seed).normal(centre, s, n).round(5).tolist()


def control(values, **keys):
    return {"kind": "control", "values": values, **keys}


def part(*components, basis="absolute", **keys):
    return {"basis": basis, "components": list(components), **keys}


def top_down(*ranges, **keys):
    return evaluate(parse_document(HEAD | {"approach": "top-down", "ranges": list(ranges), **keys}))


def severities(result):
    return {each.code: each.severity for each in result.findings}


def censored_at(limit, values, **keys):
    left_out = [{"text": f"<{limit}", "reason": CENSORED} for x in values if x < limit]
    return control([x for x in values if x >= limit], left_out=left_out, **keys)


@settings(max_examples=15)
@given(st.integers(0, 999), st.floats(-1.5, 0.5), st.floats(1, 3))
def test_the_censored_estimate_is_scipys(seed, low, high):
    x = np.array(normal(0, 1, 40, seed))
    inside, below, above = x[(x >= low) & (x <= high)], sum(x < low), sum(x > high)
    if len(inside) > 2:
        centre, s = stats.norm.fit(stats.CensoredData(inside, left=[low] * below, right=[high] * above))
        found = censored_normal(inside.tolist(), [Bound(-1, low)] * below + [Bound(1, high)] * above)
        assert found == pytest.approx((centre, s * math.sqrt(40 / 39)), abs=2e-3)


def test_counting_censored_results_gives_the_true_scatter_back():
    values = normal(0.5, 0.1, 2000)
    left_out, counted = (
        top_down(part(censored_at(0.5, values, count_censored=flag))) for flag in (False, True)
    )
    half_normal = 0.1 * math.sqrt(1 - 2 / math.pi)
    assert (left_out.ranges[0].u, counted.ranges[0].u) == pytest.approx((half_normal, 0.1), rel=0.06)
    assert [severities(each).get("censored-results") for each in (left_out, counted)] == ["serious", None]
    assert severities(top_down(part(censored_at(0.35, values))))["censored-results"] == "warning"


def wandering(n):
    values = [0.0]
    for step in normal(0, 0.1, n):
        values.append(0.75 * values[-1] + step)
    return [10 + x for x in values]


def by_turns(field, a, b):
    return control(
        [x for pair in zip(a, b, strict=True) for x in pair],
        context=[{field: name} for name in "AB"] * len(a),
    )


MATERIAL = {
    "kind": "reference-materials",
    "materials": [{"certified": 280, "u": 4, "values": normal(272, 6, 20)}],
}
LOW, HIGH = control(normal(1, 0.06, 30)), control(normal(20, 0.6, 30, 2))


@pytest.mark.parametrize(
    ("code", "amiss", "sound"),
    [
        ("coarse-rounding", [part(control([7.0] * 28 + [7.1] * 2))], [part(control([6.9, 7.0, 7.1] * 10))]),
        ("k-too-small", [part(control(normal(10, 0.2, 8)))], [part(LOW)]),
        (
            "reference-outside-range",
            [part(LOW, MATERIAL, to=2)],
            [part(LOW, MATERIAL | {"basis": "relative"}, to=2, level=1)],
        ),
        ("range-step", *([part(LOW, to=x), part(HIGH, basis="relative", **{"from": x})] for x in (10, 2))),
        ("relative-at-loq", [part(HIGH, basis="relative")], [part(LOW, basis="relative")]),
        (
            "groups-differ",
            *([part(by_turns("instrument", normal(80, 1, 30), normal(x, 1, 30, 2)))] for x in (83, 80)),
        ),
        (
            "groups-differ",
            *([part(by_turns("analyst", normal(80, 1, 30), normal(80, s, 30, 2)))] for s in (4, 1)),
        ),
        ("results-correlated", [part(control(wandering(200)))], [part(control(normal(10, 0.1, 200)))]),
    ],
)
def test_a_finding_is_raised_only_where_something_is_amiss(code, amiss, sound):
    found = [code in severities(top_down(*ranges, method={"loq": 0.2})) for ranges in (amiss, sound)]
    assert found == [True, False]


def test_sound_analytes_get_no_serious_finding():
    results = (top_down(part(control(normal(10, 0.3, 10 + seed % 40, seed)))) for seed in range(600))
    assert [
        code for each in results for code, severity in severities(each).items() if severity == "serious"
    ] == []


def model(equations, inputs, **keys):
    return evaluate(
        parse_document(HEAD | {"approach": "model", "equations": equations, "inputs": inputs, **keys})
    )


@pytest.mark.parametrize(
    ("equations", "is_wrong"),
    [
        (["h = sin(a)"], True),
        (["b = (a - 3) / 2", "h = 1 / cos(b)^2"], True),
        (["h = sin(a * pi / 180)"], False),
        (["b = a / 57.29578", "h = tan(b)"], False),
        (["h = 2 * a"], False),
    ],
)
def test_degrees_that_reach_a_trigonometric_function(equations, is_wrong):
    angle = {"name": "a", "unit": "°", "value": 20, "components": [{"u": 0.1}]}
    assert ("degrees-as-radians" in severities(model(equations, [angle]))) is is_wrong


def test_only_units_that_a_laboratory_would_mean_are_converted():
    assert (unit_factor("rpm", "1/min"), unit_factor("kcal", "J"), unit_factor("mCi", "MBq")) == (1, 4184, 37)
    assert [unit_factor(word, word) for word in ("ppt", "ton", "pft", "mmin")] == [None] * 4


def test_two_inputs_from_one_item_say_what_separate_items_would_give():
    volume = {"name": "v", "value": 10, "components": [{"u": 0.03}]}
    pipette = HEAD | {"approach": "model", "equations": ["V = v"], "inputs": [volume]}
    inputs = [{"name": name, "upstream": {"key": "pipette", "document": pipette}} for name in "ab"]
    (found,) = [each for each in model(["y = a - b"], inputs).findings if each.code == "shared-upstream"]
    assert (found.severity, f"about {2 * 0.03 * math.sqrt(2):.2g}" in found.message) == ("warning", True)


@pytest.mark.parametrize(("confirmed", "is_raised"), [(2, True), (3, False)])
def test_under_half_confirmed(confirmed, is_raised):
    rows = [
        {
            "sample": f"S{n}",
            "portion": portion,
            "dilution": 2,
            "colonies": f"{100 + n + 9 * i}",
            "tested": 6,
            "confirmed": confirmed,
        }
        for n in range(10)
        for i, portion in enumerate("AB")
    ]
    result = evaluate(parse_document(HEAD | {"approach": "iso-19036", "duplicates": rows}))
    assert ("few-confirmed" in severities(result)) is is_raised


def test_results_that_serve_as_control_and_material_are_named_once():
    both = censored_at(0.45, normal(0.5, 0.1, 30))
    material = {"certified": 0.5, "u": 0.01, "values": both["values"], "left_out": both["left_out"]}
    result = top_down(part(both, {"kind": "reference-materials", "materials": [material]}))
    assert [each.code for each in result.findings].count("censored-results") == 1
