import math
from xml.etree import ElementTree

import pytest

from budgets.approaches.top_down.kinds import COMPONENT_KINDS
from budgets.approaches.top_down.report.texts import present_top_down
from budgets.library import example
from budgets.rendering.mathml import formula_mathml
from labmu.metrology import evaluate
from labmu.metrology.top_down.kinds import KINDS
from tests.budgets.approaches.top_down.top_down_documents import COMPONENTS, VALUES, top_down


def view_of(document):
    return present_top_down(document, evaluate(document))


def stated(u, **keys):
    return {"kind": "stated", "u": u, **keys}


def read(text):
    figure = float(text.split()[0].replace("−", "-"))
    return figure / 1e4 if "%²" in text else figure / 100 if "%" in text else figure


def worked_out(node):
    """What a reader with a calculator gets from the printed numbers."""
    match node["kind"]:
        case "number":
            return read(node["text"])
        case "root":
            return math.sqrt(worked_out(node["body"]))
        case "fence":
            return abs(worked_out(node["body"])) if node["open"] == "|" else worked_out(node["body"])
        case "power":
            return worked_out(node["base"]) ** worked_out(node["exponent"])
        case "fraction":
            return worked_out(node["numerator"]) / worked_out(node["denominator"])
    terms = [worked_out(node["items"][0])]
    for sign, item in zip(node["items"][1::2], node["items"][2::2], strict=True):
        value = worked_out(item)
        terms.append(
            terms.pop() * value if sign["text"] in "×·" else value if sign["text"] == "+" else -value
        )
    return sum(terms)


def test_every_kind_has_its_formulas_and_is_tested():
    assert set(COMPONENT_KINDS) == set(KINDS) == {component["kind"] for component in COMPONENTS}


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize("basis", ["absolute", "relative"])
def test_the_printed_numbers_give_the_printed_result(basis, corrected):
    (part,) = view_of(top_down(basis=basis, bias_correction={"corrected": corrected})).ranges
    formulas = [f for component in part.components for f in component.formulas] + list(part.formulas)
    filled = [f for f in formulas if f.numbers and "⋯" not in str(f.numbers)]
    assert len(filled) >= 2 * len(COMPONENTS)
    for formula in filled:
        assert worked_out(formula.numbers) == pytest.approx(read(formula.result), rel=0.01), formula.title
    for component in part.components:
        assert component.formulas[-1].result.split()[0] == component.u
    for formula in formulas:
        assert formula.result in "".join(
            ElementTree.fromstring(f"<p>{formula_mathml(formula).replace('<wbr>', '')}</p>").itertext()
        )


def test_an_absolute_per_cent_cannot_pass_for_a_relative_one():
    assert view_of(example("dichloroethane").document).ranges[0].statement == "U = 0.37 mg/kg"
    assert view_of(example("biodegradability").document).ranges[0].statement == "U = 25 % (absolute)"
    assert (
        view_of(top_down([stated(0.21)], "relative", unit="%")).ranges[0].statement
        == "U = 42 % of the result"
    )


@pytest.mark.parametrize(
    ("bounds", "label"),
    [
        ({}, "All levels"),
        ({"from": 0.5, "to": 10}, "0.5 to 10 mg/L"),
        ({"from": 0}, "From 0 mg/L"),
        ({"to": 20}, "Up to 20 mg/L"),
    ],
)
def test_a_range_is_labelled_by_its_bounds(bounds, label):
    assert view_of(top_down([stated(1)], part=bounds)).ranges[0].label == label


def test_the_data_are_described():
    context = [{"date": f"2025-01-{day}"} for day in (17, 10, 11, 12, 13)]
    control = {
        "kind": "control",
        "values": VALUES,
        "context": context,
        "left_out": [{"text": "<1", "reason": "Censored"}],
    }
    assert (
        view_of(top_down([control])).ranges[0].components[0].data
        == "5 results, 2025-01-10 to 2025-01-17; 1 left out"
    )


def test_the_one_third_rule_shows_its_effect():
    document = top_down([stated(1), stated(0.3, name="Small")], part={"drop_below_third": True})
    assert (
        view_of(document).ranges[0].dropped
        == "The one-third rule drops “Small”. With it, U would be 2.09 mg/L instead of 2.00 mg/L."
    )


def test_a_narrow_miss_of_the_target_shows_the_digits_that_miss():
    (part,) = view_of(top_down([stated(1.001)], target={"U": 2, "basis": "absolute"})).ranges
    assert part.verdict.startswith("Not fit for purpose: U of 2.002 mg/L exceeds")


def test_routine_samples_stand_beside_the_controls():
    routine = view_of(example("biodegradability").document).ranges[0].components[2]
    assert "3.50 % (absolute) against 4.70 % (absolute)" in routine.checks[0]
