"""Making a revision's report: a preview, and the one that is issued."""

import hashlib
from dataclasses import replace
from datetime import datetime

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from budgets.jobs import Outcome
from budgets.models import IssuedReport, Revision
from budgets.rendering.imprint import Approval, Imprint, Reason
from budgets.reports.report import render_report
from budgets.revisions.submitting import frozen_result
from labmu.accounts.models import Laboratory
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import parse_document, parse_result
from labmu.metrology.document import Progress
from labmu.web.downloads import download


def issue(revision: Revision, progress: Progress) -> Outcome:
    """The first job to end stores its file; a later one leaves that as it is."""
    issued = IssuedReport.objects.filter(revision=revision)
    pdf = b"" if issued.exists() else _render(revision, _approval(revision))

    def keep(by: Actor) -> None:
        if not issued.exists():
            name, digest = f"{revision.reference}.pdf", hashlib.sha256(pdf).hexdigest()
            trail.save(IssuedReport(revision=revision, filename=name, pdf=pdf, sha256=digest), by)

    return Outcome(keep)


def issued_file(pk: int) -> HttpResponse:
    """Of the revision with this id."""
    issued = get_object_or_404(IssuedReport, revision=pk)
    return download(issued.pdf, issued.filename, "application/pdf")


def preview(revision: Revision) -> HttpResponse:
    """It is marked as a draft on every page, and is not kept."""
    return download(_render(revision, None), f"{revision.reference}-draft.pdf", "application/pdf")


def imprint(prepared_by: str, made_at: datetime, reference: str) -> Imprint:
    laboratory = Laboratory.current()
    return Imprint(
        laboratory=laboratory.name,
        address=laboratory.address,
        accreditation=laboratory.accreditation,
        prepared_by=prepared_by,
        made_at=made_at,
        reference=reference,
        paper="us-letter" if laboratory.paper == "us-letter" else "a4",
        logo=bytes(laboratory.logo),
    )


def _render(revision: Revision, approval: Approval | None) -> bytes:
    issuer = replace(
        imprint(revision.author_name, timezone.localtime(revision.created_at), revision.reference),
        software_version=revision.software_version,
        approval=approval,
    )
    return render_report(parse_document(revision.document), parse_result(frozen_result(revision)), issuer)


def _approval(revision: Revision) -> Approval:
    assert revision.effective_from
    assert revision.review_due
    reasons: dict[str, tuple[Reason, ...]] = {}
    for given in revision.justifications.all():
        reasons[given.code] = (*reasons.get(given.code, ()), Reason(given.text, given.author_name))
    replaced = Revision.objects.brief().filter(superseded_by=revision).order_by("pk")
    return Approval(
        revision=revision.number,
        approver=revision.approver_name,
        approved_at=timezone.localtime(revision.approved_at),
        effective_from=revision.effective_from,
        review_due=revision.review_due,
        self_approved=revision.is_self_approved,
        replaces=tuple(old.reference for old in replaced),
        note=revision.note,
        justifications=reasons,
    )
