"""New data, flags and the register. All data are made up."""

import datetime

import pytest
from django.utils import timezone

from budgets import library
from budgets.approaches.documents import import_document
from budgets.models import (
    Budget,
    CertifiedValue,
    Flag,
    Input,
    Measurement,
    Method,
    PTResult,
    RangeComponent,
    Revision,
    Series,
)
from budgets.qc.series.services import save_series
from budgets.register import checks
from budgets.register.table import register_rows
from budgets.revisions import flags, review, submitting
from labmu.audit import trail
from labmu.audit.actor import Actor, Channel
from labmu.metrology import parse_document
from simulations.models import Job
from tests.api.calls import answer, refused
from tests.conftest import PASSWORD
from tests.support.forms import submit
from tests.support.living import zinc_document

STABLE = [9.8, 10.1, 10.0, 10.3, 9.7, 10.2, 9.9, 10.0] * 3
WILD = [8.0, 12.0] * 4
DAY = datetime.date(2025, 6, 1)


@pytest.fixture
def approver(make_user):
    return Actor(make_user("approver"), Channel.PAGE)


@pytest.fixture
def budget(by):
    control = {"kind": "control", "values": STABLE, "context": [{"date": "2025-01-01"}] * len(STABLE)}
    document = {"format": "labmu-budget/1", "title": "Zinc", "approach": "top-down", "method": {"name": "Zn"}}
    ranges = [{"basis": "relative", "components": [control]}]
    return import_document(parse_document(document | {"ranges": ranges}), by)


def approve(revision, approver):
    reasons = {finding["code"]: "Made up." for finding in submitting.unjustified(revision)}
    return review.approve(revision, approver, PASSWORD, justifications=reasons)


@pytest.fixture
def revision(budget, by, approver):
    return approve(submitting.submit(budget, by), approver)


def add(values, by):
    return [trail.save(Measurement(series=Series.objects.get(), value=v, date=DAY), by) for v in values]


def run_check(revision, by):
    job = Job.objects.get(kind="check", status="queued")
    Job.objects.filter(pk=job.pk).update(status="done")
    checks.check(job.revision, lambda fraction: None).keep(by)
    return revision.checks.first()


def attention():
    return [list(row.attention) for row in register_rows(timezone.localdate())]


def test_a_flag_follows_the_data(revision, by, pages):
    assert not Job.objects.filter(kind="check").exists()
    wild = add(WILD[:2], by)
    assert run_check(revision, by).verdict == "too-few"
    wild += add(WILD[2:], by)
    assert run_check(revision, by).verdict == "fails"
    assert attention() == [["no-longer-holds"]]
    assert "MU-" in pages.get("/?attention=no-longer-holds&q=zn").text
    checks_page = pages.get(f"/revisions/{revision.pk}/checks/").text
    assert "above the limit" in checks_page
    assert "8 new results in" in checks_page
    assert "21.4\xa0% (relative)" in checks_page  # √(8 × 2² / 7) / 10
    for row in wild:
        row.exclusion_reason = "Wrong bottle"
        trail.save(row, by)
    trail.create_rows(Measurement, Series.objects.get(), {"value": STABLE}, by)
    assert run_check(revision, by).verdict == "holds"
    assert attention() == [[]]


def test_results_past_the_window_or_during_review_are_new(budget, by, approver, pages):
    component = RangeComponent.objects.get()
    component.end = datetime.date(2025, 2, 1)
    trail.save(component, by)
    add(WILD[:4], by)
    submitted = submitting.submit(budget, by)
    add(WILD[4:], by)
    assert run_check(approve(submitted, approver), by).tests[0]["dof"] == 7

    page = pages.post(f"/budgets/{budget.pk}/draft-next/", follow=True)
    assert "now takes results after 2025-02-01 too" in page.text
    assert "8 added" in page.text
    assert "Draft the next revision" not in page.text
    second = approve(submitting.submit(budget, by), approver)
    assert len(second.document["ranges"][0]["components"][0]["values"]) == len(STABLE + WILD)
    assert attention() == [[]]


def test_a_correction_of_its_own_data_is_recalculated(revision, by):
    row = Measurement.objects.first()
    row.value = 12.0
    trail.save(row, by, "Typing error")
    assert [(t["test"], t["verdict"]) for t in run_check(revision, by).tests] == [("recalculation", "fails")]


@pytest.mark.sqlite_only
@pytest.mark.parametrize("slug", [e.slug for e in library.examples() if e.document.approach == "top-down"])
def test_untouched_data_are_neither_new_nor_changed(slug, by):
    revision = submitting.submit(import_document(library.example(slug).document, by), by)
    checks.check(Revision.objects.get(pk=revision.pk), lambda fraction: None).keep(by)
    assert revision.checks.get().tests == []


def test_a_change_flags_until_an_approver_dismisses_it(revision, pages, approver):
    submit(
        pages, f"/methods/{revision.method_id}/changes/new/", {"kind": "analyst", "description": "Trainee"}
    )
    assert "Trainee" in pages.get(f"/methods/{revision.method_id}/").text
    assert attention() == [["changed"]]
    url = f"/flags/{Flag.objects.get().pk}/dismiss/"
    assert pages.get(url).status_code == 403
    pages.force_login(approver.user)
    submit(pages, url, {"reason": "Trained"})
    assert (attention(), Flag.objects.get().reason) == ([[]], "Trained")


def test_the_api_records_and_dismisses(revision, pages, approver):
    change = {"method": revision.method_id, "kind": "supplier", "description": "Acid"}
    assert pages.post("/api/v1/method-changes/", change, "application/json").status_code == 201
    assert pages.get("/api/v1/register/").json()["results"][0]["attention"] == ["changed"]
    [flag] = pages.get("/api/v1/flags/?open=true").json()["results"]
    dismissal = (f"/api/v1/flags/{flag['id']}/dismiss/", {"reason": "Blanks agree"}, "application/json")
    assert pages.post(*dismissal).status_code == 403
    pages.force_login(approver.user)
    assert [pages.post(*dismissal).status_code for _ in range(2)] == [200, 400]
    assert pages.get("/api/v1/flags/?open=false").json()["count"] == 1


def test_the_register_puts_the_urgent_first_in_five_queries(revision, by, django_assert_num_queries):
    trail.save(Method(name="Arsenic"), by)
    trail.save(Budget(title="Balance"), by)
    submitting.submit(revision.budget, by)
    with django_assert_num_queries(5) as captured:
        rows = register_rows(revision.review_due + datetime.timedelta(days=1))
    assert not any('"document"' in query["sql"] for query in captured.captured_queries)
    assert [(row.name, row.state, row.why) for row in rows] == [
        ("Zn", "In force", "Review overdue; In review"),
        ("Arsenic", "No budget", "None in force"),
        ("Balance", "Draft", "None in force"),
    ]


def test_an_empty_register_says_what_to_do(pages):
    assert "Enter your first method" in pages.get("/").text


def test_a_model_input_from_a_stored_series_is_checked(by, approver):
    budget = trail.save(Budget(title="Mass", equations="y = x"), by)
    series = save_series(Series(name="Check weight"), by, STABLE)
    trail.save(Input(budget=budget, name="x", source="series", series=series), by)
    revision = approve(submitting.submit(budget, by), approver)
    add(WILD, by)
    assert [(t["test"], t["verdict"]) for t in run_check(revision, by).tests] == [("scatter", "fails")]


def test_a_pt_result_and_a_certificate_are_checked(by, approver):
    components = [
        {"kind": "reference-materials", "materials": [{"certified": 10, "u": 0.1, "values": STABLE}]},
        {"kind": "proficiency-tests", "results": [{"result": 10.1, "assigned": 10}] * 6},
    ]
    document = {"format": "labmu-budget/1", "title": "Zinc", "approach": "top-down"}
    ranges = [{"basis": "absolute", "components": components}]
    budget = import_document(parse_document(document | {"ranges": ranges}), by)
    revision = approve(submitting.submit(budget, by), approver)
    trail.save(PTResult(series=Series.objects.get(kind="proficiency"), result=12.0, assigned=10.0), by)
    assert [(t["test"], t["found"]) for t in run_check(revision, by).tests] == [("deviations", 2.0)]
    certified = CertifiedValue.objects.get()
    certified.value = 11.0
    trail.save(certified, by, "Reissued certificate")
    assert run_check(revision, by).summary.startswith(
        "The budget: the data behind the approved U have changed"
    )


def test_a_flag_stays_when_its_test_lacks_results_though_another_passes(by, approver):
    revision = approve(submitting.submit(import_document(parse_document(zinc_document()), by), by), approver)
    control, material = Series.objects.filter(kind="control").order_by("id")
    wild = [trail.save(Measurement(series=control, value=v, date=DAY), by) for v in WILD]
    for value in STABLE[:8]:
        trail.save(Measurement(series=material, value=value, date=DAY), by)
    assert run_check(revision, by).verdict == "fails"
    for row in wild[2:]:
        row.exclusion_reason = "Made up"
        trail.save(row, by)
    assert "the flag stays" in run_check(revision, by).summary
    assert Flag.objects.get().closed_at is None


@pytest.fixture
def flagged(by):
    """Flags of one kind and message on three analytes of a method, and on another method."""

    def flag_all(kind):
        for name, analyte in [("Metals", "Cd"), ("Metals", "Pb"), ("Metals", "Zn"), ("Other", "Zn")]:
            document = zinc_document() | {"method": {"name": name, "analyte": analyte}}
            revision = submitting.submit(import_document(parse_document(document), by), by)
            yield flags.raise_flag(revision, kind, analyte if kind == "data" else "New ICP", by)

    return flag_all


def test_like_flags_of_other_analytes_are_dismissed_if_they_are_ticked(pages, approver, flagged):
    cadmium, lead, zinc, foreign = flagged("data")
    pages.force_login(approver.user)
    url = f"/flags/{cadmium.pk}/dismiss/"
    assert list(pages.get(url).context["form"].like) == [lead, zinc]
    submit(pages, url, {"reason": "Wrong export", "also_dismisses": [lead.pk]})
    assert set(Flag.objects.filter(closed_at=None)) == {zinc, foreign}
    assert Flag.objects.get(pk=lead.pk).reason == "Wrong export"


def test_a_program_dismisses_like_flags_all_or_none(pages, by, approver, flagged):
    cadmium, lead, zinc, foreign = flagged("change")
    other_news = flags.raise_flag(lead.revision, "change", "New analyst", by)
    pages.force_login(approver.user)
    route, body = f"flags/{cadmium.pk}/dismiss/", {"reason": "Verified"}
    for unlike in (foreign, other_news):
        assert refused(pages, "POST", route, body | {"also_dismisses": [lead.pk, unlike.pk]}) == [
            "also_dismisses"
        ]
    answer(pages, "POST", route, body | {"also_dismisses": [lead.pk, zinc.pk]})
    assert set(Flag.objects.filter(closed_at=None)) == {foreign, other_news}
