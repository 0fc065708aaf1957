import pytest

from tests.metrology.top_down.builders import (
    STEADY,
    control,
    grouped,
    material,
    materials,
    pt,
    recovery,
    run,
    span,
    stated,
)

BIAS = stated(0.01, "bias")
WILD = [10 + 5 * (x - 10) for x in STEADY[:11]]
PAIRS = [[10, 10.2]] * 21
EIGHT = [(9, 10), (11, 10)] * 4
STUDY = {"kind": "collaborative-study", "s_R": 0.5, "s_r": 0.3}


def each(**context):
    return [context] * len(STEADY)


def found(*ranges, **keys):
    return sorted(f"{f.severity} {f.code}" for f in run(*ranges, **{"unit": "g"} | keys).findings)


@pytest.mark.parametrize(
    ("components", "expected"),
    [
        ([control(context=each()), materials(material(expiry="2001-01-01"))], []),
        ([control(STEADY[:7]), materials(material(STEADY[:7], u=0.01))], ["serious few-results"]),
        ([control(STEADY[:20]), BIAS], ["info more-results-advised"]),
        (
            [control(), materials(material(context=each(date="2025-01-02", analyst="A")))],
            ["info one-analyst", "serious one-day"],
        ),
        ([control([*STEADY, 15]), materials(material([*STEADY, 15]))], ["warning outliers"]),
        ([control([x + i / 10 for i, x in enumerate(STEADY)]), BIAS], ["warning drift"]),
        ([control(STEADY + [x + 0.4 for x in STEADY]), BIAS], ["warning level-jump"]),
        ([control(STEADY + [x + 15 for x in STEADY[:10]]), BIAS], ["serious level-jump"]),
        ([control([x + 15 * (i % 4 == 0) for i, x in enumerate(STEADY)]), BIAS], ["serious two-levels"]),
        ([control(STEADY + WILD), BIAS], ["serious precision-changed"]),
        ([control(STEADY + WILD), stated(1, "bias")], ["warning precision-changed"]),
        ([control(STEADY + WILD), stated(5, "bias")], []),
        ([control(WILD + STEADY), BIAS], []),
        ([control(), materials(material(certified=44.3))], ["serious gross-bias"]),
        (  # an ice point
            [control(), materials({"certified": 0.01, "u": 0.005, "mean": 0.06, "s": 0.02, "n": 10})],
            ["warning significant-bias"],
        ),
        ([control(), pt(*[(a + 0.2, a) for a in (-20, 20.1) * 4], u=0.001)], ["warning significant-bias"]),
        ([control(), pt(*[(10 * r, a) for r, a in EIGHT], u=1)], ["serious gross-bias"]),
        ([control(), materials(material()), pt(*EIGHT, u=1)], ["warning bias-counted-twice"]),
        ([control(), materials(material()), BIAS], []),
        (
            [control(left_out=[{"text": "<0.1", "reason": "censored"}]), BIAS],
            ["info results-left-out", "warning censored-results"],
        ),
        ([control([5] * 21), BIAS], ["serious no-scatter", "warning coarse-rounding"]),
        ([control([5] * 21)], ["serious zero-uncertainty", "warning coarse-rounding", "warning no-bias"]),
        ([BIAS], ["serious no-precision"]),
        ([BIAS, stated(0.05, "other")], ["warning no-precision"]),
        ([grouped(PAIRS), BIAS], ["warning repeatability-only"]),
        (
            [grouped([*PAIRS[:20], [3]], between_batch=0), BIAS],
            ["info groups-of-one", "warning few-duplicates"],
        ),
        ([grouped([*PAIRS, [10, 100]], between_batch=0), BIAS], ["warning outliers"]),
        ([grouped(PAIRS, "anova"), BIAS], ["info negative-between-variance"]),
        ([control(), grouped([[9, 11]] * 9, for_comparison=True), BIAS], ["serious routine-scatter"]),
        ([control(), grouped(PAIRS, for_comparison=True), BIAS], []),
        ([control(), materials(material(certified=11))], ["warning significant-bias"]),
        (
            [
                control(),
                materials(material(expiry="2025-01-01", context=[{"date": "2025-01-02"}, *each()[1:]])),
            ],
            ["warning expired-material"],
        ),
        ([control(), pt(*EIGHT, s_R=1, participants=18)], []),
        (
            [control(), pt(*EIGHT[:7], round="1")],
            ["warning few-pt-samples", "warning no-assigned-uncertainty", "warning one-pt-round"],
        ),
        ([control(), pt(*EIGHT, s_R=1, participants=17)], ["warning few-participants"]),
        ([control(), pt(*EIGHT, u=1, participant="B")], ["info method-bias", "warning few-pt-samples"]),
        ([pt(*EIGHT[:5], kind="pt-reproducibility", s_R=1)], ["info better-source", "warning few-pt-rounds"]),
        ([control(), pt(*EIGHT, kind="pt-reproducibility", s_R=1)], ["warning better-source"]),
        ([grouped(PAIRS, between_batch=0), materials(material())], ["info better-source"]),
        ([STUDY], ["warning study-unchecked"]),
        ([STUDY | {"materials": [material()]}], []),
        (
            [STUDY | {"s_r": 0.05, "materials": [material(certified=12)]}],
            ["serious study-bias", "warning study-precision"],
        ),
    ],
)
def test_each_weakness_and_nothing_else(components, expected):
    """Few data of any kind also make k too small, which has a test of its own."""
    assert [each for each in found(span(*components)) if each != "warning k-too-small"] == expected


@pytest.mark.parametrize(
    ("component", "expected"),
    [
        (grouped([*PAIRS, [0, 0]], between_batch=0), "warning groups-of-zeros"),
        (grouped([[-1, 2]] * 21, between_batch=0), "serious relative-near-zero"),
        (recovery([x / 10 for x in STEADY], role="precision"), "warning no-spike-uncertainty"),
    ],
)
def test_weaknesses_of_relative_figures(component, expected):
    assert found(span(component, BIAS, basis="relative")) == [expected]


def test_replicates_of_one_day_are_no_evidence_of_a_change():
    """As 25 results, the step after day 3 has t = 8.5. As five days it has t = 3.6, and p = 0.04."""
    days = [9.9, 10.0, 9.8, 10.15, 10.25]
    values = [day + within for day in days for within in (0, -0.06, 0.03, 0.06, -0.03)]
    context = [{"date": f"2025-01-0{day}"} for day in range(1, 6) for _ in range(5)]
    assert found(span(control(values, context=context), BIAS)) == ["warning few-days"]


def test_a_jump_among_daily_duplicates_is_placed_at_its_day():
    values = [x + 2 * (i >= 12) + within for i, x in enumerate(STEADY) for within in (0, 0.05)]
    context = [{"date": f"2025-01-{i // 2 + 1:02}"} for i in range(len(values))]
    (jump,) = run(span(control(values, context=context), BIAS), unit="g").findings
    assert (jump.code, jump.severity) == ("level-jump", "serious")
    assert "the first 24 average" in jump.message
    assert "from 2025-01-13 on" in jump.message


@pytest.mark.parametrize(("second", "severity"), [(1.05, "warning"), (0.5, "serious")])
@pytest.mark.parametrize(("is_mixed", "code"), [(False, "level-jump"), (True, "two-levels")])
def test_recoveries_may_differ_by_matrix(second, severity, is_mixed, code):
    levels = [0.95, second] * 6 if is_mixed else [0.95] * 6 + [second] * 6
    spikes = recovery([level + i % 3 / 200 for i, level in enumerate(levels)], u_spike=0.01)
    assert f"{severity} {code}" in found(span(control(), spikes, basis="relative"))


@pytest.mark.parametrize(
    ("start", "expected"), [(10, []), (11, ["warning range-gap"]), (9, ["warning range-overlap"])]
)
def test_ranges_must_meet(start, expected):
    assert found(span(control(), BIAS, start=start), span(control(), BIAS, to=10)) == expected


def test_a_recorded_decision_settles_a_bias():
    biased = span(control(), materials(material(certified=11)))
    assert found(biased, bias_correction={"corrected": False, "reason": "By law"}) == [
        "info significant-bias"
    ]
    assert found(biased, bias_correction={"corrected": True}) == ["info bias-corrected"]


def test_a_budget_needs_a_unit():
    assert found(span(control(), BIAS), unit="") == ["warning no-unit"]


def test_biases_are_apart_if_each_names_what_it_covers():
    parts = [control(), materials(material(), covers=["a"]), pt(*EIGHT, u=1) | {"covers": ["b"]}]
    assert found(span(*parts), sources=[{"name": "a"}, {"name": "b"}]) == []


def test_a_change_is_sought_by_date_and_points_into_the_document():
    context = [{"date": f"{2040 - i}-01-01"} for i in range(33)]
    [finding] = run(span(control(WILD[::-1] + STEADY, context=context), BIAS), unit="g").findings
    assert "11 results from 2030-01-01 on" in finding.message
    assert finding.fields == ("ranges.0.components.0.values.10",)


def test_sources_target_and_dropping():
    part = span(control(covers=["a"]), stated(0.1, "precision", covers=["a"]), BIAS, drop_below_third=True)
    assert found(part, sources=[{"name": "a"}, {"name": "b"}], target={"U": 0.1, "basis": "absolute"}) == [
        "info dropped-components",
        "warning counted-twice",
        "warning target-missed",
        "warning uncovered-source",
    ]


def test_a_curve_that_understates_is_serious():
    ranges = [span(stated(u, "precision"), BIAS, level=x) for x, u in [(1, 1), (2, 5), (3, 1)]]
    assert found(*ranges, smooth=True) == ["serious curve-misfit"]


@pytest.mark.parametrize(("low", "expected"), [(0.025, ["warning curve-too-low"]), (0.05, [])])
def test_a_curve_must_not_fall_far_below_the_lowest_range(low, expected):
    """u = 0.05 x meets 0.025 at 0.5 and 0.5 at 10, and gives 0.005 at 0.1."""
    small = stated(0.001, "bias")
    first = span(stated(low, "precision"), small, level=0.5, to=1, start=0.1)
    second = span(stated(0.5, "precision"), small, level=10, start=1)
    assert found(first, second, smooth=True) == expected


@pytest.mark.parametrize(("bound", "far_from"), [(1, "to 1"), (8, None), (15, None), (50, "from 50")])
def test_a_control_at_10_speaks_only_for_ranges_near_it(bound, far_from):
    below, above = span(control(), BIAS, to=bound), span(control(), BIAS, start=bound)
    said = [f.message for f in run(below, above).findings if f.code == "control-outside-range"]
    assert [f"in the range {far_from} has" in message for message in said] == [True] * bool(far_from)
