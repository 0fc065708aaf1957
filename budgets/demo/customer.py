"""The demo's customer, who has one test report and waits for another."""

from typing import Any

from budgets.demo.clock import day, days_ago
from budgets.demo.routine import LEAD, NITRATE
from budgets.demo.staff import Staff
from budgets.models import Method
from budgets.models.customer_report import CustomerReport
from budgets.models.specification import Specification
from budgets.samples.customer_reports import drafts, review
from labmu.audit import trail
from labmu.metrology.conformity import Kind

# Clearly within the limit, too near it to say, clearly over it, and below the LOQ.
SAMPLES = [
    ("W-1041", "Works outlet", 18.4),
    ("W-1042", "Borehole 2", 48.9),
    ("W-1043", "Borehole 3", 57.3),
    ("W-1044", "Spring", 0.4),
]


def issue_test_report(staff: Staff) -> None:
    with days_ago(12, "11:30"):
        limit = Specification(
            name="Nitrate in drinking water (made up)",
            method=Method.objects.get(code=NITRATE.code),
            unit=NITRATE.unit,
            upper=50,
            rule=Kind.FOUR_OUTCOMES.value,
            source="A made-up agreement with the customer.",
        )
        trail.save(limit, staff.manager)
        same = {"method": NITRATE.code, "unit": NITRATE.unit, "specification": limit}
        results = [
            {"sample": name, "description": place, "value": value, **same} for name, place, value in SAMPLES
        ]
        report = _submitted("PO-2207", "LIMS-7731", results, staff)
    with days_ago(12, "16:10"):
        review.issue(report, staff.manager, staff.password)


def submit_test_report(staff: Staff) -> None:
    sample = {"sample": "W-1107", "description": "Kitchen tap"}
    results = [
        sample | {"method": each.code, "analyte": each.analyte, "value": value, "unit": each.unit}
        for each, value in ((NITRATE, 21.7), (LEAD, 3.82))
    ]
    _submitted("PO-2231", "LIMS-7802", results, staff)


def _submitted(
    reference: str, external_id: str, results: list[dict[str, Any]], staff: Staff
) -> CustomerReport:
    report = CustomerReport(
        customer="Made-up Waterworks",
        contact="No address: this customer is made up.",
        customer_reference=reference,
        external_id=external_id,
        remarks="A demo. No laboratory measured these samples.",
    )
    dates = {"sampled_on": day(3), "received_on": day(2), "tested_on": day(1)}
    drafts.save_draft(report, staff.analyst, [result | dates for result in results])
    return review.submit(report, staff.analyst)
