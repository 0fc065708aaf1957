import re
from pathlib import Path

import pytest

from tests.metrology.documents import correlated, given, limits, normal, readings, result, trials

X = normal("x", 1, 0.1)
LINE = {"x": [1, 2, 3, 4], "y": [1.1, 1.9, 3.2, 3.9]}
RAISED = {
    "mixed-units": (["y = a + b", normal("a", 1, 1, unit="g"), normal("b", 1, 1, unit="mg")], {}),
    "converted-twice": (["y = 1000 * a", normal("a", 1, 1, unit="g")], {"units": "convert"}),
    "idle-correlation": (["y = x + a", X, given("a", 1)], {"correlations": [correlated("x", "a", 0.5)]}),
    "zero-uncertainty": (["y = cos(x * pi)", X], {}),
    "hidden-input": (["y = x + a * b", X, normal("a", 0, 1), normal("b", 0, 1)], {}),
    "nonlinear-model": (["y = exp(x)", normal("x", 0, 1)], {"second_order": True}),
    "correlated-dof": (
        ["y = x + a", X, normal("a", 0, 1, 50)],
        {"correlations": [correlated("x", "a", 0.5)]},
    ),
    "k-too-small": (["y = x", readings("x", [1, 2, 4])], {}),
    "kelvin-scale": (["y = x", normal("x", 20, 1, unit="°C")], {"units": "convert"}),
    "gum-not-validated": (["y = x", given("x", 0, limits(1))], trials()),
    "validation-inconclusive": (["y = x", normal("x", 0, 9)], trials(2000)),
    "invalid-trials": (["y = ln(x)", normal("x", 1, 0.5)], trials()),
    "t-without-variance": (["y = x", readings("x", [1, 2, 4])], trials()),
    "heavy-tails": (["y = 1 / x", normal("x", 1, 0.4)], trials()),
    "few-trials": (["y = x", X], trials(10_000)),
    "unused-input": ([["z = a", "y = x"], X, normal("a", 0, 1)], {}),
    "identical-readings": (["y = x + a", X, readings("a", [0.1, 0.1, 0.1])], {}),
    "relative-of-zero": (["y = x + a", X, given("a", 0, {"u": 0.1, "relative": True})], {}),
    "bayes-with-t": (
        ["y = x", readings("x", [1, 2, 3, 5], type_a="bayes")],
        {"coverage": {"probability": 0.9}},
    ),
    "extrapolated-line": (["y = x", {"name": "x", "line": LINE | {"responses": [7]}}], {}),
    "shared-line": (
        ["y = a - b", {"name": "a", "line": LINE | {"at": 1}}, {"name": "b", "line": LINE | {"at": 4}}],
        {},
    ),
}


def findings(code):
    model, keys = RAISED[code]
    return {finding.code: finding for finding in result(*model, **keys).findings}


@pytest.mark.parametrize("code", RAISED)
def test_finding_is_raised(code):
    assert code in findings(code)


def test_a_sound_budget_has_no_findings():
    assert result("y = x * a", X, normal("a", 100, 0.1), second_order=True, **trials(digits=1)).findings == []


def test_an_input_that_cancels_is_not_called_hidden():
    assert result("y = x * m / (m * 3)", X, normal("m", 0.7, 0.01)).findings == []


def test_a_shared_line_gives_its_correlation():
    """Covariance 1/4 − 2.25/5 over variance 1/4 + 2.25/5."""
    assert "r = -0.286" in findings("shared-line")["shared-line"].remedy


def test_the_manual_lists_every_finding():
    manual = (Path(__file__).parents[2] / "docs/reference/findings.md").read_text(encoding="utf-8")
    manual = manual.split("\n## Model budgets")[1].split("\n## ")[0]
    assert set(re.findall(r"^\| `([a-z-]+)` \|", manual, re.MULTILINE)) >= {*RAISED, "not-converged"}
