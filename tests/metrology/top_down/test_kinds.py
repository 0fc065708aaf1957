import json
import statistics
from math import hypot, sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013
from scipy import stats

from labmu.metrology import parse_result
from labmu.refusal import Refusal
from tests.metrology.top_down.builders import (
    DICHLOROETHANE,
    control,
    grouped,
    material,
    materials,
    one,
    pt,
    recovery,
    run,
    span,
    stated,
)

CORRECTED = {"bias_correction": {"corrected": True}}


@pytest.mark.parametrize(
    ("basis", "U", "statement"), [("absolute", 0.373, "0.37"), ("relative", 0.419, "42 %")]
)
def test_cala_a1_7_dichloroethane(basis, U, statement):
    crm = {"values": DICHLOROETHANE, "certified": 0.91, "U": 0.04, "k": 3}
    result = run(span(control(DICHLOROETHANE), materials(crm), basis=basis)).ranges[0]
    assert (round(result.U, 3), result.statement) == (U, statement)


def test_cala_a2_9_3_analyst_pairs():
    pairs = zip(
        [50, 41, 25, 36, 40, 66, 53, 35, 64, 49], [60, 28, 34, 44, 31, 74, 35, 42, 51, 57], strict=True
    )
    assert one(grouped([list(p) for p in pairs], relative_to="overall"), "relative").u == approx(
        0.167, abs=5e-4
    )


def test_nordtest_tr_537_recovery_and_three_materials():
    spikes = recovery([0.95, 0.98, 0.97, 0.96, 0.99, 0.96], u_spike=0.01)
    three = [
        {"mean": m, "s": 2, "n": 10, "certified": 100, "u": u}
        for m, u in [(103.48, 2.16), (99.1, 1.8), (102.5, 1.8)]
    ]
    assert one(spikes, "relative").u == approx(0.036, abs=5e-4)
    assert one(materials(*three), "relative").u == approx(0.032, abs=5e-4)


STUDY = {"kind": "collaborative-study", "s_R": 0.5, "s_r": 0.3}
CRM = material([11, 13], u=0.5)


@pytest.mark.parametrize(
    ("component", "basis", "u", "dof"),
    [
        (control([-9, -10, -11]), "relative", 0.1, 2),
        (control([0.1] * 3), "absolute", 0, 2),
        (grouped([[1, 3], [5, 9], [70]]), "absolute", sqrt(20 / 4), 2),
        (grouped([[1, 3], [0, 0]]), "relative", 0.5, 2),
        (grouped([[1, 3]], between_batch=1), "absolute", sqrt(3), 9 / 4),
        (grouped([[1, 3], [5, 9]], "duplicate-ranges"), "absolute", 3 / 1.128, (1.128 / 0.853) ** 2),
        (grouped([[1, 3], [2, 6]], "duplicate-ranges"), "relative", 1 / 1.128, (1.128 / 0.853) ** 2),
        (grouped([[1, 3], [5, 7]], "anova"), "absolute", 3, 81 / (64 + 1 / 2)),
        (grouped([[1, 3], [3, 1]], "anova"), "absolute", sqrt(2), 2),
        (pt((11, 10), (7, 10)), "absolute", sqrt(5), 2),
        (pt((10, 10), s_R=4, participants=25, robust=True), "absolute", 1, None),
        (
            pt((1, 10), (1, 20), kind="pt-reproducibility", s_R=2, participants=11),
            "relative",
            sqrt(0.025),
            20,
        ),
        (STUDY | {"u_trueness": 1.2}, "absolute", 1.3, None),
        (STUDY | {"materials": [CRM]}, "absolute", sqrt(0.16 + 2), (2.16 / 2) ** 2),
        (
            {"kind": "stated", "distribution": "rectangular", "half_width": 4, "of": 500},
            "relative",
            0.008 / sqrt(3),
            None,
        ),
    ],
)
def test_worked_by_hand(component, basis, u, dof):
    row = one(component, basis)
    assert (row.u, row.dof) == (approx(u), approx(dof))


@pytest.mark.parametrize(
    ("component", "basis", "u"),
    [
        (materials(CRM), "absolute", hypot(1, 0.5)),
        (materials(CRM, CRM), "absolute", sqrt(0.5 + 0.25)),
        (materials(CRM, material([15, 17], u=0.5)), "absolute", hypot(2, 0.5)),
        (pt((11, 10), (13, 10), u=0.5), "absolute", hypot(1, 0.5)),
        (recovery([0.7, 0.9], u_spike=0.01), "relative", hypot(0.1 / 0.8, 0.01)),
    ],
)
def test_only_the_corrections_uncertainty_enters(component, basis, u):
    assert one(component, basis, **CORRECTED).u == approx(u)


def test_anova_agrees_with_scipy_on_unequal_groups():
    groups = [[1.2, 1.9, 1.4], [2.8], [3.1, 2.2], [0.4, 0.9, 1.1, 0.8]]
    details = one(grouped(groups, "anova")).details
    assert details["ms_between"] / details["ms_within"] == approx(stats.f_oneway(*groups).statistic)
    assert details["group_size"] == approx((10 - 30 / 10) / 3)


@pytest.mark.parametrize(
    ("component", "basis", "field"),
    [
        (control([1]), "absolute", "components.0.values"),
        (control([0.1, 0.2, -0.3]), "relative", "components.0.values"),
        (control([1, "2"]), "absolute", "components.0.values.1"),
        (control(context=[{}]), "absolute", "components.0.context"),
        (control(window={"from": "31.1.2025"}), "absolute", "components.0.window.from"),
        (control(covers=["Balance"]), "absolute", "components.0.covers"),
        (control(basis="relative"), "absolute", "level"),
        (recovery([0.9]), "absolute", "level"),
        (stated(1, of=100), "absolute", "level"),
        (recovery([95, 98]), "relative", "components.0.recoveries"),
        (grouped([[1], [2]]), "absolute", "components.0.groups"),
        (grouped([[1], [1, 2], [-1, 1]]), "relative", "components.0.groups.2"),
        (grouped([[1, 2]], "anova"), "absolute", "components.0.groups"),
        (grouped([[1, 2]], for_comparison=True), "absolute", "components"),
        (pt((1, 0)), "relative", "components.0.results.0.assigned"),
        (pt((1, 1), kind="pt-reproducibility"), "absolute", "components.0.results.0.s_R"),
        (materials(material(certified=0)), "relative", "components.0.materials.0.certified"),
        (materials(material([1])), "absolute", "components.0.materials.0.values"),
        (materials(material(u=None, U=1)), "absolute", "components.0.materials.0.k"),
        ({"kind": "controls"}, "absolute", "components.0.kind"),
    ],
)
def test_refusals_name_their_field(component, basis, field):
    with pytest.raises(Refusal) as refused:
        one(component, basis)
    assert refused.value.problems[0].field == f"ranges.0.{field}"


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.lists(st.integers(-999, 999), min_size=2, max_size=5), min_size=1, max_size=6))
def test_pooling_agrees_with_the_standard_library_at_a_large_offset(groups):
    variance = sum((len(g) - 1) * statistics.variance(g) for g in groups) / sum(len(g) - 1 for g in groups)
    assert one(grouped([[x + 1e12 for x in g] for g in groups])).u == approx(sqrt(variance))


NUMBER = st.sampled_from([0, 1, -1, 0.1, 2, 1e-300, 5e-324, 1e100, -1e100, 1e-160]) | st.floats(-9, 9)
SIZE = NUMBER.map(abs)
VALUES = st.lists(NUMBER, min_size=1, max_size=9)
MATERIALS = st.lists(st.builds(material, VALUES, NUMBER, SIZE), min_size=1, max_size=2)
GROUPS = st.lists(VALUES, min_size=1, max_size=4)
COMPONENT = st.one_of(
    st.builds(control, VALUES),
    st.builds(grouped, GROUPS, st.sampled_from(["replicates", "anova", "duplicate-ranges"])),
    st.builds(grouped, GROUPS, for_comparison=st.just(True)),
    st.builds(recovery, VALUES),
    st.builds(stated, SIZE, of=st.none() | NUMBER),
    MATERIALS.map(lambda entries: materials(*entries)),
    MATERIALS.map(lambda entries: STUDY | {"materials": entries}),
    st.builds(
        pt,
        *[st.tuples(NUMBER, NUMBER)] * 2,
        s_R=SIZE,
        participants=st.just(9),
        kind=st.sampled_from(["proficiency-tests", "pt-reproducibility"]),
    ),
)
BASIS = st.sampled_from(["absolute", "relative"])
RANGE = st.builds(span, COMPONENT, COMPONENT, basis=BASIS, level=NUMBER, drop_below_third=st.booleans())


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(RANGE, min_size=1, max_size=2), st.booleans(), BASIS)
def test_any_figures_give_a_refusal_or_a_result_that_survives_json(ranges, flag, basis):
    keys = {"bias_correction": {"corrected": flag}, "target": {"U": 1, "basis": basis}}
    try:
        result = run(*ranges, smooth=len(ranges) > 1, coverage={"probability": 0.95}, **keys)
    except Refusal:
        return
    assert parse_result(json.loads(json.dumps(result.as_json(), allow_nan=False))) == result
