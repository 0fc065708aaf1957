import datetime

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from budgets import library
from budgets.approaches.documents import import_document
from budgets.approaches.services import delete_budget
from budgets.models import Component, Measurement, Revision, Series
from budgets.revisions import comparison, review, submitting
from budgets.revisions.data_changes import ChangedRow, DataChange, changed_data
from labmu.accounts.models import Laboratory
from labmu.audit import trail
from labmu.audit.actor import Actor, Channel
from labmu.metrology import parse_document
from labmu.refusal import Refusal
from simulations.models import Job
from simulations.transitions import claim, fail
from tests.api.calls import refused
from tests.documents import ph_document
from tests.support.forms import submit
from tests.support.living import zinc_document
from tests.support.revisions import approved, run_jobs, second_person
from tests.support.server import PASSWORD

DAY = datetime.timedelta(days=1)
NO_PRECISION = {
    "format": "labmu-budget/1",
    "approach": "top-down",
    "ranges": [
        {"basis": "relative", "components": [{"kind": "recovery", "recoveries": [0.9, 1.1], "u_spike": 0}]}
    ],
}


def widen_a_buffer(by):
    component = Component.objects.get(input__name="pH2")
    component.size = 0.1
    trail.save(component, by)


def test_a_revision_stays_as_submitted_while_its_draft_moves_on(ph_budget, by):
    revision = submitting.submit(ph_budget, by)
    widen_a_buffer(by)
    revision.refresh_from_db()
    assert (revision.state, revision.statement) == ("in-review", "pHx = 7.024 ± 0.043")
    assert revision.document["inputs"][4]["components"][0]["half_width"] == 0.05
    with pytest.raises(Refusal, match="still in review"):
        submitting.submit(ph_budget, by)
    with pytest.raises(Refusal, match="never deleted"):
        delete_budget(ph_budget, by)


def test_a_missing_simulation_is_run_first(by):
    budget = import_document(parse_document(ph_document(monte_carlo={"trials": 1000})), by)
    revision = submitting.submit(budget, by)
    with pytest.raises(Refusal, match="still computing"):
        review.approve(revision, second_person(), PASSWORD)
    run_jobs()
    revision.refresh_from_db()
    assert revision.state == "in-review"
    assert revision.result["outputs"][0]["monte_carlo"]["seed"] == revision.document["monte_carlo"]["seed"]


def test_one_withdrawn_while_computing_stays_withdrawn(by):
    budget = import_document(parse_document(ph_document(monte_carlo={"trials": 1000})), by)
    review.withdraw(submitting.submit(budget, by), by, "Too early")
    run_jobs()
    assert Revision.objects.get().state == "withdrawn"


def test_the_author_signs_only_in_a_one_person_laboratory(ph_budget, make_user):
    author = Actor(make_user("approver"), Channel.PAGE)
    revision = submitting.submit(ph_budget, author)
    with pytest.raises(PermissionDenied, match="second person"):
        review.approve(revision, author, PASSWORD)
    trail.save(Laboratory(pk=1, second_person=False), author)
    with pytest.raises(Refusal, match="password"):
        review.approve(revision, author, "a wrong one")
    assert review.approve(revision, author, PASSWORD).is_self_approved


def test_a_serious_finding_blocks_approval_until_it_is_justified(by):
    revision = submitting.submit(import_document(parse_document(NO_PRECISION), by), by)
    with pytest.raises(Refusal, match=r"justifications\.no-precision"):
        review.approve(revision, second_person(), PASSWORD)
    submitting.justify(revision, {"no-precision": "Made up."}, by)
    assert review.approve(revision, second_person(), PASSWORD).state == "approved"


def test_a_returned_attempt_leaves_its_number(ph_budget, by):
    review.send_back(submitting.submit(ph_budget, by), second_person(), "Name the buffers")
    assert [approved(ph_budget, by).number, approved(ph_budget, by).number] == [1, 2]


def test_one_revision_is_in_force_on_each_day(ph_budget, by):
    today = timezone.localdate()
    first = approved(ph_budget, by)
    second = approved(ph_budget, by, effective_from=today + 2 * DAY)
    in_force = [list(Revision.objects.in_force(today + n * DAY)) for n in range(-1, 4)]
    assert in_force == [[], [first], [first], [second], [second]]
    assert Revision.objects.get(pk=first.pk).state == "superseded"
    review.withdraw(second, second_person(), "Wrong buffers")
    assert not Revision.objects.in_force(today + 2 * DAY)


def test_no_approval_is_backdated(ph_budget, by):
    with pytest.raises(Refusal, match="before today"):
        approved(ph_budget, by, effective_from=timezone.localdate() - DAY)


def test_a_review_falls_on_the_month_s_last_day_if_it_must(db):
    assert review.usual_review_date(datetime.date(2028, 2, 29)) == datetime.date(2029, 2, 28)


def test_another_budget_of_the_method_is_superseded_only_when_asked(ph_budget, by):
    first = approved(ph_budget, by)
    rival = import_document(parse_document(ph_document()), by)
    approved(rival, by)
    assert Revision.objects.in_force(timezone.localdate()).count() == 2
    last = approved(rival, by, also_supersedes=[first])
    assert list(Revision.objects.in_force(timezone.localdate())) == [last]


def test_the_comparison_names_the_input_the_data_and_both_results(pages, ph_budget, by):
    old = approved(ph_budget, by)
    widen_a_buffer(by)
    trail.save(Measurement(series=Series.objects.get(pasted_for__name="E1"), value=182.4), by)
    new = submitting.submit(ph_budget, by)
    assert changed_data(old.document, new.document) == [
        DataChange("E1", 5, 6, [ChangedRow("added", "182.4")])
    ]
    page = pages.get(reverse("revision-compare", args=[new.pk])).text
    for text in ("7.024 ± 0.043", "7.024 ± 0.074", "tolerance ± 0.05", "tolerance ± 0.1"):
        assert text in page
    assert comparison.changed_blocks(old, old) == []


@pytest.mark.sqlite_only
@pytest.mark.parametrize("example", library.examples(), ids=lambda example: example.slug)
def test_each_example_is_submitted_by_page_and_compared(pages, by, example):
    document = example.document.as_json()
    document |= {"monte_carlo": {"trials": 1000}} if "equations" in document else {}
    budget = import_document(parse_document(document), by)
    url = reverse("budget-submit", args=[budget.pk])
    needed = [name for name in pages.get(url).context["form"].fields if name.startswith("justify")]
    address = submit(pages, url, dict.fromkeys(needed, "Made up.")).url
    run_jobs()
    assert "<h2>Findings</h2>" in pages.get(address).text
    other = submitting.submit(import_document(parse_document(ph_document()), by), by)
    assert "Before" in pages.get(f"{address}compare/", {"with": other.pk}).text


def test_a_simulation_that_cannot_start_refuses_the_submission(pages, by):
    """A normal and a rectangular input reach r = √(3/π) = 0.977 at most."""
    inputs = [
        {"name": "a", "value": 1, "components": [{"u": 0.1}]},
        {"name": "b", "value": 1, "components": [{"distribution": "rectangular", "half_width": 0.1}]},
    ]
    correlations = [{"between": ["a", "b"], "r": 0.99}]
    document = ph_document(equations=["y = a + b"], inputs=inputs, correlations=correlations)
    asked = import_document(parse_document(document | {"monte_carlo": {}}), by)
    assert refused(pages, "POST", f"budgets/{asked.pk}/submit/", {}) == ["correlations.0.r"]
    assert "reach only 0.977" in pages.get(f"/budgets/{asked.pk}/submit/", follow=True).text
    url = f"/budgets/{import_document(parse_document(document), by).pk}/submit/"
    assert "or do without the simulation" in submit(pages, url).text
    assert not Revision.objects.exists()
    submit(pages, url, {"simulate": ""})
    assert Revision.objects.get().state == "in-review"


def test_a_revision_whose_simulation_failed_says_how_to_go_on(pages, by):
    budget = import_document(parse_document(ph_document(monte_carlo={})), by)
    page = submitting.submit(budget, by).get_absolute_url()
    assert "withdraw this revision" not in pages.get(page).text
    fail(claim(Job.objects.get().pk, "tests"), Refusal("", "Made up."))
    assert all(words in pages.get(page).text for words in ("Made up.", "withdraw this revision", "Try again"))


def test_a_returned_attempt_is_told_from_the_revision_that_took_its_number(pages, by):
    budget = import_document(parse_document(zinc_document()), by)
    attempt = review.send_back(submitting.submit(budget, by), second_person(), "Look again")
    revision = approved(budget, by)
    assert pages.get("/search/", {"q": attempt.reference}).url == revision.get_absolute_url()
    for page in (f"/search/?q=MU-{budget.pk}", Series.objects.first().get_absolute_url()):
        assert pages.get(page).text.lower().count("returned attempt of") == 1
    assert pages.get(budget.get_absolute_url()).text.count("Attempt at revision 1") == 1
    assert "now means" in pages.get(attempt.get_absolute_url()).text
    assert "now means" not in pages.get(revision.get_absolute_url()).text
