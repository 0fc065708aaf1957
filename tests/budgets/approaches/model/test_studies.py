import json

import pytest
from django.urls import reverse

from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import draft_document, import_document
from budgets.approaches.model.studies.report import study_blocks
from budgets.library import example
from labmu.audit import trail
from labmu.metrology import evaluate, parse_document
from tests.support.forms import submit


@pytest.fixture
def budget(by):
    inputs = [
        {"name": "a", "value": 50, "components": [{"name": "Bias", "u": 3}]},
        {"name": "b", "value": 50, "components": [{"u": 4}]},
    ]
    made_up = {"format": "labmu-budget/1", "approach": "model", "equations": ["y = a + b"], "inputs": inputs}
    return import_document(parse_document(made_up), by)


def send(pages, budget, panel, typed, *more):
    return submit(pages, reverse(f"budget-{panel}", args=[budget.pk, *more]), typed)


@pytest.mark.parametrize(
    ("kind", "typed", "variances"),
    [
        ("sizes", {"sizes": "4, 8, 10, 15 %"}, [20, 32, 41, 72.25]),
        ("sizes", {"sizes": "0,5; 2"}, [16.25, 20]),
        ("values", {"values": "1, 2"}, [25, 25]),
        ("distributions", {"scenarios-quantities": ["a:", "b:"]}, [25] * 9),
        (
            "correlations",
            {"scenarios-switched": ["all"], "quantity": "a", "correlated_with": "b", "r": "-1, 1"},
            [25, 1, 49],
        ),
    ],
)
def test_one_step_makes_a_set(pages, budget, kind, typed, variances):
    assert send(pages, budget, f"scenario-{kind}", typed).status_code == 302
    assert [s.outputs[0].u ** 2 for s in draft_result(budget).scenarios] == pytest.approx(variances)


@pytest.mark.parametrize(
    "sizes", ["4, -8", "4, x", "4 %, 8", "4,8,10", "4 8", ";", "; ".join(map(str, range(101)))]
)
def test_bad_sizes_are_kept_and_none_is_stored(pages, budget, sizes):
    response = send(pages, budget, "scenario-sizes", {"sizes": sizes})
    assert response.context["form"].errors
    assert sizes in response.text
    assert not budget.scenarios.exists()


def test_scenarios_are_combined_renamed_and_removed(pages, budget):
    send(pages, budget, "scenario-values", {"values": "100"})
    first = budget.scenarios.get()
    send(pages, budget, "scenario-sizes", {"sizes": "4 %", "base": first.pk})
    second = budget.scenarios.last()
    send(pages, budget, "scenarios", {f"scenarios-{first.pk}-gone": "on", f"{second.pk}-name": "<b>Both"})
    (found,) = draft_result(budget).scenarios
    assert found.outputs[0].u ** 2 == pytest.approx(32)
    assert "&lt;b&gt;Both" in pages.get(budget.get_absolute_url()).text


def test_a_removed_component_is_said_and_blocks_nothing(pages, budget, by):
    send(pages, budget, "scenario-sizes", {"sizes": "1"})
    trail.delete(budget.inputs.get(name="a").components.get(), by)
    assert "a has no component named “Bias”" in pages.get(budget.get_absolute_url()).text


def test_targets_are_asked_changed_and_removed(pages, budget):
    send(pages, budget, "target-change", {"amount": "9 %"})
    send(pages, budget, "target-limit", {"amount": "9", "error": "a:"})
    page = pages.get(budget.get_absolute_url()).text
    # √(4.5² − 4²) = 2.0616
    assert "A change of 9 % in y cannot be shown" in page
    assert "from 3.00 to 2.06 or less" in page
    change, limit = budget.targets.all()
    send(pages, budget, "target", {f"target-{change.pk}-shared": ["b:"]}, change.pk)
    send(pages, budget, "target", {"remove": "yes"}, limit.pk)
    assert [target.difference.shown for target in draft_result(budget).targets] == [True]
    assert "amount" in send(pages, budget, "target-change", {"amount": "0"}).context["form"].errors


def test_the_effluent_example_is_stored_whole_and_reported(by):
    document = example("effluent-indicator").document
    stored = draft_document(import_document(document, by))
    assert (stored.scenarios, stored.targets) == (document.scenarios, document.targets)
    report = json.dumps(list(study_blocks(stored, evaluate(stored, simulate=False))))
    assert "cannot be shown" in report
    assert "One flume error for all days" in report
