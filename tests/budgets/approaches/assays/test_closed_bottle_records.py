import pytest
from django.urls import reverse

from budgets.approaches.documents import draft_document, import_document
from budgets.library.catalogue import example
from budgets.models.assays.closed_bottle import ClosedBottleSetup
from labmu.metrology import parse_document
from tests.support.forms import submit
from tests.support.revisions import approved

TEST = example("closed-bottle-made-up").document


@pytest.fixture
def bottles(by):
    return import_document(TEST, by)


def choose(pages, bottles, budget):
    changes = {"setup-top_down_budget": budget.pk, "setup-stated_U": ""}
    return submit(pages, reverse("budget-setup", args=[bottles.pk]), changes)


def test_u_follows_the_revision_in_force(pages, by, bottles):
    budget = import_document(example("biodegradability").document, by)
    revision = approved(budget, by)
    assert choose(pages, bottles, budget).status_code == 302
    assert f"Source of U: {revision.reference}" in pages.get(bottles.get_absolute_url()).text
    shown = pages.get(reverse("api-budget-closed-bottle", args=[bottles.pk])).json()
    assert shown["top_down_budget"] == budget.pk
    document = draft_document(bottles)
    copy = import_document(document, by)
    assert ClosedBottleSetup.objects.get(budget=copy).top_down_budget == budget
    assert draft_document(copy) == document


def test_a_budget_in_another_unit_is_refused(pages, by, bottles):
    budget = import_document(example("dichloroethane").document, by)
    approved(budget, by)
    assert "Choose one whose unit is % degradation" in choose(pages, bottles, budget).text


def test_another_laboratorys_budget_round_trips(pages, by):
    foreign = {
        "reference": "MU-0001-1",
        "key": "made up",
        "document": example("biodegradability").document.as_json(),
    }
    document = parse_document(TEST.as_json() | {"stated_U": None, "top_down_budget": foreign})
    budget = import_document(document, by)
    assert submit(pages, reverse("budget-setup", args=[budget.pk])).status_code == 302
    assert draft_document(budget) == document


def test_doc_readings_are_pasted_and_judged_at_70(pages, bottles):
    submit(pages, reverse("budget-setup", args=[bottles.pk]), {"setup-basis": "DOC", "setup-stated_U": "5"})
    text = (
        "Day\tBlank\tTest 1\tTest 2\tReference\tToxicity control\n"
        "0\t1\t31\t31\t31\t61\n7\t1\t7\t7\t4\t10\n28\t1\t4\t4\t2\t5"
    )
    changes = {"readings-text": text, "correction_reason": "Another test"}
    answer = submit(pages, reverse("budget-data", args=[bottles.pk, "readings"]), changes)
    assert answer.status_code == 302
    page = pages.get(bottles.get_absolute_url()).text
    assert "above the pass level of 70 % by more than U within the 10-day window" in page
    assert "Toxicity control" in page
