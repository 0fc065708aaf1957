"""Reading revisions."""

import datetime
import json

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from budgets.models import IssuedReport, Revision, State
from budgets.reports.body import screen_parts
from budgets.revisions import comparison, issuing, review, signers, submitting
from budgets.revisions.citations import citations_of
from budgets.revisions.data_changes import changed_data
from budgets.revisions.evidence import evidence_of
from budgets.revisions.overview import overview_of
from labmu.accounts.access import signed_in_user
from labmu.metrology import parse_document, parse_result
from labmu.web.downloads import download
from labmu.web.pages import asked_for, paged


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    revision, user = get_object_or_404(Revision, pk=pk), signed_in_user(request)
    today = timezone.localdate()
    can_be_withdrawn = revision.is_pending or revision.state == State.APPROVED or revision.is_in_force(today)
    context = {
        "revision": revision,
        "in_force": revision.is_in_force(today),
        "has_report": IssuedReport.objects.filter(revision=revision).exists(),
        "unjustified": submitting.unjustified(revision) if revision.is_pending else [],
        "why_not_sign": signers.why_not_signer(revision.author_id, user) if revision.is_pending else "",
        "may_withdraw": can_be_withdrawn and user.has_role(review.role_to_withdraw(revision, user)),
        "others": revision.budget.revisions.brief(),
        "previous": _previous(revision),
        "resubmitted": revision.budget.revisions.brief().filter(number=revision.number, pk__gt=pk).first(),
        "evidence": evidence_of(revision),
        "citing": paged(request, citations_of(revision), 5),
    }
    if revision.result:
        frozen = parse_document(revision.document), parse_result(revision.result)
        context["parts"] = parts = screen_parts(*frozen)
        context["has_annex"] = any(part.anchor == "data" for part in parts)
        if revision.state == State.IN_REVIEW:
            context["overview"] = overview_of(revision, *frozen)
    return render(request, "revisions/detail.html", context)


@require_safe
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    complete = Revision.objects.filter(result__isnull=False)
    revision = get_object_or_404(complete, pk=pk)
    if not (other := asked_for(request, "with", complete) or _previous(revision)):
        raise Http404
    old, new = sorted([revision, other], key=lambda each: each.pk)
    context = {
        "revision": revision,
        "other": other,
        "pair": [old, new],
        "choices": complete.brief().filter(budget=revision.budget_id).exclude(pk=pk),
        "blocks": comparison.changed_blocks(old, new),
        "data": changed_data(old.document, new.document),
        "components": comparison.changed_components(old, new),
    }
    return render(request, "revisions/compare.html", context)


@require_safe
def report(request: HttpRequest, pk: int) -> HttpResponse:
    return issuing.issued_file(pk)


@require_safe
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    return issuing.preview(get_object_or_404(Revision, pk=pk, result__isnull=False))


@require_safe
def citing(request: HttpRequest, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision.objects.brief(), pk=pk)
    try:
        since = datetime.date.fromisoformat(request.GET.get("since", ""))
    except ValueError:
        since = None
    context = {"revision": revision, "since": since, "page": paged(request, citations_of(revision, since))}
    return render(request, "revisions/citing.html", context)


@require_safe
def document(request: HttpRequest, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk)
    text = json.dumps(revision.document, ensure_ascii=False, indent=2)
    return download(text.encode(), f"{revision.reference}.json", "application/json")


def _previous(revision: Revision) -> Revision | None:
    """The last one that was approved before it, or else the last attempt."""
    earlier = revision.budget.revisions.brief().filter(pk__lt=revision.pk, result__isnull=False)
    return earlier.exclude(approved_at=None).first() or earlier.first()
