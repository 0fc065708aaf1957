"""Units as labels: what is flagged, and what a laboratory's own formula must get away with."""

import json
import subprocess
import sys

import pytest

from labmu.importers import Answers, read_sources
from labmu.metrology import evaluate
from labmu.refusal import Refusal
from tests.metrology.documents import document, given, normal, result

UNITS = {
    **{"a": "g", "b": "mg", "V": "mL", "W": "L", "c": "mg/L", "q": "µg", "rho": "g/mL", "air": "kg/m3"},
    **{"t": "°C", "dT": "K", "f": "", "p": "%", "ppm": "ppm", "S": "mg S/L", "odd": "mg/kg dry"},
}
INPUTS = [normal(name, x, 0.1, unit=unit) for x, (name, unit) in enumerate(UNITS.items(), 1)]
INPUTS += [given("k", 1000, unit="mg/g"), given("F", 1000, unit="1")]


def alarm(equations, unit="", inputs=INPUTS):
    found = result(equations.split(";"), *inputs, outputs=[{"name": "y", "unit": unit}]).findings
    return next((finding.message for finding in found if finding.code == "mixed-units"), "")


@pytest.mark.parametrize(
    ("equations", "unit", "said"),
    [
        ("y = a + b", "g", "To get y, a (g) and b (mg) are added without conversion."),
        ("y = a + 2 * f - b", "", "a (g) and b (mg) are subtracted"),
        ("y = V + b", "", "V (mL) and b (mg)"),
        ("z = b; y = 1000 * (a - z)", "", "a (g) and b (mg)"),
        ("y = a / (rho - air)", "", "rho (g/mL) and air (kg/m3)"),
        ("y = c * V + b", "", "the term with c (mg/L), V (mL) and b (mg)"),
        ("y = b / V", "mg/L", "a factor of 1000"),
    ],
)
def test_units_that_the_arithmetic_ignores_are_named(equations, unit, said):
    assert said in alarm(equations, unit)


@pytest.mark.parametrize(
    ("equations", "unit"),
    [("y = 1000 * a + b", "mg"), ("y = a + b / 10^3", "g"), ("y = a * f + b", "mg"), ("y = a * k + b", "mg"),
     ("y = c * V + q", "µg"), ("y = 1000 * b / V", "mg/L"), ("y = a / rho + V", "mL"),
     ("y = b * (100 - p) / 100", "mg"), ("y = c - ppm", "mg/L"), ("y = c - S", "mg/L"), ("y = odd + c", ""),
     ("y = t + dT - 20", "°C"), ("unused = a + b; y = a", "g"), ("y = F * b / V", "mg/L")],
)  # fmt: skip
def test_a_formula_with_its_own_factors_raises_no_alarm(equations, unit):
    assert alarm(equations, unit) == ""


@pytest.mark.parametrize(("one", "same"), [("% m/V", "g/100 mL"), ("g dm", "g"), ("10*9/L", "10^9/L")])
def test_a_label_that_only_looks_like_other_units_raises_no_alarm(one, same):
    assert alarm("y = a - b", same, [normal("a", 2, 0.1, unit=one), normal("b", 1, 0.1, unit=same)]) == ""


def test_a_spreadsheets_sensitivity_of_one_raises_no_alarm():
    sheet = "Balance;0.3 g;normal;1;1\nTemperature;0.4 °C;normal;1;-1"
    evaluated = evaluate(read_sources(sheet, Answers(value=10, unit="g")).document)
    assert evaluated.outputs[0].u == pytest.approx(0.5)
    assert "mixed-units" not in [finding.code for finding in evaluated.findings]


@pytest.mark.parametrize("factor", ["10^-3", "10^(-3)"])
def test_a_factor_that_may_convert_again_is_named_as_written(factor):
    (finding,) = result([f"y = a * {factor}"], normal("a", 1, 1, unit="g"), units="convert").findings
    assert "the factor 0.001 in y" in finding.message


@pytest.mark.parametrize("unit", ["mg/kg", "pH", "g"])
def test_a_size_in_per_cent_is_not_taken_for_a_unit(unit):
    with pytest.raises(Refusal, match="make the size relative"):
        result(["y = x"], given("x", 50, {"u": 2, "unit": "%"}, unit=unit))


def test_labels_do_not_load_pint():
    mass = given("x", 1, {"u": 1, "unit": "mg"}, unit="g")
    budget = document("y = x + b + odd", mass, normal("b", 1, 1, unit="mg"), normal("odd", 1, 1, unit="psi"))
    code = (
        "import sys; from labmu.metrology import evaluate, load_document;"
        "print(evaluate(load_document(sys.argv[1])).findings[0].code, 'pint' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", code, json.dumps(budget)], text=True)
    assert printed.split() == ["mixed-units", "False"]
