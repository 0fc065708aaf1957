"""The tests of new results. All data are made up."""

import numpy as np
import pytest
from scipy import stats

from labmu.metrology import evaluate, parse_document
from labmu.metrology.monitoring import compare, verdict_of
from labmu.metrology.top_down.kinds import KINDS
from labmu.metrology.top_down.monitoring import approved_component
from labmu.metrology.top_down.significance import scatter_limit


def budget(component, basis="relative", **bounds):
    others = [{"kind": "stated", "u": 0.02 if basis == "relative" else 2.0}]
    part = {"basis": basis, "level": 100, "components": [component, *others], **bounds}
    return parse_document(
        {"format": "labmu-budget/1", "title": "T", "approach": "top-down", "ranges": [part]}
    )


def data(kind, x):
    x = [float(value) for value in x]
    if kind == "control":
        return {"values": x}
    if kind == "recovery":
        return {"recoveries": [value / 100 for value in x]}
    if kind in ("proficiency-tests", "pt-reproducibility"):
        return {"results": [{"result": value, "assigned": 100, "s_R": 2, "u": 0.5} for value in x]}
    if kind in ("reference-materials", "collaborative-study"):
        return {"materials": [{"certified": 100, "u": 0.5, "values": x}]}
    return {"groups": [x[i : i + 2] for i in range(0, len(x), 2)]}


def test_the_limits_are_those_of_f_and_chi_squared():
    assert scatter_limit(2, 19, 7) == pytest.approx(2 * stats.f.ppf(0.999, 7, 19) ** 0.5)
    assert scatter_limit(2, np.inf, 1) == pytest.approx(2 * stats.norm.ppf(0.9995))


@pytest.mark.parametrize("basis", ["relative", "absolute"])
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "stated"])
def test_every_kind_passes_stable_results_and_fails_wild_ones(kind, basis):
    draw = np.random.default_rng(1).normal
    extra = {"s_R": 0.03 if basis == "relative" else 3} if kind == "collaborative-study" else {}
    document = budget({"kind": kind, **extra, **data(kind, draw(100, 2, 40))}, basis)

    def verdict(x):
        return verdict_of(compare(document, {"ranges.0.components.0": data(kind, x)}))[0]

    assert [verdict(draw(100, 2, 30)), verdict(draw(100, 9, 30)), verdict([])] == [
        "holds",
        "fails",
        "too-few",
    ]
    assert verdict(draw(110, 2, 30)) == ("holds" if kind in ("replicates", "duplicate-ranges") else "fails")


def test_a_pt_result_outside_the_range_is_not_judged():
    document = budget({"kind": "proficiency-tests", **data("proficiency-tests", [99, 102])}, to=150)
    assert compare(document, {"ranges.0.components.0": {"results": [{"result": 9, "assigned": 200}]}}) == []


@pytest.mark.parametrize(
    ("kind", "old", "new", "centre", "s", "least", "most"),
    [
        ("control", 30, 50, 100, 2, 0, 0.03),
        ("control", 30, 20, 100, 4, 0.5, 1),
        ("control", 30, 20, 100, 6, 0.95, 1),
        ("control", 30, 20, 106, 2, 0.95, 1),
        ("proficiency-tests", 8, 12, 100, 2, 0, 0.03),
        ("proficiency-tests", 8, 4, 108, 2, 0.75, 1),
    ],
)
def test_false_alarms_and_power_when_tested_at_every_result(kind, old, new, centre, s, least, most):
    draw, flagged, laboratories = np.random.default_rng(17025).normal, 0, 200
    for _ in range(laboratories):
        document = budget({"kind": kind, **data(kind, draw(100, 2, old))})
        approved, x = approved_component(evaluate(document), 0, 0), draw(centre, s, new)
        check = document.components[0].check_new
        outcomes = (o for n in range(1, new + 1) for o in check(approved, data(kind, x[:n])))
        flagged += any(outcome.verdict == "fails" for outcome in outcomes)
    assert least <= flagged / laboratories <= most
