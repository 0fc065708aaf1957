"""Background work on a budget. Nothing is written until a job ends, so it can be abandoned or redone."""

from django.db import transaction
from django.utils import timezone

from budgets.calculations import current_simulation, fingerprint, request_draft_work
from budgets.control import checks, issuing, revisions
from budgets.documents.exporting import draft_document
from budgets.models import Budget, Calculation, Report
from budgets.orders import Kind, Order, Outcome, place
from budgets.presentation.text import file_stem
from budgets.reports.report import render_report
from labmu import __version__
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import BudgetDocument, BudgetResult, evaluate, parse_result
from labmu.metrology.document import Progress
from labmu.refusal import Refusal

_ON_A_REVISION = {Kind.MONTE_CARLO: revisions.compute, Kind.REPORT: issuing.issue, Kind.CHECK: checks.check}


@transaction.atomic
def request_work(budget: Budget, kind: Kind, by: Actor) -> int:
    """Queue a job on the draft. If it is approved and unchanged, its report is the revision's."""
    if kind == Kind.MONTE_CARLO and not budget.can_be_simulated:
        raise Refusal("kind", "This budget has no model to simulate. Ask for “evaluate” or “report”.")
    document = draft_document(budget)
    if kind == Kind.REPORT and (approved := revisions.approved_as(budget, document)):
        return place(Order(budget, kind, by, revision=approved))
    return request_draft_work(budget, document, kind, by)


def perform(order: Order, progress: Progress) -> Outcome:
    if order.revision:
        return _ON_A_REVISION[order.kind](order.revision, progress)
    document = order.document
    assert document
    simulated = document.monte_carlo is not None
    stored = (
        current_simulation(order.budget, document) if simulated and order.kind != Kind.MONTE_CARLO else None
    )
    result = parse_result(stored.result) if stored else evaluate(document, progress=progress)
    calculation = Calculation(
        budget=order.budget,
        document=document.as_json(),
        result=result.as_json(),
        fingerprint=fingerprint(document),
        simulated=simulated,
        software_version=__version__,
    )
    report = _draft_report(order, document, result) if order.kind == Kind.REPORT else None

    def keep(by: Actor) -> None:
        trail.save(calculation, by)
        if report:
            report.calculation = calculation
            trail.save(report, by)

    return Outcome(keep, calculation, report)


def _draft_report(order: Order, document: BudgetDocument, result: BudgetResult) -> Report:
    imprint = issuing.imprint(str(order.by.user or ""), timezone.localtime(), f"Budget {order.budget.pk}")
    name = file_stem(document.title)
    return Report(
        budget=order.budget, filename=f"{name}-draft.pdf", pdf=render_report(document, result, imprint)
    )
