"""A made-up top-down budget with a control sample, a reference material and a PT round."""

from django.utils import timezone

from budgets.models.customer_report import CustomerReport
from budgets.samples.customer_reports import drafts, review
from labmu.accounts.models import Laboratory
from labmu.audit import trail
from tests.support.revisions import second_person
from tests.support.server import PASSWORD

CONTROL = [9.8, 10.1, 10.0, 10.3, 9.7, 10.2, 9.9, 10.0] * 3


def zinc_document(controls=1):
    context = [{"date": f"2025-01-{day:02}", "batch": f"B{day}"} for day in range(1, len(CONTROL) + 1)]
    material = {"name": "Made-up CRM", "certified": 10, "u": 0.1, "values": CONTROL[:8]}
    components = [
        *[{"kind": "control", "values": CONTROL, "context": context}] * controls,
        {"kind": "reference-materials", "materials": [material]},
        {
            "kind": "proficiency-tests",
            "results": [{"result": 10.1, "assigned": 10, "u": 0.1, "round": "Spring"}] * 6,
        },
    ]
    return {
        "format": "labmu-budget/1",
        "title": "Zinc",
        "approach": "top-down",
        "unit": "mg/L",
        "method": {"name": "Zinc in water", "code": "ZN", "unit": "mg/L"},
        "ranges": [{"from": 1, "to": 100, "basis": "relative", "components": components}],
    }


def submitted_test_report(by):
    laboratory = Laboratory.current()
    laboratory.name, laboratory.address = "Made up", "Nowhere"
    trail.save(laboratory, by)
    result = {"sample": "S-1", "method": "ZN", "value": 12.0, "tested_on": timezone.localdate()}
    report = drafts.save_draft(CustomerReport(customer="Made-up Water", contact="Nowhere"), by, [result])
    return review.submit(report, by)


def issued_test_report(by):
    return review.issue(submitted_test_report(by), second_person(), PASSWORD)
