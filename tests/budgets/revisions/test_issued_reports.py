import datetime
import hashlib
import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from budgets.approaches.documents import import_document
from budgets.models import IssuedReport, Measurement
from budgets.revisions import flags, issuing, review, submitting
from budgets.verify.provenance import examine
from labmu.audit import chain
from labmu.audit.actor import Actor, Channel
from labmu.metrology import parse_document
from tests.conftest import PASSWORD
from tests.documents import ph_document
from tests.support.living import issued_test_report, zinc_document
from tests.support.reading import pdf_text
from tests.support.revisions import approved

TITLE = '=HYPERLINK("x") <b>'


@pytest.fixture
def signer(make_user):
    return Actor(make_user("approver"), Channel.PAGE)


@pytest.fixture
def approve(by, signer):
    document = ph_document(title=TITLE)
    document.pop("monte_carlo", None)
    budget = import_document(parse_document(document), by)
    return lambda **dates: review.approve(submitting.submit(budget, by), signer, PASSWORD, **dates)


def issued(revision, by):
    issuing.issue(revision, lambda done: None).keep(by)
    return bytes(IssuedReport.objects.get(revision=revision).pdf)


def test_a_file_is_followed_through_its_life(approve, by, signer):
    first = approve()
    pdf = issued(first, by)
    assert examine(pdf).verdict.agrees
    assert examine(pdf).standing == "in-force"
    assert examine(pdf + b"\n").revision is None
    second = approve()
    assert first.reference in PdfReader(io.BytesIO(issued(second, by))).pages[0].extract_text()
    assert examine(pdf).standing == "superseded"
    review.withdraw(second, signer, "The meter is retired.")
    assert examine(issued(second, by)).standing == "withdrawn"
    third = approve(effective_from=timezone.localdate() + datetime.timedelta(days=3))
    assert examine(issued(third, by)).standing == "not-yet"
    assert issued(first, by) == pdf


def test_a_viewer_verifies_by_page_and_by_api(approve, by, client, make_user):
    revision = approve()
    pdf = issued(revision, by)
    client.force_login(make_user("viewer"))

    def page(content):
        return client.post(reverse("verify"), {"file": SimpleUploadedFile("a.pdf", content)}).text

    for words in ("Every figure agrees", "It is in force", revision.get_absolute_url(), "&lt;b&gt;"):
        assert words in page(pdf)
    assert "did not issue" in page(pdf + b"\n")
    assert "This is not a PDF" in page(b"text")
    answer = client.post(reverse("api-verify"), pdf, content_type="application/pdf").json()
    assert (answer["agrees"], answer["status"], answer["revision"]) == (True, "in-force", revision.pk)
    assert client.post(reverse("api-verify"), b"", content_type="application/pdf").status_code == 400


def pack(pages, name="audit-pack", **query):
    return zipfile.ZipFile(io.BytesIO(b"".join(pages.get(reverse(name), query).streaming_content)))


def test_the_pack_holds_what_is_in_force(approve, by, pages):
    issued(approve(), by)
    revision = approve()
    assert f"MISSING: {revision.reference}" in pack(pages, "api-audit-pack").read("contents.txt").decode()
    pdf, archive = issued(revision, by), pack(pages)
    contents = archive.read("contents.txt").decode()
    assert [archive.read(name) for name in archive.namelist() if name.startswith("reports/")] == [pdf]
    for name in set(archive.namelist()) - {"contents.txt"}:
        assert f"{hashlib.sha256(archive.read(name)).hexdigest()}  {name}" in contents
    assert chain.head().hash in contents
    assert chain.head().hash.encode() in archive.read("audit-trail.jsonl").splitlines()[-1]
    book = CalamineWorkbook.from_filelike(io.BytesIO(archive.read("register.xlsx")))
    assert TITLE in book.get_sheet_by_index(0).to_python()[1]
    assert revision.reference in PdfReader(io.BytesIO(archive.read("register.pdf"))).pages[0].extract_text()


def test_the_pack_holds_test_reports_with_what_they_cite(by, pages):
    budget = import_document(parse_document(zinc_document()), by)
    issued(approved(budget, by), by)
    cited = approved(budget, by)
    pdf, report = issued(cited, by), issued_test_report(by)
    flags.raise_flag(cited, "data", "The scatter has doubled.", by)
    issued(approved(budget, by), by)

    def reports(archive):
        return [name for name in archive.namelist() if "/" in name]

    archive, number = pack(pages), f"MU-{budget.pk:04}"
    names = [
        f"reports/{number}-3.pdf",
        f"earlier-reports/{number}-2.pdf",
        f"test-reports/{report.number}.pdf",
    ]
    assert reports(archive) == names
    assert [archive.read(name) for name in names[1:]] == [pdf, bytes(report.submissions.get().pdf)]
    for words in ("The audit trail is sound", "The scatter has doubled", "cite it: 1", "No self-test"):
        assert words in pdf_text(archive.read("summary.pdf"))
    assert "1 to 100 mg/L; k = 2" in pdf_text(pages.get(reverse("register-pdf")).content)
    assert reports(pack(pages, "api-audit-pack", since="9000-01-01")) == names[:1]
    assert "Enter a valid date" in pages.get(reverse("audit-pack"), {"since": "soon"}).text
    assert pages.get(reverse("api-audit-pack"), {"since": "soon"}).status_code == 400


def test_the_pack_says_when_data_were_changed_behind_the_trail(approve, pages):
    approve()
    Measurement.objects.update(value=1.0)
    archive = pack(pages)
    assert "NOT SOUND" in archive.read("contents.txt").decode()
    assert "was changed outside LabMU" in pdf_text(archive.read("summary.pdf"))


def test_an_empty_laboratory_has_a_pack(pages):
    assert "no budgets yet" in PdfReader(io.BytesIO(pack(pages).read("register.pdf"))).pages[0].extract_text()
