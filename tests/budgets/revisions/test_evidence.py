"""What a revision's page tells of its data, its flags and its dates. All data are made up."""

import datetime
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from budgets.approaches.documents import draft_document, import_document
from budgets.models import (
    Certificate,
    CertifiedValue,
    Measurement,
    PTResult,
    PTRound,
    ReferenceMaterial,
    Revision,
)
from budgets.revisions import flags, submitting
from budgets.revisions.data_changes import changed_data
from labmu.audit import trail
from labmu.metrology import parse_document
from simulations.models import Job
from tests.support.forms import submit
from tests.support.living import issued_test_report, zinc_document
from tests.support.reading import page_text
from tests.support.revisions import approved, second_person
from tests.support.server import PASSWORD


@pytest.fixture
def budget(by):
    return import_document(parse_document(zinc_document()), by)


@pytest.fixture
def revision(budget, by):
    return approved(budget, by)


def change(record, by, why="", **values):
    for name, value in values.items():
        setattr(record, name, value)
    return trail.save(record, by, why)


def of_batch(name):
    return Measurement.objects.get(batch=name)


def test_it_links_to_each_record_behind_it(revision, by, pages):
    material = ReferenceMaterial.objects.get()
    assert "No file is attached" in page_text(pages.get(revision.get_absolute_url()))
    file = trail.save(Certificate(material=material, filename="c.pdf", content=b"%PDF-"), by)
    page = pages.get(revision.get_absolute_url()).text
    records = [material, PTRound.objects.get(), *(use.series for use in revision.drawn.all())]
    for url in (reverse("certificate", args=[file.pk]), *(each.get_absolute_url() for each in records)):
        assert f'href="{url}"' in page
    uses = pages.get(f"/api/v1/revisions/{revision.pk}/evidence/").json()["uses"]
    assert [(use["count"], use["material"], use["certificates"], use["pt_rounds"]) for use in uses] == [
        (24, None, [], []),
        (8, material.pk, [file.pk], []),
        (6, None, [], [PTRound.objects.get().pk]),
    ]


def test_only_later_corrections_of_its_own_data_are_listed(budget, by, pages):
    change(of_batch("B4"), by, "Before it was submitted", value=10.25)
    revision, series = approved(budget, by), of_batch("B1").series
    change(trail.save(Measurement(series=series, value=10.0), by), by, "Not its own", value=10.1)
    change(of_batch("B5"), by, analyst="Only filled in")
    change(series, by, name="Only renamed")
    change(of_batch("B1"), by, "Typing error", value=9.9)
    change(of_batch("B2"), by, exclusion_reason="Air bubble")
    trail.delete(of_batch("B3"), by, "Entered twice")
    change(PTResult.objects.first(), by, "Final report", assigned=10.05)
    change(CertifiedValue.objects.get(), by, "Reissued", value=10.02)

    found = pages.get(f"/api/v1/revisions/{revision.pk}/evidence/").json()["corrections"]
    assert [(each["act"], each["result"], each["reason"]) for each in found] == [
        ("corrected", "The certified value", "Reissued"),
        ("corrected", "10.1 · Spring", "Final report"),
        ("deleted", "10 · 2025-01-03 · B3", "Entered twice"),
        ("excluded", "10.1 · 2025-01-02 · B2", "Air bubble"),
        ("corrected", "9.8 · 2025-01-01 · B1", "Typing error"),
    ]
    page = page_text(pages.get(revision.get_absolute_url()))
    assert "3 corrected, 1 excluded, 1 deleted" in page
    assert "Value: 9.8 → 9.9 Typing error analyst" in page


def test_its_queries_do_not_grow_with_series_corrections_or_test_reports(by, pages):
    def corrected(controls):
        document = zinc_document(controls) | {"method": {"code": "ZN" if controls == 1 else "ZN2"}}
        revision = approved(import_document(parse_document(document), by), by)
        for use in revision.drawn.all()[:controls]:
            change(use.series.measurements.first(), by, "Typing error", value=9.85)
        return revision

    def count(url):
        with CaptureQueriesContext(connection) as captured:
            pages.get(url)
        return len(captured)

    small = corrected(1)
    issued_test_report(by)
    few = count(small.get_absolute_url()), count("/")
    issued_test_report(by)
    large = corrected(4)
    assert (count(small.get_absolute_url()), count("/")) == few
    assert count(large.get_absolute_url()) <= few[0]


def test_a_flag_is_shown_to_the_next_signer_and_stays_on_the_superseded(revision, by, pages):
    report = issued_test_report(by)
    flags.raise_flag(revision, "data", "The scatter has doubled.", by)
    second = submitting.submit(revision.budget, by)
    pages.force_login(second_person().user)
    for url in (second.get_absolute_url(), reverse("revision-approve", args=[second.pk])):
        assert "would replace: U no longer holds. The scatter has doubled." in page_text(pages.get(url))
    submit(pages, url, {"password": PASSWORD, "note": "Checked against the chart"})
    page = page_text(pages.get(second.get_absolute_url()))
    assert f"{second.reference} is approved, and in force from" in page
    assert "Checked against the chart" in page
    page = page_text(pages.get(revision.get_absolute_url()))
    for words in ("was flagged when it ended", "The scatter has doubled.", "1 issued test report cites it"):
        assert words in page
    assert report.number in page_text(pages.get(reverse("revision-test-reports", args=[revision.pk])))


def test_an_overdue_revision_says_so_and_what_to_do(revision, pages, monkeypatch):
    late = revision.review_due + datetime.timedelta(days=55)
    monkeypatch.setattr(timezone, "localdate", lambda *moment: late)
    assert f"It was due on {revision.review_due}, 55 days ago" in page_text(
        pages.get(revision.get_absolute_url())
    )
    drafted = pages.post(reverse("budget-draft-next", args=[revision.budget_id]), follow=True)
    assert "Nothing has changed since revision 1" in page_text(drafted)


def test_a_check_whose_job_failed_is_shown_and_asked_for_again(revision, by, pages):
    trail.save(Measurement(series=of_batch("B1").series, value=10.0), by)
    Job.objects.filter(kind="check").update(status="failed")
    page = page_text(pages.get(revision.get_absolute_url()))
    assert "Check of new data failed" in page
    assert "No new results yet" not in page
    assert "waiting in the queue" in page_text(
        pages.post(reverse("revision-check", args=[revision.pk]), follow=True)
    )
    assert Job.objects.filter(kind="check", status="queued").count() == 1


def test_a_wrong_password_and_a_wrong_date_are_told_together(budget, by, pages):
    url = reverse("revision-approve", args=[submitting.submit(budget, by).pk])
    pages.force_login(second_person().user)
    typed = {"password": "wrong", "effective_from": "2001-01-01", "review_due": "2002-01-01"}
    assert set(pages.post(url, typed).context["form"].errors) == {"password", "effective_from"}


def test_its_author_sees_who_can_approve_and_its_pdf(budget, by, pages):
    revision = submitting.submit(budget, by)
    assert "Nobody else has the role approver" in page_text(pages.get(revision.get_absolute_url()))
    second_person()
    assert "Who can approve it: signer." in page_text(pages.get(revision.get_absolute_url()))
    pdf = pages.get(reverse("revision-preview", args=[revision.pk])).content
    first_page = PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    assert revision.reference in first_page
    assert "DRAFT" in first_page


def test_submitting_names_what_is_missing(budget, by, pages):
    bare = {"format": "labmu-budget/1", "approach": "top-down"}
    bare["ranges"] = [{"basis": "relative", "components": [{"kind": "control", "values": [9, 10, 11]}]}]
    other = import_document(parse_document(bare), by)
    lacking, whole = (
        page_text(pages.get(reverse("budget-submit", args=[each.pk]))) for each in (other, budget)
    )
    for words in ("no method", "no unit", "no working range"):
        assert (words in lacking, words in whole) == (True, False)
    assert "See the finding" in lacking
    assert "Note for the reviewer" in lacking


def test_an_unchanged_draft_is_known_without_reading_the_revision_again(
    revision, by, django_assert_num_queries
):
    draft = draft_document(revision.budget)
    assert submitting.says_the_same(revision, draft)
    brief = Revision.objects.brief().get(pk=revision.pk)
    with django_assert_num_queries(0):
        assert submitting.says_the_same(brief, draft)
    change(of_batch("B1"), by, "Typing error", value=9.9)
    assert not submitting.says_the_same(brief, draft_document(revision.budget))


def test_a_result_that_changes_sides_is_listed_once(budget, by):
    def rows(old, new):
        [found] = changed_data(old, new)
        return found.before, found.now, [(row.change, row.result, row.date, row.reason) for row in found.rows]

    old = draft_document(budget).as_json()
    change(of_batch("B3"), by, exclusion_reason="Air bubble")
    trail.save(Measurement(series=of_batch("B1").series, value=10.4), by)
    new = draft_document(budget).as_json()
    excluded = ("10", "2025-01-03", "Air bubble")
    assert rows(old, new) == (24, 24, [("excluded", *excluded), ("added", "10.4", "", "")])
    assert rows(new, old) == (24, 24, [("included", *excluded), ("removed", "10.4", "", "")])
