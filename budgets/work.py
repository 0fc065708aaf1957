"""What a job does. Work on one budget writes nothing until it ends, so it can be abandoned or redone."""

from django.utils import timezone

from budgets.approaches.calculations import current_simulation, fingerprint
from budgets.jobs import JobRequest, Kind, MethodWork, Outcome
from budgets.methods import long_work
from budgets.models import Calculation, Report
from budgets.register import checks
from budgets.rendering.text import file_stem
from budgets.reports.report import render_report
from budgets.revisions import issuing, submitting
from labmu import __version__
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import BudgetDocument, BudgetResult, evaluate, parse_result
from labmu.metrology.document import Progress

_ON_A_REVISION = {Kind.MONTE_CARLO: submitting.compute, Kind.REPORT: issuing.issue, Kind.CHECK: checks.check}


def perform(order: JobRequest | MethodWork, progress: Progress) -> Outcome:
    if isinstance(order, MethodWork):  # it stores as it goes, in short transactions
        return Outcome(lambda by: None, told=long_work.perform(order, progress))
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


def _draft_report(order: JobRequest, document: BudgetDocument, result: BudgetResult) -> Report:
    imprint = issuing.imprint(str(order.by.user or ""), timezone.localtime(), f"Budget {order.budget.pk}")
    name = file_stem(document.title)
    return Report(
        budget=order.budget, filename=f"{name}-draft.pdf", pdf=render_report(document, result, imprint)
    )
