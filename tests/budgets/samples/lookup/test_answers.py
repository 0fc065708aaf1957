import datetime
import math

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from budgets.approaches.sample import Sample
from budgets.models import Flag
from budgets.models.specification import Specification
from budgets.samples.lookup import look_up
from labmu.accounts.models import Laboratory
from labmu.audit import trail
from labmu.metrology.rounding import Rounding
from labmu.metrology.unit_spelling import is_other_unit
from tests.budgets.samples.lookup.conftest import lead
from tests.documents import ph_document


def model(equation, *inputs, **more):
    head = {"format": "labmu-budget/1", "title": "Made up", "approach": "model", "method": {"code": "M"}}
    return head | {"equations": [equation], "inputs": list(inputs)} | more


def test_each_row_has_its_own_answer(approve, ask):
    revision = approve(lead())
    rows = [
        ({"value": 5, "unit": "ug/l"}, "ok", "5.00 ± 0.50"),
        ({"value": 10}, "ok", "10.00 ± 0.98"),
        ({"value": 50, "dilution": 10}, "ok", "50.0 ± 5.0"),
        ({"value": 0.3, "dilution": 3}, "ok", "0.3 ± 1.5"),
        ({"value": 0.5, "dilution": 10}, "below-loq", "< 1"),
        ({"value": 100}, "out-of-range", None),
        ({"value": "<0.5"}, "censored", "< 0.5"),
        ({"value": 300, "qualifier": ">"}, "censored", "> 300"),
        ({"value": "<0,05"}, "below-loq", "< 0.1"),
        ({"value": "< LOQ", "dilution": 5}, "below-loq", "< 0.5"),
        ({"value": "n.d."}, "censored", "n.d."),
        ({"value": "<5", "qualifier": ">"}, "invalid", None),
        ({"value": 0.01, "tested_on": "2001-01-01"}, "no-approved-revision", "< 0.1"),
        ({"value": 5, "unit": "mg/L"}, "wrong-unit", None),
        ({"value": 5, "tested_on": "2001-01-01"}, "no-approved-revision", None),
        ({"value": 5, "matrix": "soil"}, "unknown-method", None),
        ({"value": 5, "method": "XX"}, "unknown-method", None),
        ({"value": 5, "specification": "None such"}, "unknown-specification", None),
        *(({"value": bad}, "invalid", None) for bad in (None, True, [], "five", 1e308, math.nan, "\ud800")),
        *(({"value": 5, key: -1}, "invalid", None) for key in ("dilution", "tested_on", "inputs", "\ud800")),
        ({"value": 5, "specification": {"upper": "x"}}, "invalid", None),
    ]
    *answers, last = ask(*({"id": i, "method": "PB"} | row[0] for i, row in enumerate(rows)), 7)
    assert [(a["id"], a["status"], a["statement"]) for a in answers] == [
        (i, *r[1:]) for i, r in enumerate(rows)
    ]
    assert all(a["U"] is None and a["message"] for a in [*answers[4:], last])
    assert (answers[0]["interval"], answers[0]["revision"]) == ([4.5, 5.5], revision.pk)


def test_an_answer_names_its_method_even_without_a_revision(approve, ask):
    approve(lead())
    old, future = ask(*({"method": "pb", "value": 5, "tested_on": d} for d in ("2001-01-01", "2999-01-01")))
    assert (old["method"], old["method_name"], old["matrix"], old["value"]) == ("PB", "Lead", "water", 5)
    assert "in the future" in future["message"]
    assert future["download"] == f"http://testserver/api/v1/revisions/{future['revision']}/pdf/"


def test_a_unit_is_never_passed_unchecked_in_silence(approve, ask):
    approve(lead(unit="", method={"code": "PB"}))
    approve(model("y = x", {"name": "x", "value": 5, "components": [{"u": 0.1}]}))
    top_down, modelled = ask(*({"method": code, "value": 5, "unit": "g/kg"} for code in ("PB", "M")))
    assert top_down["status"] == "wrong-unit"
    assert "g/kg was not checked" in modelled["message"]


def test_an_loq_entered_after_approval_applies_where_none_was_approved(approve, ask, by):
    method = approve(lead(method={"code": "PB", "unit": "µg/L"})).method
    method.loq = 1
    trail.save(method, by)
    (answer,) = ask({"method": "PB", "value": 0.2})
    assert (answer["status"], answer["statement"]) == ("below-loq", "< 1")


def test_a_specification_is_answered_without_a_u_too(approve, ask):
    approve(lead())
    guarded = {"upper": 5, "rule": "guarded-acceptance"}  # U is 0.5, so it accepts up to 4.5
    values = {0.01: "pass", "<4.5": "pass", "<4.6": "not-assessed", ">5": "fail", 150: "not-assessed"}
    answers = ask(*({"method": "PB", "value": value, "specification": guarded} for value in values))
    assert [answer["conformity"]["verdict"] for answer in answers] == list(values.values())


def test_a_shared_code_needs_its_matrix_and_two_in_force_are_ambiguous(approve, ask):
    approve(lead())
    approve(lead(method=lead()["method"] | {"matrix": "soil"}))
    rows = [{"method": "PB", "value": 5, "matrix": matrix} for matrix in ("", "Soil", "water")]
    assert [a["status"] for a in ask(*rows)] == ["ambiguous-method", "ok", "ok"]
    approve(lead())
    assert ask(rows[2])[0]["status"] == "ambiguous-method"


def test_it_reads_what_was_frozen_and_says_what_is_in_doubt(approve, by):
    revision = approve(lead())
    revision.method.loq = 9
    trail.save(revision.method, by)
    trail.save(Flag(revision=revision, kind="data", message="Made up"), by)
    trail.save(Laboratory(pk=1, uncertainty_digits=1, round_uncertainty_up=True), by)
    late = timezone.localdate() + datetime.timedelta(days=400)
    samples = [Sample(method_id=revision.method_id, value=value) for value in (5, 11)]
    first, second = look_up(samples, late)
    assert (first.statement, second.statement) == ("5.0 ± 0.5", "11 ± 2")
    assert "LOQ is now 9" in first.message
    assert first.flagged
    assert first.review_overdue


def test_queries_do_not_grow(approve, ask):
    approve(lead())
    ask()
    counts = []
    for size in (1, 300):
        days = (str(timezone.localdate() + datetime.timedelta(days=i)) for i in range(size))
        with CaptureQueriesContext(connection) as queries:
            ask(*({"method": "PB", "value": 5, "tested_on": day} for day in days))
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_published_ph_result_holds_only_near_its_value(approve, ask):
    approve(ph_document())
    own, near, far = ask(*({"method": "PH", "value": value} for value in (7.024, 7.1, 4)))
    assert (own["statement"], near["statement"]) == ("7.024 ± 0.043", "7.100 ± 0.043")
    assert far["status"] == "inputs-needed"


def test_a_model_takes_the_samples_own_inputs(approve, ask):
    approve(model("y = 3 * x", {"name": "x", "value": 1, "components": [{"u": 0.01, "relative": True}]}))
    row = {"method": "M", "inputs": {"x": 20}}
    own, other, unknown = ask(row, row | {"value": 70}, row | {"inputs": {"z": 1}})
    assert (own["value"], own["U"]) == pytest.approx((60, 1.2))
    assert (other["status"], unknown["status"]) == ("value-disagrees", "invalid")


def test_monte_carlo_gives_the_interval_and_the_probability_where_it_refutes_the_gum(approve, ask):
    x = {"name": "x", "value": 0, "components": [{"u": 0.5}]}
    approve(model("y = exp(x)", x, monte_carlo={"trials": 100_000, "seed": 1}))
    for answer in ask(
        *(
            {"method": "M", "specification": {"upper": math.e}} | row
            for row in ({"value": 1}, {"inputs": {"x": 0}})
        )
    ):
        assert answer["interval"] == pytest.approx([1 / math.e, math.e], rel=0.02)
        assert answer["conformity"]["probability_of_conformity"] == pytest.approx(0.97725, abs=0.003)
        assert " to " in answer["statement"]


def test_sampling_scatter_does_not_overturn_the_gum_interval(approve, ask):
    x = {"name": "x", "value": 10, "components": [{"u": 0.99}]}
    approve(model("y = x", x, monte_carlo={"trials": 10_000, "seed": 1}))
    (answer,) = ask({"method": "M", "value": 10})
    assert answer["interval"] == pytest.approx([8.02, 11.98])


def test_an_interval_that_rounds_to_the_gums_is_stated_with_its_U(approve, ask):
    x = {"name": "x", "value": 0, "components": [{"u": 0.5}]}
    approve(model("y = x + 0.02 * x^2", x, monte_carlo={"trials": 200_000, "seed": 1}))
    (answer,) = ask({"method": "M", "value": 0})
    assert answer["interval"] == pytest.approx([-0.98, 1.02], abs=0.01)
    assert answer["statement"] == "0.0 ± 1.0"


def test_a_count_has_a_log_normal_interval(approve, ask):
    from budgets.library import examples

    example = next(each for each in examples() if "log-counts" in each.slug)
    revision = approve(example.document.as_json() | {"method": {"code": "APC"}})
    row = {"method_id": revision.method_id, "value": 1e5}
    bare, counted = ask(row, row | {"inputs": {"colonies": 110}})
    assert bare["status"] == "inputs-needed"
    assert math.prod(counted["interval"]) == pytest.approx(1e10)
    assert counted["U"] == pytest.approx(counted["interval"][1] - 1e5)


def test_a_guard_band_follows_a_relative_uncertainty(approve, ask, by):
    approve(lead())
    trail.save(Specification(name="Made up", upper=50, unit="ug/L", rule="guarded-acceptance"), by)
    passed, failed = ask(*({"method": "PB", "value": x, "specification": "Made up"} for x in (45, 46)))
    assert passed["conformity"]["acceptance_upper"] == pytest.approx(50 / 1.0982)
    assert (passed["conformity"]["verdict"], failed["conformity"]["verdict"]) == ("pass", "fail")


@pytest.mark.parametrize(
    ("digits", "up", "value", "U", "expected"),
    [
        (2, False, -9.6349, 0.0996, "-9.63 ± 0.10"),
        (2, True, 1234.5, 99.1, "1230 ± 100"),
        (1, True, 5.55, 0.1 + 0.2, "5.6 ± 0.3"),
        (1, False, -0.04, 0.96, "0 ± 1"),
        (2, False, 3, 2, "3.0 ± 2.0"),
    ],
)
def test_rounding(digits, up, value, U, expected):
    assert Rounding(digits, up).statement(value, U) == expected


def test_spellings_of_a_unit():
    same = [("MG/L", "mg/L"), ("mg·L⁻¹", "mg/l"), ("cfu/100ml", "CFU/100 mL"), ("μg/m³", "ug/m3")]
    assert not any(is_other_unit(*pair) for pair in same)
    assert all(is_other_unit(*pair) for pair in [("MBq", "mBq"), ("mm", "mM"), ("mg/L", "mg/kg")])
