"""A made-up laboratory with every kind of record."""

from django.apps import apps
from django.utils import timezone

from budgets.approaches.documents import import_document
from budgets.jobs import Kind
from budgets.library import examples
from budgets.models import Certificate, Check, Flag, Method, MethodChange, PTRound, ReferenceMaterial, Series
from budgets.models.customer_report import CustomerReport
from budgets.models.specification import Specification
from budgets.qc.series.services import save_series
from budgets.revisions.submitting import request_work
from budgets.samples.customer_reports import drafts, review
from labmu.accounts.models import Laboratory, User
from labmu.accounts.tokens import issue_token
from labmu.accounts.users import set_password
from labmu.audit import trail
from labmu.audit.actor import COMMAND_LINE, Actor, Channel
from labmu.metrology import parse_document
from tests.support.revisions import approved, run_jobs, second_person
from tests.support.server import PASSWORD

CONTROLLED = {
    "format": "labmu-budget/1",
    "title": "Nitrate in water (made-up data)",
    "method": {"code": "NO3-MADE-UP"},
    "approach": "top-down",
    "unit": "mg/L",
    "ranges": [{"basis": "absolute", "components": [{"kind": "control", "values": [9.1, 10.0, 10.9, 10.2]}]}],
}


def fill():
    by = Actor(set_password(User(username="admin", role="admin"), PASSWORD, COMMAND_LINE), Channel.PAGE)
    issue_token(by.user, "Made up", COMMAND_LINE)
    laboratory = Laboratory.current()
    laboratory.name, laboratory.address = "Made-up Laboratory µ", "Nowhere"
    trail.save(laboratory, by)
    budgets = {example.slug: import_document(example.document, by) for example in examples()}
    approved(budgets["ph-two-point"], by)
    revision = approved(import_document(parse_document(CONTROLLED), by), by)
    request_work(budgets["naoh-standardisation"], Kind.REPORT, by)
    run_jobs()
    _test_report(by)
    material = ReferenceMaterial.objects.first()
    trail.save(
        Certificate(material=material, filename="made-up.pdf", content=b"%PDF-" + bytes(range(256))), by
    )
    trail.save(PTRound(name="Made up"), by)
    trail.save(Check(revision=revision, as_of=timezone.now(), verdict="holds", summary="Made up"), by)
    trail.save(Flag(revision=revision, kind="data", message="Made up"), by)
    trail.save(MethodChange(method=Method.objects.first(), kind="other", description="Made up"), by)
    save_series(Series(name='Odd text: "\\N"\t\\ 水'), by, [0.1 + 0.2, 1e-30, -2.5])
    _what_no_example_has(by)
    trail.delete(trail.save(Method(name="Deleted, so that its id is spent"), by), by)


def _test_report(by):
    trail.save(Specification(name="Made-up limit", upper=50), by)
    report = CustomerReport(customer="Made up", contact="Nowhere")
    result = {"sample": "1", "method": "NO3-MADE-UP", "value": 10.0, "tested_on": timezone.localdate()}
    drafts.save_draft(report, by, [result])
    review.issue(review.submit(report, by), second_person(), PASSWORD)


def _what_no_example_has(by):
    """In unfinished drafts of their own."""

    def add(model, **values):
        return trail.save(apps.get_model("budgets", model)(**values), by)

    model = add("Budget", title="Made-up sum", equations="y = a + b")
    a, b = (add("Input", budget=model, name=name, value=1.0) for name in "ab")
    add("Correlation", budget=model, first=a, second=b, r=0.5)
    add("SharedError", target=add("Target", budget=model, name="Tenth", change=0.1), quantity="a")
    counts = add("Budget", title="Made-up counts", approach="iso-19036")
    add("MatrixPortion", budget=counts, sample="A", dilution="3", colonies="102")
    sludge = add("Budget", title="Made-up sludge", approach="iso-8192")
    add("RespirationVessel", budget=sludge, vessel="B1", concentration=0.0)
    add("OxygenReading", budget=sludge, vessel="B1", time=1.0, oxygen=7.0)
    add("OxygenExclusion", budget=sludge, vessel="B1", time=1.0, oxygen=7.0, reason="Made up")
    series = save_series(Series(name="Made-up import"), by, [1.5, 2.5])
    first, last = series.measurements.values_list("pk", flat=True)
    add("SeriesImport", series=series, source="made-up.csv", count=2, first_result=first, last_result=last)
    run = {"summary": "Made up", "software_version": "0", "run_by_name": "Made up", "filename": "made-up.pdf"}
    add("Selftest", passed=True, pdf=b"%PDF-", **run)
