import datetime
import json
import re
from math import hypot, sqrt
from pathlib import Path

import jsonschema
import pytest
from pytest import approx  # noqa: PT013

from labmu.cli.top_down_text import top_down_text
from labmu.metrology import document_schema, evaluate, load_document, parse_document
from labmu.metrology.top_down import control_limits, difference_limits, outliers, pt_scores, uncertainty_at
from labmu.refusal import Refusal
from tests.metrology.top_down.builders import control, document, grouped, run, span, stated


def test_the_manuals_example_prints_what_it_says():
    manual = (Path(__file__).parents[3] / "docs/methods/top-down.md").read_text(encoding="utf-8")
    example = load_document(re.search(r"```yaml\n(.*?)```", manual, re.S)[1])
    assert "U = 0.37 mg/kg" in top_down_text(example, evaluate(example))


def test_a_document_round_trips_with_its_dates_and_meets_the_schema():
    dates = [{"date": datetime.date(2025, 1, 31)}, {"date": "2025-02-01"}]
    parsed = parse_document(
        document(span(control([1, 2], context=dates, window={"from": "2025-01-01"}), start=1))
    )
    assert load_document(json.dumps(parsed.as_json())) == parsed
    assert parsed.monte_carlo is None
    jsonschema.validate(parsed.as_json(), document_schema())


def test_the_other_basis_is_converted_at_the_level_and_names_are_unique():
    rows = run(span(stated(0.1, basis="relative"), stated(1), level=-50)).ranges[0].components
    assert [(row.name, row.u) for row in rows] == [("Stated figure", 5), ("Stated figure 2", 1)]


@pytest.mark.parametrize(("dof_from", "k"), [("all", 2.120), ("precision", 2.776)])
def test_k_is_students_t_from_the_table(dof_from, k):
    result = run(
        span(stated(1, "precision", dof=4), stated(1, "bias")),
        coverage={"probability": 0.95, "dof_from": dof_from},
    )
    assert result.ranges[0].k == approx(k, abs=5e-4)


@pytest.mark.parametrize(
    ("rule", "u", "statuses"),
    [
        ("keep", 5, ["twice", "covered"]),
        ("larger", 4, ["covered", "uncovered"]),
        ("pool", sqrt((9 * 10 + 16 * 30) / 40), ["covered", "covered"]),
    ],
)
def test_a_source_counted_twice(rule, u, statuses):
    parts = [stated(3, "precision", dof=10, covers=["a", "b"]), stated(4, "precision", dof=30, covers=["a"])]
    result = run(
        span(*parts, stated(1, "bias", covers=["b"] if rule == "keep" else []), counted_twice=rule),
        sources=[{"name": "a"}, {"name": "b"}],
    )
    assert result.ranges[0].u_rw == approx(u)
    assert sum(row.share or 0 for row in result.ranges[0].components) == approx(1)
    assert [source.status for source in result.sources] == statuses


def test_exactly_a_third_stays():
    result = run(span(stated(0.9), stated(0.3), stated(0.29), drop_below_third=True)).ranges[0]
    assert [row.included for row in result.components] == [True, True, False]
    assert result.U_with_dropped == approx(2 * hypot(0.9, 0.3, 0.29))


def test_routine_samples_are_compared_and_never_included():
    result = run(
        span(grouped([[1, 3], [5, 7]], "anova"), grouped([[0, 4], [4, 8]], for_comparison=True))
    ).ranges[0]
    figures = result.components[1].details["comparison"]
    assert result.u == approx(3)
    assert [figures[key] for key in ("F", "F_critical", "u_routine")] == approx([4, 19, sqrt(8 + 7)])


@pytest.mark.parametrize(
    ("bounds", "fit"),
    [({"start": 20}, True), ({"start": 5, "level": 50}, False), ({"level": 50}, True), ({}, None)],
)
def test_a_relative_target_must_hold_where_it_is_hardest(bounds, fit):
    assert (
        run(span(stated(1), **bounds), target={"U": 0.1, "basis": "relative"}).ranges[0].fit_for_purpose
        is fit
    )


def test_look_up_follows_the_bounds():
    result = run(span(stated(1), start=0, to=10), span(stated(0.2), basis="relative", start=10, to=20))
    assert [uncertainty_at(result, x) for x in (-1, 0, 10, 20, 21, float("nan"))] == [
        None,
        (1, 2, 2, 0, -2, 2),
        (2, 2, 4, 1, 6, 14),
        (4, 2, 8, 1, 12, 28),
        None,
        None,
    ]


def test_the_curve_recovers_its_terms_and_keeps_them_positive():
    result = run(*(span(stated(hypot(3, 0.1 * x)), level=x) for x in (0, 10, 1000)), smooth=True)
    assert (result.curve.s0, result.curve.s1, uncertainty_at(result, 40).U) == approx((3, 0.1, 10))
    assert run(span(stated(2), level=1), span(stated(1), level=9), smooth=True).curve.s1 == 0
    with pytest.raises(Refusal, match="two levels"):
        run(span(stated(1), level=1), smooth=True)


def test_scores():
    assert pt_scores(15, 10, sigma_pt=2, u_assigned=3, u_result=4, U_assigned=6, U_result=8) == (2.5, 1, 0.5)
    assert pt_scores(15, 10, sigma_pt=0, u_assigned=0, u_result=0, U_result=1) == (None, None, None)


def test_control_limits():
    assert control_limits([9, 10, 11]) == (10, (8, 12), (7, 13))


@pytest.mark.parametrize(
    ("size", "D4"),
    [
        (2, 3.267),
        (3, 2.575),
        (4, 2.282),
        (5, 2.114),
        (6, 2.004),
        (7, 1.924),
        (8, 1.864),
        (9, 1.816),
        (10, 1.777),
    ],
)
def test_range_limits_match_the_tabulated_shewhart_factor(size, D4):
    limits = difference_limits([[0] * (size - 1) + [1]], relative=False)
    assert (limits.centre, limits.action[1]) == approx((1, D4), abs=2e-3)


def test_grubbs_on_the_nist_handbook_example():
    values = [199.31, 199.53, 200.19, 200.82, 201.92, 201.95, 202.18, 245.57]
    assert (outliers(values), outliers(values[:-1]), outliers([1] * 9), outliers([])) == ([7], [], [], [])
