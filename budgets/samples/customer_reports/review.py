"""From a draft to an issued test report, under the signing rules of revisions."""

import hashlib

from django.db import transaction
from django.http import Http404, HttpResponse
from django.utils import timezone

from budgets.models import Revision
from budgets.models.customer_report import CustomerReport, ReportState, ReportSubmission
from budgets.revisions import citations
from budgets.revisions.issuing import imprint
from budgets.revisions.signers import check_signer, person
from budgets.samples.customer_reports.content import draft_content, obstacles
from budgets.samples.customer_reports.document import Content
from budgets.samples.customer_reports.drafts import expect_state
from budgets.samples.customer_reports.pdf import Signature, render_customer_report
from budgets.samples.customer_reports.warnings import doubts
from labmu.accounts.access import check_role
from labmu.accounts.models import Role, User
from labmu.accounts.signing import confirm_password
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal
from labmu.web.downloads import download


@transaction.atomic
def submit(report: CustomerReport, by: Actor) -> CustomerReport:
    """Freeze every word and figure. A later change to a budget or a specification does not reach it."""
    report = expect_state(report, "submitted", ReportState.DRAFT)
    content = draft_content(report)
    if problems := obstacles(content):
        raise Refusal.of(problems)
    frozen, author = content.model_dump(mode="json"), person(by)
    trail.save(ReportSubmission(report=report, content=frozen, author=author, author_name=str(author)), by)
    return _enter(report, ReportState.IN_REVIEW, by)


def issue(report: CustomerReport, by: Actor, password: str, justification: str = "") -> CustomerReport:
    """Sign it. Call it outside a transaction, or a wrong password would not be counted."""
    signer = person(by)
    check_role(signer, Role.APPROVER)
    confirm_password(signer, password)
    with transaction.atomic():
        report = expect_state(report, "issued", ReportState.IN_REVIEW)
        submission = report.submissions.latest("pk")
        check_signer(submission.author_id, signer)
        content = Content.model_validate(submission.content)
        _require_revisions_in_force(content)
        submission.doubts, submission.justification = (
            [each.message for each in doubts(content)],
            justification,
        )
        if submission.doubts and not justification.strip():
            remedy = "Return the report, or say why it can be issued even so."
            raise Refusal("justification", " ".join([*submission.doubts, remedy]))
        now = timezone.localtime()
        signature = Signature(str(signer), now, self_approved=signer.pk == submission.author_id)
        pdf = render_customer_report(content, imprint(submission.author_name, now, report.number), signature)
        submission.approver, submission.approver_name, submission.approved_at = signer, str(signer), now
        submission.pdf, submission.sha256 = pdf, hashlib.sha256(pdf).hexdigest()
        trail.save(submission, by)
        citations.record(report, [line.revision for line in content.lines], by)
        if report.replaces and report.replaces.state == ReportState.ISSUED:
            _enter(report.replaces, ReportState.SUPERSEDED, by, report.amendment_reason)
        return _enter(report, ReportState.ISSUED, by)


@transaction.atomic
def send_back(report: CustomerReport, by: Actor, comment: str) -> CustomerReport:
    """It is a draft again. What was submitted is kept."""
    report = expect_state(report, "returned", ReportState.IN_REVIEW)
    check_role(person(by), role_to_return(report, person(by)))
    if not comment.strip():
        raise Refusal("comment", "Say what should be changed.")
    return _close(report, ReportState.DRAFT, comment, by)


@transaction.atomic
def withdraw(report: CustomerReport, by: Actor, reason: str) -> CustomerReport:
    check_role(person(by), Role.APPROVER)
    report = expect_state(report, "withdrawn", ReportState.ISSUED)
    if not reason.strip():
        raise Refusal("reason", "Say why it is withdrawn. The reason stays with the report.")
    return _close(report, ReportState.WITHDRAWN, reason, by)


def role_to_return(report: CustomerReport, user: User) -> Role:
    """Authors can take back their own submissions."""
    submission = report.submission
    return Role.ANALYST if submission and submission.author_id == user.pk else Role.APPROVER


def issued_file(pk: int) -> HttpResponse:
    issued = ReportSubmission.objects.filter(report=pk).exclude(sha256="").first()
    if issued is None or issued.pdf is None:
        raise Http404
    return download(issued.pdf, f"{issued}.pdf", "application/pdf")


def _require_revisions_in_force(content: Content) -> None:
    used = Revision.objects.brief().in_bulk({line.revision for line in content.lines if line.revision})
    for line in content.lines:
        if line.revision and not used[line.revision].is_in_force(line.tested_on):
            raise Refusal(
                "state",
                f"Since this was submitted, {line.reference} is no longer in force for {line.tested_on}. "
                "Return the report, and have it submitted again.",
            )


def _close(report: CustomerReport, state: ReportState, comment: str, by: Actor) -> CustomerReport:
    submission = report.submissions.latest("pk")
    submission.closed_by_name, submission.closed_at = str(person(by)), timezone.now()
    submission.comment = comment
    trail.save(submission, by, comment)
    return _enter(report, state, by, comment)


def _enter(report: CustomerReport, state: ReportState, by: Actor, reason: str = "") -> CustomerReport:
    report.state = state
    return trail.save(report, by, reason)
