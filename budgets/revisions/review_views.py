"""Submitting a budget, and acting on its revision."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import draft_document
from budgets.approaches.reporting_table import headline, reporting_of
from budgets.approaches.table import approach_of
from budgets.models import Budget, Revision
from budgets.revisions import review, signers, submitting
from budgets.revisions.forms import ApproveForm, JustifyForm, ReturnForm, SubmitForm, WithdrawForm
from budgets.revisions.overview import gaps_in, overview_of
from labmu.accounts.access import actor, check_role, needs, signed_in_user
from labmu.accounts.models import Role
from labmu.metrology import parse_document, parse_result
from labmu.refusal import Refusal
from labmu.web.forms import show_refusal
from labmu.web.pages import form_page, posted

_TEMPLATE = "revisions/action.html"


@needs(Role.ANALYST)
def submit(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk)
    try:
        document = draft_document(budget)
        result = draft_result(budget, document)
    except Refusal as refusal:
        messages.error(request, f"It cannot be submitted yet. {refusal.problems[0].message}")
        return redirect(budget)
    try:
        approach_of(budget).check_simulation(document, result)
    except Refusal as refusal:
        where = "You can switch the Monte Carlo check off in the budget’s settings."
        messages.error(request, f"It cannot be submitted yet. {refusal.problems[0].message} {where}")
        return redirect(budget)
    return form_page(
        request,
        SubmitForm(posted(request), budget, document, result),
        f"Submit {budget}",
        back=budget.get_absolute_url(),
        template="revisions/submit.html",
        action="Submit for review",
        budget=budget,
        statement=headline(document, result),
        scope=reporting_of(document).scope(document, result),
        gaps=gaps_in(document),
        warnings=[finding for finding in result.findings if finding.severity == "warning"],
    )


@needs(Role.APPROVER)
def approve(request: HttpRequest, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk)
    signers.check_signer(revision.author_id, signed_in_user(request))
    form = ApproveForm(posted(request), revision)
    if form.is_valid():
        try:  # not in a transaction, whose rollback would forget a wrong password
            signed = form.store(actor(request))
        except Refusal as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(
                request, f"{signed.reference} is approved, and in force from {signed.effective_from}."
            )
            return redirect(signed)
    context: dict[str, Any] = {
        "form": form,
        "title": f"Approve revision {revision}",
        "action": "Approve",
        "revision": revision,
    }
    if revision.result:
        frozen = parse_document(revision.document), parse_result(revision.result)
        context["overview"] = overview_of(revision, *frozen)
        context["own_flags"] = revision.flags.filter(closed_at=None)
    return render(request, "revisions/approve.html", context | _about(revision))


@needs(Role.APPROVER)
def send_back(request: HttpRequest, pk: int) -> HttpResponse:
    return _action(request, get_object_or_404(Revision, pk=pk), ReturnForm, "Return")


@needs(Role.ANALYST)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    revision, user = get_object_or_404(Revision, pk=pk), signed_in_user(request)
    check_role(user, review.role_to_withdraw(revision, user))
    return _action(request, revision, WithdrawForm, "Withdraw")


@needs(Role.ANALYST)
def justify(request: HttpRequest, pk: int) -> HttpResponse:
    return _action(request, get_object_or_404(Revision, pk=pk), JustifyForm, "Justify")


@needs(Role.ANALYST)
@require_POST
def resume(request: HttpRequest, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision, pk=pk)
    try:
        submitting.resume(revision, actor(request))
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
    return redirect(revision)


def _action(request: HttpRequest, revision: Revision, form_class: Any, verb: str) -> HttpResponse:
    form, title = form_class(posted(request), revision), f"{verb} revision {revision}"
    return form_page(request, form, title, template=_TEMPLATE, action=verb, **_about(revision))


def _about(revision: Revision) -> dict[str, Any]:
    return {"back": revision.get_absolute_url(), "statement": revision.statement}
