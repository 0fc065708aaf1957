"""What a test report states: each result with the uncertainty and the verdict of its day."""

from typing import Any

from django.http import HttpResponse
from django.utils import timezone

from budgets.approaches.sample import Status, Unanswered
from budgets.models import Method, Revision
from budgets.models.customer_report import CustomerReport, ReportState
from budgets.models.specification import Specification, limits_of
from budgets.rendering import figures
from budgets.revisions.issuing import imprint
from budgets.samples.answer import Answer
from budgets.samples.customer_reports.document import Content, Line
from budgets.samples.customer_reports.drafts import HEADER, as_row, results_of, sample_of
from budgets.samples.customer_reports.pdf import render_customer_report
from budgets.samples.judging import Specifications
from budgets.samples.lookup import look_up
from labmu.accounts.models import Laboratory
from labmu.metrology.findings import some_listed
from labmu.refusal import Problem
from labmu.web.downloads import download

# What the customer is told of a result with no U. Any other status is a mistake to fix first.
WITHOUT_U = {
    Status.BELOW_LOQ: "Below the limit of quantification, so no uncertainty is stated.",
    Status.CENSORED: "Known only to be {side} the figure given, so no uncertainty is stated.",
    Status.OUT_OF_RANGE: "Outside the range for which the uncertainty was evaluated.",
    Status.NO_APPROVED_REVISION: "No approved uncertainty for the day of the test.",
    Status.NO_UNCERTAINTY: "The method gives no uncertainty for this result.",
}


def content_of(report: CustomerReport) -> Content:
    submission = None if report.state == ReportState.DRAFT else report.submission
    return Content.model_validate(submission.content) if submission else draft_content(report)


def draft_content(report: CustomerReport) -> Content:
    stored, methods, specifications = results_of(report), Method.objects.in_bulk(), Specifications()
    rows = [as_row(fields) for fields in stored]
    answers = look_up([sample_of(row) for row in rows], timezone.localdate())
    revisions = Revision.objects.filter(pk__in={answer.revision for answer in answers if answer.revision})
    procedures = {each.pk: (each.document.get("method") or {}).get("procedure", "") for each in revisions}
    lines = []
    for fields, row, answer in zip(stored, rows, answers, strict=True):
        method = methods.get(answer.method_id or 0)
        if row["provider"]:
            answer = _external(row, answer, method, specifications)
        procedure = procedures.get(answer.revision or 0) or (method.procedure if method else "")
        lines.append(_line(row, answer, method, procedure, fields["specification"]))
    return Content(
        **{name: getattr(report, name) for name in (*HEADER, "changes", "amendment_reason")},
        replaces=report.replaces.number if report.replaces else "",
        lines=lines,
    )


def obstacles(content: Content) -> list[Problem]:
    """What keeps a draft from being submitted."""
    problems = [
        Problem(f"results.{position}", f"{line.sample}, {line.measurand}: {line.obstacle}")
        for position, line in enumerate(content.lines)
        if line.obstacle
    ]
    if not content.lines:
        problems.append(Problem("results", "The report has no results. Add at least one."))
    laboratory = Laboratory.current()
    if not (laboratory.name and laboratory.address):
        remedy = "An admin enters them on the Laboratory page."
        problems.append(Problem("", f"A test report states the laboratory’s name and address. {remedy}"))
    return problems


def omissions(content: Content) -> list[str]:
    """What ISO/IEC 17025 7.8.2.1 asks for where it matters, which only the laboratory can judge."""
    found = []
    for key, what in (("description", "description"), ("received_on", "date of receipt")):
        given = {line.sample for line in content.lines if getattr(line, key)}
        if lacking := [name for name in content.samples if name not in given]:
            found.append(f"No {what} for {some_listed(lacking)}.")
    return found


def draft_file(report: CustomerReport) -> HttpResponse:
    pdf = render_customer_report(content_of(report), imprint("", timezone.localtime(), report.number), None)
    return download(pdf, f"{report.number}-draft.pdf", "application/pdf")


def _external(
    row: dict[str, Any], own: Answer, method: Method | None, specifications: Specifications
) -> Answer:
    """Another laboratory's result, to which neither our U nor our LOQ applies."""
    answer = Answer(row["id"], row["sample"], qualifier=row["qualifier"], value=row["value"])
    answer.unit, answer.tested_on = row["unit"] or (method.unit if method else ""), row["tested_on"]
    answer.method_name, answer.analyte, answer.matrix = row["method"], row["analyte"], row["matrix"]
    answer.status, answer.message = (
        Status.NO_UNCERTAINTY,
        "From an external provider, so no uncertainty is stated.",
    )
    try:
        if limits := specifications.limits_for(sample_of(row), answer.unit, own.method_id):
            answer.conformity = limits.unassessed("An external provider tested it.")
    except Unanswered as why:
        answer.status, answer.message = why.status, why.message
    return answer


def _line(
    row: dict[str, Any], answer: Answer, method: Method | None, procedure: str, stored: Specification | None
) -> Line:
    unit = answer.unit or row["unit"] or ""
    said: dict[str, Any] = {
        **{key: row[key] for key in ("sample", "sampled_on", "received_on", "tested_on")},
        **{key: row[key] or "" for key in ("description", "provider")},
        "measurand": (method.analyte if method else "") or row["analyte"] or str(method or row["method"]),
        "method": row["method"]
        if row["provider"] or not method
        else "; ".join(filter(None, (method.name, procedure))),
        "answer": answer.as_json(),
    }
    said |= _with_uncertainty(answer, unit) if answer.status == Status.OK else _without(row, answer, unit)
    if judged := answer.conformity:
        said |= {
            "specification": judged.name or "",
            "limits": limits_of(judged.rule, (stored.unit if stored else "") or unit),
            "rule": judged.decision.rule_text,
            "source": stored.source if stored else "",
            "verdict": judged.decision.verdict.value,
        }
    return Line(**said)


def _without(row: dict[str, Any], answer: Answer, unit: str) -> dict[str, Any]:
    """A bound that the look-up states is printed, and never the figure that lies beyond it."""
    value = row["value"]
    typed = "" if value is None else f"{row['qualifier'] or ''} {figures.stored(value)}".strip()
    is_bound = (answer.statement or "").startswith(("<", ">"))
    printed = figures.in_sentence(answer.statement or "") if is_bound else typed
    said = {"statement": printed and figures.with_unit(printed, unit)}
    if answer.status not in WITHOUT_U:
        return said | {"obstacle": answer.message}
    if not printed or answer.statement == "< LOQ":
        return said | {"obstacle": f"There is no figure to report. {answer.message}"}
    note = WITHOUT_U[answer.status].format(side="above" if row["qualifier"] == ">" else "below")
    return said | {"note": answer.message if row["provider"] else note}


def _with_uncertainty(answer: Answer, unit: str) -> dict[str, Any]:
    assert answer.statement
    assert answer.k
    assert answer.probability
    plus_minus = "±" in answer.statement
    printed = figures.statement(answer.statement, unit if plus_minus else "")
    k = figures.stored(round(answer.k, 2))
    return {
        "statement": printed if plus_minus else figures.with_unit(printed, unit),
        "coverage": f"{f'k = {k}, coverage' if plus_minus else 'Coverage interval,'} "
        f"{figures.probability(answer.probability)}",
        "revision": answer.revision,
        "reference": answer.reference,
    }
