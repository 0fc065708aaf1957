"""Made-up nitrate results through a test report's life. u is 5 % of the result, so U is 10 %."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.utils import timezone

from budgets.approaches.documents import import_document
from budgets.models import Flag, Method
from budgets.models.customer_report import CustomerReport, ReportSubmission
from budgets.models.specification import Specification
from budgets.reports.verifying.verification import verify
from budgets.revisions import review as revision_review
from budgets.samples.customer_reports import drafts, review
from budgets.samples.customer_reports.content import content_of
from labmu.accounts.models import Laboratory
from labmu.audit import trail
from labmu.metrology import parse_document
from labmu.refusal import Refusal
from tests.support.forms import submit
from tests.support.reading import pdf_text
from tests.support.revisions import approved, second_person
from tests.support.server import PASSWORD

API = "/api/v1/test-reports/"
PASTED = """Sample;Method;Result;Specification;Provider;Description
001;NO3;43.2;Nitrate limit;;Tap water, cooled
002;NO3;48;Nitrate limit;;
003;NO3;0.2;Nitrate limit;;
004;NO3;<0.7;;;
004;Lead by ICP-MS;1.234;;Made-up Metals;#[*bold*]
"""


@pytest.fixture
def revision(by):
    laboratory = Laboratory.current()
    laboratory.name, laboratory.address = "Made-up Laboratory", "1 Example Road"
    trail.save(laboratory, by)
    trail.save(Specification(name="Nitrate limit", unit="mg/L", upper=50, rule="four-outcomes"), by)
    document = {"format": "labmu-budget/1", "title": "Nitrate", "approach": "top-down", "unit": "mg/L"}
    document["method"] = {"code": "NO3", "analyte": "Nitrate", "loq": 0.5}
    document["ranges"] = [{"basis": "relative", "components": [{"kind": "stated", "u": 0.05}]}]
    return approved(import_document(parse_document(document), by), by)


def fields(results=PASTED):
    today = timezone.localdate()
    return {"customer": "Made-up Water", "contact": "2 Example Lane", "results": results, "tested_on": today}


@pytest.fixture
def draft(pages, revision):
    page = submit(pages, "/test-reports/new/", fields())
    assert page.status_code == 302, page.context["form"].errors
    return CustomerReport.objects.get()


def issue(report, by):
    return review.issue(review.submit(report, by), second_person(), PASSWORD)


def file_of(pages, report):
    return pages.get(f"/test-reports/{report.pk}/report/").content


def verdict_on(pages, pdf):
    return pages.post("/verify/", {"file": SimpleUploadedFile("report.pdf", pdf)}).text


def test_the_issued_report_says_what_the_standard_asks(pages, draft, revision, by):
    assert [line.verdict for line in content_of(draft).lines[:3]] == ["pass", "conditional-pass", "pass"]
    text = pdf_text(file_of(pages, issue(draft, by)))
    for words in (
        *(f"Test report {draft.number}", "1 Example Road", "2 Example Lane", "page 1 of", "End of report"),
        *("(43.2 ± 4.3) mg/L", "k = 2", revision.reference, "< 0.5 mg/L", "Below the limit", "< 0.7 mg/L"),
        *(
            "Conditional pass",
            "four outcomes",
            "≤ 50 mg/L",
            "Made-up Metals",
            "#[*bold*]",
            "Authorised for issue by",
        ),
        *("relate only to the items tested", "except in full", "as received"),
    ):
        assert words in text
    assert revision.get_absolute_url() in pages.get(draft.get_absolute_url()).text


def test_saving_the_form_as_it_is_changes_nothing(pages, draft):
    before = trail.history(draft).count()
    assert submit(pages, f"/test-reports/{draft.pk}/edit/").status_code == 302
    assert trail.history(draft).count() == before
    assert draft.results.first().sample == "001"


@pytest.mark.parametrize(
    ("results", "words"),
    [
        ("Sample;Method;Reslt\nA;NO3;1", "Did you mean “Result”"),
        ("Sample;Method;Result\nA;NO3;1\nB;NO3;n.d.", "Line 3"),
        ("Sample;Method;Result;Specification\nA;NO3;1;Other", "no specification"),
        ("Sample;Method;Result;Tested\nA;NO3;1;2099-01-31\nB;NO3;1;", "in the future"),
    ],
)
def test_a_bad_table_is_refused_and_kept(pages, revision, results, words):
    page = submit(pages, "/test-reports/new/", fields(results))
    assert words in page.text
    assert results in page.text
    assert not CustomerReport.objects.exists()


@pytest.mark.parametrize("row", ["A;NO4;1;mg/L", "A;NO3;1;µg/L"])
def test_a_mistake_is_not_submitted(pages, revision, by, row):
    submit(pages, "/test-reports/new/", fields(f"Sample;Method;Result;Unit\n{row}"))
    with pytest.raises(Refusal, match=r"results\.0"):
        review.submit(CustomerReport.objects.get(), by)


def test_submitting_freezes_it_until_it_is_returned(draft, by):
    report = review.submit(draft, by)
    specification = Specification.objects.get()
    specification.upper = 10
    trail.save(specification, by)
    assert content_of(report).lines[0].verdict == "pass"
    with pytest.raises(Refusal, match="in review"):
        drafts.save_draft(draft, by, [])
    assert content_of(review.send_back(report, second_person(), "New limit")).lines[0].verdict == "fail"


def test_signing_needs_a_second_person_a_password_and_a_revision_in_force(client, draft, revision, by):
    signer = second_person()
    review.submit(draft, signer)
    client.force_login(signer.user)
    assert (
        client.post(f"{API}{draft.pk}/issue/", {"password": PASSWORD}, "application/json").status_code == 403
    )
    review.submit(review.send_back(draft, signer, "Mine"), by)
    with pytest.raises(Refusal, match="password"):
        review.issue(draft, signer, "wrong")
    revision_review.withdraw(revision, signer, "Made up")
    with pytest.raises(Refusal, match="is no longer in force"):
        review.issue(draft, signer, PASSWORD)


def test_an_amendment_replaces_it_and_the_old_file_is_kept(pages, draft, by):
    first = file_of(pages, issue(draft, by))
    assert "not been amended or withdrawn" in verdict_on(pages, first)
    amended = issue(drafts.amend(draft, by, "Sample 002", "Typing error"), by)
    text = pdf_text(second := file_of(pages, amended))
    assert all(
        words in text for words in (f"replaces test report {draft.number}", "Sample 002", "Typing error")
    )
    assert file_of(pages, draft) == first
    answer = pages.post("/api/v1/verify/", first, "application/pdf").json()
    assert (answer["status"], answer["superseded_by"]) == ("superseded", amended.pk)
    review.withdraw(amended, second_person(), "Wrong customer")
    assert "Wrong customer" in verdict_on(pages, second)
    with pytest.raises(DatabaseError), transaction.atomic():
        ReportSubmission.objects.update(pdf=b"other")


def test_a_retry_by_external_id_never_doubles_a_report(pages, revision):
    def post(url, body):
        return pages.post(url, body, "application/json")

    result = {"sample": "A", "method": "NO3", "value": 20, "tested_on": str(timezone.localdate())}
    body = {"external_id": "J-1", "customer": "Made up", "contact": "Made up", "results": [result]}
    first = post(API, body)
    url = f"{API}{first.json()['id']}/"
    assert (first.status_code, post(f"{url}submit/", {}).json()["state"]) == (201, "in-review")
    assert post(API, body).status_code == 200
    assert post(API, body | {"results": [result | {"value": 21}]}).status_code == 400
    assert [line["U"] for line in pages.get(f"{url}results/").json()["results"]] == [pytest.approx(2)]
    assert CustomerReport.objects.count() == 1


def test_a_looked_up_row_is_a_reports_row_and_comes_back_the_same(pages, revision):
    day, guarded = str(timezone.localdate()), {"upper": 50, "rule": "guarded-acceptance", "inclusive": False}
    rows = [
        {"id": 7, "method": "no3", "value": 43.2, "specification": guarded},
        {"id": "b", "sample": "W-1", "method_id": revision.method_id, "value": "<LOQ", "dilution": 2},
        {"id": "c", "method": "NO3", "qualifier": ">", "value": 80, "specification": "Nitrate limit"},
    ]
    body = {"results": [row | {"tested_on": day} for row in rows]}
    looked_up = pages.post("/api/v1/uncertainty/", body, "application/json").json()["results"]
    report = pages.post(API, body | {"customer": "Made up", "contact": "-"}, "application/json").json()
    url = f"{API}{report['id']}/"
    assert pages.put(url, report, "application/json").json()["results"] == report["results"]
    stated = pages.get(f"{url}results/").json()["results"]
    assert [row["printed"] for row in stated] == ["(43.2 ± 4.3)\xa0mg/L", "< 1\xa0mg/L", "> 80\xa0mg/L"]
    for asked, row in zip(looked_up, stated, strict=True):
        assert asked | {"sample": asked["sample"] or str(asked["id"])} == {key: row[key] for key in asked}
    assert submit(pages, f"/test-reports/{report['id']}/edit/").status_code == 302
    assert [row["conformity"] for row in pages.get(f"{url}results/").json()["results"]] == [
        row["conformity"] for row in stated
    ]


@pytest.mark.parametrize(
    ("row", "field"),
    [
        (None, "results.0"),
        ({"value": "ND"}, "results.0.value"),
        ({"value": None}, "results.0.value"),
        ({"tested_on": None}, "results.0.tested_on"),
        ({"inputs": {"m": {}}}, "results.0.inputs.m"),
        ({"specification": {"upper": "x"}}, "results.0.specification.upper"),
    ],
)
def test_a_bad_row_is_refused_by_its_key(pages, row, field):
    good = {"id": "A", "method": "NO3", "value": 1, "tested_on": "2020-01-01"}
    body = {"customer": "Made up", "contact": "-", "results": [row and good | row]}
    assert pages.post(API, body, "application/json").json()["errors"][0]["field"] == field


def test_a_flag_raised_in_review_needs_a_reason_that_stays(pages, draft, revision, by):
    review.submit(draft, by)
    trail.save(Flag(revision=revision, kind=Flag.Kind.values[0], message="Made up"), by)
    assert f"is from {revision.reference}, which is flagged" in pages.get(draft.get_absolute_url()).text
    with pytest.raises(Refusal, match="justification"):
        review.issue(draft, second_person(), PASSWORD)
    review.issue(draft, second_person(), PASSWORD, "Far from the limit")
    page = pages.get(draft.get_absolute_url()).text
    assert all(words in page for words in ("Issued in spite of", "Far from the limit", "Flagged on"))
    assert "Flagged on" in verdict_on(pages, file_of(pages, draft))


def test_a_figure_below_a_raised_loq_is_not_issued_in_silence(draft, revision, by):
    review.submit(draft, by)
    revision.method.loq = 45
    trail.save(revision.method, by)
    with pytest.raises(Refusal, match="001: a figure is printed below the LOQ"):
        review.issue(draft, second_person(), PASSWORD)


def test_a_method_without_a_budget_still_has_its_loq_and_only_its_own_specification(pages, revision, by):
    trail.save(Method(name="Copper", code="CU", unit="µg/L", loq=2), by)
    limit = trail.save(Specification(name="Own", method=revision.method, upper=50), by)
    given = fields("Sample;Method;Result\nA;NO3;<LOQ\nA;CU;0.2") | {"specification": limit.pk}
    submit(pages, "/test-reports/new/", given)
    lines = content_of(CustomerReport.objects.get()).lines
    assert [(line.statement, line.verdict) for line in lines] == [
        ("< 0.5\xa0mg/L", "pass"),
        ("< 2\xa0µg/L", None),
    ]


def test_looked_up_rows_are_carried_into_a_new_report(pages, revision):
    answers = pages.post("/samples/", {"pasted-table": "Sample;Method;Result\n01;NO3;4,5\n02;NO3;>1.125"})
    form = pages.post("/test-reports/new/", {"looked_up": answers.context["for_report"]}).context["form"]
    assert not form.errors
    assert form.fields["tested_on"].required
    submit(
        pages, "/test-reports/new/", fields(form["results"].value()) | {"decimal": form["decimal"].value()}
    )
    stored = CustomerReport.objects.get().results.values_list("sample", "qualifier", "value")
    assert list(stored) == [("01", "", 4.5), ("02", ">", 1125)]


def test_an_altered_file_is_known_by_the_number_that_it_bears(pages, draft, by):
    altered = file_of(pages, issue(draft, by)) + b"\n% more"
    assert f"It names {draft.number}, but differs" in verdict_on(pages, altered)
    answer = pages.post("/api/v1/verify/", altered, "application/pdf").json()
    assert (answer["agrees"], answer["issued"], answer["test_report"]) == (False, False, draft.pk)
    with pytest.raises(Refusal, match="under “Verify a report”"):
        verify(altered)


def test_a_specification_takes_its_risk_in_per_cent(pages):
    given = {"name": "Nickel", "lower": "16", "upper": "18", "rule": "guarded-acceptance", "risk": "5"}
    assert "above the lower limit" in submit(pages, "/specifications/new/", given | {"upper": "15"}).text
    page = pages.get(submit(pages, "/specifications/new/", given).url)
    assert "risk of 5 %" in page.text
    assert pages.get("/api/v1/specifications/").json()["results"][0]["risk"] == 0.05


def test_a_day_can_be_corrected_where_it_was_typed(pages, draft):
    submit(pages, f"/test-reports/{draft.pk}/edit/", {"tested_on": "2020-01-02"})
    assert {str(row.tested_on) for row in draft.results.all()} == {"2020-01-02"}


@pytest.mark.parametrize(("field", "column"), [("tested_on", "Tested"), ("specification", "Specification")])
def test_a_field_that_every_row_overrules_is_refused(pages, revision, by, field, column):
    other = trail.save(Specification(name="Stricter", upper=25), by)
    table = "Sample;Method;Result;Tested;Specification\n1;NO3;43.2;2020-01-02;Nitrate limit"
    agreeing = fields(table) | {"tested_on": "2020-01-02"}
    differing = {"tested_on": "2020-01-03", "specification": other.pk}[field]
    page = submit(pages, "/test-reports/new/", agreeing | {field: differing})
    assert f"another in the column {column}" in page.context["form"].errors[field][0]
    assert submit(pages, "/test-reports/new/", agreeing).status_code == 302


def test_a_test_before_the_first_revision_is_told_when_that_takes_effect(pages, revision):
    page = submit(pages, "/test-reports/new/", fields() | {"tested_on": "2020-01-02"})
    assert f"takes effect on {revision.effective_from}" in pages.get(page.url).text
