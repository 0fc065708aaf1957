"""Every file in these tests is made up, and every expected figure is worked out by hand."""

import pytest

from labmu.importers import Answers, read_budget
from labmu.metrology import evaluate
from labmu.refusal import Refusal


def imported(text, **answers):
    return read_budget(text if isinstance(text, bytes) else text.encode(), Answers(**answers))


def outputs(text, **answers):
    return evaluate(imported(text, **answers).document, simulate=False).outputs


def figures(text, **answers):
    output = outputs(text, **answers)[-1]
    return pytest.approx((output.value, output.u), rel=1e-6)


def refusal(text, **answers):
    with pytest.raises(Refusal) as caught:
        outputs(text, **answers)
    return str(caught.value)


def suncal(component="std: 1", more="mean: 10, units: g", function="name: y, expr: x, units: g"):
    return f"- functions: [{{{function}}}]\n  inputs: [{{name: x, {more}, uncerts: [{{{component}}}]}}]\n"


def nist(*variables, expression="x", more=""):
    lines = [f"variable{index}={variable}" for index, variable in enumerate(variables)]
    return "\r\n".join(["version=1.5", f"nbVar={len(lines)}", *lines, f"expression={expression}", more])


SHEET = """Budget: lead in water
Source of uncertainty;Value ±;Probability distribution;Divisor;ci;ui (mg/L);νi or νeff
Certificate;0,04;Normal;k=2;1;0,02;∞
Temperature;3 °C;Rectangular;1,73;-0,002;;∞
Repeatability;1,2 %;Normal;1;1;;9
Combined standard uncertainty;;Normal;;;0,036;
Expanded uncertainty;0,07;Normal (k=2);;;;
"""
SHEET_U = (0.02**2 + 0.006**2 / 3 + 0.03**2) ** 0.5  # at 2.5 mg/L
